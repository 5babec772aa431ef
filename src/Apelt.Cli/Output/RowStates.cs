using Apelt.Cli.Views;

namespace Apelt.Cli.Output;

/// <summary>The input's rows in the file's order, each with what was found about it.</summary>
internal static class RowStates
{
    public static Sheet Of(Analysis analysis)
    {
        var own = analysis.Input.Rows!.Header;
        bool tests = analysis.Detection.Settings.Model.TakesPValues();
        string[] last = tests ? ["rejected"]
            : analysis.Input.IsJoint() ? [.. analysis.Input.ColumnNames.Select(n => $"expected_{n}"), "level_shift"]
            : ["expected", "level_shift"];
        last = analysis.Detection.Settings.Penalty?.Fdr is null ? last : [.. last, "probability"];
        string[] added = ["series", "state", "episode", "fitted", "outlier", "missing", .. last];
        string Unique(string name) =>
            own.Contains(name, StringComparer.OrdinalIgnoreCase) ? Unique($"apelt_{name}") : name;
        return new([.. own, .. added.Select(Unique)], Lines(analysis, tests));
    }

    private static IEnumerable<string[]> Lines(Analysis analysis, bool tests)
    {
        var (source, detection) = (analysis.Input.Rows!, analysis.Detection);
        int[] starts = [.. detection.Segments.Select(segment => segment.Start)];
        var fitted = detection.Rows(analysis.Input.Series);
        var shifts = detection.LevelShifts.Select(shift => shift.Index).ToHashSet();
        int episodes = 0;
        string[] numbers = [.. detection.Segments.Select(segment => segment.IsEpisode ? $"{++episodes}" : "")];
        string[] levels =
            [.. detection.Segments.Select(segment => segment.Levels is [var level] ? Text.Exact(level) : "")];
        var outliers = detection.Outliers.Select(outlier => outlier.Index).ToHashSet();
        int[] rows = [.. Enumerable.Range(0, analysis.Input.Series.Length)];
        Array.Sort(Array.ConvertAll(rows, row => source.FileOrder(row)), rows);
        foreach (int row in rows)
        {
            int found = Array.BinarySearch(starts, row), k = found >= 0 ? found : ~found - 1;
            var segment = detection.Segments[k];
            bool missing = fitted.Values.All(column => double.IsNaN(column.Span[row]));
            string[] last = tests
                ? [Word(!missing && row >= segment.Rejected?.Start && row < segment.Rejected?.End)]
                : [.. fitted.Expected.Select(column => Text.Exact(column.Span[row])), Word(shifts.Contains(row))];
            last = fitted.Probabilities.IsEmpty ? last : [.. last, Text.Exact(fitted.Probabilities.Span[row])];
            yield return
            [
                .. source.Cells(row), analysis.Name, segment.State(), numbers[k], levels[k],
                Word(outliers.Contains(row)), Word(missing), .. last,
            ];
        }
    }

    private static string Word(bool value) => value ? "true" : "false";
}
