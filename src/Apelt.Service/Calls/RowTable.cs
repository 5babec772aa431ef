using Apelt.Numerics;
using Apelt.Tables.Results;

namespace Apelt.Service.Calls;

/// <summary>The values and what was found about each row, in analysed order.</summary>
internal static class RowTable
{
    public static List<ReplyColumn> Of(Analysis analysis, CancellationToken ct)
    {
        var input = analysis.Input;
        var fitted = analysis.Detection.Rows(input.Series);
        return
        [
            ReplyColumn.Sources(input),
            .. input.IsRegrouped && !input.Series.Times.IsEmpty
                ? [new ReplyColumn("bucket", input.Series.Times.ToArray())]
                : Array.Empty<ReplyColumn>(),
            .. input.ColumnNames.Select((name, i) =>
                new ReplyColumn(input.IsJoint() ? $"value_{name}" : "value", fitted.Values[i].ToArray())),
            .. RowColumns.Findings(analysis, fitted).Select(column => Coded(column, input.Series.Length, ct)),
        ];
    }

    /// <summary>The rows of several series, one below another. A column that some lack is missing there.</summary>
    public static void WriteAll((Analysis Analysis, List<ReplyColumn> Columns)[] all, Reply reply)
    {
        reply.Json.Objects("series", all, one =>
        {
            reply.Json.WriteString("name", one.Analysis.Name);
            reply.Json.Number("objective", one.Analysis.Detection.Objective);
            reply.Json.WriteNumber("rows", one.Analysis.Input.Series.Length);
        });
        int rows = all.Sum(one => one.Analysis.Input.Series.Length), at = 0;
        OrderedDictionary<string, ReplyColumn> stacked = [];
        foreach (var (analysis, columns) in all)
        {
            foreach (var own in columns)
            {
                if (!stacked.TryGetValue(own.Name, out var whole))
                {
                    stacked[own.Name] = whole = own with
                    {
                        Values = [.. Enumerable.Repeat(double.NaN, rows)],
                        Labels = [],
                    };
                }

                whole.Labels.AddRange([.. own.Labels.Except(whole.Labels)]);
                var codes = own.Labels.ConvertAll(label => whole.Labels.IndexOf(label));
                foreach (var (row, cell) in own.Values.Index())
                    whole.Values[at + row] = codes is [] || double.IsNaN(cell) ? cell : codes[(int)cell];
            }

            at += analysis.Input.Series.Length;
        }

        reply.Write(stacked.Values);
    }

    private static ReplyColumn Coded(ResultColumn column, int rows, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        if (column.Number is { } number)
            return ReplyColumn.Of(column.Name, rows, number) with { AreFlags = column.Kind == ResultKind.Flags };
        OrderedDictionary<string, double> codes = [];
        var (last, code) = ("", double.NaN);
        double Code(string label)
        {
            if (!ReferenceEquals(label, last))
            {
                code = (last = label) == "" ? double.NaN : codes.TryGetValue(label, out code) ? code
                    : codes[label] = codes.Count;
            }

            return code;
        }

        return ReplyColumn.Of(column.Name, rows, row => Code(column.Label!(row))) with { Labels = [.. codes.Keys] };
    }
}
