using Apelt.Tables.Columns;
using Apelt.Tables.Streams;

namespace Apelt.Cli.Watch;

internal sealed record Watched(string Name, Watcher Watcher)
{
    /// <summary>The latest rows that all lack a value.</summary>
    public long Missing { get; set; }
}

/// <summary>The series of a stream. Each gets its rows of a whole read at once, which is many times faster.</summary>
/// <param name="start">Makes the watcher of a name, given whether the name comes from the rows.</param>
/// <param name="rejects">Counts what the watchers refuse.</param>
/// <param name="note">Told what they learn.</param>
/// <param name="warn">Told of a series whose values have ceased.</param>
internal sealed class Roster(
    Func<string, bool, Watcher> start, Rejects rejects, Action<string> note, Action<string> warn)
{
    // Learning is told for no more series than this.
    private const int MostTold = 10;

    // So many missing values in a row are no lapse: a column or a key has gone.
    private const int Ceased = 100;

    private readonly Dictionary<string, Watched> _byName = [];
    private int _told;

    /// <summary>In the order of their first rows.</summary>
    public List<Watched> All { get; } = [];

    public Watched Enrol(string name, Watcher watcher)
    {
        All.Add(_byName[name] = new(name, watcher));
        return All[^1];
    }

    /// <summary>The events are in the order of their lines, however those were read.</summary>
    public IEnumerable<(string Series, WatchEvent Event)> Push(List<StreamBatch> batches)
    {
        List<(long Line, string Series, WatchEvent Event)> all = [];
        foreach (var batch in batches)
        {
            if (!_byName.TryGetValue(batch.Name, out var series) && All.Count >= Limits.StreamSeries)
            {
                foreach (long line in batch.Lines)
                    rejects.Bad(line, $"it begins a series beyond the limit of {Limits.StreamSeries:N0}");
                continue;
            }

            series ??= Enrol(batch.Name, start(batch.Name, batch.IsSample));
            CountMissing(series, batch);
            var times = batch.Times.Memory.Span;
            for (int first = 0, end, count = batch.Lines.Count; first < count; first = end)
            {
                // Of rows whose times ascend, only the first can be dropped. So the others count from the end.
                for (end = first + 1; end < count && (times.IsEmpty || times[end] > times[end - 1]);)
                    end++;
                foreach (var news in Push(series, batch, first..end))
                    all.Add((batch.Lines[end - (int)(series.Watcher.Rows - news.Row)], series.Name, news));
            }
        }

        return all.OrderBy(one => one.Line).ThenBy(one => one.Series, StringComparer.Ordinal)
            .Select(one => (one.Series, one.Event));
    }

    /// <param name="goesOn">
    /// Whether a later run brings more rows, for which a series that is still learning waits.
    /// </param>
    public IEnumerable<(string Series, WatchEvent Event)> Finish(bool goesOn)
    {
        if (goesOn && All.Count(series => series.Watcher.Fit is null) is > 0 and int learning)
            note($"Still learning what is normal for {learning:N0} of {All.Count:N0} series; the next run goes on.");
        return All.Where(series => !goesOn || series.Watcher.Fit is not null)
            .SelectMany(series => Observe(series, 0, series.Watcher.Finish).Select(news => (series.Name, news)));
    }

    private void CountMissing(Watched series, StreamBatch batch)
    {
        var values = batch.Values.Memory.Span;
        for (int i = 0; i < values.Length; i++)
        {
            if ((series.Missing = double.IsNaN(values[i]) ? series.Missing + 1 : 0) == Ceased)
                warn($"line {batch.Lines[i]}: series {Remarks.Quote(series.Name)} has had no value for {Ceased} rows.");
        }
    }

    private IReadOnlyList<WatchEvent> Push(Watched series, StreamBatch batch, Range rows)
    {
        ReadOnlySpan<double> Of(Buffer<double> column) => column.Count == 0 ? [] : column.Memory.Span[rows];
        return Observe(series, batch.Lines[rows.Start], () =>
            series.Watcher.Push(Of(batch.Values), Of(batch.Times), Of(batch.Weights), Of(batch.Trials)));
    }

    /// <summary>Runs a step of a watcher, and reports what it refused or learned in it.</summary>
    private IReadOnlyList<WatchEvent> Observe(Watched series, long line, Func<IReadOnlyList<WatchEvent>> step)
    {
        var watcher = series.Watcher;
        var (bad, late, repeated, problem, fit) =
            (watcher.BadRows, watcher.LateRows, watcher.RepeatedRows, watcher.LastProblem, watcher.Fit);
        var events = step();
        (bad, late, repeated) = (watcher.BadRows - bad, watcher.LateRows - late, watcher.RepeatedRows - repeated);
        string? why = late > 0 ? $"line {line} is earlier than the row before"
            : repeated > 0 ? $"line {line} has the time of the row before (--sample sets series apart)"
            : bad > 0 ? watcher.LastProblem
            : null;
        if (why is not null)
            rejects.Add(bad, late, repeated, $"series {Remarks.Quote(series.Name)}: {why}");
        else if (!ReferenceEquals(problem, watcher.LastProblem))
            note($"Series {Remarks.Quote(series.Name)}: {watcher.LastProblem}.");
        if (fit is null && watcher.Fit is not null && ++_told <= MostTold)
            note($"Learned what is normal for {Remarks.Quote(series.Name)}.");
        return events;
    }
}
