namespace Apelt.Genome;

/// <summary>The stretches of a genome whose depth says nothing of its copies, and which are not searched.</summary>
/// <param name="Gaps">Long stretches without a read, where the reference has no sequence.</param>
/// <param name="Tips">
/// The pseudoautosomal tips of a man's X and Y. References mask them on Y, so X has both copies.
/// </param>
internal sealed record Unreadable(RowRange[] Gaps, RowRange[] Tips)
{
    // Nobody has lost both copies of this many bases on most of at least this many chromosomes.
    private const long Gap = 500_000;
    private const int FewestChromosomes = 4;

    // The first tip ends here in GRCh37 and GRCh38, and the second is at most this long. A human X ends between the
    // last two.
    private const long FirstTip = 2_790_000, SecondTip = 370_000, ShortestX = 150_000_000, LongestX = 157_000_000;

    public static Unreadable None { get; } = new([], []);

    public static Unreadable Of(Series series, ChromosomeKind[] kinds, bool hasOneX)
    {
        if (series.Depths.IsEmpty || series.Positions is not { Kind: PositionKind.Genomic, AreBases: true } positions)
            return None;
        var groups = series.Groups;
        var gaps = Array.ConvertAll(groups, rows => Empty(series, rows));
        int[] autosomes = [.. Enumerable.Range(0, groups.Length).Where(g => kinds[g] == ChromosomeKind.Autosome)];
        bool hasGaps = autosomes.Count(g => gaps[g] is not []) is var count && count >= FewestChromosomes
            && 2 * count > autosomes.Length;
        bool isHuman = groups.Where((_, g) => kinds[g] == ChromosomeKind.X)
            .Any(rows => rows.Length > 0 && positions.EndOf(rows.End - 1) is > ShortestX and < LongestX);
        List<RowRange> tips = [];
        foreach (var (g, (start, end)) in groups.Index().Where(
            one => hasOneX && isHuman && kinds[one.Index] is ChromosomeKind.X or ChromosomeKind.Y))
        {
            var (first, last) = (start, end);
            while (first < end && positions.StartOf(first) < FirstTip)
                first++;
            while (last > first && kinds[g] == ChromosomeKind.X
                && positions.EndOf(last - 1) > positions.EndOf(end - 1) - SecondTip
                && positions.EndOf(end - 1) > 155_000_000)
            {
                last--;
            }

            tips.AddRange(new RowRange[] { new(start, first), new(last, end) }.Where(rows => rows.Length > 0));
        }

        return new(hasGaps ? [.. gaps.SelectMany(own => own)] : [], [.. tips]);
    }

    /// <summary>With the row on each side, which may be part gap.</summary>
    private static List<RowRange> Empty(Series series, RowRange group)
    {
        List<RowRange> found = [];
        var depths = series.Depths.Span;
        for (int start = group.Start; start < group.End && depths[start..group.End].IndexOf(0.0) is >= 0 and var next;)
        {
            start += next;
            int end = depths[start..group.End].IndexOfAnyExcept(0.0) is >= 0 and var length
                ? start + length
                : group.End;
            if (end - start < group.Length && series.Positions!.EndOf(end - 1) - series.Positions.StartOf(start) >= Gap)
                found.Add(new(Math.Max(group.Start, start - 1), Math.Min(group.End, end + 1)));
            start = end;
        }

        return found;
    }
}
