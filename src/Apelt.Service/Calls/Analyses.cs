using Apelt.Numerics;
using Apelt.Service.Jobs;
using Apelt.Service.Options;
using Apelt.Service.Views;
using Apelt.Tables.Frames;
using Apelt.Tables.Results;

namespace Apelt.Service.Calls;

/// <summary>The verbs that analyse a whole table.</summary>
internal static class Analyses
{
    private static readonly Flag[] OfFiles =
        [Flags.Sheet, Flags.Encoding, Flags.Delimiter, Flags.Decimal, Flags.Header];

    /// <summary>The command's options, less those about a file's layout.</summary>
    public static Flag[] Options { get; } = [.. Flags.In(Flags.Analysis).Except(OfFiles), Flags.RowsAre];

    public static void Detect(Request request, Reply reply) =>
        Write(request, reply, Each(request, request.Parse(Options, "fit", "failures"), reply, job =>
        {
            var analysis = job.Detect(null, request.Cancellation);
            return Document(analysis, json => json.Write(job.Source, job.Input.Series, analysis.Detection));
        }));

    public static void Path(Request request, Reply reply)
    {
        Flag[] flags = [.. Options.Intersect(Flags.In(Flags.OfPath)), Flags.RowsAre, .. Flags.Range.Flags];
        var arguments = request.Parse(flags, "fit");
        var (least, greatest) = OptionReader.Scales(arguments);
        Write(request, reply, Each(request, arguments, reply, job =>
        {
            var path = job.Path(least, greatest, null, request.Cancellation);
            return Document(path.Central, json => json.Write(job.Source, job.Input.Series, path.Steps));
        }));
    }

    public static void Fit(Request request, Reply reply)
    {
        var arguments = request.Parse(Options, "failures");
        var all = Each(request, arguments, reply, job => job.Detect(null, request.Cancellation));
        var file = StoredFits.FileOf(arguments, [.. all.Select(Learned.Of)]);
        reply.Json.WriteString("fit", Reply.Capture(file.Write));
        Describe(request, reply, all);
    }

    public static void Evaluate(Request request, Reply reply)
    {
        var arguments =
            request.Parse([.. Options.Intersect(Flags.In(Flags.OfEvaluation)), Flags.RowsAre, Flags.Labels], "fit");
        if (!arguments.Has(Flags.Labels))
            throw Flags.Labels.Error("is needed.");
        var all = Each(request, arguments, reply, job => job.Evaluate(null, request.Cancellation));
        EvaluationJson.Write(reply.Json, Labelled.Evaluate(all));
        reply.Json.Strings("warnings", all.SelectMany(one => one.Warnings).Distinct().Select(request.Reword));
    }

    public static void AllRows(Request request, Reply reply) => RowTable.WriteAll(
        Each(request, request.Parse(Options, "fit", "failures"), reply, job =>
        {
            var analysis = job.Detect(null, request.Cancellation);
            return (analysis, RowTable.Of(analysis, request.Cancellation));
        }),
        reply);

    /// <summary>Detects again, so that no result holds memory here, and a plain detection pays for no rows.</summary>
    public static Analysis Again(Request request, Reply reply)
    {
        string? name = request.Text("series");
        var (jobs, _) = Jobs(request, request.Parse(Options, "fit", "series", "draw", "failures"), []);
        var job = jobs.Find(job => name is null || job.Source.Name == name)
            ?? throw new UsageException($"there is no series '{name}'.");
        var analysis = Request.Blaming(() => job.Detect(null, request.Cancellation), job);
        reply.Json.Number("objective", analysis.Detection.Objective);
        return analysis;
    }

    private static (Analysis Analysis, ArraySegment<byte> Text) Document(Analysis analysis, Action<ResultWriter> write)
    {
        const int BytesPerSegment = 400, MostBytes = 1 << 28;
        void Whole(Stream stream)
        {
            using var json = new ResultWriter(stream);
            write(json);
            json.Finish();
        }

        long expected = BytesPerSegment * (analysis.Detection.Segments.Count + 8L);
        return (analysis, Reply.Capture(Whole, (int)Math.Min(expected, MostBytes)));
    }

    private static void Write(Request request, Reply reply, (Analysis Analysis, ArraySegment<byte> Text)[] done)
    {
        Describe(request, reply, done.Select(one => one.Analysis));
        reply.Documents.AddRange(done.Select(one => one.Text));
    }

