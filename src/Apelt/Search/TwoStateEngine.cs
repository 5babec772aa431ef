using System.Numerics;

namespace Apelt.Search;

/// <summary>
/// The recursion where both states fit something. Thousands of starts nearly tie for the state that is losing, and
/// its value rarely matters, so that is kept as a lower bound and settled only when a winning segment starts from it.
/// </summary>
internal sealed class TwoStateEngine : Engine
{
    // When this many batches in a row need a settled value, as on a smooth curve, it is cheaper to keep both states
    // exact for a while. That also lets old starts be dropped.
    private const int Patience = 4, EagerBatches = 256;

    private readonly State _normal, _episode;

    // The better of the two states at each end, where episodes may start from either.
    private readonly double[]? _either;
    private readonly Stack<(State State, int End)> _unsettled = new();
    private int _lastSettled, _settledInRow, _eagerUntil;

    /// <param name="stretch">The points to segment.</param>
    /// <param name="adjacent">Whether an episode may follow an episode.</param>
    /// <param name="normals">Makes the normal segments' starts.</param>
    /// <param name="episodes">The same for episodes.</param>
    /// <param name="work">Where progress and counts go.</param>
    public TwoStateEngine(Stretch stretch, bool adjacent, StartsMaker normals, StartsMaker episodes, Work work)
        : base(stretch, work)
    {
        double[] normal = NewValues(stretch.Opening == Opening.Normal ? Infinity : 0),
            episode = NewValues(stretch.Opening == Opening.Episode ? Infinity : 0);
        _either = adjacent ? NewValues(normal[0]) : null;
        _normal = new(normal, normals(episode, Memory), stretch.Batches, Memory);
        _episode = new(episode, episodes(_either ?? normal, Memory), stretch.Batches, Memory);
    }

    protected override long Evaluations => _normal.Starts.Evaluations + _episode.Starts.Evaluations;

    [MethodImpl(Hot)]
    protected override void Advance(int firstBatch, int endBatch)
    {
        for (int batch = firstBatch; batch < endBatch; batch++)
            Advance(batch);
    }

    protected override Node? Last()
    {
        var last = new Node(Stretch.Length, !Stretch.ClosedEnd && Leader(Stretch.Length) == _episode);
        return Before(last) is null ? null : last;
    }

    protected override Node? Before(Node node)
    {
        var state = node.IsEpisode ? _episode : _normal;
        if (!state.IsExact(node.End))
            Settle(state, node.End);
        int start = state.Winners[node.End - 1];
        return state.Values[node.End] == Infinity ? null : new(start, Before(state, start) == _episode);
    }

    protected override IEnumerable<Node> Alive(int batch)
    {
        for (int start = _normal.Starts.Horizon(batch); start <= batch * Width; start++)
            yield return new(start, true);
        for (int start = _episode.Starts.Horizon(batch); start <= batch * Width; start++)
            yield return new(start, Before(_episode, start) == _episode);
    }

    private double[] NewValues(double atZero)
    {
        double[] values = Memory.Rent(Stretch.Length + 1 + Width);
        values[0] = atZero;
        return values;
    }

    [MethodImpl(Inline)]
    private State Leader(int end) => _normal.Values[end] <= _episode.Values[end] ? _normal : _episode;

    /// <summary>The state that a segment in the given state follows, if it starts at the given position.</summary>
    [MethodImpl(Inline)]
    private State Before(State state, int start) =>
        state == _normal ? _episode
        : _either is null ? _normal
        : Leader(start);

