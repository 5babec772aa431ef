using System.Buffers.Binary;
using System.Text.Json;
using Apelt.Data;
using Apelt.Options;

namespace Apelt.Watching;

/// <summary>A watcher's stored state. Users keep these files, so fields may only be added.</summary>
internal static class FeedJson
{
    private const string Format = "apelt-watcher";
    private const int Version = 2;

    // Every whole number up to this is a double.
    private const double MostRows = 1L << 53;

    // In the order of Field.
    private static readonly string[] Columns = ["values", "times", "weights", "trials", "offsets", "spreads"];

    public static void Write(Stream stream, Feed feed)
    {
        using var json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        json.WriteString("format", Format);
        json.WriteNumber("version", Version);
        FitJson.Write(json, "options", feed.Options);
        json.WriteNumber("learn", feed.LearningRows);
        json.WriteNumber("horizon", feed.Horizon);
        json.WriteNumber("wanted", feed.Wanted);
        if ((feed.Options.Fit ?? feed.Tracker?.Applied.Fit) is { } fit)
        {
            json.WriteStartObject(feed.Options.Fit is null ? "learned_fit" : "given_fit");
            FitJson.Write(json, fit);
            json.WriteEndObject();
        }

        if (feed.Shape is var (hasTimes, hasWeights))
        {
            json.WriteBoolean("has_times", hasTimes);
            json.WriteBoolean("has_weights", hasWeights);
        }

        json.WriteNumber("bad", feed.Arrivals.Bad);
        json.WriteNumber("late", feed.Arrivals.Late);
        json.WriteNumber("repeated", feed.Arrivals.Repeated);
        json.Number("last_time", feed.Arrivals.LastTime);
        json.Number("time_before", feed.Arrivals.TimeBefore);
        json.Number("time_after", feed.Arrivals.TimeAfter);
        json.Number("last_value", feed.Arrivals.LastValue);
        json.WriteNumber("first_row", feed.Tail.First);
        json.WriteNumber("rows", feed.Tail.Count);
        foreach (var (f, name) in Columns.Index())
            json.WriteBase64String(name, Bytes(feed.Tail[(Field)f].Span));
        if (feed.Tracker is { } tracker)
            Write(json, tracker);
        json.WriteEndObject();
        json.Flush();
        stream.Write("\n"u8);
    }

    /// <exception cref="InvalidDataException">It is no state, is damaged, or comes from a newer release.</exception>
    public static Feed Read(Stream stream)
    {
        try
        {
            using var document = JsonDocument.Parse(stream, new() { AllowDuplicateProperties = false });
            return Read(StoredJson.Root(document, Format, Version, "it is not a watcher's state"));
        }
        catch (Exception e) when (e is JsonException or FormatException or ArgumentException)
        {
            throw new InvalidDataException("it is damaged or not a watcher's state", e);
        }
    }

    private static void Write(Utf8JsonWriter json, Tracker tracker)
    {
        var (forecast, ledger, schedule) = (tracker.Forecast, tracker.Ledger, tracker.Schedule);
        json.WriteStartObject("tracker");
        json.WriteBoolean("later", tracker.Applied.IsLater);
        json.WriteBoolean("aligning", tracker.IsAligning);
        json.Numbers("origins", forecast.Origins);
        json.Numbers("block_means", forecast.Means);
        json.Number("block_sum", forecast.Sum);
        json.WriteNumber("block_rows", forecast.Filled);
        json.WriteNumber("blocks_seen", forecast.Seen);
        json.WriteNumber("blocks_held", forecast.Held);
        json.WriteNumber("due", schedule.Due);
        json.WriteNumber("resumes", schedule.Resumes);
        json.WriteNumber("explained", schedule.Explained);
        json.WriteNumber("idle", schedule.Idle);
        json.WriteNumber("last_id", ledger.LastId);
        json.WriteNumber("settled", ledger.Settled);
        json.WriteNumber("outliers_to", ledger.OutliersTo);
        json.Objects("open", ledger.Open, told =>
        {
            json.WriteNumber("id", told.Id);
            json.WriteNumber("start", told.Start);
            json.WriteNumber("end", told.End);
            json.Number("from", told.From);
            json.Number("to", told.To);
            json.Number("shift", told.Shift);
            json.WriteBoolean("ongoing", told.IsOngoing);
        });
        json.WriteEndObject();
    }

