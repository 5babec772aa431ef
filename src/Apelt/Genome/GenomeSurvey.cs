using Apelt.Data;
using Apelt.Noise;

namespace Apelt.Genome;

/// <summary>Looks over a series before any search, and settles what is not given about its genome.</summary>
internal static class GenomeSurvey
{
    // An eighth of the normal copies, or this many times the noise if that is more, is as good as none.
    private const double FloorDepth = 3, FloorInNoise = 8;

    public static GenomeMap Map(Series series, Observations points, GenomeChoices asked, EmpiricalNull? tests)
    {
        double maxGap = asked.MaxGap ?? Gaps.Default(series);
        var map = new GenomeMap { MaxGap = maxGap, AfterGaps = Gaps.Beyond(maxGap, series, points) };
        if (tests is not null)
        {
            return map with
            {
                Scores = tests.Scores(EmpiricalNull.Raw(series, points)),
                AreSigned = !series.Signs.IsEmpty,
            };
        }

        if (series.GroupNames.Count > 0 && (asked.Sex != Sex.Off || asked.Contigs == Contigs.Main))
            map = Named(map, series, points, asked);
        map = map with { FromReads = !series.Depths.IsEmpty };
        if (asked.TakesAlleles && !series.AlleleFractions.IsEmpty)
            map = map with { Alleles = Alleles.Of(series, map.IsSingle), AsksForCopies = true };
        if (asked.Floor == -Infinity)
            return map;

        var values = MostValues(map, points);
        double centre = asked.Baseline ?? Centre(values, !series.Depths.IsEmpty);
        double floor =
            asked.Floor ?? centre - Math.Max(FloorDepth, asked.Segmented ? 0 : FloorInNoise * Steps.Noise(values));
        map = map with { Floor = floor };

        // A fit's own baseline may lie just over its floor, where hardly a row has reads.
        if ((asked.Baseline is null ? map.Gone : floor) > centre)
            throw GenomeChoices.Refusal(nameof(asked.Floor), "must be at least 1 below the normal level");
        return map with { Voids = Voids.Of(series, map.Gone, maxGap) };
    }

    /// <summary>The median; where depths are known, that of the rows with more than stray reads.</summary>
    private static double Centre(ReadOnlySpan<double> values, bool fromReads)
    {
        double[] sample = Sample.Strided(values);
        int covered = 0;
        foreach (double value in fromReads ? sample : [])
        {
            if (value > -FloorDepth)
                sample[covered++] = value;
        }

        return Order.Median(covered > 0 ? sample.AsSpan(0, covered) : sample);
    }

    /// <summary>The values of the longest run of groups that are searched, which stands for all of them.</summary>
    private static ReadOnlySpan<double> MostValues(GenomeMap map, Observations points)
    {
        int start = 0, end = 0;
        for (int g = 1, from = 0; g < points.Borders.Length; g++)
        {
            from = map.IsLeftOut(g - 1) ? points.Borders[g] : from;
            (start, end) = points.Borders[g] - from > end - start ? (from, points.Borders[g]) : (start, end);
        }

        return points.Columns[0].Span[start..end];
    }

    private static GenomeMap Named(GenomeMap map, Series series, Observations points, GenomeChoices asked)
    {
        var kinds = Chromosomes.Kinds(series.GroupNames);
        bool hasZW = Chromosomes.HasZW(series.GroupNames);
        var sex = hasZW ? Karyotype.Other(asked.Sex) : asked.Sex;
        var karyotype = sex == Sex.Off ? Karyotype.None
            : asked.SexLevels is [var x, var y] ? new(sex, x, y)
            : Karyotype.Of(sex, series, points, kinds, asked);
        int[] counts = new int[(int)ChromosomeKind.Minor + 1];
        for (int g = 0; g < kinds.Length; g++)
            counts[(int)kinds[g]] += HasReads(series, points, g) ? points.Borders[g + 1] - points.Borders[g] : 0;

        int main = counts[(int)ChromosomeKind.Autosome] + counts[(int)ChromosomeKind.X];
        bool leavesOutY = karyotype.Sex == Sex.Female && main >= Observations.Fewest;
        return map with
        {
            Kinds = kinds,
            Karyotype = karyotype,
            HasZW = hasZW,

            // A segment that touches such a stretch lies mostly outside it.
            Unreadable = asked is { Contigs: Contigs.Main, Segmented: false }
                ? Unreadable.Of(series, kinds, karyotype.Sex == Sex.Male)
                : Unreadable.None,
            LeavesOutY = leavesOutY,
            LeavesOutMinor = asked.Contigs == Contigs.Main
                && main + (leavesOutY ? 0 : counts[(int)ChromosomeKind.Y]) >= Observations.Fewest,
        };
    }

    /// <summary>
    /// A file of depths lists every chromosome of the reference, also where the reads are from only one.
    /// </summary>
    private static bool HasReads(Series series, Observations points, int group) =>
        series.Depths.IsEmpty || (points.Borders[group + 1] > points.Borders[group] && series.Depths.Span
            [points.Row(points.Borders[group])..(points.Row(points.Borders[group + 1] - 1) + 1)].ContainsAnyExcept(0));
}
