using System.Text.Json;
using Apelt.Numerics;

namespace Apelt.Service.Views;

/// <summary>The fields of an evaluation, for the command and the packages.</summary>
internal static class EvaluationJson
{
    public static void Write(Utf8JsonWriter json, Evaluation evaluation)
    {
        json.WriteNumber("events", evaluation.Events);
        json.Number("recommended", evaluation.Recommended);
        json.WriteString("advice", evaluation.Advice);
        json.Objects("scores", evaluation.Scores, row =>
        {
            json.Number("min_score", row.MinScore);
            foreach (var (by, accuracy) in new[] { ("event", row.ByEvents), ("row", row.ByRows) })
            {
                json.Number($"{by}_precision", accuracy.Precision);
                json.Number($"{by}_recall", accuracy.Recall);
                json.Number($"{by}_f1", accuracy.F1);
            }

            json.Number("flagged", row.Flagged);
        });
    }
}
