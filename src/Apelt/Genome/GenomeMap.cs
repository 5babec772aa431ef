using System.Runtime.InteropServices;
using Apelt.Data;

namespace Apelt.Genome;

/// <summary>What the names and positions of one series mean for its search.</summary>
internal sealed record GenomeMap
{
    public static GenomeMap None { get; } = new();

    /// <summary>The kind of each group; empty where that does not matter.</summary>
    public ChromosomeKind[] Kinds { get; init; } = [];

    public Karyotype Karyotype { get; init; } = Karyotype.None;

    /// <summary>Whether the groups of <see cref="ChromosomeKind.Minor"/> are not searched.</summary>
    public bool LeavesOutMinor { get; init; }

    /// <summary>Whether Y is not searched.</summary>
    public bool LeavesOutY { get; init; }

    /// <summary>The search sees lower values as this one, since their scatter means nothing.</summary>
    public double Floor { get; init; } = -Infinity;

    /// <summary>The level below which no copy is left. Over the usual floor, this is a quarter of two copies.</summary>
    public double Gone => Floor + 1;

    public double MaxGap { get; init; } = Infinity;

    /// <summary>The rows that follow a gap of more than <see cref="MaxGap"/>.</summary>
    public int[] AfterGaps { get; init; } = [];

    public Voids Voids { get; init; } = Voids.None;

    public Unreadable Unreadable { get; init; } = Unreadable.None;

    public Alleles? Alleles { get; init; }

    /// <summary>Whether allele fractions were given, however few of them tell anything.</summary>
    public bool AsksForCopies { get; init; }

    /// <summary>Whether the log ratios are those of read depths.</summary>
    public bool FromReads { get; init; }

    /// <summary>
    /// Whether Z and W stand for X and Y, as in birds. <see cref="Karyotype"/> then has the other sex.
    /// </summary>
    public bool HasZW { get; init; }

    public Sex Sex => HasZW ? Karyotype.Other(Karyotype.Sex) : Karyotype.Sex;

    /// <summary>Under an empirical null: each point's normal score.</summary>
    public double[] Scores { get; init; } = [];

    /// <summary>Whether those have the signs of the effects.</summary>
    public bool AreSigned { get; init; }

    public ChromosomeKind KindOf(int group) => Kinds.Length == 0 ? ChromosomeKind.Autosome : Kinds[group];

    /// <summary>Whether a group normally has one copy.</summary>
    public bool IsSingle(int group) =>
        Karyotype.Sex == Sex.Male && KindOf(group) is ChromosomeKind.X or ChromosomeKind.Y;

    public int CopiesOf(int group) => IsSingle(group) ? 1 : LeavesOutY && KindOf(group) == ChromosomeKind.Y ? 0 : 2;

    public bool IsLeftOut(int group) =>
        KindOf(group) is var kind
            && (kind == ChromosomeKind.Y ? LeavesOutY : kind == ChromosomeKind.Minor && LeavesOutMinor);

    /// <summary>A group's normal level less the baseline.</summary>
    public double OffsetOf(int group) => Karyotype.OffsetOf(KindOf(group));

    /// <summary>The offset of each point; null if all are zero.</summary>
    public double[]? Offsets(Observations points)
    {
        double[]? offsets = null;
        for (int g = 0; g < Kinds.Length; g++)
        {
            var (start, end) = (points.Borders[g], points.Borders[g + 1]);
            if (OffsetOf(g) != 0 && end > start)
                (offsets ??= new double[points.Count]).AsSpan(start..end).Fill(OffsetOf(g));
        }

        return offsets;
    }

    /// <summary>Points as the search sees them: less their offsets, on the floor, and parted at the gaps.</summary>
    public Observations Apply(Observations points)
    {
        var searched = Searched(points);
        bool moves = Karyotype is not { X: 0, Y: 0 };
        if (moves || Voids.Rows.Length > 0 || (Floor > -Infinity && HasValuesBelow(searched.Columns[0].Span, Floor)))
        {
            // A long series cannot afford another copy of a copy.
            var column = searched.Columns[0];
            var values = column.Span.Overlaps(points.Columns[0].Span)
                ? column.ToArray()
                : MemoryMarshal.AsMemory(column);
            for (int g = 1; g < searched.Borders.Length; g++)
                Lower(values.Span[searched.Borders[g - 1]..searched.Borders[g]], OffsetOf(g - 1), Floor);
            foreach (var (start, end, _) in Voids.Rows)
                values.Span[searched.PointAt(start)..searched.PointAt(end)].Fill(Floor);
            searched = searched with { Columns = [values] };
        }

        if (AfterGaps.Length == 0)
            return searched;
        int[] borders = [.. searched.Borders, .. Array.ConvertAll(AfterGaps, searched.PointAt)];
        Array.Sort(borders);
        return searched with { Borders = borders };
    }

    /// <summary>The points without those that are not searched.</summary>
    public Observations Searched(Observations points)
    {
        // What is left out mostly comes last, and can then be cut off without a copy.
        int groups = Kinds.Length;
        while (groups > 0 && IsLeftOut(groups - 1))
            groups--;
        List<int> others = [];
        for (int g = 0; g < groups; g++)
        {
            for (int point = points.Borders[g], end = IsLeftOut(g) ? points.Borders[g + 1] : 0; point < end; point++)
                others.Add(point);
        }

        foreach (var (start, end) in Unreadable.Gaps.Concat(Unreadable.Tips))
            others.AddRange(Enumerable.Range(points.PointAt(start), points.PointAt(end) - points.PointAt(start)));
        others = Unreadable is ([], [])
            ? others
            : [.. others.Where(point => point < points.Borders[groups]).Distinct().Order()];
        return (groups < Kinds.Length ? points.First(points.Borders[groups]) : points).Without(others);
    }

    private static void Lower(Span<double> values, double offset, double floor)
    {
        foreach (ref double value in values)
            value = value - offset < floor ? floor : value - offset;
    }

    private static bool HasValuesBelow(ReadOnlySpan<double> values, double floor)
    {
        foreach (double value in values)
        {
            if (value < floor)
                return true;
        }

        return false;
    }
}
