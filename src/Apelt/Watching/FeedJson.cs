using System.Buffers.Binary;
using System.Text.Json;
using Apelt.Options;

namespace Apelt.Watching;

/// <summary>A watcher's stored state. Users keep these files, so it reads every earlier version.</summary>
internal static class FeedJson
{
    private const string Format = "apelt-watcher";
    private const int Version = 2;

    // In the order of a tail's fields. Further columns and the covariates follow under "more".
    private static readonly string[] Fields = ["times", "weights", "trials", "values"];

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
        if (feed.Lesson is var (since, soonest, latest, lastId))
            json.Numbers("lesson", [since, soonest, latest, lastId]);
        json.WriteBoolean("silent", feed.IsSilent);
        if ((feed.Options.Fit ?? feed.Tracker?.Applied.Fit) is { } fit)
        {
            json.WriteStartObject(feed.Options.Fit is null ? "learned_fit" : "given_fit");
            FitJson.Write(json, fit);
            json.WriteEndObject();
        }

        if (feed.Tail.Form is { } form)
        {
            json.WriteBoolean("has_times", form.Times);
            json.WriteBoolean("has_weights", form.Weights);
            json.WriteNumber("dimension", form.Columns);
            json.Strings("columns", form.Names);
            json.Objects("covariates", form.Covariates, covariate =>
            {
                json.WriteString("name", covariate.Name);
                json.Strings("classes", covariate.Classes);
            });
        }

