using System.Numerics;

namespace Apelt.Search;

/// <summary>
/// The alternating recursion, eight ends at a time. Thousands of starts nearly tie for the state that is losing, and
/// its value rarely matters, so that is kept as a lower bound and settled only when a winning segment starts from it.
/// </summary>
internal sealed class Engine : IDisposable
{
    // Often enough for cancellation to be prompt, even on an input that defeats the bounds.
    private const int BatchesPerReport = 128;

    private readonly State _normal,
        _episode;
    private readonly Stretch _stretch;
    private readonly Work _work;
    private readonly Scratch _scratch = new();

    // The better of the two states at each end, where episodes may start from either.
    private readonly double[]? _either;
    private readonly Stack<(State State, int End)> _unsettled = new();

    /// <param name="stretch">The points to segment.</param>
    /// <param name="adjacent">Whether an episode may follow an episode.</param>
    /// <param name="normalStarts">Makes the normal segments' starts, given the value at each.</param>
    /// <param name="episodeStarts">The same for episodes.</param>
    /// <param name="work">Where progress and counts go.</param>
    public Engine(
        Stretch stretch,
        bool adjacent,
        Func<double[], Starts> normalStarts,
        Func<double[], Starts> episodeStarts,
        Work work
    )
    {
        (_stretch, _work) = (stretch, work);
        double[] normal = NewValues(stretch.ClosedStart ? Infinity : 0),
            episode = NewValues(0);
        _either = adjacent ? NewValues(normal[0]) : null;
        _normal = new(normal, normalStarts(episode), stretch.Batches);
        _episode = new(episode, episodeStarts(_either ?? normal), stretch.Batches);
    }

    /// <summary>The optimal segments in order, or null when the length limits allow none.</summary>
    public List<Piece>? Run()
    {
        int n = _stretch.Length,
            batches = _stretch.Batches;
        for (int first = 0; first < batches; first += BatchesPerReport)
        {
            int last = Math.Min(batches, first + BatchesPerReport);
            for (int batch = first; batch < last; batch++)
                Advance(batch);
            _work.Advance(Math.Min(n, last * Width) - (first * Width));
        }

        var pieces = TraceBack(_stretch.ClosedEnd ? _normal : Leader(n), n);
        _work.CountEvaluations(_normal.Starts.Evaluations + _episode.Starts.Evaluations);
        return pieces;
    }

    public void Dispose() => _scratch.Dispose();

    private double[] NewValues(double atZero)
    {
        double[] values = _scratch.Rent(_stretch.Length + 1 + Width);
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
        var trailing = new Best(leading.Value);
        other.Starts.OfferOlder(batch, ref trailing);

        // Segments that start inside the batch feed each other. Values only fall, and mostly not at all.
        Store(lead, other, batch, leading.Value, trailing.Value);
        for (bool again = true; again;)
        {
            Vec leadBefore = leading.Value,
                leastBefore = Min(leading.Value, trailing.Value);
            other.Starts.OfferNewer(batch, ref trailing);
            Store(lead, other, batch, leading.Value, trailing.Value);
            lead.Starts.OfferNewer(batch, ref leading);
            again =
                Vector512.LessThanAny(leading.Value, leadBefore)
                || (_either is not null && Vector512.LessThanAny(trailing.Value, leastBefore));
            if (again)
                Store(lead, other, batch, leading.Value, trailing.Value);
        }

        // Starts inside the batch count as inexact for the leader, which is safe and seldom matters.
        lead.Exact[batch] = other.Exact[batch] = 0;
        lead.Exact[batch] = (byte)ExactLanes(lead, leading);
        other.Exact[batch] = (byte)ExactLanes(other, trailing);
        int normalLeads = ~Bits(
            Below(Load(_episode.Values, (batch * Width) + 1), Load(_normal.Values, (batch * Width) + 1))
        );
        if ((((_normal.Exact[batch] & normalLeads) | (_episode.Exact[batch] & ~normalLeads)) & AllLanes) != AllLanes)
            SettleLeaders(batch);

        _normal.Starts.Close(batch, lead == _normal ? leading : trailing, _episode.Exact[batch]);
        _episode.Starts.Close(
            batch,
            lead == _normal ? trailing : leading,
            _either is null ? _normal.Exact[batch] : AllLanes
        );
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
    /// The lanes that are impossible, or whose best segment was found and starts from an exact value.
    /// </summary>
    [MethodImpl(Hot)]
    private int ExactLanes(State state, in Best best)
    {
        int exact = Bits(Vector512.Equals(best.Value, All(Infinity)));
        for (int open = best.Found & ~exact; open != 0;)
        {
            double start = best.Start[BitOperations.TrailingZeroCount(open)];
            int lanes = Bits(Vector512.Equals(best.Start, All(start)));
            if (Before(state, (int)start).IsExact((int)start))
                exact |= lanes;
            open &= ~lanes;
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

    /// <summary>
    /// Makes a value exact and returns its segment's start. An explicit stack keeps deep chains safe.
    /// </summary>
    [MethodImpl(Hot)]
    private int Settle(State state, int end)
    {
        _unsettled.Push((state, end));
        while (true)
        {
            (state, end) = _unsettled.Peek();
            int batch = (end - 1) / Width,
                lane = (end - 1) % Width,
                firstEnd = (batch * Width) + 1;
            var best = new Best(All(Infinity));
            state.Starts.OfferOlder(batch, ref best);
            state.Starts.OfferNewer(batch, ref best);
            int exact = ExactLanes(state, best);
            state.Exact[batch] |= (byte)exact;
            best.Value.CopyTo(state.Values, firstEnd);
            if (_either is not null)
                Min(Load(_normal.Values, firstEnd), Load(_episode.Values, firstEnd)).CopyTo(_either, firstEnd);

            int start = (int)best.Start[lane];
            if ((exact >> lane & 1) == 0)
                _unsettled.Push((Before(state, start), start));
            else if (_unsettled.TryPop(out _) && _unsettled.Count == 0)
                return start;
            _work.ThrowIfCancelled();
        }
    }

    /// <summary>Asks for each segment's start again, which is cheaper than storing one for every point.</summary>
    private List<Piece>? TraceBack(State state, int end)
    {
        var pieces = new List<Piece>();
        while (end > 0)
        {
            int start = Settle(state, end);
            if (state.Values[end] == Infinity)
                return null;
            pieces.Add(new(_stretch.Start + start, _stretch.Start + end, state == _episode));
            (state, end) = (Before(state, start), start);
        }

        pieces.Reverse();
        return pieces;
    }

    private sealed class State(double[] values, Starts starts, int batches)
    {
        /// <summary>The least objective up to each end in this state, or a lower bound on it.</summary>
        public double[] Values { get; } = values;

        /// <summary>For each batch, the lanes whose value is exact.</summary>
        public byte[] Exact { get; } = new byte[batches];

        public Starts Starts { get; } = starts;

        [MethodImpl(Inline)]
        public bool IsExact(int end) => end == 0 || (Exact[(end - 1) / Width] >> ((end - 1) % Width) & 1) != 0;
    }
}
