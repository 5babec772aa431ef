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
        Write(request, reply, Each(request, request.Parse(Options, "fit"), job =>
        {
            var analysis = job.Detect(null, request.Cancellation);
            return Document(analysis, json => json.Write(job.Source, job.Input.Series, analysis.Detection));
        }));

    public static void Path(Request request, Reply reply)
    {
        Flag[] flags = [.. Options.Intersect(Flags.In(Flags.OfPath)), Flags.RowsAre, .. Flags.Range.Flags];
        var arguments = request.Parse(flags, "fit");
        var (least, greatest) = OptionReader.Scales(arguments);
        Write(request, reply, Each(request, arguments, job =>
        {
            var path = job.Path(least, greatest, null, request.Cancellation);
            return Document(path.Central, json => json.Write(job.Source, job.Input.Series, path.Steps));
        }));
    }

    public static void Fit(Request request, Reply reply)
    {
        var arguments = request.Parse(Options);
        var all = Each(request, arguments, job => job.Detect(null, request.Cancellation));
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
        var all = Each(request, arguments, job => job.Evaluate(null, request.Cancellation));
        EvaluationJson.Write(reply.Json, Labelled.Evaluate(all));
        reply.Json.Strings("warnings", all.SelectMany(one => one.Warnings).Distinct().Select(request.Reword));
    }

    /// <summary>Detects again, so that no result holds memory here, and a plain detection pays for no rows.</summary>
    public static Analysis Again(Request request, Reply reply)
    {
        string? name = request.Text("series");
        var (jobs, _) = Jobs(request, request.Parse(Options, "fit", "series", "draw"));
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
            reply.Json.WriteString("tally", Captions.Tally(analysis.Detection));
            reply.Json.Strings("summary", analysis.Summary.Select(request.Reword));
            reply.Json.Strings("warnings", analysis.Warnings.Select(request.Reword));
        });

    /// <summary>Nothing may still read the caller's memory when the call ends, even if it fails.</summary>
    private static T[] Each<T>(Request request, Arguments arguments, Func<Job, T> analyse)
    {
        var (jobs, threads) = Jobs(request, arguments);
        var (results, errors) = (new T[jobs.Count], new Exception?[jobs.Count]);
        Parallel.For(0, jobs.Count, new() { MaxDegreeOfParallelism = Math.Min(threads, jobs.Count) }, (i, loop) =>
        {
            try
            {
                results[i] = Request.Blaming(() => analyse(jobs[i]), jobs[i]);
            }
            catch (Exception e)
            {
                errors[i] = e;
                loop.Break();
            }
        });
        return Array.Find(errors, error => error is not null) is { } first ? throw first : results;
    }

    private static (List<Job> Jobs, int Threads) Jobs(Request request, Arguments arguments)
    {
        if (arguments.Has(Flags.Column) && request.Columns.Any(column => column.Kind == ColumnKind.Values))
            throw Flags.Column.Error("chooses among the columns of a table, and these are only values.");
        var fits = request.Fits();
        var columns = Named(request.Columns, fits);
        var source = new JobSource(
            [Frame.Title], arguments, fits, (_, input, ct) => Frame.Read(columns, input, ct), request.Cancellation);
        var all = source.Read(Frame.Title, request.Cancellation);
        return ([.. all.Select(series => source.Next(series, all.Count))], source.Threads);
    }

    /// <summary>A lone vector suits a lone fit where either has no name.</summary>
    private static DataColumn[] Named(DataColumn[] columns, StoredFits? fits) =>
        fits is { All.Count: 1, First.ColumnNames: [var name] }
        && Array.FindAll(columns, column => column.Kind == ColumnKind.Values) is [var lone]
        && (name == Frame.Unnamed || lone.Name == Frame.Unnamed)
            ? Array.ConvertAll(columns, column => ReferenceEquals(column, lone) ? lone with { Name = name } : column)
            : columns;
}
