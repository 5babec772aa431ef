using static Apelt.Search.Blocks;

namespace Apelt.Search;

/// <summary>
/// Starts in a tree of <see cref="Blocks"/>. A block is opened only if none of its bounds rules it out, and the oldest
/// are dropped for good.
/// </summary>
internal sealed class StartTree<TCost> : Starts
    where TCost : struct, ISegmentCost
{
    // Nearer than this many leaves, opening a block is cheaper than enclosing it.
    private const int EnclosureDistance = 12;

    // With fewer leaves alive, a walk of the tree is as quick as the frontier.
    private const int FrontierLeaves = 96;

    // Old starts die slowly, so looking for them at every batch would cost more than it saves.
    private const int RetireEvery = 8;

    // No bound separates exact ties. Once a batch has had to open this many leaves, the first one found stands.
    private const int MostTies = 256;

    private readonly double[] _values;
    private readonly int _offset, _minLength, _maxLength, _gap;
    private readonly double _penalty;
    private readonly Anchors<TCost> _anchors;
    private readonly PointCosts<TCost> _points;
    private readonly Enclosures _enclosures;
    private readonly Frontier _frontier;

    // The batch that is being solved, the leaves opened for it, and the batches that were searched in full.
    private int _newest, _opened, _closed;

    // See Rules.WithMargin. It turns negative once too many starts have tied.
    private double _slack = 1;
    private long _evaluations;

    // Not readonly: the compiler would copy a generic struct before each call, which doubles the time.
    private TCost _cost;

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
        _frontier = new(anchorsLate: _gap == 0);
        (_anchors, _points) = (new(cost, values, stretch, _gap, memory), new(cost, stretch));
        (_horizons, _champions) = (memory.Rent<int>(stretch.Batches + 1), memory.Rent<int>(stretch.Batches + 1));
        (_horizons[0], _champions[0]) = (0, -1);
    }

    public override long Evaluations => _evaluations + _anchors.Evaluations + _points.Evaluations;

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
        if (batch == _newest && high - low > FrontierLeaves)
        {
            if (_frontier.Serves(batch) && OfferFrontier(batch, low, ref best))
                low = Math.Max(low, _frontier.Leaves);
            else
                _frontier.Open(batch, high);
        }

        Walk(low, high, batch, ref best);
        _frontier.Close();
    }

    [MethodImpl(Hot), SkipLocalsInit]
    public override void OfferNewer(int batch, ref Best best)
    {
        int firstEnd = (batch * Width) + 1, end = firstEnd + Width - _minLength;
        if (_gap > 0 || end <= firstEnd + 1 || !best.Skip(All(Within(batch)), _slack))
            OfferShort(firstEnd, end, firstEnd, ref best);
    }

    [MethodImpl(Hot), SkipLocalsInit]
    public override int Coast(int batch, int endBatch, double least, double floor, double cutoff)
    {
        if (_gap > 0 || _minLength > Width)
            return batch;

        // The starts that were too near to have been offered.
        if (_minLength > 1)
            least = Math.Min(least, Within(batch - 1));
        least = Math.Min(least, _values[batch * Width] + _penalty);
        int first = batch;
        for (double needed = Rules.WithMargin(All(cutoff))[0]; batch < endBatch; batch++)
        {
            int anchor = _offset + (batch * Width);
            Vec older = All(least) + _cost.Of(Spans.From(anchor, anchor + 1));
            double newer = floor + _penalty + _points.Of(batch);
            if (!(newer >= needed) || Bits(AtMost(All(needed), older)) != AllLanes)
                break;
            least = double.MinNative(newer, Last(older));
            MovePast(batch, -1, _horizons[batch]);
        }

        _evaluations += batch - first + 1;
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
        _anchors.Complete(batch);
    }

    /// <summary>A lower bound on the segments that start and end within a batch.</summary>
    [MethodImpl(Inline)]
    private double Within(int batch) => Least(Load(_values, (batch * Width) + 1)) + _points.Of(batch) + _penalty;

    /// <summary>
    /// A start beaten at an end may still win until a segment from there is long enough to replace it.
    /// </summary>
    [MethodImpl(Inline)]
    private int FirstLeaf(int batch) => Math.Max(
        _horizons[Math.Max(0, batch - ((_minLength + Width - 1) / Width))], ((batch * Width) + 1 - _maxLength) / Width);

    /// <summary>Offers all that the frontier covers, if its bound still holds.</summary>
    [MethodImpl(Hot), SkipLocalsInit]
    private bool OfferFrontier(int batch, int low, ref Best best)
    {
        int firstEnd = (batch * Width) + 1;
        _evaluations++;
        Vec since = _cost.Of(Spans.From(_offset + _frontier.Anchor, _offset + firstEnd));
        if (!best.Skip(All(_frontier.Least) + since, _slack))
            return false;
        foreach (var (level, first) in _frontier.Rivals)
        {
            if (level != Frontier.Start && first + Leaves(level) > low)
                Walk(first, first + Leaves(level), batch, ref best);
            else if (level == Frontier.Start && first >= low * Width && first != _champions[batch])
                OfferEach(first, first + 1, firstEnd, ref best);
        }

        return true;
    }

    /// <summary>Offers a range of leaves, from the last, in the largest blocks that a bound can stand for.</summary>
    [MethodImpl(Hot), SkipLocalsInit]
    private void Walk(int low, int high, int batch, ref Best best)
    {
        int firstEnd = (batch * Width) + 1, championLeaf = _champions[batch] >> 3;
        for (int level = LevelAt(high, high - low); high > low;)
        {
            int leaf = high - Leaves(level);
            bool isOpen = (uint)(championLeaf - leaf) < (uint)Leaves(level);
            if (!isOpen)
            {
                Vec bound = _anchors.QuickBound(level, leaf, firstEnd) + All(_penalty);
                bool isNear = batch - high < Math.Max(Leaves(level), EnclosureDistance);
                if (!best.Skip(bound, _slack))
                    isOpen = isNear || !Encloses(level, leaf, batch, ref best);
                else if (_frontier.IsOpen)
                    _frontier.Note(level, leaf, bound, best.Limit);
            }

            if (isOpen && level-- > 0)
                continue;
            if (isOpen)
                OfferLeaf(leaf, batch, ref best);
            high = leaf;
            level = LevelAt(high, high - low);
        }
    }

    [MethodImpl(Inline)]
    private void OfferLeaf(int leaf, int batch, ref Best best)
    {
        if (batch - leaf <= TCost.RoughLength / Width && !_frontier.IsOpen)
            OfferShort(leaf * Width, (leaf + 1) * Width, (batch * Width) + 1, ref best);
        else
            OfferEach(leaf * Width, (leaf + 1) * Width, (batch * Width) + 1, ref best);
        if (++_opened > MostTies)
            _slack = -1;
    }

    [MethodImpl(Hot), SkipLocalsInit]
    private bool Encloses(int level, int leaf, int batch, ref Best best)
    {
        _evaluations += 2;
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

    [MethodImpl(Hot), SkipLocalsInit]
    private void OfferRoughly(int from, int to, int firstEnd, ref Best best)
    {
        _evaluations += to - from;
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

    [MethodImpl(Hot), SkipLocalsInit]
    private void OfferEach(int from, int to, int firstEnd, ref Best best)
    {
        // With no call in it, the loop keeps its vectors in registers.
        var local = best;
        var (values, offset, frontier) = (_values, _offset, _frontier);
        for (int t = from; t < to; t++)
        {
            Vec value = All(values[t]) + _cost.Of(Spans.From(offset + t, offset + firstEnd)) + All(_penalty);
            if (frontier.IsOpen)
                frontier.Note(Frontier.Start, t, value, local.Limit);
            if (firstEnd - t < _minLength)
                value = Choose(Below(Vec.Indices, All(_minLength - firstEnd + t)), All(Infinity), value);
            if (firstEnd + Width - t > _maxLength)
                value = Choose(Below(All(_maxLength - firstEnd + t), Vec.Indices), All(Infinity), value);
            local.Offer(value, All(t));
        }

        _evaluations += to - from;
        best = local;
    }

    /// <summary>
    /// The paper's Theorem 1 on whole blocks: returns the first leaf that no end of this batch rules out.
    /// </summary>
    [MethodImpl(Hot), SkipLocalsInit]
    private int Retire(int batch, int exactStarts)
    {
        int firstEnd = (batch * Width) + 1, high = batch - (2 * _gap);
        int leaf = Math.Max(_horizons[batch], (firstEnd - _maxLength) / Width);
        Vec rival = Rules.WithMargin(Load(_values, firstEnd));
        for (int ceiling = int.MaxValue; leaf < high && ceiling >= 0;)
        {
            int level = Math.Min(ceiling, LevelAt(leaf, high - leaf));
            if ((Bits(Below(rival, _anchors.Bound(level, leaf, firstEnd))) & exactStarts) != 0)
                leaf += Leaves(level);
            else
                ceiling = level - 1;
        }

        return leaf;
    }
}
