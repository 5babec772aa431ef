using Apelt.Numerics;
using Apelt.Service.Options;
using Apelt.Service.Views;
using Apelt.Tables.Results;

namespace Apelt.Service.Calls;

/// <summary>What the command's own picture shows of a column, for others to draw.</summary>
internal static class Picture
{
    // The columns that get a panel when none is asked for.
    private const int MostMoved = 5;

    public static void Write(Analysis analysis, string? column, Reply reply)
    {
        var (input, json) = (analysis.Input, reply.Json);
        string[] moved = [.. Spotlight.Ranked(analysis.Detection).Take(MostMoved).Select(c => input.ColumnNames[c])];
        column ??= input.IsJoint() ? moved.FirstOrDefault() : null;
        var track = Array.Find(Track.OfColumns(input, analysis.Detection), one => (column ?? one.Name) == one.Name)
            ?? throw new UsageException($"the series has no column '{column}'.");
        var range = track.Range();
        var marked = track.MarkedRows(range);
        json.Strings("moved", moved);
        json.WriteString("title", string.Join(' ', track.Title));
        json.Numbers("baselines", track.Baselines());
        json.Numbers("shifts", [.. track.Shifts.Select(shift => (double)shift.Index)]);
        var fits = track.Fits().ToDictionary(fit => fit.Segment.Start);
        json.Objects("episodes", track.Episodes, episode =>
        {
            json.Rows(episode.Start, episode.End);
            json.WriteString("change", episode.Side() ?? track.MarkOf(episode) switch
            {
                Mark.Up => "up",
                Mark.Down => "down",
                _ => "episode",
            });
            var (level, spread) = fits.TryGetValue(episode.Start, out var fit)
                ? (fit.Level, fit.Spread)
                : (FlatLevel(track, episode), 0);
            json.Number("low", range.Clamp(level - spread));
            json.Number("high", range.Clamp(level + spread));
        });

        ReplyColumn Each(string name, Func<int, double> cell) => ReplyColumn.Of(name, input.Series.Length, cell);
        List<ReplyColumn> columns =
        [
            ReplyColumn.Sources(input),
            Each("height", row => range.Clamp(track[row])),
            Each("marked", row => marked.Contains(row) ? 1 : 0) with { AreFlags = true },
        ];
        if (track.HasCurve)
            columns.Add(Each("normal", row => track.Normal(row).Level));
        if (track.Band is { } band && !track.HasBand)
        {
            columns.Add(Each("lower", row => range.Clamp(band.Lower.Span[row])));
            columns.Add(Each("upper", row => range.Clamp(band.Upper.Span[row])));
        }

        var terms = analysis.Detection.Rows(input.Series).Terms.Where(term => term.Column == track.Column).ToList();
        columns.AddRange(terms.Select((term, k) => new ReplyColumn($"term{k}", term.Values.ToArray())));
        json.Objects("terms", terms, term =>
        {
            json.WriteString("name", term.IsFactor ? $"{term.Name} (factor)" : term.Name);
            json.Number("cycle", term.CycleRows);
        });
        if (!input.Series.Times.IsEmpty)
            columns.Add(new("clock", input.Series.Times.ToArray()));
        reply.Write(columns);
    }

    /// <summary>An episode has one level only where the normal value is flat, as it is on a chromosome.</summary>
    private static double FlatLevel(Track track, Segment episode) =>
        track.HasCurve && !Enumerable.Range(episode.Start, episode.End - episode.Start)
            .Select(row => track.Normal(row).Level).Where(double.IsFinite).Distinct().Skip(1).Any()
            ? track.Moments(episode.Start, episode.End, 1).Mean
            : double.NaN;
}
