using Apelt.Cli.Output;
using Apelt.Cli.Report;
using Apelt.Service.Jobs;
using Apelt.Tables.Results;

namespace Apelt.Cli.Commands;

internal static class DetectCommand
{
    /// <summary>About a screenful.</summary>
    private const int TerminalRows = 40;

    /// <summary>Each may take 20 kB, and a browser refuses a script of about 500 MB.</summary>
    private const int MostInReport = 10_000;

    private static readonly Flag
        Format = Flags.TableOrJson with { Value = "table|json|csv|rows|bed|seg|cns|vcf|parquet|arrow|recurrent" },
        AllSegments = new("--all-segments", null, "List the normal segments too, in a list of episodes."),
        Top = new(
            "--top",
            "N|all",
            $"List only the strongest episodes in a table. Default: {TerminalRows} on a terminal, else all."),
        Report = new("--report", "FILE.html", "Write an interactive report that works offline.");

    public static Verb Verb { get; } = new(
        "detect",
        "FILE...",
        "Finds the episodes in each series of the files.",
        ["A file is delimited text, Excel, Parquet, Arrow or JSON; - is standard input."],
        [
            "apelt detect readings.csv",
            "apelt detect readings.csv --column temperature --report report.html",
            "apelt detect prices.csv --model variance --transform log-return",
            "apelt detect array.tsv --preset cnv --column \"*Log R Ratio\" --group Chr",
            "apelt detect samples/*.cnr --output cohort.seg",
            "apelt detect tests.csv --model pvalue --format rows",
        ],
        [
            .. Flags.Analysis,
            Flags.Stored,
            new("Output", Format, Flags.Output, Flags.Plot, Report, AllSegments, Top, Flags.NameBy, Flags.Quiet),
        ],
        Run)
    {
        Usual =
        [
            Flags.Column, Flags.Model, Flags.MinScore, Flags.Alpha, Flags.Direction, Flags.MinShift, Flags.MinLength,
            Flags.Output, Format, Report,
        ],
    };

    private static int Run(Invocation call)
    {
        var a = call.Arguments;
        var source = call.Jobs();
        string format = OutputChoice.Format(a, Format);
        if (format is "seg" or "cns" or "vcf" or "recurrent" && a.Has(Flags.Joint))
            throw Format.Error($"{format} holds one value a segment, so it cannot go with --joint.");
        source.Input = source.Input with { KeepRows = format == "rows" };
        source.NamesByFile = format is "seg" or "bed" or "vcf" && !a.Has(Flags.Column) && source.Files is not ["-"];

        using var outputs = new Outputs<Analysis>(source.Sources, call.Streams, call.Cancellation);
        outputs.Add(Flags.Output.Name, OutputChoice.Target(a), Writer(call, format));
        // Lambdas, not method groups: the plotting assemblies load only when a picture is drawn.
        outputs.AddPicture(a, Flags.Plot, stream => new Gathering<Analysis>(all => SeriesPlot.Write(all, stream)));
        outputs.AddPicture(a, Report, stream => new Gathering<Analysis>(all => HtmlReport.Write(all, stream))
        {
            Limit = (MostInReport, Report),
        });
        return new Cohort(call, source).Run(
            (job, progress, ct) => job.Detect(progress, ct),
            (job, analysis) => Note(call.Messages, job, analysis, format),
            outputs);
    }

    private static Func<Stream, IResultWriter<Analysis>> Writer(Invocation call, string format)
    {
        var a = call.Arguments;
        var screen = OutputChoice.Screen(call);
        bool all = a.Has(AllSegments), genes = a.Has(Flags.Genes);
        int top = (a.Word(Top) == "all" ? int.MaxValue : a.Integer(Top))
            ?? (screen.IsTerminal ? TerminalRows : int.MaxValue);
        string container = format == "rows" ? OutputChoice.Extension(a) : format;
        bool isColumnar = container is "parquet" or "arrow" or "feather";
        if (isColumnar && screen.IsTerminal)
            throw Format.Error($"{format} is not for a terminal; give --output a file.");
        IResultWriter<Analysis> Table(Stream stream, Func<Analysis, ResultTable> columns) => isColumnar
            ? new ColumnarResults(stream, container == "parquet", columns)
            : new DelimitedResults(stream, OutputChoice.Delimiter(a), one => Sheet.Of(columns(one)));
        return format switch
        {
            "table" => stream => new TextResults<Analysis>(stream, new EpisodeTable(screen, top, all, genes).Write),
            "json" => stream => new JsonResults<Analysis>(
                stream, (json, one) => json.Write(one.Source, one.Input.Series, one.Detection)),
            "csv" or "parquet" or "arrow" => stream => Table(stream, new EpisodeColumns(all, genes).Of),
            "rows" => stream => Table(stream, RowColumns.Of),
            "bed" => stream => new DelimitedResults(stream, '\t', one => GenomeFormats.Bed(one, all, genes)),
            "seg" => stream => new DelimitedResults(stream, '\t', GenomeFormats.Seg),
            "recurrent" => stream => new RecurrenceResults(stream),
            "vcf" => stream => new VcfResults(stream),
            _ => stream => new OnlyOne<Analysis>(
                Flags.Output.Name, ".cns", new DelimitedResults(stream, '\t', GenomeFormats.Cns).Write),
        };
    }

    /// <summary>Puts the warnings on standard error, with whatever the format has no room for.</summary>
    private static void Note(Messages messages, Job job, Analysis analysis, string format)
    {
        if (job.Among == 1 && format is not ("table" or "json"))
            messages.Notes(job.Label, analysis.Summary);
        else if (format != "table")
            messages.Notes(job.Label, analysis.Detection.Assumptions);
        bool listsRows = format is "table" or "json" or "rows";
        if (analysis.Detection.Outliers.Count is > 0 and int outliers && !listsRows)
            messages.Notes(job.Label, [$"{Text.Count(outliers, "outlier")} set apart; see --format json or rows."]);
        if (analysis.Detection.LevelShifts.Count is > 0 and int shifts && !listsRows)
            messages.Notes(job.Label, [$"{Text.Count(shifts, "level shift")} found; see --format json or rows."]);
        bool needsCoordinates = format is "bed" or "seg" or "cns" or "vcf";
        if (needsCoordinates && job.Input.Positions is not null && !Locus.HasCoordinates(job.Input.Series))
            messages.Warnings(job.Label, ["The positions are not coordinates, so row numbers stand in for them."]);
        messages.Warnings(job.Label, analysis.Warnings);
    }
}
