using Apelt.Search;

namespace Apelt.Watching;

/// <summary>Which episodes close.</summary>
internal enum Closing
{
    None,
    Final,
    All,
}

/// <summary>What has been told of a stream, and the events that bring it up to date.</summary>
/// <param name="reach">The rows after which an episode closes at the latest.</param>
internal sealed class Ledger(int reach)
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

    /// <summary>The outliers before this row have been told.</summary>
    public long OutliersTo { get; set; }

    /// <param name="review">The tail's result.</param>
    /// <param name="closing">Which episodes close.</param>
    /// <param name="events">Takes the events.</param>
    public void Tell(Review review, Closing closing, List<WatchEvent> events)
    {
        WatchEvent Add(WatchEvent news, WatchEventKind kind, long id)
        {
            events.Add(news with { Kind = kind, Id = id, Row = review.End - 1 });
            return events[^1];
        }

        long known = closing == Closing.All ? review.End : Math.Max(OutliersTo, review.SpikesKnownTo);
        foreach (var (row, isOutlier) in review.Spikes)
        {
            if (isOutlier && row >= OutliersTo && row < known)
                Add(review.Outlier(row), WatchEventKind.Outlier, ++LastId);
        }

        var (unmatched, matches) = (Open, new List<WatchEvent?>());
        foreach (var rows in review.Episodes.Select(review.Rows))
        {
            matches.Add(unmatched.Find(told => told.Start < rows.End && rows.Start < told.End));
            unmatched.RemoveAll(told => told.Id == matches[^1]?.Id);
        }

        (OutliersTo, Open) = (known, unmatched);
        RetractAll(review.End, events);
        foreach (var (episode, match) in review.Episodes.Zip(matches))
        {
            bool closes = closing == Closing.All || (closing == Closing.Final && Open.Count == 0
                && (review.Rows(episode).End + reach <= review.End || review.IsFinal(episode, reach)));
            if (match is null && !closes && !review.IsWorthOpening(episode))
                continue;
            var told = match ?? Add(review.Describe(episode), WatchEventKind.Open, ++LastId);
            if (closes)
                Settled = Add(review.Describe(episode), WatchEventKind.Close, told.Id).End;
            else if (match is not null && HasChanged(told, review, episode))
                Open.Add(Add(review.Describe(episode), WatchEventKind.Update, told.Id));
            else
                Open.Add(told);
        }
    }

    public void RetractAll(long end, List<WatchEvent> events)
    {
        events.AddRange(Open.Select(told => new WatchEvent
        {
            Kind = WatchEventKind.Retract,
            Id = told.Id,
            Row = end - 1,
            Start = told.Start,
            End = told.End,
            From = told.From,
            To = told.To,
            Shift = told.Shift,
        }));
        Open = [];
    }

    private static bool HasChanged(WatchEvent told, Review review, Piece episode)
    {
        var (start, end) = review.Rows(episode);
        double length = told.End - told.Start, little = Math.Max(FewRows, LengthShare * length);
        return told.IsOngoing != review.IsOngoing(episode) || Math.Abs(start - told.Start) > little
            || Math.Abs(end - told.End) > (told.IsOngoing ? 3 * length : little)
            || Math.Abs(review.Shift(episode) - told.Shift) > ShiftShare * Math.Abs(told.Shift);
    }
}
