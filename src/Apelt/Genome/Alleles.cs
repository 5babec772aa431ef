using Apelt.Data;

namespace Apelt.Genome;

/// <summary>
/// A series' allele fractions as imbalances: each heterozygous SNP's distance from one half. Unlike the fractions,
/// these have a mean that changes with the copy numbers.
/// </summary>
/// <param name="ByRow">Each row's imbalance, or NaN.</param>
/// <param name="Normal">Their mean where both alleles have as many copies.</param>
/// <param name="Sigma">Their standard deviation there.</param>
internal sealed record Alleles(double[] ByRow, double Normal, double Sigma)
{
    /// <summary>Fewer heterozygous SNPs than this say nothing, since all may be miscalled.</summary>
    public const int FewestSnps = 10;

    // A SNP further than this from one half may be homozygous. A file has those if more than this share are.
    private const double Homozygous = 0.35, WithHomozygous = 0.4;

    // Linkage seldom makes this many SNPs in a row homozygous, so there an allele was lost.
    private const int LongRun = 200;

    private const int Fewest = 20;

    // The mean size of standard normal values, and that over the size's standard deviation.
    private const double MeanSize = 0.7979, SizeInSigmas = 1.3236;

    /// <summary>Whether homozygous SNPs were among them, as they are without a matched normal.</summary>
    public bool AreUnmatched { get; private init; }

    /// <summary>
    /// How far the imbalance of a balanced stretch may be off. A matched normal takes out most of an array's waves.
    /// </summary>
    public double Waves => Normal * (AreUnmatched ? 0.3 : 0.05);

    /// <summary>The standard deviation of a fraction.</summary>
    public double Noise => Normal / MeanSize;

    /// <summary>Null where there are too few heterozygous SNPs.</summary>
    /// <param name="series">The series.</param>
    /// <param name="isSingle">Whether a group normally has one copy, and so no heterozygous SNP.</param>
    public static Alleles? Of(Series series, Func<int, bool> isSingle)
    {
        double[] sizes =
            Array.ConvertAll(series.AlleleFractions.ToArray(), fraction => Math.Min(0.5, Math.Abs(fraction - 0.5)));
        bool hasHomozygous = HasHomozygous(series);
        foreach (var (g, (start, end)) in series.Groups.Index())
        {
            if (isSingle(g))
                sizes.AsSpan(start..end).Fill(double.NaN);
            else if (hasHomozygous)
                KeepHeterozygous(sizes.AsSpan(start..end));
        }

        double[] known = Array.FindAll(sizes, size => !double.IsNaN(size));
        if (known.Length < Fewest)
            return null;

        // Balance is the least imbalance there is, and at least a quarter of a genome has it.
        double[] means = Knots.OfMeans(known, known.Length / Fewest).Values;
        double[] balanced = known;
        double normal = Order.Quantile([.. means], 0.125);
        for (int round = 0; round < 2; round++)
        {
            double most = normal * (1 + (3 / SizeInSigmas / Math.Sqrt(Fewest)));
            balanced = [.. known.Where((_, i) => means[(int)((long)i * means.Length / known.Length)] <= most)];
            normal = Math.Max(1e-3, Moments.MeanOf(balanced));
        }

        return new(sizes, normal, Math.Max(normal / SizeInSigmas, Steps.Noise(balanced)))
        {
            AreUnmatched = hasHomozygous,
        };
    }

    /// <summary>
    /// Whether the X of an array has heterozygous SNPs, as the autosomes have; null if the fractions cannot tell.
    /// </summary>
    public static bool? IsHeterozygous(Series series, ChromosomeKind[] kinds)
    {
        double Share(ChromosomeKind kind) => series.Groups.Where((_, g) => kinds[g] == kind)
            .SelectMany(rows => series.AlleleFractions[rows.Start..rows.End].ToArray())
            .Where(double.IsFinite).ToList() is { Count: >= 5 * Fewest } all
            ? all.Count(fraction => Math.Abs(fraction - 0.5) < 0.15) / (double)all.Count
            : double.NaN;
        return series.AlleleFractions.IsEmpty || !HasHomozygous(series) ? null
            : (Share(ChromosomeKind.X) / Share(ChromosomeKind.Autosome)) switch
            {
                < 0.15 => false,
                > 0.4 => true,
                _ => null
            };
    }

    /// <summary>The mean imbalance of fractions that lie some way to either side of one half.</summary>
    public double Expected(double distance) => (distance * (1 - Special.TwoSidedTail(distance / Noise)))
        + (Normal * Special.Exp(-distance * distance / (2 * Noise * Noise)));

    /// <summary>
    /// The imbalances of some points, with zero for those that have none, and weights that say which have.
    /// </summary>
    public (double[] Values, double[] Weights) Of(Observations points)
    {
        double[] values = new double[points.Count], weights = new double[points.Count];
        for (int i = 0; i < values.Length; i++)
            (values[i], weights[i]) = ByRow[points.Row(i)] is var size && double.IsNaN(size) ? (0, 0) : (size, 1.0);
        return (values, weights);
    }

    private static bool HasHomozygous(Series series) =>
        Array.FindAll(Sample.Strided(series.AlleleFractions.Span), double.IsFinite) is var some
        && some.Count(fraction => Math.Abs(fraction - 0.5) > Homozygous) > WithHomozygous * some.Length;

    private static void KeepHeterozygous(Span<double> sizes)
    {
        for (int start = 0, end; start < sizes.Length; start = end + 1)
        {
            int count = 0;
            for (end = start; end < sizes.Length && !(sizes[end] <= Homozygous); end++)
                count += double.IsNaN(sizes[end]) ? 0 : 1;
            if (count < LongRun)
                sizes[start..end].Fill(double.NaN);
        }
    }
}
