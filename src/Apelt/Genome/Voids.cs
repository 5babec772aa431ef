namespace Apelt.Genome;

/// <summary>One long row without reads, or the two rows beside a stretch of absent ones.</summary>
/// <param name="Start">The first row.</param>
/// <param name="End">The row after the last.</param>
/// <param name="Worth">How many usual rows its bases would fill.</param>
internal sealed record VoidRows(int Start, int End, double Worth);

/// <summary>
/// Long stretches without reads that have next to no rows: a file of depths may merge equal neighbours into one row, or
/// leave out the zeros. Counting rows, the search would take the first for an outlier and never see the second.
/// </summary>
/// <param name="Rows">They, in order.</param>
/// <param name="Absent">How many of these are stretches of absent rows.</param>
/// <param name="Skipped">The stretches of absent rows that were not taken for losses.</param>
internal sealed record Voids(VoidRows[] Rows, int Absent = 0, int Skipped = 0)
{
    // The fewest bases of a structural variant, and the fewest usual rows that a long row is worth.
    private const int Shortest = 50, FewestRows = 3;

    // Only tools that count base by base leave out zeros; their rows are at most this many bases apart.
    private const int FewBases = 10;

    // Targets leave a gap after every few hundred bases. Deletions are far rarer, and seldom longer than the last.
    private const int BasesForEachGap = 2000, AlwaysFew = 2, LongestUnasked = 1_000_000;

    public static Voids None { get; } = new([]);

    /// <param name="series">The series.</param>
    /// <param name="gone">The log ratio below which no copy is left.</param>
    /// <param name="maxGap">The largest gap that an episode may span, in the positions' unit.</param>
    public static Voids Of(Series series, double gone, double maxGap)
    {
        if (series.Depths.IsEmpty || series.Positions is not { Kind: PositionKind.Genomic, BasesPerUnit: 1 } positions)
            return None;
        double step = Math.Max(1, positions.UsualStep);
        List<VoidRows> rows = [];
        foreach (int row in positions.Ends.IsEmpty ? [] : LongRows(series, gone, Math.Max(Shortest, FewestRows * step)))
            rows.Add(new(row, row + 1, (positions.EndOf(row) - positions.StartOf(row)) / step));
        if (step > FewBases || series.Depths.Span.Contains(0))
            return new([.. rows]);

        var gaps = RowsAfterGaps(series);
        bool areFew = gaps.Count <= Math.Max(AlwaysFew, series.Length * step / BasesForEachGap);
        int absent = 0;
        foreach (int row in areFew ? gaps : [])
        {
            long bases = positions.StartOf(row) - positions.EndOf(row - 1);
            if (bases >= (maxGap < Infinity ? maxGap : LongestUnasked))
                continue;
            rows.Add(new(row - 1, row + 1, bases / step));
            absent++;
        }

        rows.Sort((a, b) => a.Start - b.Start);
        return new([.. rows], absent, maxGap < Infinity && areFew ? 0 : gaps.Count - absent);
    }

    /// <summary>
    /// Long, empty rows that touch their neighbours. Bins between targets are long too, but do not touch.
    /// </summary>
    private static List<int> LongRows(Series series, double gone, double bases)
    {
        List<int> rows = [];
        var (positions, last) = (series.Positions!, series.Length - 1);
        var values = series.Columns[0].Span;
        for (int row = 0; row <= last; row++)
        {
            if (values[row] < gone && positions.EndOf(row) - positions.StartOf(row) >= bases
                && (row == 0 || positions.StartOf(row) <= positions.EndOf(row - 1))
                && (row == last || positions.StartOf(row + 1) <= positions.EndOf(row))
                && series.GroupOf(Math.Max(0, row - 1)) == series.GroupOf(Math.Min(last, row + 1)))
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    [MethodImpl(Hot)]
    private static List<int> RowsAfterGaps(Series series)
    {
        List<int> rows = [];
        var positions = series.Positions!;
        var values = series.Columns[0].Span;
        for (int row = 1; row < values.Length; row++)
        {
            long from = positions.EndOf(row - 1), to = positions.StartOf(row);
            if (to - from >= Shortest && series.GroupOf(row) is int group && group == series.GroupOf(row - 1)
                && !double.IsNaN(values[row] + values[row - 1]) && !IsExcluded(series, group, from, to))
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    private static bool IsExcluded(Series series, int group, long from, long to) =>
        Array.Exists(series.Excluded, regions => regions.Overlaps(group, from, to));
}
