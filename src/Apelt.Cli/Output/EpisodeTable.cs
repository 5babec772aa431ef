using Apelt.Cli.Report;
using Apelt.Cli.Report.Layout;
using Apelt.Service.Views;
using Apelt.Tables.Results;

namespace Apelt.Cli.Output;

/// <summary>The result for people: a headline, a strip, the episodes, the outliers and what was applied.</summary>
/// <param name="screen">Where it is shown.</param>
/// <param name="top">The most episodes to list.</param>
/// <param name="allSegments">Whether to list the normal segments too.</param>
/// <param name="withGenes">Whether to name the first genes of each episode.</param>
internal sealed class EpisodeTable(Screen screen, int top, bool allSegments, bool withGenes)
{
    private const int MostOutliers = 10, MostGenes = 8;

    public void Write(TextWriter text, Analysis analysis)
    {
        var detection = analysis.Detection;
        text.WriteWrapped($"{analysis.Name}: {Captions.Tally(detection)}", screen.Width);
        text.WriteLine();
        foreach (string line in Strip.Lines(analysis, screen.Width, screen.Unicode))
            text.WriteLine(line);
        if ((allSegments ? detection.Segments : detection.Episodes) is { Count: > 0 } segments)
            WriteSegments(text, analysis, segments);
        if (detection.LevelShifts.Count > 0)
            WriteShifts(text, analysis);
        if (detection.Outliers.Count > 0)
            WriteOutliers(text, analysis);
        text.WriteLine();
        foreach (string sentence in analysis.Summary)
            text.WriteWrapped(sentence, screen.Width);
    }

    private void WriteSegments(TextWriter text, Analysis analysis, IReadOnlyList<Segment> all)
    {
        var (input, detection) = (analysis.Input, analysis.Detection);
        bool classical = detection.Settings.Classical;
        var shown = all.Count <= top ? all
            : classical ? [.. all.Take(top)]
            : [.. all.OrderByDescending(segment => segment.Evidence).Take(top).OrderBy(segment => segment.Start)];
        // Levels matter to the precision of the noise, or else of the smallest shift, however far from zero they lie.
        double scale = detection.Sigma is [var sigma] ? sigma
            : shown.Select(segment => Math.Abs(segment.Shift)).Where(shift => shift > 0).DefaultIfEmpty().Min();

        var table = TextTable.OfSegments(shown, input, segment => segment);
        foreach (string name in input.IsJoint() ? [] : shown.SelectMany(segment => segment.Parameters.Keys).Distinct())
        {
            table.Add(
                name,
                s =>
                    s.Parameters.GetValueOrDefault(name) is [var x]
                        ? Text.Fixed(x, name is "a" or "b" ? x : scale)
                        : null,
                spare: classical ? 0 : 2);
        }

        if (!classical)
            AddEffects(table, analysis, scale);
        if (shown.Any(segment => segment.Copies is not null))
        {
            table.Add("copies", s => $"{s.Copies}");
            table.Add("minor", s => $"{s.MinorCopies}");
        }

        text.WriteLine();
        table.Write(
            text,
            screen.Width,
            s => s.MovedColumns.Count == 0 ? Genes(input.Series, s) : $"moved: {input.MovedForPeople(s)}");
        if (shown.Count < all.Count)
        {
            text.WriteWrapped(
                $"These are the {(classical ? "first" : "strongest")} {shown.Count} of {all.Count}; --top all lists "
                    + "the rest.",
                screen.Width);
        }

        text.WriteWrapped(
            "Rows are 1-based and inclusive, from the first value."
                + (classical ? "" : " Evidence ranks episodes; it is no p-value.")
                + (shown.Any(s => s.Score is not null) ? " A score near 1 looks like an incident." : "")
                + (input.IsJoint() && !classical ? " Shift is a distance in sigmas." : ""),
            screen.Width);
    }

    private string? Genes(Series series, Segment segment) =>
        withGenes && segment.IsEpisode && Locus.GenesOf(series, segment) is { Count: > 0 } genes
            ? $"genes: {Text.Some(genes, MostGenes)}"
            : null;

    private void AddEffects(TextTable<Segment> table, Analysis analysis, double scale)
    {
        var (input, detection) = (analysis.Input, analysis.Detection);
        string Shift(double shift) =>
            input.IsJoint() ? Text.Fixed(shift, 1) : Text.Signed(shift, Text.Fixed(shift, scale));
        if (!detection.Settings.Model.TakesPValues())
            table.Add("shift", s => s.IsEpisode ? Shift(s.Shift) : null);
        table.Add("evidence", s => s.IsEpisode ? Text.Fixed(s.Evidence, 10) : null, spare: 1);
        table.Add("score", s => Captions.Score(s.Score));
        table.Add("probability", s => s.Probability is double chance ? Captions.Chance(chance) : null);
        table.Add(
            "rejected",
            s => s.Rejected is { } rows && rows.End > rows.Start ? Wording.Rows(rows.Start, rows.End) : null);
        if (allSegments || detection.Settings.Preset == Preset.Cnv)
            table.Add("state", s => s.Side() ?? s.State(), CellStyle.Names);
        table.Add("ongoing", s => s.IsOngoing ? "yes" : null, CellStyle.Names);
    }

    /// <summary>A table of single rows, which starts with where they are.</summary>
    private static TextTable<T> OfRows<T>(IReadOnlyList<T> items, InputSeries input, Func<T, int> row)
    {
        var table = new TextTable<T>(items);
        table.Add(input.GroupColumn ?? "group", item => input.GroupAt(row(item)), CellStyle.Names);
        table.Add("row", item => $"{row(item) + 1}");
        table.Add(
            input.Positions?.Name ?? "",
            item => input.DateAt(row(item)) ?? input.PositionAt(row(item)),
            input.PositionCells());
        return table;
    }

    private void WriteShifts(TextWriter text, Analysis analysis)
    {
        var input = analysis.Input;
        var table = OfRows(analysis.Detection.LevelShifts, input, shift => shift.Index);
        table.Add("shift", shift => Text.Signed(shift.Shift, Text.Short(shift.Shift)));
        table.Add("column", shift => input.JointColumn(shift.Column), CellStyle.Names);
        text.WriteLine();
        text.WriteWrapped("Level shifts, from which on the new level counts as normal:", screen.Width);
        table.Write(text, screen.Width);
    }

    private void WriteOutliers(TextWriter text, Analysis analysis)
    {
        var (input, all) = (analysis.Input, analysis.Detection.Outliers);
        Outlier[] shown = [.. all.Take(MostOutliers)];
        var table = OfRows(shown, input, outlier => outlier.Index);
        table.Add(
            "value",
            outlier => Text.Fixed(outlier.Value, analysis.Detection.Sigma is [var sigma] ? sigma : outlier.Value));
        table.Add("column", outlier => input.JointColumn(outlier.Column), CellStyle.Names);
        text.WriteLine();
        text.WriteWrapped(
            shown.Length == all.Count
                ? "Outliers, left out of the search:"
                : $"The first {shown.Length} of {all.Count} outliers; --format json or rows lists all:",
            screen.Width);
        table.Write(text, screen.Width);
    }
}
