using Apelt.Tables.Files;

namespace Apelt.Bench;

/// <summary>A metric with the incidents that people labelled in it.</summary>
/// <param name="Series">Its values and times.</param>
/// <param name="Labelled">Its incidents.</param>
internal sealed record Incidents(Series Series, List<RowRange> Labelled)
{
    // Rows at most this far apart are one incident or one alarm, and an alarm may miss by this much.
    private const int Gap = 5, Slack = 3;

    /// <summary>The sources, each a folder under <c>incidents</c>.</summary>
    public static readonly string[] Sets = ["cloud", "web", "kpi"];

    /// <summary>What earlier rows have taught, if the series is to be judged by that.</summary>
    public Fit? Fit { get; init; }

    /// <summary>The rows from one on, under a fit of those before it.</summary>
    public Incidents From(int row)
    {
        Series Part(Range rows) => new(Series.Columns[0][rows]) { Times = Series.Times[rows] };
        var later = Labelled.Where(rows => rows.End > row)
            .Select(rows => new RowRange(Math.Max(0, rows.Start - row), rows.End - row));
        return new(Part(row..), [.. later]) { Fit = Detector.Learn(Part(..row), new() { MaxThreads = 1 }) };
    }

    public static List<Incidents> Read(string folder) =>
    [
        .. Directory.GetFiles(folder, "*.csv.gz").Order(StringComparer.Ordinal).Select(file =>
        {
            var columns = SeriesReader.Read(file, new() { Columns = ["value", "label"] }, default);
            return Of(columns[0].Series, columns[1].Series.Columns[0].ToArray());
        }),
    ];

    /// <summary>A series whose incidents are the rows with the label 1.</summary>
    public static Incidents Of(Series series, double[] labels) => new(series, Merged(
        Enumerable.Range(0, labels.Length).Where(row => labels[row] == 1).Select(row => new RowRange(row, row + 1))));

    /// <summary>Episodes, outliers and level shifts alike.</summary>
    public static IEnumerable<RowRange> Alarms(Detection detection) =>
        detection.Outliers.Select(outlier => outlier.Index).Concat(detection.LevelShifts.Select(shift => shift.Index))
            .Select(row => new RowRange(row, row + 1))
            .Concat(detection.Episodes.Select(episode => new RowRange(episode.Start, episode.End)));

    public static bool Touches(RowRange alarm, RowRange incident) =>
        alarm.Start < incident.End + Slack && alarm.End > incident.Start - Slack;

    /// <summary>An alarm hits the incidents that it touches, unless it is too long to point at them.</summary>
    public static bool Hits(RowRange alarm, RowRange incident) =>
        Touches(alarm, incident) && alarm.Length <= Math.Max(60, 5 * incident.Length);

    /// <summary>The score of some options on all the series together.</summary>
    public static IncidentScore Score(IEnumerable<Incidents> set, DetectionOptions options) => IncidentScore.Sum(
        Cores.Map(set, one => one.Score(Detector.Detect(one.Series, options with { MaxThreads = 1 }))));

    public IncidentScore Score(Detection detection) => Score(Alarms(detection));

    public IncidentScore Score(IEnumerable<RowRange> raised)
    {
        var alarms = Merged(raised);
        var score = new IncidentScore(
            Labelled.Count(incident => alarms.Exists(alarm => Hits(alarm, incident))),
            Labelled.Count,
            alarms.Count(alarm => !Labelled.Exists(incident => Hits(alarm, incident))),
            alarms.Sum(alarm => alarm.End - alarm.Start),
            Series.Length);
        return score with { Own = [score.PooledF1] };
    }

    private static List<RowRange> Merged(IEnumerable<RowRange> spans)
    {
        List<RowRange> merged = [];
        foreach (var span in spans.OrderBy(span => span.Start))
        {
            if (merged is [.., var last] && span.Start - last.End <= Gap)
                merged[^1] = last with { End = Math.Max(last.End, span.End) };
            else
                merged.Add(span);
        }

        return merged;
    }
}

/// <summary>The counts of one or more series.</summary>
internal sealed record IncidentScore(int Hits, int Of, int FalseAlarms, int Flagged, int Rows)
{
    /// <summary>Each series' own F1.</summary>
    public double[] Own { get; init; } = [];

    /// <summary>A series with no incident scores 1 if it is silent.</summary>
    public double PooledF1 => Of + FalseAlarms == 0 ? 1 : 2.0 * Hits / (Hits + Of + FalseAlarms);

    public double MeanF1 => Own.Average();

    public double ShareFlagged => (double)Flagged / Rows;

    public static IncidentScore Sum(IEnumerable<IncidentScore> scores) => scores.Aggregate((a, b) =>
        new(a.Hits + b.Hits, a.Of + b.Of, a.FalseAlarms + b.FalseAlarms, a.Flagged + b.Flagged, a.Rows + b.Rows)
        {
            Own = [.. a.Own, .. b.Own],
        });
}
