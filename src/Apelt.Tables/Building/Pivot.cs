namespace Apelt.Tables.Building;

/// <summary>Makes the series of a long table the columns of one joint series, with a row for each position.</summary>
internal static class Pivot
{
    /// <exception cref="InputException">
    /// The series have no rows in common, or have what a joint row cannot keep.
    /// </exception>
    public static InputSeries Of(List<InputSeries> all, string across)
    {
        if (!all.TrueForAll(one => one.CanBeRegrouped))
            throw new InputException("--across goes with no groups, weights, trials or covariates.");

        // Each position keeps the first row that has it, for its time and its text.
        SortedDictionary<double, (InputSeries Of, int Row)> firsts = [];
        foreach (var one in all)
        {
            for (int row = 0; row < one.Series.Length; row++)
                firsts.TryAdd(Key(one, row), (one, row));
        }

        if (2 * all.Max(one => one.Series.Length) < firsts.Count)
            throw new InputException($"the series of {Remarks.Quote(across)} share few of their times. Add --every.");
        double[] keys = [.. firsts.Keys];
        (InputSeries Of, int Row)[] rows = [.. firsts.Values];
        double[][] columns = [.. all.Select(one => Column(one, keys))];
        string[] names = [.. all.Select(one => one.Name)];
        var first = all[0];
        string Position(int row) => rows[row].Of.Positions?.Text?.Invoke(rows[row].Row) ?? Text.Exact(keys[row]);
        return first with
        {
            Name = InputSeries.NameOf(names),
            Series = new(columns.Select(column => (ReadOnlyMemory<double>)column))
            {
                ColumnNames = names,
                Times = first.Series.Times.IsEmpty ? [] : Array.ConvertAll(rows, at => at.Of.Series.Times.Span[at.Row]),
                TimesAreLocal = first.Series.TimesAreLocal,
                Positions = first.Positions is not { } own ? null
                    : own with { Values = keys, Ends = default, Text = own.Text is null ? null : Position },
            },
            GroupColumn = null,
            Labels = first.Labels is [] ? [] : Labels(all, keys),
            IsRegrouped = true,
            Place = row => rows[row].Of.Place(rows[row].Row),
            Line = row => row + 1,
            Rows = first.Rows is null ? null : new(
                [first.Positions?.Name ?? "row", .. names],
                (row, c) => c == 0 ? Position(row) : Text.Exact(columns[c - 1][row]),
                row => row),
            Notes = [.. first.Notes, $"Took the {all.Count:N0} series of {Remarks.Quote(across)} as joint columns."],
        };
    }

    private static double Key(InputSeries one, int row) => one.Positions?.Values.Span[row] ?? (row + 1);

    private static double[] Column(InputSeries one, double[] keys)
    {
        double[] values = [.. Enumerable.Repeat(double.NaN, keys.Length)];
        for (int row = 0; row < one.Series.Length; row++)
        {
            if (row > 0 && Key(one, row) == Key(one, row - 1))
            {
                throw new InputException(
                    $"{one.Place(row)}: {Remarks.Quote(one.Name)} has this time twice. Add --every to combine such "
                        + "rows.");
            }

            values[Array.BinarySearch(keys, Key(one, row))] = one.Series.Columns[0].Span[row];
        }

        return values;
    }

    private static bool[] Labels(List<InputSeries> all, double[] keys)
    {
        bool[] labels = new bool[keys.Length];
        foreach (var one in all)
        {
            for (int row = 0; row < one.Labels.Length; row++)
                labels[Array.BinarySearch(keys, Key(one, row))] |= one.Labels[row];
        }

        return labels;
    }
}
