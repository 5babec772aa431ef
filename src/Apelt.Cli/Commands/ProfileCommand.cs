using Apelt.Cli.Output;
using Apelt.Cli.Report;
using Apelt.Tables.Results;

namespace Apelt.Cli.Commands;

internal static class ProfileCommand
{
    public static Verb Verb { get; } = new(
        "profile",
        "FILE...",
        "Shows the least objective as a function of the baseline.",
        [
            "It marks the paper's plug-in baseline, the local minimum reached from it, and the global minimum.",
            "It does not take the models of p-values, which have no baseline.",
        ],
        ["apelt profile readings.csv --plot profile.svg", "apelt profile counts.csv --model poisson --format json"],
        [
            // The baseline is what varies, and it must be one number.
            .. Flags.AnalysisWithout(
                Flags.Baseline, Flags.Classical, Flags.Joint, Flags.Correlation, Flags.Subsets, Flags.ColumnPenalty,
                Flags.Across,
                Flags.Fdr, Flags.Prior),
            new("Output", Flags.TableOrJson, Flags.Output, Flags.Plot, Flags.NameBy, Flags.Quiet),
        ],
        Run)
    {
        Usual = [Flags.Column, Flags.Model, Flags.Plot],
    };

    private static int Run(Invocation call)
    {
        var source = call.Jobs();
        using var outputs = new Outputs<SeriesProfile>(source.Sources, call.Streams, call.Cancellation);
        outputs.AddTableOrJson(
            call, ProfileResults.Table, (json, one) => json.Write(one.Source, one.Input.Series, one.Profile));
        outputs.AddPicture(call.Arguments, Flags.Plot, stream => new OnlyOne<SeriesProfile>(
            Flags.Plot.Name, ".svg", one => ProfilePlot.Write(one.Source.Name, one.Profile, stream)));
        return new Cohort(call, source).Run(
            (job, progress, ct) => job.Profile(progress, ct),
            (job, _) =>
            {
                call.Messages.Notes(job.Label, job.Input.Notes);
                call.Messages.Warnings(job.Label, job.Input.Warnings);
            },
            outputs);
    }
}