    private static void Describe(Request request, Reply reply, IEnumerable<Analysis> analyses) =>
        reply.Json.Objects("series", analyses, analysis =>
        {
            reply.Json.WriteString("name", analysis.Name);
            reply.Json.WriteString("position", analysis.Input.Positions?.Name);
            reply.Json.WriteNumber("row", analysis.Input.SourceRow);
            reply.Json.WriteString("tally", Captions.Tally(analysis.Detection));
            reply.Json.Strings("summary", analysis.Summary.Select(request.Reword));
            reply.Json.Strings(
                "warnings", analysis.Warnings.Concat(GroupHint(request, analysis)).Select(request.Reword));
        });

    /// <summary>A data frame's groups are usually series of their own, and here they are not.</summary>
    private static string[] GroupHint(Request request, Analysis analysis) =>
        analysis is { Input: { HasOtherGroups: true, GroupNames.Count: > 1, GroupColumn: { } name } }
        && request.Options.Contains("group") && !request.Options.Contains("sample")
        && (analysis.Detection.Episodes.Count == 0 || name.EndsWith("id", StringComparison.OrdinalIgnoreCase))
            ? [$"The groups of '{name}' are one series, with one noise. For a series each, give --sample '{name}'."]
            : [];

    /// <summary>
    /// Nothing may still read the caller's memory when the call ends, even if it fails. Where failures are asked for,
    /// a series that fails is listed, unless all do.
    /// </summary>
    private static T[] Each<T>(Request request, Arguments arguments, Reply reply, Func<Job, T> analyse)
    {
        List<(string Name, Exception Error)> failures = [];
        var (jobs, threads) = Jobs(request, arguments, failures);
        var (results, errors, lists) = (new T[jobs.Count], new Exception?[jobs.Count], ListsFailures(request));
        Parallel.For(0, jobs.Count, new() { MaxDegreeOfParallelism = Math.Clamp(jobs.Count, 1, threads) }, (i, loop) =>
        {
            try
            {
                results[i] = Request.Blaming(() => analyse(jobs[i]), jobs[i]);
            }
            catch (Exception e)
            {
                errors[i] = e;
                if (!lists || e is not (InputException or UsageException))
                    loop.Break();
            }
        });
        failures.AddRange(
            jobs.Zip(errors).Where(one => one.Second is not null).Select(one => (one.First.Source.Name, one.Second!)));
        if (failures.Find(one => one.Error is not (InputException or UsageException)).Error is { } fatal)
            throw fatal;
        if (failures is [var first, ..] && !(lists && errors.Contains(null)))
            throw first.Error;
        if (lists)
        {
            reply.Json.Objects("failures", failures, one =>
            {
                reply.Json.WriteString("name", one.Name);
                reply.Json.WriteString("message", request.Explain(one.Error));
            });
        }

        return [.. results.Where((_, i) => errors[i] is null)];
    }

    private static bool ListsFailures(Request request) => request.Text("failures") == "on";

    private static (List<Job> Jobs, int Threads) Jobs(
        Request request, Arguments arguments, List<(string, Exception)> failures)
    {
        if (arguments.Has(Flags.Column) && request.Columns.Any(column => column.Kind == ColumnKind.Values))
            throw Flags.Column.Error("chooses among the columns of a table, and these are only values.");
        var fits = request.Fits();
        var columns = Named(request.Columns, fits);
        var source = new JobSource(
            [Frame.Title],
            arguments,
            fits,
            (_, input, ct) => Frame.Read(Keys.Joined(columns, input.Sample), input, ct),
            request.Cancellation);
        var (all, jobs) = (source.Read(Frame.Title, request.Cancellation), new List<Job>());
        foreach (var series in all)
        {
            try
            {
                jobs.Add(source.Next(series, all.Count));
            }
            catch (InputException e) when (ListsFailures(request))
            {
                failures.Add((series.Name, e));
            }
        }

        return (jobs, source.Threads);
    }

    /// <summary>A lone vector suits a lone fit where either has no name.</summary>
    private static DataColumn[] Named(DataColumn[] columns, StoredFits? fits) =>
        fits is { All.Count: 1, First.ColumnNames: [var name] }
        && Array.FindAll(columns, column => column.Kind == ColumnKind.Values) is [var lone]
        && (name == Frame.Unnamed || lone.Name == Frame.Unnamed)
            ? Array.ConvertAll(columns, column => ReferenceEquals(column, lone) ? lone with { Name = name } : column)
            : columns;
}
