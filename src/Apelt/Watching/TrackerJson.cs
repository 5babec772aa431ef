using System.Text.Json;
using static Apelt.Watching.FeedJson;

namespace Apelt.Watching;

/// <summary>The part of a watcher's state that it has once it judges rows.</summary>
internal static class TrackerJson
{
    private const double Largest = 1e300;

    public static void Write(Utf8JsonWriter json, Tracker tracker)
    {
        var (forecast, ledger, schedule) = (tracker.Forecast, tracker.Ledger, tracker.Schedule);
        json.WriteStartObject("tracker");
        json.WriteBoolean("later", tracker.Applied.IsLater);
        json.WriteBoolean("aligning", tracker.IsAligning);
        json.WriteNumber("start", tracker.Start);
        json.Numbers("baseline", tracker.Applied.State.Baseline);
        json.Numbers("last_move", tracker.LastMove);
        json.Numbers("origins", forecast.Origins);
        json.WriteNumber("first_learned", forecast.FirstLearned);
        json.Number("known_to", forecast.KnownTo);
        json.WriteNumber("followed", forecast.Followed);
        json.Objects("levels", forecast.Trends, own => json.Numbers("trends", [.. own.SelectMany(Numbers)]));
        json.WriteNumber("due", schedule.Due);
        json.WriteNumber("resumes", schedule.Resumes);
        json.WriteNumber("explained", schedule.Explained);
        json.WriteNumber("idle", schedule.Idle);
        json.WriteNumber("last_id", ledger.LastId);
        json.WriteNumber("settled", ledger.Settled);
        json.WriteNumber("outliers_to", ledger.OutliersTo);
        json.Number("doubted", ledger.Doubted);
        json.Objects("open", ledger.Open, reported =>
        {
            json.WriteNumber("id", reported.Id);
            json.WriteNumber("start", reported.Start);
            json.WriteNumber("end", reported.End);
            json.Number("from", reported.From);
            json.Number("to", reported.To);
            json.Number("shift", reported.Shift);
            json.WriteBoolean("ongoing", reported.IsOngoing);
        });
        json.WriteEndObject();
    }

    public static Tracker Read(StoredJson stored, Fit fit, Feed feed)
    {
        long end = feed.Tail.End;
        var tracker = new Tracker(
            new(fit, feed.Options, stored["later"].Flag, feed.Horizon), feed.Tail, feed.Arrivals, feed.Horizon)
        {
            IsAligning = stored["aligning"].Flag,
            Schedule =
            {
                Due = (long)stored["due"].Within(end + 1, 1L << 53),
                Resumes = Whole(stored["resumes"]),
                Explained = Whole(stored["explained"], end),
                Idle = stored["idle"].Integer(0),
            },
            Ledger =
            {
                LastId = Whole(stored["last_id"]),
                Settled = Whole(stored["settled"], end),
                Doubted = stored.Optional("doubted") is { } doubted ? Whole(doubted, end) : null,
                OutliersTo = Whole(stored["outliers_to"], end),
            },
        };
        tracker.Ledger.Open.AddRange(stored["open"].Items.Select(reported => new WatchEvent
        {
            Id = Whole(reported["id"], tracker.Ledger.LastId),
            Start = Whole(reported["start"], end),
            End = Whole(reported["end"], end),
            From = reported.Optional("from")?.Number,
            To = reported.Optional("to")?.Number,
            Shift = reported["shift"].Number,
            IsOngoing = reported["ongoing"].Flag,
        }));
        tracker.Forecast.Origins = Numbers(stored["origins"], tracker.Forecast.Seasons);
        if (stored.Optional("start") is null)
            Migrate(tracker, feed.Tail);
        else
            ReadLevel(stored, tracker, feed.Tail);
        return tracker;
    }

    private static void ReadLevel(StoredJson stored, Tracker tracker, Tail tail)
    {
        var (forecast, applied) = (tracker.Forecast, tracker.Applied);
        tracker.Start = (long)stored["start"].Within(tail.First, tail.End);
        double[] move = stored["last_move"].Items.Any() ? Numbers(stored["last_move"], applied.Fit.Columns) : [];
        double[] baseline = Numbers(stored["baseline"], applied.State.Baseline.Length);
        if (applied.MayShift)
            tracker.Shift(baseline, move);
        forecast.FirstLearned = (long)stored["first_learned"].Within(-(1L << 53), tail.End);
        forecast.KnownTo = stored.Optional("known_to")?.Number ?? -Infinity;
        forecast.Followed = (long)stored["followed"].Within(forecast.Drifts ? tail.First : 0, tail.End);
        forecast.Trends = [.. stored["levels"].Items.Select(level => Trends(level["trends"]))];
        stored["levels"].Require(forecast.Trends.Length == applied.Fit.Normal.Columns.Length, "has the wrong length");
    }

    /// <summary>Version 1 kept means of blocks for a drifting level. That is found again in the rows.</summary>
    private static void Migrate(Tracker tracker, Tail tail)
    {
        var (forecast, normal) = (tracker.Forecast, tracker.Applied.Fit.Normal);
        forecast.FirstLearned = -normal.Extent.Count;
        forecast.Trends = Array.ConvertAll(normal.Columns, shape => new List<Trend> { new(0, 0, shape.Level.Last, 0) });
        forecast.Followed = tail.End;
        if (tail.Count > 0 && tracker.Applied.Read(tail, tail.First, tail.End) is { } rows)
            forecast.FindLevel(rows);
    }

    private static double[] Numbers(Trend trend) =>
    [
        trend.Row, trend.Place, trend.Level, trend.Slope, trend.Variance.Level, trend.Variance.Both,
        trend.Variance.Slope, trend.Noise, trend.Seen, trend.Held, trend.Errors.Last, trend.Errors.Before,
    ];

    private static List<Trend> Trends(StoredJson stored)
    {
        double[][] all = [.. stored.Numbers(-Largest, Largest).Chunk(Numbers(default).Length)];
        stored.Require(all is [.., var last] && last.Length == Numbers(default).Length, "has the wrong length");
        return [.. all.Select(x => new Trend((long)x[0], x[1], x[2], x[3])
        {
            Variance = (x[4], x[5], x[6]),
            Noise = x[7],
            Seen = (int)x[8],
            Held = (int)x[9],
            Errors = (x[10], x[11]),
        })];
    }

    private static double[] Numbers(StoredJson stored, int count)
    {
        double[] numbers = stored.Numbers(-Largest, Largest);
        stored.Require(numbers.Length == count, "has the wrong length");
        return numbers;
    }
}
