using Apelt.Tables.Results;

namespace Apelt.Service.Calls;

/// <summary>The values and what was found about each row, in analysed order.</summary>
internal static class RowTable
{
    public static void Write(Analysis analysis, Reply reply, CancellationToken ct)
    {
        var input = analysis.Input;
        var fitted = analysis.Detection.Rows(input.Series);
        reply.Write(
        [
            ReplyColumn.Sources(input),
            .. input.IsRegrouped && !input.Series.Times.IsEmpty
                ? [new ReplyColumn("bucket", input.Series.Times.ToArray())]
                : Array.Empty<ReplyColumn>(),
            .. input.ColumnNames.Select((name, i) =>
                new ReplyColumn(input.IsJoint() ? $"value_{name}" : "value", fitted.Values[i].ToArray())),
            .. RowColumns.Findings(analysis, fitted).Select(column => Coded(column, input.Series.Length, ct)),
        ]);
    }

    private static ReplyColumn Coded(ResultColumn column, int rows, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        if (column.Number is { } number)
            return ReplyColumn.Of(column.Name, rows, number) with { AreFlags = column.Kind == ResultKind.Flags };
        OrderedDictionary<string, double> codes = [];
        double Code(string label) => label == "" ? double.NaN
            : codes.TryGetValue(label, out double code) ? code : codes[label] = codes.Count;
        return ReplyColumn.Of(column.Name, rows, row => Code(column.Label!(row))) with { Labels = [.. codes.Keys] };
    }
}
