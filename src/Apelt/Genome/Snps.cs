using Apelt.Genome;

namespace Apelt;

/// <summary>Puts the allele fractions of single SNPs on the bins of a series.</summary>
public static class Snps
{
    /// <summary>
    /// The series with <see cref="Series.AlleleFractions"/>. Several SNPs in a bin give their mean distance from one
    /// half.
    /// </summary>
    /// <param name="series">Bins along a genome.</param>
    /// <param name="snps">The heterozygous SNPs, each with its base from 0.</param>
    /// <exception cref="SeriesException">The series does not lie on a genome, or holds none of the SNPs.</exception>
    public static Series Annotate(Series series, IEnumerable<(string Chromosome, long Position, double Fraction)> snps)
    {
        ArgumentNullException.ThrowIfNull(series);
        ArgumentNullException.ThrowIfNull(snps);
        if (series.GroupNames.Count == 0 || series.Positions is not { AreBases: true } positions)
            throw new SeriesException("its rows have no chromosomes and bases");
        var sites = snps.ToLookup(snp => Chromosomes.Key(snp.Chromosome));
        double[] fractions = new double[series.Length];
        foreach (var (name, (start, end)) in series.GroupNames.Zip(series.Groups))
        {
            var own = sites[Chromosomes.Key(name)].OrderBy(snp => snp.Position).ToList();
            for (int row = start, next = 0; row < end; row++)
            {
                var (sum, count) = (0.0, 0);
                for (; next < own.Count && own[next].Position < positions.EndOf(row); next++)
                {
                    (sum, count) = own[next].Position < positions.StartOf(row)
                        ? (sum, count)
                        : (sum + Math.Abs(own[next].Fraction - 0.5), count + 1);
                }

                fractions[row] = 0.5 + (sum / count);
            }
        }

        return fractions.Any(double.IsFinite)
            ? series.With(series.Columns, series.Depths, fractions: fractions)
            : throw new SeriesException("no heterozygous SNP lies in its bins");
    }
}
