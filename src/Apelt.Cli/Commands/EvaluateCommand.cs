using Apelt.Cli.Output;
using Apelt.Numerics;
using Apelt.Service.Jobs;
using Apelt.Service.Views;

namespace Apelt.Cli.Commands;

internal static class EvaluateCommand
{
    public static Verb Verb { get; } = new(
        "evaluate",
        "FILE...",
        "Scores the findings against labels, at each --min-score.",
        [
            "A labelled event is a run of labelled rows. An alarm hits the events that it touches, give or take 3 "
                + "rows, unless it is over 60 rows and five times their length. All series count together.",
        ],
        ["apelt evaluate history.csv --labels incident", "apelt evaluate hosts/*.csv --labels label --format json"],
        [
            new("Labels", Flags.Labels),
            .. Flags.OfEvaluation,
            Flags.Stored,
            new("Output", Flags.TableOrJson, Flags.Output with { Help = "Write here and not to standard output." },
                Flags.Quiet),
        ],
        Run)
    {
        Usual = [Flags.Labels, Flags.Column, Flags.Fit, Flags.Direction, Flags.TableOrJson],
    };

    private static int Run(Invocation call)
    {
        var a = call.Arguments;
        if (!a.Has(Flags.Labels))
            throw Flags.Labels.Error("name the column that marks the incidents.");
        var source = call.Jobs();
        bool isJson = OutputChoice.Format(a, Flags.TableOrJson) == "json";
        using var outputs = new Outputs<Labelled>(source.Sources, call.Streams, call.Cancellation);
        outputs.Add(Flags.Output.Name, OutputChoice.Target(a), stream => new Gathering<Labelled>(all =>
        {
            if (isJson)
                Json(Labelled.Evaluate(all), stream);
            else
                Table(Labelled.Evaluate(all), all.Count, stream, OutputChoice.Screen(call));
        }));
        return new Cohort(call, source) { NeedsAll = true }.Run(
            (job, progress, ct) => job.Evaluate(progress, ct),
            (job, labelled) =>
            {
                call.Messages.Notes(job.Label, job.Among == 1 ? job.Source.Notes : []);
                call.Messages.Warnings(job.Label, labelled.Warnings);
            },
            outputs);
    }

    private static void Json(Evaluation evaluation, Stream stream)
    {
        using (var json = JsonFields.Writer(stream))
        {
            json.WriteStartObject();
            json.WriteNumber("schema", 1);
            EvaluationJson.Write(json, evaluation);
            json.WriteEndObject();
        }

        stream.Write("\n"u8);
    }

    private static void Table(Evaluation evaluation, int series, Stream stream, Screen screen)
    {
        static string Share(double share) => double.IsNaN(share) ? "-" : Text.Fixed(share, 1);
        using var text = Text.Writer(stream);
        text.WriteLine($"{Text.Count(evaluation.Events, "labelled event")} in {series:N0} series\n");
        var (table, best) = (new TextTable<EvaluationRow>(evaluation.Scores), evaluation.Recommended);
        table.Add("min-score", row => Share(row.MinScore));
        table.Add("precision", row => Share(row.ByEvents.Precision));
        table.Add("recall", row => Share(row.ByEvents.Recall));
        table.Add("F1", row => Share(row.ByEvents.F1));
        table.Add("row precision", row => Share(row.ByRows.Precision));
        table.Add("row recall", row => Share(row.ByRows.Recall));
        table.Add("flagged", row => $"{Text.Fixed(100 * row.Flagged, 10)}%");
        table.Add("", row => row.MinScore == best ? "<- best" : null, CellStyle.Names);
        table.Write(text, screen.Width);
        text.WriteLine();
        text.WriteWrapped(
            $"The first three figures count events, and the others rows. {evaluation.Advice}", screen.Width);
    }
}