    private static Feed Read(StoredJson stored)
    {
        Fit? FitAt(string name) => stored.Optional(name) is { } fit ? FitJson.Read(fit) : null;
        var options = OptionTable.Parse(stored["options"].Texts()) with { Fit = FitAt("given_fit") };
        var tail = new Tail(Whole(stored["first_row"]), stored["rows"].Integer(0));
        var feed = new Feed(options, stored["learn"].Integer(1), stored["horizon"].Integer(1), tail)
        {
            Wanted = (int)stored["wanted"].Within(1, Feed.MostRows),
            Shape = stored.Optional("has_times") is { } times ? (times.Flag, stored["has_weights"].Flag) : null,
            Arrivals =
            {
                Bad = Whole(stored["bad"]),
                Late = Whole(stored["late"]),
                Repeated = Whole(stored["repeated"]),
                LastTime = stored.Optional("last_time")?.Within(double.MinValue, double.MaxValue) ?? -Infinity,
                TimeBefore = stored.Optional("time_before")?.Within(double.MinValue, double.MaxValue) ?? -Infinity,
                TimeAfter = (stored.Optional("time_after") ?? stored.Optional("last_time"))
                    ?.Within(double.MinValue, double.MaxValue) ?? -Infinity,
                LastValue = stored.Optional("last_value")?.Number ?? double.NaN,
            },
        };
        var (fit, tracked) = (options.Fit ?? FitAt("learned_fit"), stored.Optional("tracker"));
        var shape = tracked is null ? null : fit?.Normal.Columns.FirstOrDefault();
        bool[] expected =
        [
            true, feed.Shape?.Times == true, feed.Shape?.Weights == true,
            (fit?.Settings ?? options).Model.TakesTrials(), shape is not null,
            shape?.Spread is [_, ..],
        ];
        foreach (var (f, name) in Columns.Index())
        {
            byte[] bytes = Convert.FromBase64String(stored[name].Text);
            stored[name].Require(
                bytes.Length == (expected[f] ? (long)tail.Count * sizeof(double) : 0), "has the wrong length");
            double[] numbers = Numbers(bytes);
            stored[name].Require(tracked is null || numbers.All(x => IsPossible((Field)f, x)), "is out of range");
            tail.Set((Field)f, numbers);
        }

        if (tracked is { } state)
        {
            state.Require(fit is not null, "has no fit");
            feed.Tracker = new(new(fit!, options, state["later"].Flag), tail, feed.Arrivals, feed.Horizon);
            Restore(feed.Tracker, state, tail.End);
        }

        return feed;
    }

    private static void Restore(Tracker tracker, StoredJson stored, long end)
    {
        var (forecast, ledger, schedule) = (tracker.Forecast, tracker.Ledger, tracker.Schedule);
        tracker.IsAligning = stored["aligning"].Flag;
        forecast.Origins = stored["origins"].Numbers(-1e300, 1e300);
        forecast.Means = stored["block_means"].Numbers(-1e300, 1e300);
        (forecast.Sum, forecast.Filled) = (stored["block_sum"].Number, stored["block_rows"].Integer(0));
        forecast.Seen = (int)Whole(stored["blocks_seen"], Forecast.Blocks);
        forecast.Held = (int)Whole(stored["blocks_held"], Forecast.Blocks);
        stored["origins"].Require(forecast.Origins.Length == forecast.Seasons, "has the wrong length");
        stored["block_means"].Require(
            forecast.Means.Length == (forecast.Drifts ? Forecast.Blocks : 0), "has the wrong length");
        (schedule.Due, schedule.Resumes) = ((long)stored["due"].Within(end + 1, MostRows), Whole(stored["resumes"]));
        (schedule.Explained, schedule.Idle) = (Whole(stored["explained"], end), stored["idle"].Integer(0));
        (ledger.LastId, ledger.Settled) = (Whole(stored["last_id"]), Whole(stored["settled"], end));
        ledger.OutliersTo = Whole(stored["outliers_to"], end);
        ledger.Open.AddRange(stored["open"].Items.Select(told => new WatchEvent
        {
            Id = Whole(told["id"], ledger.LastId),
            Start = Whole(told["start"], end),
            End = Whole(told["end"], end),
            From = told.Optional("from")?.Number,
            To = told.Optional("to")?.Number,
            Shift = told["shift"].Number,
            IsOngoing = told["ongoing"].Flag,
        }));
    }

    /// <summary>Rows that a tracker holds were checked as they came, and are searched as they are.</summary>
    private static bool IsPossible(Field field, double x) => field switch
    {
        Field.Value => !(Math.Abs(x) > Domain.Squarable),
        Field.Offset => Math.Abs(x) <= Domain.Squarable,
        Field.Spread => x is >= 1 / Domain.Squarable and <= Domain.Squarable,
        _ => true,
    };

    private static long Whole(StoredJson stored, double most = MostRows) => (long)stored.Within(0, most);

    private static byte[] Bytes(ReadOnlySpan<double> numbers)
    {
        byte[] bytes = new byte[numbers.Length * sizeof(double)];
        for (int i = 0; i < numbers.Length; i++)
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(i * sizeof(double)), numbers[i]);
        return bytes;
    }

    private static double[] Numbers(byte[] bytes)
    {
        double[] numbers = new double[bytes.Length / sizeof(double)];
        for (int i = 0; i < numbers.Length; i++)
            numbers[i] = BinaryPrimitives.ReadDoubleLittleEndian(bytes.AsSpan(i * sizeof(double)));
        return numbers;
    }
}
