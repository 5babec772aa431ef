using System.Text.Json;
using Apelt.Cli.Report.Layout;
using Apelt.Numerics;
using Apelt.Service.Views;
using Apelt.Tables.Results;

namespace Apelt.Cli.Report.Html;

/// <summary>The report's tables, column by column, with the part of the chart that each row stands for.</summary>
internal static class Tables
{
    private const int MostGenes = 12;

    private enum Sort
    {
        Place,
        Number,
        Text,
    }

    public static void Write(Utf8JsonWriter json, Scene scene)
    {
        var (input, detection) = (scene.Input, scene.Detection);
        string title = detection.Settings.Classical ? "Segments" : "Episodes";
        WriteTable(json, "episodes", title, detection.Episodes, episode => Span(scene, episode), EpisodeColumns(scene));

        var rows = detection.Outliers.Select(outlier => outlier.Index)
            .Concat(detection.LevelShifts.Select(shift => shift.Index)).ToHashSet();
        var places = scene.Places(rows.Contains).ToDictionary(place => place.Row, place => place.X);
        (Interval, Mark) At(int row) => (new(places[row], places[row]), Mark.Plain);
        WriteTable(json, "outliers", "Outliers", detection.Outliers, o => At(o.Index),
        [
            new(input.GroupColumn, Sort.Place, o => input.GroupAt(o.Index)),
            new(input.Positions?.Name, Sort.Place, o => Captions.Position(input, o.Index, end: false)),
            new("row", Sort.Number, o => Captions.Whole(o.Index + 1)),
            new("value", Sort.Number, o => Text.Short(o.Value, detection.Sigma is [var sigma] ? sigma : o.Value)),
            new("column", Sort.Text, o => input.JointColumn(o.Column)),
        ]);
        WriteTable(json, "shifts", "Level shifts", detection.LevelShifts, s => At(s.Index),
        [
            new(input.GroupColumn, Sort.Place, s => input.GroupAt(s.Index)),
            new(input.Positions?.Name, Sort.Place, s => Captions.Position(input, s.Index, end: false)),
            new("first row", Sort.Number, s => Captions.Whole(s.Index + 1)),
            new("shift", Sort.Number, s => Text.Signed(s.Shift, Text.Short(s.Shift))),
            new("column", Sort.Text, s => input.JointColumn(s.Column)),
        ]);
        WriteNearMisses(json, scene);
    }

    private static void WriteNearMisses(Utf8JsonWriter json, Scene scene)
    {
        var input = scene.Input;
        string? Position(int row, bool end) => input.Positions is null ? null : Captions.Position(input, row, end);
        (Interval, Mark) Cover(NearMiss miss) =>
            (scene.Ruler.Cover(input, input.Series.GroupOf(miss.Start), new(miss.Start, miss.End)), Mark.Plain);
        NearMiss[] misses = [.. scene.Detection.NearMisses.OrderByDescending(miss => miss.Score)];
        WriteTable(json, "misses", "Near misses", misses, Cover,
        [
            new(input.GroupColumn, Sort.Place, m => input.GroupAt(m.Start)),
            new("from", Sort.Place, m => Position(m.Start, end: false)),
            new("to", Sort.Place, m => Position(m.End - 1, end: true)),
            new("rows", Sort.Number, m => Rows(new(m.Start, m.End))),
            new("score", Sort.Number, m => Captions.Score(m.Score)),
        ]);
    }

    private static (Interval Cover, Mark Mark) Span(Scene scene, Segment segment) =>
        (scene.Ruler.Cover(scene.Input, segment), scene.Detection.MarkOf(segment));

    public static void WriteSpans(Utf8JsonWriter json, IEnumerable<(Interval Cover, Mark Mark)> spans)
    {
        json.Numbers("from", [.. spans.Select(span => span.Cover.Low)]);
        json.Numbers("to", [.. spans.Select(span => span.Cover.High)]);
        json.Numbers("mark", [.. spans.Select(span => (double)span.Mark)]);
    }

