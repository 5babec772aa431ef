using Apelt.Cli.Output;
using Apelt.Cli.Report;
using Apelt.Tables.Results;

namespace Apelt.Cli.Commands;

internal static class PathCommand
{
    public static Verb Verb { get; } = new(
        "path",
        "FILE...",
        "Shows over what range of penalties each episode survives.",
        ["It finds every optimal segmentation as both penalties are scaled. Scale 1 is what apelt detect uses."],
        [
            "apelt path readings.csv --plot path.svg",
            "apelt path readings.csv --min-scale 0.25 --max-scale 20 --format json",
        ],
        [
            Flags.Range,
            .. Flags.OfPath,
            Flags.Stored,
            new("Output", Flags.TableOrJson, Flags.Output, Flags.Plot, Flags.NameBy, Flags.Quiet),
        ],
        Run)
    {
        Usual = [Flags.Column, Flags.Model, Flags.MinScale, Flags.MaxScale, Flags.Plot],
    };

    private static int Run(Invocation call)
    {
        var a = call.Arguments;
        var source = call.Jobs();
        var (least, greatest) = OptionReader.Scales(a);

        using var outputs = new Outputs<SeriesPath>(source.Sources, call.Streams, call.Cancellation);
        outputs.AddTableOrJson(
            call, PathResults.Table, (json, path) => json.Write(path.Source, path.Input.Series, path.Steps));
        outputs.AddPicture(a, Flags.Plot, stream => new OnlyOne<SeriesPath>(
            Flags.Plot.Name, ".svg", path => PathPlot.Write(path.Input, path.Steps, stream)));
        return new Cohort(call, source).Run(
            (job, progress, ct) => job.Path(least, greatest, progress, ct),
            (job, path) =>
            {
                call.Messages.Notes(job.Label, job.Input.Notes);
                call.Messages.Warnings(job.Label, path.Central.Warnings);
            },
            outputs);
    }
}
