using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using Apelt.Numerics;
using Apelt.Service.Options;
using Apelt.Service.Views;
using Apelt.Tables.Cells;
using Apelt.Tables.Frames;
using Apelt.Tables.Roles;
using Apelt.Tables.Sources;
using Apelt.Tables.Streams;

namespace Apelt.Service.Calls;

/// <summary>The verbs of a stream, whose watcher is the only thing that outlives a call.</summary>
internal static class Streams
{
    // Rows between looks at the cancellation.
    private const int Chunk = 4096;

    private static readonly ConcurrentDictionary<string, Feed> Feeds = [];

    private static readonly Flag[] Options = [.. Flags.In(Flags.Streaming), Flags.Learn, Flags.Horizon];

    private static int _opened;

    public static void Open(Request request, Reply reply)
    {
        var feed = request.Text("state") is string state ? Resume(state) : Request.Blaming(() => Start(request));

        // A forked child has a runtime of its own, in which its parent's names must mean nothing.
        string id = $"{Environment.ProcessId}.{Interlocked.Increment(ref _opened)}";
        reply.Json.WriteString("watcher", id);
        Feeds[id] = feed;
    }

    public static void Close(Request request) => Feeds.TryRemove(request.Text("watcher") ?? "", out _);

    public static void Finish(Request request, Reply reply) => Advance(request, reply, feed => feed.Watcher.Finish());

    public static void Push(Request request, Reply reply) => Advance(request, reply, feed =>
    {
        DataColumn? Find(string name) => Array.Find(request.Columns, column => column.Name == name);
        var values = (Find("values") ?? throw new UsageException("there is no column 'values'.")).Values.Span;
        double[] times = Find("times") is { } column ? feed.Seconds(column) : [];
        var (weights, trials) = (Find("weights")?.Values ?? default, Find("trials")?.Values ?? default);
        for (int at = 0; at < values.Length && !request.Cancellation.IsCancellationRequested; at += Chunk)
        {
            Range part = at..Math.Min(at + Chunk, values.Length);
            ReadOnlySpan<double> Part(ReadOnlyMemory<double> all) => all.IsEmpty ? [] : all.Span[part];
            feed.Pending.AddRange(feed.Watcher.Push(values[part], Part(times), Part(weights), Part(trials)));
        }

        return [];
    });

    public static void Save(Request request, Reply reply)
    {
        var feed = Find(request);
        lock (feed.Pending)
        {
            using var state = new Reply();
            state.Json.WriteString("name", feed.Name);
            state.Json.WriteString("first_time", feed.FirstTime);
            if (feed.Zone is { } zone)
                state.Json.WriteString("zone", zone.Name);
            state.Json.WriteString("watcher", Reply.Capture(feed.Watcher.Write));
            reply.Json.WriteString("state", state.Finish());
        }
    }

    private static Feed Start(Request request)
    {
        var (arguments, fits) = (request.Parse(Options, "fit", "series", "fleet"), request.Fits());
        string name = request.Text("series") ?? (fits?.All.Count == 1 ? fits.All.Keys.First() : Frame.Unnamed);
        var named = DetectionOptions.Parse(OptionReader.Named(arguments));
        var options = named with { Fit = fits?.ForStream(name, isOneOfMany: request.Text("fleet") == "on") };
        return new(name, new(options, arguments.Integer(Flags.Learn), arguments.Integer(Flags.Horizon)))
        {
            Zone = fits?.ZoneName is { } zone ? Zone.Named(zone) : null,
        };
    }

    private static Feed Resume(string state)
    {
        try
        {
            using var document = JsonDocument.Parse(state);
            string? Field(string name) => document.RootElement.GetProperty(name).GetString();
            using var stream = new MemoryStream(Encoding.UTF8.GetBytes(Field("watcher") ?? ""));
            return new(Field("name") ?? "", Watcher.Read(stream))
            {
                FirstTime = Field("first_time"),
                Zone = document.RootElement.TryGetProperty("zone", out var zone) ? Zone.Named($"{zone}") : null,
            };
        }
        catch (Exception e)
            when (e is JsonException or InvalidDataException or InvalidOperationException or KeyNotFoundException)
        {
            string cause = e is InvalidDataException ? e.Message.TrimEnd('.') : "it is damaged or no watcher's";
            throw new IOException($"cannot use the state: {cause}.", e);
        }
    }

    /// <summary>Times without offsets are readings of a clock, unless they are numbers since 1970.</summary>
    private static bool IsIn(Zone zone, DataColumn times, int row) => times.Kind == ColumnKind.Times
        ? times.Offsets.IsEmpty || zone.OffsetAt(times.Values.Span[row]) == times.Offsets.Span[row]
        : !NumericTimes.AreInstants(new(0, "time", [Text.Exact(times.Values.Span[row])]));

    private static Feed Find(Request request) =>
        Feeds.GetValueOrDefault(request.Text("watcher") ?? "") ?? throw new UsageException(
            "this watcher is closed, or belongs to another process. Make it here, or pass its saved state.");

    private static void Advance(Request request, Reply reply, Func<Feed, IReadOnlyList<WatchEvent>> step)
    {
        var (feed, json) = (Find(request), reply.Json);
        lock (feed.Pending)
        {
            var watcher = feed.Watcher;
            long Unused() => watcher.BadRows + watcher.LateRows + watcher.RepeatedRows;
            var (unused, problem) = (Unused(), watcher.LastProblem);
            feed.Pending.AddRange(Request.Blaming(() => step(feed)));
            request.Cancellation.ThrowIfCancellationRequested();
            json.WriteNumber("rows", watcher.Rows);
            json.WriteStartArray("events");
            foreach (var news in feed.Pending)
            {
                json.WriteRawValue(
                    Reply.Capture(to => new EventWriter(to, false).Write(feed.Name, news, feed.Time, [])));
            }

            json.WriteEndArray();
            feed.Pending.Clear();
            json.Strings(
                "warnings",
                Unused() > unused
                    ? [$"Did not use {Text.Count((int)(Unused() - unused), "row")}. The last: {watcher.LastProblem}."]
                    : watcher.LastProblem != problem ? [$"{watcher.LastProblem}."] : []);
        }
    }

    private sealed class Feed(string name, Watcher watcher)
    {
        public string Name => name;

        public Watcher Watcher => watcher;

        /// <summary>Events wait here, so that those of an interrupted push come with the next.</summary>
        public List<WatchEvent> Pending { get; } = [];

        /// <summary>The first row's time, like which all are read and spelled.</summary>
        public string? FirstTime { get; set; }

        /// <summary>The fit's zone. Events go back on their rows' clock, so the rows must come on this one.</summary>
        public Zone? Zone { get; init; }

        public TimeAxis? Time => field ??= FirstTime is null ? null : new(new(0, "time", [FirstTime]), new());

        public double[] Seconds(DataColumn times)
        {
            Span<char> room = stackalloc char[TypedCells.Room];
            double[] seconds = times.Values.ToArray();
            for (int row = 0; row < seconds.Length; row++)
            {
                if (double.IsNaN(seconds[row]))
                    continue;
                if (Zone is { } zone && !IsIn(zone, times, row))
                    throw new InputException($"the fit follows the clock of {zone.Name}; convert the times to it.");
                var cell = times.Spell(row, room);
                FirstTime ??= cell.ToString();
                seconds[row] = Time!.Seconds(cell);
            }

            return seconds;
        }
    }
}
