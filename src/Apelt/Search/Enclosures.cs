namespace Apelt.Search;

/// <summary>
/// A second kind of bound for a distant block of starts, from a region that holds all their prefix sums. Its slack
/// shrinks with distance, where that of an anchored bound does not: this keeps faint episodes and trends near-linear.
/// </summary>
internal abstract class Enclosures
{
    // Each level has its own slots, so that a large block, which is slow to rebuild, is never put out by a small one.
    private const int PerLevel = 64;
    protected const int Slots = 14 * PerLevel;

    /// <summary>A lower bound on value + cost for all starts of a block.</summary>
    /// <param name="values">The value at each start of the block. It may rise between calls, but not fall.</param>
    /// <param name="first">The block's first start.</param>
    /// <param name="firstEnd">The first of the eight ends.</param>
    /// <param name="needed">The bound that would be good enough.</param>
    public abstract Vec Bound(ReadOnlySpan<double> values, int first, int firstEnd, in Vec needed);

    [MethodImpl(Inline)]
    protected static int Slot(int first, int length) =>
        (int.Log2(length / Width) / Blocks.LevelBits * PerLevel) + ((first >> int.Log2(length)) % PerLevel);
}

/// <summary>Keeps the regions of the blocks in use.</summary>
internal abstract class Enclosures<TRegion> : Enclosures
{
    private (uint Key, int BuiltAt, TRegion Region)[]? _cache;

    [MethodImpl(Hot), SkipLocalsInit]
    public override Vec Bound(ReadOnlySpan<double> values, int first, int firstEnd, in Vec needed)
    {
        int last = first + values.Length - 1;
        uint key = (uint)(first + last);
        ref var entry = ref (_cache ??= new (uint, int, TRegion)[Slots])[Slot(first, values.Length)];
        if (entry.Key == key)
        {
            // A region is tilted to the fit of its day, which drifts as the segment grows. Renewing it takes one step
            // for each eight starts, so waiting as many batches keeps that to one step a batch.
            Vec bound = Bound(entry.Region, last, firstEnd);
            if (!AnyBelow(bound, needed) || Math.Abs(firstEnd - entry.BuiltAt) < values.Length + (8 * Width))
                return bound;
        }

        entry = (key, firstEnd, Build(values, first, firstEnd));
        return Bound(entry.Region, last, firstEnd);
    }

    protected abstract Vec Bound(in TRegion region, int last, int firstEnd);

    protected abstract TRegion Build(ReadOnlySpan<double> values, int first, int firstEnd);
}
