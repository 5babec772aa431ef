using Apelt.Regression;

namespace Apelt.Watching;

/// <summary>Searches the latest rows by one fit whenever they call for it.</summary>
internal sealed class Tracker
{
    // An episode that cannot become normal is cut after this many horizons.
    private const int Stretch = 16;

    // Beyond this many of its windows, a drifting level says nothing.
    private const int Windows = 4, LeastHorizon = 128;

    // These settled rows stay, so that the search's own edge lies far from all that is still open.
    private const int Context = 128;

    // A lasting shift is undone when this share of it is left.
    private const double Left = 1.0 / 3;

    private readonly Tail _tail;
    private readonly Arrivals _arrivals;
    private readonly int _context;

    /// <param name="applied">The fit.</param>
    /// <param name="tail">The rows.</param>
    /// <param name="arrivals">Counts the rows that prove too extreme.</param>
    /// <param name="horizon">The most rows that are searched while no episode is open.</param>
    public Tracker(AppliedFit applied, Tail tail, Arrivals arrivals, int horizon)
    {
        (Applied, _tail, _arrivals, Start) = (applied, tail, arrivals, tail.First);
        Forecast = new(applied.Fit.Normal, applied.Window);
        Horizon = Forecast.Drifts ? (int)Math.Clamp((long)Windows * applied.Window, LeastHorizon, horizon) : horizon;

        // Normal segments with parameters of their own carry the edge's effect further.
        _context = applied.Plan.Info.NormalParameters > 0 ? Horizon / 4 : Math.Min(Context, Horizon / 4);
    }

    public AppliedFit Applied { get; }

    public Forecast Forecast { get; }

    public Ledger Ledger { get; init; } = new();

    public Schedule Schedule { get; init; } = new();

    /// <summary>An episode must show within half as many rows.</summary>
    public int Horizon { get; }

    /// <summary>The first row that is searched.</summary>
    public long Start { get; set; }

    /// <summary>The first row that is still to be searched or followed.</summary>
    public long FirstNeeded => Forecast.Drifts ? Math.Min(Start, Forecast.Followed) : Start;

    /// <summary>Whether a pattern's phase rests on fewer rows than in the batch. Nothing is final then.</summary>
    public bool IsAligning { get; set; }

    /// <summary>How each column's level or baseline moved at the last lasting shift, unless that was undone.</summary>
    public double[] LastMove { get; private set; } = [];

    /// <summary>The rows after which an episode is a lasting shift.</summary>
    private int Lasting =>
        Forecast.Drifts ? Math.Min(Horizon, Math.Max(2 * Applied.Window, LeastHorizon / 2)) : Horizon;

    /// <summary>The latest points of such a shift, which show its size.</summary>
    private int MovePoints => Lasting / 2;

    private bool MovesLevel => Forecast.Trends is not [] && Applied.Plan.Info.BaselineIsLevel;

    /// <summary>Takes up the baseline that a move has left.</summary>
    public void Shift(double[] baseline, double[] move)
    {
        LastMove = move;
        Applied.Move(baseline, move is [] ? null : MovePoints);
    }

    /// <summary>Takes over from an earlier fit, whose rows it leaves as they were judged.</summary>
    public Tracker After(Tracker old, long now)
    {
        Ledger.Settled = Math.Max(Ledger.Settled, now - Finality.LeastWait);
        Start = Math.Max(Start, Ledger.Settled - _context);
        if (!Applied.Fit.Normal.Columns.Concat(old.Applied.Fit.Normal.Columns).Any(shape => shape.Multiplies))
            Shift(Applied.State.Baseline, old.LastMove);
        return this;
    }

    /// <summary>The row before which to search next, in view of the rows from one on.</summary>
    public long NextSearch(long now)
    {
        Follow();
        StreamRange tried = new(Math.Max(now, Schedule.Resumes), Math.Min(_tail.End, Schedule.Due));
        long earliest = Math.Max(Start, Schedule.Explained);
        return (tried.Start < tried.End ? new Lookout(Applied, Forecast, _tail).Find(earliest, tried) : null)
            ?? Schedule.Due;
    }

