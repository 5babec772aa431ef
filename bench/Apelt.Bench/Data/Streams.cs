using Apelt.Simulation;

namespace Apelt.Bench;

/// <summary>Series as streams.</summary>
internal static class Streams
{
    /// <summary>Episodes of all sizes, some close together and some too faint to find.</summary>
    public static double[] Effects(SeededRandom random, int n)
    {
        double[] effects = new double[n];
        for (int at = random.Integer(0, 300); at < n; at += random.Integer(1, random.Sign() > 0 ? 40 : 700))
        {
            int length = Math.Min(n - at, random.Integer(1, 80));
            effects.AsSpan(at, length).Fill(random.Sign() * random.Uniform(0.5, 4));
            at += length;
        }

        return effects;
    }

    public static Series Part(this Series series, Range rows)
    {
        ReadOnlyMemory<double> Of(ReadOnlyMemory<double> all) => all.Length > 1 ? all[rows] : all;
        return new(series.Columns[0][rows])
        {
            Times = Of(series.Times),
            Weights = Of(series.Weights),
            Trials = Of(series.Trials),
        };
    }

    public static IReadOnlyList<WatchEvent> Push(this Watcher watcher, Series series, int start, int end)
    {
        ReadOnlySpan<double> Of(ReadOnlyMemory<double> all) => all.IsEmpty ? [] : all.Span[start..end];
        var trials = series.Trials.Length == 1
            ? Enumerable.Repeat(series.Trials.Span[0], end - start).ToArray()
            : Of(series.Trials);
        return watcher.Push(Of(series.Columns[0]), Of(series.Times), Of(series.Weights), trials);
    }

    /// <summary>All events of a series, which is pushed at once or in parts of the given sizes.</summary>
    public static List<WatchEvent> Watch(
        this Series series, DetectionOptions options, Func<int>? size = null, int? horizon = null)
    {
        var (watcher, events) = (new Watcher(options, horizon: horizon), new List<WatchEvent>());
        for (int at = 0, end; at < series.Length; at = end)
        {
            end = Math.Min(series.Length, at + (size?.Invoke() ?? series.Length));
            events.AddRange(watcher.Push(series, at, end));
        }

        return [.. events, .. watcher.Finish()];
    }

    public static List<RowRange> Rows(this IEnumerable<WatchEvent> events, params WatchEventKind[] kinds) =>
        [.. events.Where(e => kinds.Contains(e.Kind)).Select(e => new RowRange((int)e.Start, (int)e.End))];

    public static List<RowRange> Rows(this Detection detection) =>
        [.. detection.Episodes.Select(episode => new RowRange(episode.Start, episode.End))];
}
