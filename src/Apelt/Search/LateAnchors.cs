namespace Apelt.Search;

/// <summary>
/// The second bound for costs that no region suits: an anchor halfway to the ends. Both pieces are then long,
/// so neither gains much by fitting whatever lies next to the block.
/// </summary>
internal sealed class LateAnchors<TCost>(TCost cost) : Enclosures
    where TCost : struct, ISegmentCost
{
    private (uint Key, int Anchor, double Least)[]? _cache;

    [MethodImpl(Hot)]
    public override Vec Bound(ReadOnlySpan<double> values, int first, int firstEnd, in Vec needed)
    {
        int end = first + values.Length;
        uint key = (uint)(first + end);
        ref var entry = ref (_cache ??= new (uint, int, double)[Slots])[Slot(first, values.Length)];

        // Renewed each time the distance doubles, so a block is summed a few times at most.
        if (entry.Key != key || entry.Anchor >= firstEnd || entry.Anchor - end < (firstEnd - end) / 4)
        {
            entry = (key, end + ((firstEnd - end) / 2), 0);
            Vec least = All(Infinity);
            for (int i = 0; i < values.Length; i += Width)
                least = Min(least, Load(values, i) + cost.Of(Spans.To(first + i, entry.Anchor)));
            entry.Least = Least(least);
        }

        return All(entry.Least) + cost.Of(Spans.From(entry.Anchor, firstEnd));
    }
}
