using System.Runtime.CompilerServices;
using Apelt.Tables.Cells;
using Apelt.Tables.Layout;
using Apelt.Tables.Sources;

namespace Apelt.Tables.Columns;

/// <summary>A covariate of numbers or classes. Where the first rows are empty, the first filled cell decides.</summary>
internal sealed class CovariateColumn : ColumnReader
{
    private readonly ColumnType _type;

    // Both are filled until it is known which one holds.
    private NumberColumn? _numbers;
    private Labels? _labels;

    public CovariateColumn(Column column, ColumnType type, Func<NumberColumn> numbers, int capacity)
        : base(column)
    {
        CellKind kind = type == ColumnType.Unknown ? column.Kind : CellKind.Text;
        _type = type;
        _numbers = kind is CellKind.Number or CellKind.Missing ? numbers() : null;
        _labels = kind == CellKind.Number ? null : new(capacity);
    }

    /// <summary>Null for classes. A column with no filled cell holds numbers.</summary>
    public NumberColumn? Numbers => _numbers;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override string? Add(ReadOnlySpan<char> cell)
    {
        if (_numbers is not null && _labels is not null && !CellText.IsMissing(cell))
        {
            if (CellText.Classify(cell) == CellKind.Number)
                _labels = null;
            else
                _numbers = null;
        }

        _labels?.Add(ClassOf(cell, _type));
        return _numbers?.Add(cell);
    }

    public override bool TryAddTyped(TypedCells cells, int row) => _labels is null && _numbers!.TryAddTyped(cells, row);

    /// <summary>Gives the covariate of any stretch of the rows in analysed order.</summary>
    /// <exception cref="InputException">The first rows showed text, but most rows hold numbers.</exception>
    public Func<RowRange, Covariate> Arrange(RowOrder order, Places places)
    {
        if (_numbers is not null)
        {
            ReadOnlyMemory<double> values = order.Apply(_numbers.Values);
            return rows => new(Column.Name, values[rows.Start..rows.End]);
        }

        Labels labels = _labels!;
        if (_type == ColumnType.Unknown)
            RefuseNumbers(labels, places);
        return rows => new(
            Column.Name, Enumerable.Range(rows.Start, rows.End - rows.Start).Select(row => labels[order.Source(row)]));
    }

    /// <summary>
    /// Whether each row, in analysed order, is marked: by a positive number, or by a word that is no denial.
    /// </summary>
    public bool[] Marks(RowOrder order, int rows)
    {
        string[] denials = ["", "false", "no", "n", "0", "normal", "ok"];
        return _numbers is not null
            ? Array.ConvertAll(order.Apply(_numbers.Values).ToArray(), number => number > 0)
            : [.. Enumerable.Range(0, rows)
                .Select(row => !denials.Contains(_labels![order.Source(row)], StringComparer.OrdinalIgnoreCase))];
    }

    /// <summary>Truth has one spelling, so that a fit holds for the files of any tool.</summary>
    public static ReadOnlySpan<char> ClassOf(ReadOnlySpan<char> cell, ColumnType type = ColumnType.Unknown) =>
        CellText.IsMissing(cell) ? ""
        : type == ColumnType.Flags ? (cell is "0" ? "false" : "true")
        : CellText.Truth(cell) is int truth ? (truth == 0 ? "false" : "true")
        : cell;

    /// <summary>A sensor that says "offline" at first must not make a class of every later reading.</summary>
    private void RefuseNumbers(Labels labels, Places places)
    {
        List<CellKind> kinds = labels.Names.ConvertAll(name => CellText.Classify(name));
        int lead = 0, text = kinds.FindIndex(kind => kind is not (CellKind.Number or CellKind.Missing));
        foreach (int code in labels.Codes)
            lead += kinds[code] switch { CellKind.Number => 1, CellKind.Missing => 0, _ => -1 };
        if (lead > 0 && text >= 0)
        {
            throw new InputException($"{places.Name(labels.Codes.IndexOf(text))}, column {Column}: "
                + $"{Remarks.Quote(labels.Names[text])} {NumberColumn.NotANumber}.");
        }
    }
}
