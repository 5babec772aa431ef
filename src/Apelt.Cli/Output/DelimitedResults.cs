using System.Buffers;
using Apelt.Tables.Cells;
using Apelt.Tables.Results;

namespace Apelt.Cli.Output;

/// <summary>A series' lines in a delimited format.</summary>
/// <param name="Header">The columns' names; empty for a format with no header.</param>
/// <param name="Rows">The cells of each line.</param>
internal sealed record Sheet(string[] Header, IEnumerable<string[]> Rows)
{
    public static Sheet Of(ResultTable table)
    {
        ResultColumn[] columns = [.. table.Columns];
        return new(table.Header, table.Rows.Select(row => Array.ConvertAll(columns, column => column.Spell(row))));
    }

    /// <exception cref="InputException">A series has other columns than the first of its file.</exception>
    public static void CheckHeader(Analysis result, string[] header, string[]? first, string extension)
    {
        if (first?.SequenceEqual(header) == false)
        {
            throw new InputException($"{result.Input.File}: its columns differ from the first file's; give --output "
                + $"\"{{name}}.{extension}\" for a file each.");
        }
    }
}

/// <summary>Writes the sheets of all series under one header, so that no cell is a formula in a spreadsheet.</summary>
internal sealed class DelimitedResults(Stream stream, char delimiter, Func<Analysis, Sheet> toSheet)
    : IResultWriter<Analysis>
{
    private static readonly SearchValues<char> NumberCharacters = SearchValues.Create("0123456789.,% ");

    private string[]? _header;

    /// <exception cref="InputException">The series has other columns than those already written.</exception>
    public void Write(Analysis result)
    {
        var sheet = toSheet(result);
        Sheet.CheckHeader(result, sheet.Header, _header, "csv");
        using var text = Text.Writer(stream);
        if (_header is null && sheet.Header.Length > 0)
            WriteLine(text, sheet.Header);
        _header = sheet.Header;
        foreach (string[] row in sheet.Rows)
            WriteLine(text, row);
    }

    /// <summary>A sign begins a formula, unless only digits follow or the cell is a number or missing.</summary>
    private static bool IsFormula(ReadOnlySpan<char> cell) => cell.TrimStart() switch
    {
        ['=' or '@', ..] => true,
        ['+' or '-', .. var rest] => rest.ContainsAnyExcept(NumberCharacters)
            && CellText.Classify(cell.Trim()) is not (CellKind.Number or CellKind.Quantity or CellKind.Missing),
        _ => false,
    };

    private void WriteLine(TextWriter text, string[] cells)
    {
        for (int i = 0; i < cells.Length; i++)
        {
            if (i > 0)
                text.Write(delimiter);
            // No cell keeps a tab or a line break, so tools that know no quoting can read tab-separated output.
            string cell = Text.Printable(cells[i]);
            if (IsFormula(cell))
                cell = "'" + cell;
            // A spreadsheet may split at semicolons too, and would then find a formula inside a cell.
            bool quote = delimiter == '\t' ? cell.StartsWith('"') : cell.AsSpan().ContainsAny(',', ';', '"');
            text.Write(quote ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell);
        }

        text.WriteLine();
    }
}