        json.WriteNumber("bad", feed.Arrivals.Bad);
        json.WriteNumber("late", feed.Arrivals.Late);
        json.WriteNumber("repeated", feed.Arrivals.Repeated);
        json.Number("last_time", feed.Arrivals.LastTime);
        json.Number("time_before", feed.Arrivals.TimeBefore);
        json.Number("time_after", feed.Arrivals.TimeAfter);
        json.Numbers("last_values", feed.Arrivals.LastValues);
        json.Numbers("pauses", [feed.Arrivals.Pauses.Longest, feed.Arrivals.Pauses.Second]);
        json.WriteNumber("first_row", feed.Tail.First);
        json.WriteNumber("rows", feed.Tail.Count);
        foreach (var (f, name) in Fields.Index())
            json.WriteBase64String(name, Bytes(feed.Tail[f]));
        json.WriteStartArray("more");
        for (int f = Fields.Length; f < Tail.Values + feed.Tail.Form?.Columns + feed.Tail.Form?.Covariates.Length; f++)
            json.WriteBase64StringValue(Bytes(feed.Tail[f]));
        json.WriteEndArray();
        if (feed.Tracker is { } tracker)
            TrackerJson.Write(json, tracker);
        json.WriteEndObject();
        json.Flush();
        stream.Write("\n"u8);
    }

    /// <exception cref="InvalidDataException">It is no state, is damaged, or comes from a newer release.</exception>
    public static Feed Read(Stream stream)
    {
        try
        {
            using var document = JsonDocument.Parse(stream);
            return Read(StoredJson.Root(document, Format, Version, "it is not a watcher's state"));
        }
        catch (Exception e) when (e is JsonException or FormatException or ArgumentException)
        {
            throw new InvalidDataException("it is damaged or not a watcher's state", e);
        }
    }

    /// <summary>A row or a count. Every whole number up to 2^53 is a double.</summary>
    public static long Whole(StoredJson stored, double most = 1L << 53) => (long)stored.Within(0, most);

    private static Feed Read(StoredJson stored)
    {
        Fit? FitAt(string name) => stored.Optional(name) is { } fit ? FitJson.Read(fit) : null;
        double? Time(string name) => stored.Optional(name)?.Within(double.MinValue, double.MaxValue);
        var options = OptionTable.Parse(stored["options"].Texts()) with { Fit = FitAt("given_fit") };
        var tail = new Tail(Whole(stored["first_row"])) { Form = Form(stored) };
        var lastValues = stored.Optional("last_values")?.Items ?? [];
        double[] pauses = stored.Optional("pauses")?.Numbers(0, double.MaxValue) ?? [];
        var feed = new Feed(options, stored["learn"].Integer(1), stored["horizon"].Integer(1), tail)
        {
            Wanted = (int)stored["wanted"].Within(1, Feed.MostRows),
            IsSilent = stored.Optional("silent")?.Flag == true,
            Arrivals =
            {
                Bad = Whole(stored["bad"]),
                Late = Whole(stored["late"]),
                Repeated = Whole(stored["repeated"]),
                LastTime = Time("last_time") ?? -Infinity,
                TimeBefore = Time("time_before") ?? -Infinity,
                TimeAfter = Time("time_after") ?? Time("last_time") ?? -Infinity,
                LastValues = [.. lastValues.Select(one => one.IsNull ? double.NaN : one.Number)],
                Pauses = { Longest = pauses.ElementAtOrDefault(0), Second = pauses.ElementAtOrDefault(1) },
            },
        };
        var (fit, tracked) = (options.Fit ?? FitAt("learned_fit"), stored.Optional("tracker"));
        double[][] rows = Rows(stored, feed);

        // Version 1 has the values as they came until there is a tracker, and only then the last one apart.
        if (stored["version"].Number < 2 && tracked is null && rows[Tail.Values] is not [])
            feed.Arrivals.Check(rows, tail.First, feed.Plan);
        else if (stored.Optional("last_value") is { } last)
            feed.Arrivals.LastValues = [last.Number];
        tail.Append(rows, 0);
        try
        {
            _ = tail.Count > 0 ? feed.Plan.Read(tail.Part(tail.First, tail.End), isTransformed: true) : null;
        }
        catch (SeriesException)
        {
            throw stored["values"].Damage("is out of range");
        }

        if (tracked is { } state)
        {
            state.Require(fit is not null && fit.Columns == tail.Form?.Columns, "has no fit");
            feed.Tracker = TrackerJson.Read(state, fit!, feed);
            long due = tail.End + feed.History;
            feed.Lesson = options.Fit is not null ? null
                : stored.Optional("lesson")?.Items.Select(item => Whole(item)).ToArray() is [var a, var b, var c, var d]
                    ? new(Math.Min(a, tail.End), b, c, d)
                    : Lesson.At(0, due);
        }

        return feed;
    }

    private static Form? Form(StoredJson stored)
    {
        static List<string> Texts(StoredJson? list) => [.. list?.Items.Select(item => item.Text) ?? []];
        var covariates = stored.Optional("covariates")?.Items ?? [];
        return stored.Optional("has_times") is not { } times ? null
            : new(stored.Optional("dimension")?.Integer(1) ?? 1, times.Flag, stored["has_weights"].Flag)
            {
                Names = Texts(stored.Optional("columns")),
                Covariates = [.. covariates.Select(one => (one["name"].Text, Texts(one["classes"])))],
            };
    }

    private static double[][] Rows(StoredJson stored, Feed feed)
    {
        var (form, count) = (feed.Tail.Form, stored["rows"].Integer(0));
        StoredJson[] fields = [.. Fields.Select(name => stored[name]), .. stored.Optional("more")?.Items ?? []];
        stored.Require(
            form is null ? count == 0 : fields.Length == (long)Tail.Values + form.Columns + form.Covariates.Length,
            "has the wrong number of columns");
        bool[] has = [form?.Times == true, form?.Weights == true, feed.Plan.Info.TakesTrials];
        double[][] rows = [.. fields.Select((field, f) =>
        {
            byte[] bytes = Convert.FromBase64String(field.Text);
            field.Require(
                bytes.Length == (f >= has.Length || has[f] ? (long)count * sizeof(double) : 0), "has the wrong length");
            return Numbers(bytes);
        })];
        double[] times = rows[Tail.Times];
        stored["times"].Require(times.All(double.IsFinite), "is out of range");
        foreach (var (k, (_, classes)) in (form?.Covariates ?? []).Index())
        {
            double[] own = rows[Tail.Values + form!.Columns + k];
            stored["covariates"].Require(classes is [] || !own.Any(x => x < 0 || x >= classes.Count), "lacks a class");
        }

        return rows;
    }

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