    private static IEnumerable<Column<Segment>> EpisodeColumns(Scene scene)
    {
        var (input, detection) = (scene.Input, scene.Detection);
        string? Position(Segment e, int row, bool end) =>
            input.Positions is null || e.Count == 0 ? null : Captions.Position(input, row, end);
        yield return new(input.GroupColumn, Sort.Place, input.GroupOf);
        yield return new("from", Sort.Place, e => Position(e, e.Observed.Start, end: false));
        yield return new("to", Sort.Place, e => Position(e, e.Observed.End - 1, end: true));
        yield return new("rows", Sort.Number, e => Rows(new(e.Start, e.End)));
        yield return new("values", Sort.Number, e => Captions.Whole(e.Count));

        // Parameters matter to the precision of the noise, however far from zero they lie.
        string Show(Segment e, double value) => Text.Fixed(
            value, input.IsJoint() ? 1 : detection.Sigma is [var sigma] ? sigma : Parameter(e, "sd") ?? value);
        foreach (string name in input.IsJoint() ? [] : detection.Episodes.SelectMany(e => e.Parameters.Keys).Distinct())
            yield return new(name, Sort.Number, e => Parameter(e, name) is double x ? Show(e, x) : null);
        if (detection.Settings.Classical)
            yield break;
        if (!detection.Settings.Model.TakesPValues())
            yield return new("shift", Sort.Number, e => Text.Signed(e.Shift, Show(e, e.Shift)));
        yield return new("genes", Sort.Text, e => Text.Some(Locus.GenesOf(input.Series, e) ?? [], MostGenes));
        yield return new("excess (95%)", Sort.Number, e => scene.IsDotted ? null : Excess(e));
        yield return new("evidence", Sort.Number, e => Text.Fixed(e.Evidence, 10));
        yield return new("score", Sort.Number, e => Captions.Score(e.Score));
        yield return new("probability", Sort.Number, e => e.Probability is double p ? Captions.Chance(p) : null);
        yield return new("change", Sort.Text, e => e.Side());
        yield return new("copies", Sort.Number, e => e.Copies is int copies ? $"{copies}" : null);
        yield return new("minor copies", Sort.Number, e => e.MinorCopies is int minor ? $"{minor}" : null);
        yield return new("ongoing", Sort.Text, e => e.IsOngoing ? "yes" : null);
        yield return new("first row (95%)", Sort.Number, e => Rows(e.StartInterval));
        yield return new("last row (95%)", Sort.Number, e => Rows(e.EndInterval));
        yield return new("rejected rows", Sort.Number, e => Rows(e.Rejected));
        yield return new("moved", Sort.Text, e => input.MovedForPeople(e));
    }

    private static string? Excess(Segment segment)
    {
        if (segment.Excess is not var (sum, low, high))
            return null;
        string Show(double value) => Text.Fixed(value, high > low ? 10 * (high - low) : sum);
        return $"{Text.Signed(sum, Show(sum))} ({Show(low)} to {Show(high)})";
    }

    private static double? Parameter(Segment segment, string name) =>
        segment.Parameters.GetValueOrDefault(name) is [var value] ? value : null;

    private static string? Rows(RowRange? rows) =>
        rows is var (start, end) && end > start ? Wording.Rows(start, end).Replace('-', '–') : null;

    private static void WriteTable<T>(
        Utf8JsonWriter json, string name, string title, IReadOnlyList<T> items, Func<T, (Interval, Mark)> span,
        IEnumerable<Column<T>> columns)
    {
        json.WriteStartObject(name);
        json.WriteString("title", title);
        WriteSpans(json, items.Select(span));
        var used =
            columns.Where(column => column.Name is not null && items.Any(item => column.Cell(item) is { Length: > 0 }));
        json.Objects("columns", used, column =>
        {
            json.WriteString("name", Text.Printable(column.Name!));
            json.WriteString("sort", column.Sort.ToString());
            json.Texts("cells", items.Select(column.Cell));
        });
        json.WriteEndObject();
    }

    /// <summary>A column, which is left out when it has no name or no cell.</summary>
    private sealed record Column<T>(string? Name, Sort Sort, Func<T, string?> Cell);
}
