using System.Numerics;

namespace Apelt.Search;

/// <summary>
/// Starts in a tree of blocks. A block stores M, the least value + C(start, anchor) for an anchor just past it; then
/// M + C(anchor, end) bounds all its starts at any later end, for one evaluation. Leaf i holds the starts 8i to 8i + 7.
/// </summary>
internal sealed class StartTree<TCost> : Starts
    where TCost : struct, ISegmentCost
{
    // Four children to a block: two would double the work of building blocks, and eight that of visiting them.
    private const int LevelBits = 2;

    // Nearer than this many leaves, opening a block is cheaper than enclosing it.
    private const int EnclosureDistance = 12;

    // Old starts die slowly, so looking for them at every batch would cost more than it saves.
    private const int RetireEvery = 4;

    // The blocks up to this level take M from their starts.
    private const int ExactLevels = 2;

    // No bound separates exact ties. Once a batch has had to open this many leaves, the first one found stands.
    private const int MostTies = 256;

    private readonly double[] _values;
    private readonly int _offset,
        _minLength,
        _maxLength,
        _gap;
    private readonly double _penalty;
    private readonly Enclosures _enclosures;
    private readonly Frontier _frontier;
    private int _newest, _opened, _closed;
    private double _slack = 1;

    // Not readonly: the compiler would copy a generic struct before each call, which doubles the time.
    private TCost _cost;

    // M by the sum of a block's first and last leaf; NaN until it is first needed.
    private readonly double[] _blocks;

    // By batch: the first leaf that no earlier end has beaten, and the start that won the end before (or -1).
    private readonly int[] _horizons,
        _champions;

    /// <param name="cost">The segments' cost.</param>
    /// <param name="values">The value at each start, or a lower bound that may rise later.</param>
    /// <param name="stretch">The points to segment. Starts count from its own.</param>
    /// <param name="penalty">The segments' penalty.</param>
    /// <param name="lengths">The segments' least and greatest length.</param>
    /// <param name="memory">Where the tree's arrays come from.</param>
    public StartTree(
        TCost cost, double[] values, Stretch stretch, double penalty, (int Min, int Max) lengths, Scratch memory)
    {
        (_cost, _values, _offset, _penalty) = (cost, values, stretch.Start, penalty);
        (_minLength, _maxLength) = lengths;
        _gap = cost.ShortPiece == 1 ? 0 : (cost.ShortPiece + Width - 1) / Width;
        _enclosures = cost.NewEnclosures();
        _frontier = new(_gap == 0 ? Width - 1 : 0);
        int leaves = stretch.Batches + 1;
        (_horizons, _champions, _blocks) =
            (memory.Rent<int>(leaves), memory.Rent<int>(leaves), memory.Rent(2 * leaves));
        (_horizons[0], _champions[0]) = (0, -1);
    }

    public override int Horizon(int batch) => FirstLeaf(batch) * Width;

    [MethodImpl(Hot)]
    public override void OfferOlder(int batch, ref Best best)
    {
        int firstEnd = (batch * Width) + 1, champion = _champions[batch];
        int lastStart = Math.Min(firstEnd - 1, firstEnd + Width - 1 - _minLength);
        int low = FirstLeaf(batch), high = Math.Max(low, Math.Min(batch - (2 * _gap), (lastStart + 1) >> 3));
        _opened = 0;

        // The likeliest winners go first, so that the blocks meet a low limit.
        if (champion >= 0)
            OfferEach(champion, champion + 1, firstEnd, ref best);
        OfferShort(high * Width, lastStart + 1, firstEnd, ref best);
        if (batch == _newest)
        {
            if (_frontier.Serves(batch) && OfferFrontier(batch, low, ref best))
                low = Math.Max(low, _frontier.Leaves);
            else
                _frontier.Open(batch, high);
        }

        while (high > low)
        {
            int level = LevelAt(high, high - low);
            high -= Leaves(level);
            Visit(level, high, batch, ref best);
        }

        _frontier.Close();
    }

    [MethodImpl(Hot), SkipLocalsInit]
    public override void OfferNewer(int batch, ref Best best)
    {
        int firstEnd = (batch * Width) + 1, end = firstEnd + Width - _minLength;
        if (_gap == 0 && end > firstEnd + 1)
        {
            Evaluations++;
            if (best.Skip(All(Least(Load(_values, firstEnd)) + Pointwise(batch) + _penalty), _slack))
                return;
        }

        OfferShort(firstEnd, end, firstEnd, ref best);
    }

    [MethodImpl(Hot), SkipLocalsInit]
    public override int Coast(int batch, int endBatch, double least, double floor, double cutoff)
    {
        if (_gap > 0 || _minLength > Width)
            return batch;

        // The starts that were too near to have been offered.
        if (_minLength > 1)
            least = Math.Min(least, Least(Load(_values, ((batch - 1) * Width) + 1)) + Pointwise(batch - 1) + _penalty);
        least = Math.Min(least, _values[batch * Width] + _penalty);
        int first = batch;
        for (double needed = Rules.WithMargin(All(cutoff))[0]; batch < endBatch; batch++)
        {
            int anchor = _offset + (batch * Width);
            Vec older = All(least) + _cost.Of(Spans.From(anchor, anchor + 1));
            double newer = floor + _penalty + Pointwise(batch);
            if (!(newer >= needed) || Bits(AtMost(All(needed), older)) != AllLanes)
                break;
            least = double.MinNative(newer, Last(older));
            MovePast(batch, -1, _horizons[batch]);
        }

        Evaluations += 2 * (batch - first + 1);
        return batch;
    }

    [MethodImpl(Hot)]
    public override void Close(int batch, in Best best, int exactStarts)
    {
        double winner = best.Start[Width - 1];
        MovePast(
            batch,
            winner < Infinity && best.Value[Width - 1] < Infinity ? double.ConvertToIntegerNative<int>(winner) : -1,
            ++_closed % RetireEvery == 0 && exactStarts != 0 ? Retire(batch, exactStarts) : _horizons[batch]);
    }

    [MethodImpl(Inline)]
    private void MovePast(int batch, int champion, int horizon)
    {
        (_newest, _champions[batch + 1], _horizons[batch + 1]) = (batch + 1, champion, horizon);
        for (int size = 1; ((batch + 1) & (size - 1)) == 0; size <<= LevelBits)
            _blocks[batch + batch + 1 - size] = double.NaN;
    }

    /// <summary>No segment within a batch costs less than its points do one by one.</summary>
    [MethodImpl(Apart), SkipLocalsInit]
    private double Pointwise(int batch) => Total(Min(Vec.Zero, _cost.Of(Spans.Points(_offset + (batch * Width)))));

    /// <summary>
    /// A start beaten at an end may still win until a segment from there is long enough to replace it.
    /// </summary>
    [MethodImpl(Inline)]
    private int FirstLeaf(int batch) => Math.Max(
        _horizons[Math.Max(0, batch - ((_minLength + Width - 1) / Width))], ((batch * Width) + 1 - _maxLength) / Width);

    [MethodImpl(Inline)]
    private static int Leaves(int level) => 1 << (level * LevelBits);

    /// <summary>Whether rough costs will do for a bound over so many leaves. It adds their error to its own.</summary>
    [MethodImpl(Inline)]
    private static bool IsRough(int leaves) => TCost.RoughLength > 0 && leaves <= TCost.RoughLength / (4 * Width);

    /// <summary>The level of the largest block that has a border at a leaf and fits in the room.</summary>
    [MethodImpl(Inline)]
    private static int LevelAt(int leaf, int room) =>
        Math.Min(BitOperations.TrailingZeroCount(leaf), BitOperations.Log2((uint)room)) / LevelBits;

    /// <summary>Offers all that the frontier covers, if its bound still holds.</summary>
    [MethodImpl(Apart), SkipLocalsInit]
    private bool OfferFrontier(int batch, int low, ref Best best)
    {
        int firstEnd = (batch * Width) + 1;
        Evaluations++;
        Vec since = _cost.Of(Spans.From(_offset + _frontier.Anchor, _offset + firstEnd));
        if (!best.Skip(All(_frontier.Least) + since, _slack))
            return false;
        foreach (var (level, first) in _frontier.Rivals)
        {
            if (level != Frontier.Start && first + Leaves(level) > low)
                Visit(level, first, batch, ref best);
            else if (level == Frontier.Start && first >= low * Width && first != _champions[batch])
                OfferEach(first, first + 1, firstEnd, ref best);
        }

        return true;
    }

    [MethodImpl(Apart), SkipLocalsInit]
    private void Visit(int level, int leaf, int batch, ref Best best)
    {
        if ((uint)(_champions[batch] - (leaf * Width)) >= (uint)(Leaves(level) * Width))
        {
            int firstEnd = (batch * Width) + 1;
            bool near = IsRough(batch - leaf - Leaves(level));
            Vec bound = (near ? RoughBound(level, leaf, firstEnd) : Bound(level, leaf, firstEnd)) + All(_penalty);
            if (best.Skip(bound, _slack))
            {
                if (_frontier.IsOpen)
                    _frontier.Note(level, leaf, bound, best.Limit);
                return;
            }

            bool distant = batch - leaf - Leaves(level) >= Math.Max(Leaves(level), EnclosureDistance);
            if (distant && Encloses(level, leaf, batch, ref best))
                return;
        }

        if (level > 0)
        {
            for (int child = leaf + Leaves(level) - Leaves(level - 1); child >= leaf; child -= Leaves(level - 1))
                Visit(level - 1, child, batch, ref best);
            return;
        }

        if (batch - leaf <= TCost.RoughLength / Width && !_frontier.IsOpen)
            OfferShort(leaf * Width, (leaf + 1) * Width, (batch * Width) + 1, ref best);
        else
            OfferEach(leaf * Width, (leaf + 1) * Width, (batch * Width) + 1, ref best);
        if (++_opened > MostTies)
            _slack = -1;
    }

    [MethodImpl(Apart), SkipLocalsInit]
    private bool Encloses(int level, int leaf, int batch, ref Best best)
    {
        Evaluations += 2;
        var block = _values.AsSpan(leaf * Width, Leaves(level) * Width);
        Vec needed = Rules.WithMargin(best.Limit, _slack) - All(_penalty);
        Vec bound =
            _enclosures.Bound(block, _offset + (leaf * Width), _offset + (batch * Width) + 1, needed) + All(_penalty);
        if (!best.Skip(bound, _slack))
            return false;
        if (_frontier.IsOpen)
            _frontier.Note(level, leaf, bound, best.Limit);
        return true;
    }

    /// <summary>Offers the starts of short segments, unless rough costs rule them out.</summary>
    [MethodImpl(Inline)]
    private void OfferShort(int from, int to, int firstEnd, ref Best best)
    {
        if (from < to && TCost.RoughLength > 0)
            OfferRoughly(from, to, firstEnd, ref best);
        else if (from < to)
            OfferEach(from, to, firstEnd, ref best);
    }

    [MethodImpl(Apart), SkipLocalsInit]
    private void OfferRoughly(int from, int to, int firstEnd, ref Best best)
    {
        Evaluations += to - from;
        for (int t = to - 1, allowed = firstEnd - _minLength; t >= from; t--)
        {
            Vec least = All(Infinity), needed = Rules.WithMargin(best.Limit) - All(_penalty);
            for (; t >= from; t--)
            {
                Vec value = All(_values[t]) + _cost.Rough(Spans.From(_offset + t, _offset + firstEnd));
                if (t > allowed)
                    value = Choose(Below(Vec.Indices, All(t - allowed)), All(Infinity), value);
                if (Bits(AtMost(needed, value)) != AllLanes)
                    break;
                least = Min(least, value);
            }

            best.Pass(least + All(_penalty));
            if (t >= from)
                OfferEach(t, t + 1, firstEnd, ref best);
        }
    }

    [MethodImpl(Apart), SkipLocalsInit]
    private void OfferEach(int from, int to, int firstEnd, ref Best best)
    {
        for (int t = from; t < to; t++)
        {
            Vec value = All(_values[t]) + _cost.Of(Spans.From(_offset + t, _offset + firstEnd)) + All(_penalty);
            if (_frontier.IsOpen)
                _frontier.Note(Frontier.Start, t, value, best.Limit);
            if (firstEnd - t < _minLength || firstEnd + Width - t > _maxLength)
                value = Allowed(value, t, firstEnd);
            best.Offer(value, All(t));
        }

        Evaluations += to - from;
    }

    [MethodImpl(Apart)]
    private Vec Allowed(in Vec value, int start, int firstEnd)
    {
        Vec length = Spans.From(start, firstEnd).Length;
        return Choose(Below(length, All(_minLength)) | Below(All(_maxLength), length), All(Infinity), value);
    }

    [MethodImpl(Inline)]
    private Vec Bound(int level, int leaf, int firstEnd)
    {
        Evaluations++;
        return All(LeastOf(level, leaf)) + _cost.Of(Spans.From(AnchorOf(level, leaf), _offset + firstEnd));
    }

    [MethodImpl(Apart), SkipLocalsInit]
    private Vec RoughBound(int level, int leaf, int firstEnd)
    {
        Evaluations++;
        return All(LeastOf(level, leaf)) + _cost.Rough(Spans.From(AnchorOf(level, leaf), _offset + firstEnd));
    }

    [MethodImpl(Inline)]
    private int AnchorOf(int level, int leaf) => _offset + ((leaf + Leaves(level) + _gap) * Width);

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

    [MethodImpl(Apart), SkipLocalsInit]
    private double FromStarts(int level, int leaf)
    {
        Vec least = All(Infinity);
        for (int t = leaf * Width, anchor = AnchorOf(level, leaf); t < (leaf + Leaves(level)) * Width; t += Width)
            least = Min(least, Load(_values, t) + _cost.Of(Spans.To(_offset + t, anchor)));
        Evaluations += Leaves(level);
        return Least(least);
    }

    [MethodImpl(Apart), SkipLocalsInit]
    private double RoughlyFromStarts(int level, int leaf)
    {
        Vec least = All(Infinity);
        for (int t = leaf * Width, anchor = AnchorOf(level, leaf); t < (leaf + Leaves(level)) * Width; t += Width)
            least = Min(least, Load(_values, t) + _cost.Rough(Spans.To(_offset + t, anchor)));
        Evaluations += Leaves(level);
        return Least(least);
    }

    /// <summary>A large block's M from the bounds of small ones: a little lower, but far cheaper.</summary>
    [MethodImpl(Apart), SkipLocalsInit]
    private double FromBlocks(int level, int leaf)
    {
        int last = leaf + Leaves(level) - Leaves(ExactLevels), anchor = AnchorOf(level, leaf) - _offset;
        double least = LeastOf(ExactLevels, last);
        for (int part = leaf; part < last; part += Leaves(ExactLevels))
            least = Math.Min(least, Bound(ExactLevels, part, anchor)[0]);
        return least;
    }

    /// <summary>
    /// The paper's Theorem 1 on whole blocks: returns the first leaf that no end of this batch rules out.
    /// </summary>
    [MethodImpl(Apart), SkipLocalsInit]
    private int Retire(int batch, int exactStarts)
    {
        int firstEnd = (batch * Width) + 1,
            high = batch - (2 * _gap);
        int leaf = Math.Max(_horizons[batch], (firstEnd - _maxLength) / Width);
        Vec rival = Rules.WithMargin(Load(_values, firstEnd));
        for (int ceiling = int.MaxValue; leaf < high && ceiling >= 0;)
        {
            int level = Math.Min(ceiling, LevelAt(leaf, high - leaf));
            if ((Bits(Below(rival, Bound(level, leaf, firstEnd))) & exactStarts) != 0)
                leaf += Leaves(level);
            else
                ceiling = level - 1;
        }

        return leaf;
    }
}
