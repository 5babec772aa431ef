using Apelt.Cli.Output;
using Apelt.Service.Jobs;
using Apelt.Tables.Results;

namespace Apelt.Cli.Commands;

internal static class FitCommand
{
    private static readonly Flag Output = Flags.Output with { Help = "Write the fit here and not to standard output." };

    public static Verb Verb { get; } = new(
        "fit",
        "FILE...",
        "Learns what is normal, and stores it for later rows.",
        ["apelt detect and apelt watch judge other rows by the result when given --fit."],
        ["apelt fit last-month.csv --output fit.json", "apelt detect today.csv --fit fit.json"],
        [
            .. Flags.Analysis,
            new("Output", Output, Flags.NameBy, Flags.Quiet),
        ],
        Run)
    {
        Usual = [Output, Flags.Column, Flags.Sample, Flags.Model, Flags.Period, Flags.Alpha],
    };

    private static int Run(Invocation call)
    {
        var source = call.Jobs();
        using var outputs = new Outputs<Analysis>(source.Sources, call.Streams, call.Cancellation);
        outputs.Add(Flags.Output.Name, OutputChoice.Target(call.Arguments), stream => new Fits(stream, call.Arguments));

        // Detecting costs next to nothing more, and shows what the fit took for normal.
        return new Cohort(call, source) { NeedsAll = true }.Run(
            (job, progress, ct) => job.Detect(progress, ct),
            (job, analysis) =>
            {
                string tally = $"Learned from {Text.Count(analysis.Detection.Count, "value")}, leaving out "
                    + $"{Text.Count(analysis.Detection.Episodes.Count, "episode")}.";
                call.Messages.Notes(job.Label, job.Among == 1 ? [tally, .. analysis.Summary] : [tally]);
                call.Messages.Warnings(job.Label, analysis.Warnings);
            },
            outputs);
    }

    /// <summary>Keeps only what was learned, so that the rows of each series can be freed.</summary>
    private sealed class Fits(Stream stream, Arguments given) : IResultWriter<Analysis>
    {
        private readonly List<Learned> _all = [];

        public void Write(Analysis result) => _all.Add(Learned.Of(result));

        public void Finish() => StoredFits.FileOf(given, _all).Write(stream);
    }
}
