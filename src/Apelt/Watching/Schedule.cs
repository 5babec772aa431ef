using Apelt.Outliers;

namespace Apelt.Watching;

/// <summary>When the tail is searched next. It depends on the rows alone, never on how they were pushed.</summary>
internal sealed class Schedule
{
    // The rows between two searches of a quiet tail, or this share of a longer one.
    private const int Interval = 256, IntervalsPerTail = 8;

    // A spike among the last rows may be the start of an episode, which the next row can show.
    private const int Fresh = 3;

    // After each few alerts in a row that open nothing, the lookout rests a row longer, up to a limit.
    private const int AlertsPerRest = 4, LongestRest = 16;

    /// <summary>The end at which the tail is searched at the latest.</summary>
    public long Due { get; set; }

    /// <summary>The lookout rests until this row.</summary>
    public long Resumes { get; set; }

    /// <summary>The rows before this one are explained, so the lookout leaves them out.</summary>
    public long Explained { get; set; }

    /// <summary>The number of alerts in a row that opened nothing.</summary>
    public int Idle { get; set; }

    /// <summary>The most rows between two searches of a tail of this length.</summary>
    public static int IntervalFor(int rows) => Math.Max(Interval, rows / IntervalsPerTail);

    /// <summary>Plans the next search after one.</summary>
    public void After(long now, Review? review, Ledger ledger, int rows, int horizon)
    {
        bool isAlert = now < Due, isSoon = now - Resumes <= LongestRest;
        Idle = !isSoon ? 0 : Math.Min(Idle + (isAlert ? 1 : 0), AlertsPerRest * LongestRest);
        Due = now + IntervalFor(rows);
        (Resumes, Explained) = (now + (Idle / AlertsPerRest), review is null ? now : ledger.Settled);
        if (review is null)
            return;
        foreach (var (row, _, isOutlier) in review.Spikes)
        {
            if (now - row <= Fresh)
                Due = now + 1;
            else
                Explained = Math.Max(Explained, row + 1);
            if (isOutlier && row >= ledger.OutliersTo)
                Due = Math.Min(Due, Math.Max(now + 1, row + 1 + Suspects.LookAhead));
        }

        Due = Math.Min(Due, ledger.Doubted + Finality.LeastWait ?? Due);
        foreach (var reported in ledger.Open.Where(reported => reported.End + Finality.LeastWait > now))
            Due = Math.Min(Due, reported.End + Finality.LeastWait);
        foreach (var episode in review.Episodes)
        {
            var (start, end) = review.Rows(episode);
            if (!ledger.Open.Exists(reported => reported.Start < end && start < reported.End))
                continue;

            // The older the news, the less often it changes.
            long next = review.IsOngoing(episode)
                ? Math.Min(now + 1 + (episode.Length / 4), start + horizon > now ? start + horizon : long.MaxValue)
                : Math.Max(end + Finality.Wait(episode), now + 1 + ((now - end) / 2));
            (Due, Explained, Idle) = (Math.Min(Due, next), Math.Max(Explained, end), 0);
            Resumes = review.IsOngoing(episode) ? Due : now;
        }
    }
}
