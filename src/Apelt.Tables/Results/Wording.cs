using Apelt.Tables.Cells;

namespace Apelt.Tables.Results;

/// <summary>The words for segments and rows that all formats share.</summary>
internal static class Wording
{
    private const int MostNames = 20;

    public static bool IsJoint(this InputSeries input) => input.ColumnNames.Count > 1;

    public static string State(bool isEpisode) => isEpisode ? "epidemic" : "normal";

    public static string State(this Segment segment) => State(segment.IsEpisode);

    /// <summary>Gain or loss for copy number, else up or down. Null where a segment has no side.</summary>
    public static string? Side(this Segment segment) =>
        segment.Change == Change.None ? null : segment.Change.ToString().ToLowerInvariant();

    public static string? GroupOf(this InputSeries input, Segment segment) =>
        input.GroupNames.Count == 0 ? null : input.GroupNames[segment.Group];

    public static string? GroupAt(this InputSeries input, int row) =>
        input.GroupNames.Count == 0 ? null : input.GroupNames[input.Series.GroupOf(row)];

    public static IEnumerable<string> MovedIn(this InputSeries input, Segment segment) =>
        segment.MovedColumns.Select(column => input.ColumnNames[column]);

    /// <summary>The first few of them with their shifts, and how many more there are.</summary>
    public static string MovedForPeople(this InputSeries input, Segment segment) =>
        Text.Some(
            [.. input.MovedIn(segment).Zip(
                segment.MovedShifts, (name, shift) => $"{name} {(shift > 0 ? "+" : "")}{Text.Short(shift)}")],
            MostNames);

    /// <summary>A column's name, where there are several to tell apart.</summary>
    public static string? JointColumn(this InputSeries input, int column) =>
        input.IsJoint() ? input.ColumnNames[column] : null;

    public static string PositionAt(this InputSeries input, int row) =>
        input.Positions is not { } positions
            ? ""
            : positions.Text?.Invoke(row) ?? Text.Exact(positions.Values.Span[row]);

    /// <summary>For people: a row's time as a date, where the file has it as a number. Otherwise null.</summary>
    public static string? DateAt(this InputSeries input, int row)
    {
        if (input.Series.Times.IsEmpty
            || input.Positions is not ({ Kind: PositionKind.Number } or { Kind: PositionKind.Time, Text: null }))
        {
            return null;
        }

        double milliseconds = Math.Round(input.Series.Times.Span[row] * 1000);
        double seconds = Math.Floor(milliseconds / 1000);
        int nanoseconds = (int)(milliseconds - (seconds * 1000)) * 1_000_000;
        return DateText.Spell(seconds, nanoseconds, isUtc: false, stackalloc char[48]).ToString();
    }

    public static string From(this InputSeries input, Segment segment) =>
        segment.Count == 0 ? "" : input.PositionAt(segment.Observed.Start);

    /// <summary>The position of the last observed row; for an interval, its end.</summary>
    public static string To(this InputSeries input, Segment segment) =>
        segment.Count == 0 ? ""
        : input.Positions?.Ends is { IsEmpty: false } ends ? Text.Exact(ends.Span[segment.Observed.End - 1])
        : input.PositionAt(segment.Observed.End - 1);

    /// <summary>Rows for people: 1-based and inclusive.</summary>
    public static string Rows(int start, int end) => end - start == 1 ? $"{end}" : $"{start + 1}-{end}";
}
