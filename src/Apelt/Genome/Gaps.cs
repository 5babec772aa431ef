using Apelt.Data;

namespace Apelt.Genome;

/// <summary>Where the positions of a series jump.</summary>
internal static class Gaps
{
    // Neighbouring tests go together over about this many bases, by linkage. Sparse markers need the second bound.
    private const double Linked = 250_000, UsualSteps = 50;

    /// <summary>The largest gap that a cluster of p-values on a genome may span.</summary>
    public static double Default(Series series)
    {
        if (series.Positions is not { Kind: PositionKind.Genomic } positions || series.Length < 2)
            return Infinity;
        double gap = UsualSteps * positions.UsualStep;
        gap = double.IsNaN(positions.BasesPerUnit) ? gap : Math.Max(gap, Linked / positions.BasesPerUnit);
        return gap > 0 ? gap : Infinity;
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
