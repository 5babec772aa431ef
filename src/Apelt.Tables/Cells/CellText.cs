namespace Apelt.Tables.Cells;

internal enum CellKind
{
    Missing,
    Number,

    /// <summary>A number with a unit, such as 5 ms.</summary>
    Quantity,

    /// <summary>A date, with or without a time of day.</summary>
    Date,

    /// <summary>A time of day alone.</summary>
    Clock,
    Text,
}

/// <summary>Says what a cell's text is.</summary>
internal static class CellText
{
    private static readonly string[] MissingWords =
        ["NA", "NaN", "null", "#N/A", "N/A", "None", "-nan", "<NA>", "NaT", "#NA", "#NV", "\\N", ".", "-", "--", "?"];

    // IsTotal knows their first letters, which rules out most rows at once.
    private static readonly string[] Totals =
        ["total", "totals", "grand total", "sum", "summe", "gesamt", "gesamtergebnis", "average", "mean"];

    public static CellKind Classify(ReadOnlySpan<char> cell)
    {
        if (NumberText.TryParse(cell, '.', out _) || NumberText.TryParse(cell, ',', out _))
            return CellKind.Number;
        if (IsMissing(cell))
            return CellKind.Missing;
        if (!TimeText.TryParse(cell, out Moment moment))
            return Unit.Split(cell, out _) is null ? CellKind.Text : CellKind.Quantity;
        return moment.HasDate ? CellKind.Date : CellKind.Clock;
    }

    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell.IsEmpty || (cell.Length <= 4 && IsAny(cell, MissingWords)) || cell is "undefined";

    public static bool IsTotal(ReadOnlySpan<char> cell) =>
        !cell.IsEmpty && (cell[0] | 0x20) is 't' or 's' or 'g' or 'a' or 'm' && IsAny(cell.TrimEnd(':'), Totals);

    /// <summary>1 for true and 0 for false, as R, pandas and spreadsheets write them; else null.</summary>
    public static int? Truth(ReadOnlySpan<char> cell) => IsAny(cell, ["true"]) ? 1 : IsAny(cell, ["false"]) ? 0 : null;

    /// <summary>Whether a line is a comment or a code fence. A spreadsheet's #N/A or #REF! is neither.</summary>
    public static bool IsComment(ReadOnlySpan<char> line)
    {
        if (line is ['`', '`', '`', ..] or ['/', '/', ..])
            return true;
        if (line is not ['#', ..])
            return false;
        ReadOnlySpan<char> first = line.IndexOfAny(",;\t| ") is >= 0 and var end ? line[..end] : line;
        return !IsMissing(first) && first is not ['#', >= 'A' and <= 'Z', .., '!' or '?'];
    }

    /// <summary>
    /// Whether a row that begins like a comment has a name such as #alerts or //nas/share, and then data. It is not
    /// prose, nor a row of numbers or dates that was commented out.
    /// </summary>
    public static bool IsRowOfName(string[] cells) =>
        cells is [['#' or '/', ..] first, _, ..] && first.TrimStart('#', '/') is [not ' ', ..] name
        && Classify(name) == CellKind.Text && Array.Exists(cells[1..], cell => Classify(cell) == CellKind.Number);

    /// <summary>A number or a time, good enough to compare rows by; else NaN.</summary>
    public static double Position(string cell) =>
        NumberText.TryParse(cell, '.', out double number) ? number
        : TimeText.TryParse(cell, out Moment moment) ? double.MaxNumber(moment.DayFirst, moment.MonthFirst)
        : double.NaN;

    public static bool IsAny(ReadOnlySpan<char> text, ReadOnlySpan<string> words)
    {
        foreach (string word in words)
        {
            if (text.Equals(word, StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return false;
    }
}
