using Apelt.Search;

namespace Apelt.Watching;

/// <summary>Which episodes close.</summary>
internal enum Closing
{
    None,
    Final,
    All,

    /// <summary>All, and the last one as a lasting shift.</summary>
    Lasting,
}

/// <summary>What has been reported of a stream, and the events that bring it up to date.</summary>
internal sealed class Ledger
{
    // An end has moved materially if by more than this many rows, and this share of the episode's length.
    private const int FewRows = 2;
    private const double LengthShare = 0.25;

    // So has a shift that changes by this share.
    private const double ShiftShare = 0.5;

    /// <summary>The last event of each open episode, in order.</summary>
    public List<WatchEvent> Open { get; set; } = [];

    public long LastId { get; set; }

    /// <summary>No episode can begin before this row any more.</summary>
    public long Settled { get; set; }

    /// <summary>The row since which an episode has waited to be opened.</summary>
    public long? Doubted { get; set; }

    /// <summary>The outliers before this row have been reported.</summary>
    public long OutliersTo { get; set; }

    /// <param name="review">The tail's result.</param>
    /// <param name="closing">Which episodes close.</param>
    /// <param name="reach">The rows after which an episode closes at the latest.</param>
    /// <param name="events">Takes the events.</param>
    public void Report(Review review, Closing closing, int reach, List<WatchEvent> events)
    {
        WatchEvent Add(WatchEvent news, WatchEventKind kind, long id)
        {
            events.Add(news with { Kind = kind, Id = id, Row = review.End - 1 });
            return events[^1];
        }

        long known = closing >= Closing.All ? review.End : Math.Max(OutliersTo, review.SpikesKnownTo);
        foreach (var (row, column, isOutlier) in review.Spikes)
        {
            if (isOutlier && row >= OutliersTo && row < known)
                Add(review.Outlier(row, column), WatchEventKind.Outlier, ++LastId);
        }

        var (unmatched, matches) = (Open, new List<WatchEvent?>());
        foreach (var rows in review.Episodes.Select(review.Rows))
        {
            matches.Add(unmatched.Find(reported => reported.Start < rows.End && rows.Start < reported.End));
            unmatched.RemoveAll(reported => reported.Id == matches[^1]?.Id);
        }

        // What has lapsed may well show again with the next rows, so its retraction waits as a close does.
        var lapsed =
            unmatched.FindAll(reported => closing < Closing.All && review.End < reported.End + Finality.LeastWait
            && !review.Episodes.Select(review.Rows)
                .Any(rows => reported.Start < rows.End && rows.Start < reported.End));
        (OutliersTo, Open) = (known, [.. unmatched.Except(lapsed)]);
        RetractAll(review.End, events);
        (long? doubted, Doubted) = (Doubted, null);
        foreach (var (episode, match) in review.Episodes.Zip(matches))
        {
            bool closes = closing >= Closing.All || (closing == Closing.Final && Open.Count == 0
                && (review.Rows(episode).End + reach <= review.End || review.IsFinal(episode, reach)));
            if (match is null && !closes && !review.IsWorthOpening(episode))
                continue;

            // A doubtful one must stand for a while first.
            if (match is null && !closes && review.IsDoubtful(episode)
                && (Doubted ??= doubted ?? review.End) + Finality.LeastWait > review.End)
            {
                continue;
            }

            var reported = match ?? Add(review.Describe(episode), WatchEventKind.Open, ++LastId);
            WatchEvent Now() => review.Describe(episode) with
            {
                IsLasting = closing == Closing.Lasting && review.IsOngoing(episode),
            };
            if (closes)
                Settled = Add(Now(), WatchEventKind.Close, reported.Id).End;
            else if (match is not null && HasChanged(reported, review, episode))
                Open.Add(Add(Now(), WatchEventKind.Update, reported.Id));
            else
                Open.Add(reported);
        }

        Doubted = Doubted + Finality.LeastWait > review.End ? Doubted : null;
        Open = [.. Open.Concat(lapsed).OrderBy(reported => reported.Start)];
    }

    public void RetractAll(long end, List<WatchEvent> events)
    {
        events.AddRange(Open.Select(reported => new WatchEvent
        {
            Kind = WatchEventKind.Retract,
            Id = reported.Id,
            Row = end - 1,
            Start = reported.Start,
            End = reported.End,
            From = reported.From,
            To = reported.To,
            Shift = reported.Shift,
        }));
        Open = [];
    }

    private static bool HasChanged(WatchEvent reported, Review review, Piece episode)
    {
        var (start, end) = review.Rows(episode);
        double length = reported.End - reported.Start, little = Math.Max(FewRows, LengthShare * length);
        return reported.IsOngoing != review.IsOngoing(episode) || Math.Abs(start - reported.Start) > little
            || Math.Abs(end - reported.End) > (reported.IsOngoing ? 3 * length : little)
            || Math.Abs(review.Shift(episode) - reported.Shift) > ShiftShare * Math.Abs(reported.Shift);
    }
}
