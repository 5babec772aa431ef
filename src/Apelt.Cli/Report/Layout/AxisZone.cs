using Apelt.Tables.Cells;

namespace Apelt.Cli.Report.Layout;

/// <summary>Names the clock on which a series' positions lie: that of the first zone that its file gives.</summary>
internal static class AxisZone
{
    /// <summary>Such as UTC+09:00 or CET; null where the times name no zone.</summary>
    public static string? Of(InputSeries input)
    {
        if (input.Positions is not { Kind: PositionKind.Time, Text: { } text } positions
            || !TimeText.TryParse(text(0), out var moment))
        {
            return null;
        }

        // Sorting may have put first a row of another zone, which was then moved to the common clock.
        double moved = Math.Round(double.MinMagnitudeNumber(
            positions.Values.Span[0] - moment.DayFirst, positions.Values.Span[0] - moment.MonthFirst));
        if (moment.Mark is not null && moved == 0)
            return moment.Mark;
        double clock = positions.Values.Span[0] - moved;
        double offset = moved + (moment.Mark is { } mark ? Zone.OffsetOf(mark, clock, null) : moment.Offset);
        return !double.IsFinite(offset) ? null : offset == 0 ? "UTC" : $"UTC{Text.Offset(offset)}";
    }
}