    [MethodImpl(Hot)]
    private void Advance(int batch)
    {
        State lead = Leader(batch * Width),
            other = lead == _normal ? _episode : _normal;
        var leading = new Best(All(Infinity));
        lead.Starts.OfferOlder(batch, ref leading);
        var trailing = new Best(batch < _eagerUntil ? All(Infinity) : leading.Value);
        other.Starts.OfferOlder(batch, ref trailing);

        // Segments that start inside the batch feed each other. Values only fall, and mostly not at all.
        Store(lead, other, batch, leading.Value, trailing.Value);
        for (bool again = true; again;)
        {
            Vec leadBefore = leading.Value, leastBefore = Min(leading.Value, trailing.Value);
            other.Starts.OfferNewer(batch, ref trailing);
            Store(lead, other, batch, leading.Value, trailing.Value);
            lead.Starts.OfferNewer(batch, ref leading);
            again =
                AnyBelow(leading.Value, leadBefore)
                || (_either is not null && AnyBelow(trailing.Value, leastBefore));
            if (again)
                Store(lead, other, batch, leading.Value, trailing.Value);
        }

        // Starts inside the batch count as inexact for the leader, which is safe and seldom matters.
        lead.Exact[batch] = other.Exact[batch] = 0;
        lead.Exact[batch] = (byte)ExactLanes(lead, batch, leading);
        other.Exact[batch] = (byte)ExactLanes(other, batch, trailing);
        int normalLeads = ~Bits(
            Below(Load(_episode.Values, (batch * Width) + 1), Load(_normal.Values, (batch * Width) + 1)));
        if ((((_normal.Exact[batch] & normalLeads) | (_episode.Exact[batch] & ~normalLeads)) & AllLanes) != AllLanes)
        {
            SettleLeaders(batch);
            _settledInRow = batch <= _lastSettled + 2 ? _settledInRow + 1 : 0;
            _lastSettled = batch;
            if (_settledInRow >= Patience)
                _eagerUntil = batch + EagerBatches;
        }

        _normal.Starts.Close(batch, lead == _normal ? leading : trailing, _episode.Exact[batch]);
        _episode.Starts.Close(
            batch, lead == _normal ? trailing : leading, _either is null ? _normal.Exact[batch] : AllLanes);
    }

    [MethodImpl(Inline)]
    private void Store(State one, State another, int batch, Vec oneValues, Vec anotherValues)
    {
        int firstEnd = (batch * Width) + 1;
        oneValues.CopyTo(one.Values, firstEnd);
        anotherValues.CopyTo(another.Values, firstEnd);
        if (_either is not null)
            Min(oneValues, anotherValues).CopyTo(_either, firstEnd);
    }

    /// <summary>
    /// The lanes that are impossible, or whose best segment starts from an exact value. Notes those starts.
    /// </summary>
    [MethodImpl(Hot)]
    private int ExactLanes(State state, int batch, in Best best)
    {
        int exact = Bits(Same(best.Value, All(Infinity)));
        for (int open = best.Found & ~exact; open != 0;)
        {
            double start = best.Start[BitOperations.TrailingZeroCount(open)];
            int lanes = Bits(Same(best.Start, All(start)));
            if (Before(state, (int)start).IsExact((int)start))
                exact |= lanes;
            open &= ~lanes;
        }

        for (int lane = 0; exact != 0 && lane < Width; lane++)
        {
            if ((exact >> lane & 1) != 0)
                state.Winners[(batch * Width) + lane] = double.ConvertToIntegerNative<int>(best.Start[lane]);
        }

        return exact;
    }

    private void SettleLeaders(int batch)
    {
        for (int end = (batch * Width) + 1; end <= (batch + 1) * Width; end++)
        {
            while (!Leader(end).IsExact(end))
                Settle(Leader(end), end);
        }
    }

    /// <summary>Makes a value exact. An explicit stack keeps deep chains safe.</summary>
    [MethodImpl(Hot)]
    private void Settle(State state, int end)
    {
        _unsettled.Push((state, end));
        while (true)
        {
            (state, end) = _unsettled.Peek();
            int batch = (end - 1) / Width, lane = (end - 1) % Width, firstEnd = (batch * Width) + 1;
            var best = new Best(All(Infinity));
            state.Starts.OfferOlder(batch, ref best);
            state.Starts.OfferNewer(batch, ref best);
            int exact = ExactLanes(state, batch, best);
            state.Exact[batch] |= (byte)exact;
            best.Value.CopyTo(state.Values, firstEnd);
            if (_either is not null)
                Min(Load(_normal.Values, firstEnd), Load(_episode.Values, firstEnd)).CopyTo(_either, firstEnd);

            int start = (int)best.Start[lane];
            if ((exact >> lane & 1) == 0)
                _unsettled.Push((Before(state, start), start));
            else if (_unsettled.TryPop(out _) && _unsettled.Count == 0)
                return;
            Work.ThrowIfCancelled();
        }
    }

    private sealed class State(double[] values, Starts starts, int batches, Scratch memory)
    {
        /// <summary>The least objective up to each end in this state, or a lower bound on it.</summary>
        public double[] Values { get; } = values;

        /// <summary>For each batch, the lanes whose value is exact.</summary>
        public byte[] Exact { get; } = memory.Rent<byte>(batches);

        /// <summary>The start of the last segment, for each end less one whose value is exact and finite.</summary>
        public int[] Winners { get; } = memory.Rent<int>(batches * Width);

        public Starts Starts { get; } = starts;

        [MethodImpl(Inline)]
        public bool IsExact(int end) => end == 0 || (Exact[(end - 1) / Width] >> ((end - 1) % Width) & 1) != 0;
    }
}