    /// <summary>Searches the rows before one, and reports what has changed.</summary>
    /// <returns>The first row of a shift that has now lasted, if any.</returns>
    public long? Search(long now, bool isLast, List<WatchEvent> events)
    {
        bool isFull = now - Start >= (long)Stretch * Horizon;
        if (IsAligning)
            Align(now, isLast || isFull);
        Follow();
        using var review = Review(now);
        double[]? move = review is null || IsAligning ? null : LastingMove(review);
        var closing = move is not null ? Closing.Lasting
            : isLast || (isFull && Ledger.Open.Count > 0) ? Closing.All
            : IsAligning ? Closing.None
            : Closing.Final;
        if (review is null)
            Ledger.RetractAll(now, events);
        else
            Ledger.Report(review, closing, Horizon / 2, events);

        if (closing >= Closing.All)
            Ledger.Settled = now;
        else if (closing == Closing.Final && now - Start >= Horizon)
            Ledger.Settled = Math.Max(Ledger.Settled, Math.Min(now - (Horizon / 2), FirstOpen(review) - _context));
        Schedule.After(now, review, Ledger, (int)(now - Start), Lasting);
        Start = Math.Max(Start, Ledger.Settled - _context);
        if (move is not null)
            Move(move, review!);
        Forecast.DropBefore(Start);
        return move is null ? null : review!.Rows(review.Episodes[^1]).Start;
    }

    private void Follow()
    {
        if (Forecast.Due(_tail.End) is var due && due == Forecast.Followed)
            return;
        if (Applied.Read(_tail, Forecast.Followed, due) is { } rows)
            Forecast.Follow(rows);
        Forecast.Followed = due;
    }

    /// <summary>
    /// The move that makes the last episode normal, if that has lasted, or undoes the last such move.
    /// </summary>
    private double[]? LastingMove(Review review)
    {
        if (!Applied.MayShift || review.Episodes is not [.., var last] || !review.IsOngoing(last)
            || last.Length < Finality.LeastWait)
        {
            return null;
        }

        var latest = last with { Start = last.End - Math.Min(last.Length, MovePoints) };
        double[] move = review.Move(latest, MovesLevel);
        double left = move.Zip(LastMove, (own, before) => (own + before) * (own + before)).Sum();
        return left < Left * Left * Moments.Dot(LastMove, LastMove) ? Array.ConvertAll(LastMove, before => -before)
            : review.Rows(last) is var (start, end) && end - start >= Lasting ? move
            : null;
    }

    private void Move(double[] move, Review review)
    {
        bool undoes = LastMove is not [] && move.Zip(LastMove).All(pair => pair.First == -pair.Second);
        double[] baseline = Applied.State.Baseline;
        Shift(MovesLevel ? baseline : [.. baseline.Zip(move, (own, by) => own + by)], undoes ? [] : move);
        Start = Math.Max(Start, Forecast.Drifts ? review.End : review.Rows(review.Episodes[^1]).Start);
        if (MovesLevel)
            Forecast.Move(review.End, move);
    }

    private void Align(long now, bool isLastChance)
    {
        double needed = isLastChance ? 0 : Continuation.PointsToAlign(Forecast.UnplacedCycle(hasTimes: false));
        if (Applied.Read(_tail, Start, now) is not { } rows || rows.Points.Count < needed)
            return;
        Forecast.Begin(rows, gap: 0);
        IsAligning = false;
    }

    private long FirstOpen(Review? review) => Ledger.Open is not [var reported, ..] ? long.MaxValue
        : review!.Episodes is [var first, ..] ? Math.Min(reported.Start, review.Rows(first).Start)
        : reported.Start;

    /// <summary>Null if no row has a value. Values that no sums can hold become missing, the farthest first.</summary>
    private Review? Review(long now)
    {
        while (Start < now && Applied.Read(_tail, Start, now) is { } rows)
        {
            try
            {
                return new(Applied, rows, Forecast, Math.Max(Start, Ledger.Settled));
            }
            catch (SeriesException e)
            {
                var (column, point) = rows.Points.Columns
                    .SelectMany((values, c) => Enumerable.Range(0, values.Length).Select(point => (c, point)))
                    .MaxBy(at => Math.Abs(rows.Points.Columns[at.c].Span[at.point] - Applied.State.Baseline[at.c]));
                long row = rows.First + rows.Points.Row(point);
                _arrivals.Refuse(row, e.Reason);
                for (int c = 0; c < _tail.Form!.Columns; c++)
                    _tail[Tail.Values + c][(int)(row - _tail.First)] = double.NaN;
            }
        }

        return null;
    }
}
