using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Apelt.Tables.Streams;

namespace Apelt.Cli.Watch;

internal sealed record Watched(string Name, Watcher Watcher)
{
    /// <summary>The latest rows that all lack a value.</summary>
    public long Missing { get; set; }

    /// <summary>The stream's time at its last row, or at the start of this run.</summary>
    public double Heard { get; set; } = double.NaN;

    /// <summary>The machine's time then, for a stream that has no times.</summary>
    public long HeardAt { get; set; } = Stopwatch.GetTimestamp();
}

/// <summary>The series of a stream. Each gets its rows of a whole read at once, which is many times faster.</summary>
/// <param name="starter">Makes their watchers.</param>
/// <param name="maker">Makes series of their rows.</param>
/// <param name="rejects">Counts what the watchers refuse.</param>
/// <param name="note">Reports what they learn.</param>
/// <param name="warn">Reports a series whose values have ceased.</param>
internal sealed class Roster(
    Starter starter, StreamSeries maker, Rejects rejects, Action<string> note, Action<string> warn)
{
    // Learning is reported for no more series than this.
    private const int MostNamed = 10;

    // So many missing values in a row are no lapse: a column or a key has gone.
    private const int Ceased = 100;

    // From this many series in one read on, all cores take part.
    private const int Many = 16;

    // So few steps are over before the collector takes them for long-lived.
    private const int MostAtOnce = 256;

    private readonly Dictionary<string, Watched> _byName = [];
    private int _named, _rowsSinceWait;
    private double _before, _now = double.NaN;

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
        if (batches is [])
            return [];
        maker.Prepare();
        (_before, _now) = (_now, maker.Now);
        return [.. batches.Chunk(MostAtOnce).SelectMany(Push).OrderBy(one => one.Line)
            .ThenBy(one => one.Series, StringComparer.Ordinal).Select(one => (one.Series, one.Event))];
    }

    /// <summary>The events of the series that have fallen silent, while others went on or while no line came.</summary>
    /// <param name="idle">The time since the last line.</param>
    /// <param name="patience">The time after which one is silent, if the user has set that.</param>
    public List<(string Series, WatchEvent Event)> Wait(TimeSpan idle, TimeSpan? patience)
    {
        // Asking every series must cost no more than the rows did.
        List<(string, WatchEvent)> events = [];
        if (idle == TimeSpan.Zero && _rowsSinceWait < All.Count)
            return events;
        _rowsSinceWait = 0;
        foreach (var series in All)
        {
            series.Heard = double.IsNaN(series.Heard) ? maker.Now : series.Heard;
            var silence = maker.Now - series.Heard is var behind && double.IsNaN(behind)
                ? Stopwatch.GetElapsedTime(series.HeardAt)
                : TimeSpan.FromSeconds(Math.Clamp(behind, 0, 1e10)) + idle;
            events.AddRange(series.Watcher.Wait(silence, patience).Select(news => (series.Name, news)));
        }

        return events;
    }

    /// <param name="goesOn">
    /// Whether a later run brings more rows, for which a series that is still learning waits.
    /// </param>
    public IEnumerable<(string Series, WatchEvent Event)> Finish(bool goesOn)
    {
        if (goesOn && All.Count(series => series.Watcher.Fit is null) is > 0 and int learning)
            note($"Still learning what is normal for {learning:N0} of {All.Count:N0} series; the next run goes on.");
        foreach (var series in All.Where(series => !goesOn || series.Watcher.Fit is not null))
        {
            var step = new Step(series, new(series.Name, 0));
            var events = step.Observe(0, series.Watcher.Finish);
            Report(step);
            foreach (var news in events)
                yield return (series.Name, news);
        }
    }

    private IEnumerable<(long Line, string Series, WatchEvent Event)> Push(StreamBatch[] batches)
    {
        Step[] steps = [.. batches.Select(Admit).OfType<Step>()];
        try
        {
            if (steps.Length >= Many)
                Parallel.ForEach(steps, Push);
            else
                Array.ForEach(steps, Push);
        }
        catch (AggregateException e)
        {
            ExceptionDispatchInfo.Throw(e.InnerExceptions[0]);
        }

        Array.ForEach(steps, Report);
        return steps.SelectMany(step => step.Events, (step, one) => (one.Line, step.Series.Name, one.Event));
    }

    private Step? Admit(StreamBatch batch)
    {
        if (!_byName.TryGetValue(batch.Name, out var series) && All.Count >= Limits.StreamSeries)
        {
            foreach (long line in batch.Lines)
                rejects.Bad(line, $"it begins a series beyond the limit of {Limits.StreamSeries:N0}");
            return null;
        }

        series ??= Enrol(batch.Name, starter.Start(batch.Name, maker.Roles));

        // A series whose clock lags behind the others' is not silent.
        series.Heard = double.MaxNumber(_before, batch.Times.Count > 0 ? batch.Times.Memory.Span[^1] : double.NaN);
        series.HeardAt = Stopwatch.GetTimestamp();
        _rowsSinceWait += batch.Lines.Count;
        var values = batch.Values[0].Memory.Span;
        for (int i = 0; i < values.Length && (batch.Columns == 1 || series.Watcher.Fit?.Settings.Subsets != true); i++)
        {
            bool isMissing = double.IsNaN(values[i]);
            for (int c = 1; c < batch.Columns; c++)
                isMissing |= double.IsNaN(batch.Values[c].Memory.Span[i]);
            if ((series.Missing = isMissing ? series.Missing + 1 : 0) == Ceased)
                warn($"line {batch.Lines[i]}: series {Remarks.Quote(series.Name)} has had no value for {Ceased} rows.");
        }

        return new(series, batch);
    }

    private void Push(Step step)
    {
        var (batch, watcher) = (step.Batch, step.Series.Watcher);
        var times = batch.Times.Memory.Span;
        for (int first = 0, end, count = batch.Lines.Count; first < count; first = end)
        {
            // Of rows whose times ascend, only the first can be dropped. So the others count from the end.
            for (end = first + 1; end < count && (times.IsEmpty || times[end] > times[end - 1]);)
                end++;
            var rows = maker.Of(batch, first..end);
            foreach (var news in step.Observe(batch.Lines[first], () => watcher.Push(rows)))
                step.Events.Add((batch.Lines[end - (int)(watcher.Rows - news.Row)], news));
        }
    }

    /// <summary>Reports what a watcher refused or learned.</summary>
    private void Report(Step step)
    {
        string name = step.Series.Name;
        foreach (var (bad, late, repeated, why) in step.Problems)
        {
            if (bad + late + repeated > 0)
                rejects.Add(bad, late, repeated, $"series {Remarks.Quote(name)}: {why}");
            else
                warn($"Series {Remarks.Quote(name)}: {why}.");
        }

        if (!step.HadFit && step.Series.Watcher.Fit is not null && ++_named <= MostNamed)
            note($"Learned what is normal for {Remarks.Quote(name)}.");
    }

    /// <summary>What comes of one series' rows in one read.</summary>
    private sealed record Step(Watched Series, StreamBatch Batch)
    {
        public bool HadFit { get; } = Series.Watcher.Fit is not null;

        public List<(long Line, WatchEvent Event)> Events { get; } = [];

        public List<(long Bad, long Late, long Repeated, string? Why)> Problems { get; } = [];

        public IReadOnlyList<WatchEvent> Observe(long line, Func<IReadOnlyList<WatchEvent>> act)
        {
            var watcher = Series.Watcher;
            var (bad, late, repeated, problem) =
                (watcher.BadRows, watcher.LateRows, watcher.RepeatedRows, watcher.LastProblem);
            var events = act();
            (bad, late, repeated) = (watcher.BadRows - bad, watcher.LateRows - late, watcher.RepeatedRows - repeated);
            string? why = late > 0 ? $"line {line} is earlier than the row before"
                : repeated > 0 ? $"line {line} has the time of the row before (--sample sets series apart)"
                : watcher.LastProblem;
            if (bad + late + repeated > 0 || !ReferenceEquals(problem, watcher.LastProblem))
                Problems.Add((bad, late, repeated, why));
            return events;
        }
    }
}
