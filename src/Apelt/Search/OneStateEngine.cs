using System.Runtime.InteropServices;

namespace Apelt.Search;

/// <summary>
/// The recursion where normal segments cost only their penalty, or do not exist. An episode then matters only if it
/// sets a record for the least value so far, or if another may follow it at once. Most batches hold no such end, and
/// take a few bounds.
/// </summary>
internal sealed class OneStateEngine : Engine
{
    // The value from which an episode starts at each position. It is always exact.
    private readonly double[] _values;
    private readonly Starts _starts;
    private readonly bool _adjacent;
    private readonly double _normalPenalty;
    private readonly int _minNormal;

    // The episodes that set a record, and those that beat the normal state at their own end.
    private readonly Links _records = [], _leaders = [];

    private double _record;

    public OneStateEngine(Stretch stretch, Rules rules, StartsMaker episodes, Work work)
        : base(stretch, work)
    {
        _adjacent = rules.Adjacent;
        (_minNormal, _normalPenalty) = rules.Classical ? (1, Infinity)
            : (Math.Min(rules.MinNormal, stretch.Length + 1), rules.NormalPenalty);
        _record = stretch.Opening == Opening.Episode ? Infinity : 0;
        _values = Memory.Rent(stretch.Length + _minNormal + 1 + Width);
        _values.AsSpan(0, _minNormal).Fill(Infinity);
        _values[0] = stretch.Opening == Opening.Normal ? Infinity : 0;
        _values[_minNormal] = _record + _normalPenalty;
        _starts = episodes(_values, Memory);
    }

    protected override long Evaluations => _starts.Evaluations;

    [MethodImpl(Hot)]
    protected override void Advance(int firstBatch, int endBatch)
    {
        for (int batch = firstBatch; batch < endBatch;)
        {
            int firstEnd = (batch * Width) + 1;
            All(_record + _normalPenalty).CopyTo(_values, firstEnd + _minNormal);
            Vec cutoff = _adjacent ? Load(_values, firstEnd) : All(_record);
            var best = new Best(cutoff);
            _starts.OfferOlder(batch, ref best);
            _starts.OfferNewer(batch, ref best);
            if (AnyBelow(best.Limit, cutoff))
                Admit(batch, cutoff, ref best);
            _starts.Close(batch++, best, AllLanes);
            if (best.Found >> (Width - 1) != 0 || _normalPenalty == Infinity)
                continue;

            // Until the next record, all values stay as they are.
            int next = (batch * Width) + 1;
            double floor = _record + _normalPenalty;
            double highest = !_adjacent ? _record : _values[next];
            batch = _starts.Coast(batch, endBatch, best.Value[Width - 1], floor, highest);
            for (; next <= batch * Width; next += Width)
                All(floor).CopyTo(_values, next + _minNormal);
        }
    }

    protected override Node? Last()
    {
        int n = Stretch.Length, batch = Stretch.Batches - 1, lane = (n - 1) % Width;
        if (Stretch.ClosedEnd)
            return new(n, false);

        // The last episode need not pay for a normal segment after it.
        var best = new Best(All(_values[n]));
        _starts.OfferOlder(batch, ref best);
        _starts.OfferNewer(batch, ref best);
        if (best.Limit[lane] < _values[n])
            _leaders.Add(new(n, (int)best.Start[lane]));
        return _leaders.Latest(n).End == n ? new(n, true) : _values[n] < Infinity ? new(n, false) : null;
    }

    protected override Node? Before(Node node)
    {
        if (!node.IsEpisode)
            return new(_records.Latest(node.End - _minNormal).End, true);
        var link = _leaders.Latest(node.End);
        return Leader((link.End == node.End ? link : _records.Latest(node.End)).Start);
    }

    protected override IEnumerable<Node> Alive(int batch)
    {
        int horizon = _starts.Horizon(batch);
        if (horizon == 0)
            yield return new(0, true);
        for (int i = _leaders.Count - 1; i >= 0 && _leaders[i].End >= horizon; i--)
            yield return new(_leaders[i].End, true);
        if (_normalPenalty == Infinity)
            yield break;

        // The record in force at the horizon, and all later ones.
        int first = _records.Latest(horizon - _minNormal).End;
        yield return new(first, true);
        for (int i = _records.Count - 1; i >= 0 && _records[i].End > first; i--)
            yield return new(_records[i].End, true);
    }

    private Node Leader(int end) => new(end, _leaders.Latest(end).End == end);

    /// <summary>Takes in a batch's winners. They lower the starts inside the batch, which may then win too.</summary>
    [MethodImpl(Hot), SkipLocalsInit]
    private void Admit(int batch, in Vec cutoff, ref Best best)
    {
        var (records, leaders, record) = (_records.Count, _leaders.Count, _record);
        int firstEnd = (batch * Width) + 1;
        Vec ends;
        do
        {
            CollectionsMarshal.SetCount(_records, records);
            CollectionsMarshal.SetCount(_leaders, leaders);
            (ends, _record) = (best.Limit, record);
            if (_adjacent)
                cutoff.CopyTo(_values, firstEnd);
            int winners = Bits(Below(ends, cutoff));
            for (int lane = 0, end = firstEnd; lane < Width; lane++, end++)
            {
                double value = (winners >> lane & 1) == 0 ? Infinity : best.Limit[lane];
                if (value < _record)
                {
                    _record = value;
                    _records.Add(new(end, (int)best.Start[lane]));
                }

                _values[end + _minNormal] = _record + _normalPenalty;
                if (_adjacent && value < _values[end])
                {
                    _values[end] = value;
                    _leaders.Add(new(end, (int)best.Start[lane]));
                }
            }

            _starts.OfferNewer(batch, ref best);
        }
        while (AnyBelow(best.Limit, ends));
    }

    private readonly record struct Link(int End, int Start);

    /// <summary>Episodes in the order of their ends.</summary>
    private sealed class Links : List<Link>
    {
        // Paths are traced step by step, so the next link asked for lies near the last.
        private int _passed;

        /// <summary>The last link that ends no later than a position, or the empty one at 0.</summary>
        [MethodImpl(Hot)]
        public Link Latest(int end)
        {
            var links = CollectionsMarshal.AsSpan(this);
            int passed = Math.Min(_passed, links.Length);
            while (passed < links.Length && links[passed].End <= end)
                passed++;
            while (passed > 0 && links[passed - 1].End > end)
                passed--;
            return (_passed = passed) == 0 ? default : links[passed - 1];
        }
    }
}
