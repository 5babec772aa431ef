using Apelt.Data;

namespace Apelt.Genome;

/// <summary>Where the positions of a series jump.</summary>
internal static class Gaps
{
    // Neighbouring tests go together over about this many bases, by linkage. Sparse markers need the second bound.
    private const double Linked = 250_000, UsualSteps = 50;

    // Methylation goes together over about an island of this many bases.
    private const double Island = 1000, StepsInRun = 20;

    /// <summary>The largest gap that a cluster of p-values on a genome may span.</summary>
    public static double Default(Series series)
    {
        if (series.Positions is not { Kind: PositionKind.Genomic } positions || series.Length < 2)
            return Infinity;
        double gap = UsualSteps * positions.UsualStep;
        gap = double.IsNaN(positions.BasesPerUnit) ? gap : Math.Max(gap, Linked / positions.BasesPerUnit);
        return gap > 0 ? gap : Infinity;
    }

    /// <summary>The same for a run of tests that is judged by the noise that they share.</summary>
    public static double OfRuns(Series series) =>
        series.Positions is { Kind: PositionKind.Genomic, BasesPerUnit: > 0 } positions && series.Length > 1
            ? Math.Max(Island / positions.BasesPerUnit, StepsInRun * positions.UsualStep)
            : Default(series);

    /// <summary>The rows with the position and the value of the one before, as replicate probes have.</summary>
    [MethodImpl(Hot)]
    public static List<int> Repeats(Series series)
    {
        List<int> rows = [];
        ReadOnlySpan<double> values = series.Columns[0].Span;
        var places = series.Positions is { Kind: PositionKind.Genomic } known ? known.Values.Span : [];
        for (int row = 1; row < Math.Min(places.Length, values.Length); row++)
        {
            if (places[row] == places[row - 1] && values[row] == values[row - 1]
                && series.GroupOf(row) == series.GroupOf(row - 1))
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    /// <summary>The rows of the points that lie further than a gap from the point before them in their group.</summary>
    /// <exception cref="ArgumentException">The series has no positions with distances between them.</exception>
    public static int[] Beyond(double gap, Series series, Observations points)
    {
        if (gap == Infinity)
            return [];
        var positions = series.Positions is { Kind: not PositionKind.Text } known ? known : null;
        var starts = positions?.Values ?? series.Times;
        if (starts.IsEmpty)
            throw GenomeChoices.Refusal(nameof(GenomeChoices.MaxGap), "the rows have no times or numeric positions");
        return Beyond(gap, starts.Span, (positions is { Ends.IsEmpty: false } ? positions.Ends : starts).Span, points);
    }

    [MethodImpl(Hot)]
    private static int[] Beyond(double gap, ReadOnlySpan<double> starts, ReadOnlySpan<double> ends, Observations points)
    {
        List<int> rows = [];
        for (int g = 1; g < points.Borders.Length; g++)
        {
            double reached = double.NaN;
            for (int i = points.Borders[g - 1]; i < points.Borders[g]; i++)
            {
                int row = points.Row(i);
                if (starts[row] - reached > gap)
                    rows.Add(row);
                reached = reached > ends[row] ? reached : ends[row];
            }
        }

        return [.. rows];
    }
}
