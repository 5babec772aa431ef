using Apelt.Cli.Commands;
using Apelt.Cli.Output;
using Apelt.Cli.Views;

namespace Apelt.Native;

/// <summary>What <c>--format rows</c> adds to each row, as typed columns in analysed order.</summary>
internal static class RowTable
{
    public static void Write(Analysis analysis, Reply reply, CancellationToken ct)
    {
        var (input, length) = (analysis.Input, analysis.Input.Series.Length);
        var sheet = RowStates.Of(analysis with { Input = input with { Rows = new([], _ => [], row => row) } });
        var added = Array.ConvertAll(sheet.Header, name => new ReplyColumn(name, new double[length]));
        string[]? above = null;
        foreach (var (row, cells) in sheet.Rows.Index())
        {
            ct.ThrowIfCancellationRequested();
            for (int i = 0; i < cells.Length; i++)
                added[i].Values[row] = cells[i] == above?[i] ? added[i].Values[row - 1] : Read(cells[i], added[i]);
            above = cells;
        }

        var values = analysis.Detection.Rows(input.Series).Values;
        reply.Write(
        [
            ReplyColumn.Sources(input),
            .. input.ColumnNames.Select((name, i) =>
                new ReplyColumn(input.IsJoint() ? $"value_{name}" : "value", values[i].ToArray())),
            .. added.Where(column => column.Name != "series"),
        ]);
    }

    private static double Read(string cell, ReplyColumn column)
    {
        column.AreFlags |= cell is "true" or "false";
        if (column.AreFlags)
            return cell == "true" ? 1 : 0;
        if ((cell.Length == 0 ? double.NaN : Arguments.ToNumber(cell)) is double number)
            return number;
        if (!column.Labels.Contains(cell))
            column.Labels.Add(cell);
        return column.Labels.IndexOf(cell);
    }
}
