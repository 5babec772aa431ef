using Apelt.Cli.Output;
using Apelt.Service.Jobs;
using Apelt.Tables.Files;

namespace Apelt.Cli.Commands;

/// <summary>
/// Takes every series of every file through an analysis to the destinations, in parallel and in the input's order.
/// A file or series that cannot be used is named, and the rest are still written.
/// </summary>
internal sealed class Cohort(Invocation call, JobSource source)
{
    /// <summary>Whether a file that gathers the series is written only if no file failed as a whole.</summary>
    public bool NeedsAll { get; init; }

    public int Run<T>(
        Func<Job, IProgress<double>, CancellationToken, T> analyse, Action<Job, T> note, Outputs<T> outputs)
        where T : class
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(call.Cancellation);
        var ct = stop.Token;
        var workers = new Workers(source.Threads, ct);
        var files = workers.Map(source.Files, file => Read(file, ct), _ => source.Files.Count == 1);
        bool failed = false, lacksFile = false;
        try
        {
            call.Messages.ShowProgress();
            foreach (var item in workers.Map(Split(files), item => Analyse(item, analyse, ct), IsLone))
            {
                ct.ThrowIfCancellationRequested();
                bool isDelivered = Deliver(item, note, outputs);
                (failed, lacksFile) = (failed || !isDelivered, lacksFile || !(isDelivered || item.HasSiblings));
                if (outputs.IsAbandoned)
                    break;
            }

            if (!outputs.IsAbandoned && source.Absent is { } absent)
                call.Messages.Warnings(SeriesReader.Title(source.Files[^1]), [absent]);
            if (!lacksFile || !NeedsAll)
                call.Messages.Suspend(outputs.Finish);
            return failed ? ExitCode.Failure : ExitCode.Success;
        }
        finally
        {
            stop.Cancel();
        }
    }

    private static Item Analyse(
        Item item, Func<Job, IProgress<double>, CancellationToken, object> analyse, CancellationToken ct)
    {
        try
        {
            return item.Job is null ? item : item with { Result = analyse(item.Job, item.Progress, ct) };
        }
        catch (SeriesException e)
        {
            return item with { Error = item.Job!.Explain(e) };
        }
        catch (ArgumentException e) when (e.ParamName is not null)
        {
            var blame = OptionReader.Blame(e);
            // The options passed their own checks, so they may still suit the cohort's other series.
            return item.IsLone ? throw blame : item with { Error = $"{item.Job!.Label}: {blame.Message}" };
        }
    }

    private static bool IsLone(Item item) => item.IsLone;

    private Contents Read(string file, CancellationToken ct)
    {
        try
        {
            return new(source.Read(file, ct));
        }
        catch (InputException e)
        {
            return new([], e.Message);
        }
    }

    private IEnumerable<Item> Split(IEnumerable<Contents> files)
    {
        foreach (var (all, error) in files)
        {
            if (error is not null)
            {
                int count = source.Files.Count;
                yield return new(call.Messages.Share(1.0 / count), count == 1) { Error = error };
            }

            foreach (var series in all)
                yield return Next(series, all.Count);
        }
    }

    private Item Next(InputSeries series, int inFile)
    {
        int among = source.Files.Count * inFile;
        var item = new Item(call.Messages.Share(1.0 / among), among == 1) { HasSiblings = inFile > 1 };
        try
        {
            return item with { Job = source.Next(series, inFile) };
        }
        catch (InputException e)
        {
            return item with { Error = e.Message };
        }
    }

    private bool Deliver<T>(Item item, Action<Job, T> note, Outputs<T> outputs)
        where T : class
    {
        item.Progress.Report(1);
        string? error = item.Error;
        if (item is { Job: { } job, Result: T result })
        {
            try
            {
                call.Messages.Suspend(() => outputs.Write(job.Source.Name, result));
                note(job, result);
            }
            catch (InputException e)
            {
                error = e.Message;
            }
        }

        if (error is not null)
            call.Messages.Error(error);
        return error is null;
    }

    private sealed record Contents(IReadOnlyList<InputSeries> Series, string? Error = null);

    /// <summary>A series on its way through the pipeline, or the error that takes its place in the order.</summary>
    private sealed record Item(IProgress<double> Progress, bool IsLone)
    {
        public bool HasSiblings { get; init; }

        public Job? Job { get; init; }

        public object? Result { get; init; }

        public string? Error { get; init; }
    }
}
