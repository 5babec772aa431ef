using System.Globalization;
using System.Text.Json;

namespace Apelt.Results;

/// <summary>The JSON fields of whatever lies on a series' rows.</summary>
internal sealed class RowFields(Utf8JsonWriter json, Series series)
{
    /// <summary>Where a segment lies.</summary>
    public void Place(Segment segment)
    {
        Group(segment.Group);
        json.Rows(segment.Start, segment.End);
        if (series.Positions is { } positions && segment.Count > 0)
        {
            Position("from", segment.Observed.Start);
            Position("to", segment.Observed.End - 1);
            if (!positions.Ends.IsEmpty)
                json.Number("to_end", positions.Ends.Span[segment.Observed.End - 1]);
        }

        json.WriteNumber("n", segment.Count);
    }

    public void Segment(Segment segment)
    {
        Place(segment);
        json.WriteString("state", segment.IsEpisode ? "epidemic" : "normal");
        json.WriteStartObject("parameters");
        foreach (var (name, values) in segment.Parameters)
            json.PerColumn(name, values);
        json.WriteEndObject();
        if (!segment.IsEpisode)
            return;
        if (segment.Change != Change.None)
            json.WriteString("change", segment.Change.ToString().ToLowerInvariant());
        json.WriteBoolean("ongoing", segment.IsOngoing);
        json.Number("shift", segment.Shift);
        json.Number("evidence", segment.Evidence);
        if (segment.Copies is int copies)
            json.WriteNumber("copies", copies);
        if (segment.MinorCopies is int minor)
            json.WriteNumber("minor_copies", minor);
        if (segment.Probability is double probability)
            json.Number("probability", probability);
        Score(segment.Score);
        if (segment.Excess is var (sum, low, high))
        {
            json.Number("excess", sum);
            json.Numbers("excess_interval", [low, high]);
        }

        Range("start_interval", segment.StartInterval);
        Range("end_interval", segment.EndInterval);
        Range("rejected", segment.Rejected);
        if (Locus.GenesOf(series, segment) is { } genes)
            json.Strings("genes", genes);
        if (series.Columns.Count > 1)
        {
            json.Strings("moved", segment.MovedColumns.Select(Column));
            json.Numbers("moved_shifts", [.. segment.MovedShifts]);
        }
    }

    public void Outlier(Outlier outlier)
    {
        json.WriteNumber("index", outlier.Index);
        json.Number("value", outlier.Value);
        Group(series.GroupOf(outlier.Index));
        Position("position", outlier.Index);
        if (series.Columns.Count > 1)
            json.WriteString("column", Column(outlier.Column));
        Score(outlier.Score);
    }

    public void LevelShift(LevelShift shift)
    {
        json.WriteNumber("index", shift.Index);
        Group(series.GroupOf(shift.Index));
        Position("position", shift.Index);
        json.Number("shift", shift.Shift);
        if (series.Columns.Count > 1)
            json.WriteString("column", Column(shift.Column));
        Score(shift.Score);
    }

    /// <summary>A column without a name goes by its number from 1.</summary>
    private string Column(int column) => series.ColumnNames.Count > 0 ? series.ColumnNames[column] : $"{column + 1}";

    private void Group(int group)
    {
        if (series.GroupNames.Count > 0)
            json.WriteString("group", series.GroupNames[group]);
    }

    private void Position(string name, int row)
    {
        string? text = series.Positions?.Text?.Invoke(row);
        if (text is not null && series.Positions!.Kind is PositionKind.Time or PositionKind.Text)
            json.WriteString(name, text);
        else if (long.TryParse(text, CultureInfo.InvariantCulture, out long whole))
            json.WriteNumber(name, whole);
        else if (series.Positions is { } positions)
            json.Number(name, positions.Values.Span[row]);
    }

    private void Score(double? score)
    {
        if (score is not null)
            json.Number("score", score);
    }

    private void Range(string name, RowRange? range)
    {
        if (range is not { } rows)
            return;
        json.WriteStartObject(name);
        json.Rows(rows.Start, rows.End);
        json.WriteEndObject();
    }
}
