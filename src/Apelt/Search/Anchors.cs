using static Apelt.Search.Blocks;

namespace Apelt.Search;

/// <summary>
/// For each block, M: the least value + C(start, anchor) for an anchor just past it. Then M + C(anchor, end) bounds all
/// its starts at any later end, for one evaluation.
/// </summary>
/// <param name="cost">The segments' cost.</param>
/// <param name="values">The value at each start, or a lower bound that may rise later.</param>
/// <param name="stretch">The points to segment. Starts count from its own.</param>
/// <param name="gap">The leaves between a block and its anchor.</param>
/// <param name="memory">Where the array comes from.</param>
internal sealed class Anchors<TCost>(TCost cost, double[] values, Stretch stretch, int gap, Scratch memory)
    where TCost : struct, ISegmentCost
{
    // The blocks up to this level take M from their starts.
    private const int ExactLevels = 2;

    // M by the sum of a block's first and last leaf; NaN until it is first needed.
    private readonly double[] _blocks = memory.Rent(2 * (stretch.Batches + 1));
    private readonly int _offset = stretch.Start;

    public long Evaluations { get; private set; }

    /// <summary>Takes note that a leaf's values are known, and so are those of the blocks that it ends.</summary>
    [MethodImpl(Inline)]
    public void Complete(int leaf)
    {
        for (int size = 1; ((leaf + 1) & (size - 1)) == 0; size <<= LevelBits)
            _blocks[leaf + leaf + 1 - size] = double.NaN;
    }

    /// <summary><see cref="Bound"/>, or a little less where that is quicker.</summary>
    [MethodImpl(Inline)]
    public Vec QuickBound(int level, int leaf, int firstEnd) => IsRough((firstEnd >> 3) - leaf - Leaves(level))
        ? RoughBound(level, leaf, firstEnd)
        : Bound(level, leaf, firstEnd);

    /// <summary>A lower bound on value + cost for all starts of a block, at eight ends past its anchor.</summary>
    [MethodImpl(Inline)]
    public Vec Bound(int level, int leaf, int firstEnd)
    {
        Evaluations++;
        return All(LeastOf(level, leaf)) + cost.Of(Spans.From(AnchorOf(level, leaf), _offset + firstEnd));
    }

    /// <summary>Whether rough costs will do for a bound over so many leaves. It adds their error to its own.</summary>
    [MethodImpl(Inline)]
    private static bool IsRough(int leaves) => TCost.RoughLength > 0 && leaves <= TCost.RoughLength / (4 * Width);

    [MethodImpl(Hot), SkipLocalsInit]
    private Vec RoughBound(int level, int leaf, int firstEnd)
    {
        Evaluations++;
        return All(LeastOf(level, leaf)) + cost.Rough(Spans.From(AnchorOf(level, leaf), _offset + firstEnd));
    }

    [MethodImpl(Inline)]
    private int AnchorOf(int level, int leaf) => _offset + ((leaf + Leaves(level) + gap) * Width);

    [MethodImpl(Inline)]
    private double LeastOf(int level, int leaf)
    {
        ref double least = ref _blocks[leaf + leaf + Leaves(level) - 1];
        if (double.IsNaN(least))
        {
            least = level > ExactLevels ? FromBlocks(level, leaf)
                : IsRough(Leaves(level)) ? RoughlyFromStarts(level, leaf)
                : FromStarts(level, leaf);
        }

        return least;
    }

    [MethodImpl(Hot), SkipLocalsInit]
    private double FromStarts(int level, int leaf)
    {
        Vec least = All(Infinity);
        for (int t = leaf * Width, anchor = AnchorOf(level, leaf); t < (leaf + Leaves(level)) * Width; t += Width)
            least = Min(least, Load(values, t) + cost.Of(Spans.To(_offset + t, anchor)));
        Evaluations += Leaves(level);
        return Least(least);
    }

    [MethodImpl(Hot), SkipLocalsInit]
    private double RoughlyFromStarts(int level, int leaf)
    {
        Vec least = All(Infinity);
        for (int t = leaf * Width, anchor = AnchorOf(level, leaf); t < (leaf + Leaves(level)) * Width; t += Width)
            least = Min(least, Load(values, t) + cost.Rough(Spans.To(_offset + t, anchor)));
        Evaluations += Leaves(level);

        // A block without a bound would keep itself and all later starts alive for good.
        return Least(least) is > ISegmentCost.NoBound and var bound ? bound : FromStarts(level, leaf);
    }

    /// <summary>A large block's M from the bounds of small ones: a little lower, but far cheaper.</summary>
    [MethodImpl(Hot), SkipLocalsInit]
    private double FromBlocks(int level, int leaf)
    {
        int last = leaf + Leaves(level) - Leaves(ExactLevels), anchor = AnchorOf(level, leaf) - _offset;
        double least = LeastOf(ExactLevels, last);
        for (int part = leaf; part < last; part += Leaves(ExactLevels))
            least = Math.Min(least, Bound(ExactLevels, part, anchor)[0]);
        return least;
    }
}
