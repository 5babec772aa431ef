using System.Runtime.CompilerServices;
using Apelt.Tables.Cells;
using Apelt.Tables.Layout;
using Apelt.Tables.Sources;

namespace Apelt.Tables.Columns;

/// <summary>A column of numbers, with NaN for the missing ones.</summary>
internal sealed class NumberColumn(Column column, DecimalMark mark, int capacity, Conventions? learned)
    : ColumnReader(column)
{
    public const string NotANumber = "is not a number. Correct it, or write NA for a missing value";

    private readonly Buffer<double> _values = new(capacity);
    private readonly Unit? _unit = Unit.Named(learned?.Units.GetValueOrDefault(column.Name)) ?? UnitOf(column);

    // Until a cell shows the mark, only whole numbers take the fast path.
    private char _mark = mark.IsSettled ? mark.Mark : DecimalMark.Unknown;

    /// <summary>The unit of the values: that of a fit, or else the commonest in the first rows.</summary>
    public Unit Unit => _unit ?? Unit.None;

    public bool IsOfFit { get; } = learned?.Units.ContainsKey(column.Name) == true;

    /// <summary>The first other unit that a cell had.</summary>
    public Unit? OtherUnit { get; private set; }

    /// <summary>The number that stands for a missing value in this format.</summary>
    public double Missing { get; init; } = double.NaN;

    /// <summary>Whether minus infinity is a missing value, as a log ratio with no coverage is.</summary>
    public bool IsLogRatio { get; init; }

    /// <summary>Whether either infinity is a missing value.</summary>
    public bool SkipsInfinities { get; init; }

    /// <summary>Whether a bad cell is NaN and no error, for a column that the user did not ask for.</summary>
    public bool IsOptional { get; init; }

    public Memory<double> Values => _values.Memory;

    public int Infinities { get; private set; }

    /// <summary>The bad cells of an optional column.</summary>
    public int BadCells { get; private set; }

    public bool HasPercents { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override string? Add(ReadOnlySpan<char> cell)
    {
        double value = NumberText.ParsePlain(cell, _mark);
        if (double.IsNaN(value) || value == Missing || _unit is not null)
            return AddUnusual(cell);
        _values.Add(value);
        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryAddTyped(TypedCells cells, int row)
    {
        double value = cells.Number(row);
        if (!double.IsFinite(value) || value == Missing || IsOfFit)
            return false;
        _values.Add(value);
        return true;
    }

    /// <summary>Reads a cell without keeping it. Returns null, or what is wrong with it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public string? Parse(ReadOnlySpan<char> cell, out double value)
    {
        value = _unit is null && !mark.DoubtsPoints ? NumberText.ParsePlain(cell, _mark) : double.NaN;
        if (!double.IsNaN(value) || CellText.IsMissing(cell))
            return null;
        if (Column.Kind != CellKind.Number && CellText.Truth(cell) is int truth)
        {
            value = truth;
            return null;
        }

        cell = Column.WithoutSuffix(cell);
        Unit unit = Unit.Split(cell, out ReadOnlySpan<char> number) ?? Unit.None;
        cell = ReferenceEquals(unit, Unit.None) ? cell : number;
        if (_mark == DecimalMark.Unknown && cell.ContainsAny('.', ','))
            _mark = NumberText.TryParse(cell, mark.Mark, out _) ? mark.Mark : DecimalMark.Other(mark.Mark);
        char used = _mark == DecimalMark.Unknown ? mark.Mark : _mark;
        if (!NumberText.TryParse(cell, used, out value) || (mark.DoubtsPoints && IsPlainWithPoint(cell)))
        {
            return NumberText.TryParse(cell, DecimalMark.Other(used), out _)
                ? $"is not a number with the column's decimal mark, '{used}'. Make the cells agree, or set --decimal"
                : cell is ['=', ..] ? "is a formula with no stored result. Open the file in a spreadsheet and save it"
                : NotANumber;
        }

        if (!ReferenceEquals(unit, Unit) && value != 0)
        {
            if (unit.Base != Unit.Base)
            {
                return Unit == Unit.None
                    ? "is not a number"
                    : $"does not convert to the {(IsOfFit ? "fit" : "column")}'s {Unit.Name}";
            }

            value = value * unit.Size / Unit.Size;
            OtherUnit ??= unit == Unit.None ? null : unit;
        }

        HasPercents |= cell.Contains('%');
        if (double.IsInfinity(value) && (SkipsInfinities || (IsLogRatio && value < 0)))
            (value, Infinities) = (double.NaN, Infinities + 1);
        return double.IsInfinity(value) ? "is infinite. Leave the cell empty to skip it" : null;
    }

    // Thousands and millions are only ways to write a bare number.
    private static Unit? UnitOf(Column column)
    {
        List<Unit> units = [];
        int filled = 0;
        for (int i = 0; i < column.Sample.Length; i += 1 + (column.Sample.Length / 64))
        {
            filled += CellText.IsMissing(column.Sample[i]) || column.Sample[i] == "0" ? 0 : 1;
            if (Unit.Split(column.Sample[i], out _) is { Base.Length: > 0 } unit)
                units.Add(unit);
        }

        return 2 * units.Count > filled
            ? units.CountBy(unit => unit).MaxBy(counted => counted.Value).Key
            : null;
    }

    private static bool IsPlainWithPoint(ReadOnlySpan<char> cell) =>
        cell.Contains('.') && !double.IsNaN(NumberText.ParsePlain(cell, '.'));

    private string? AddUnusual(ReadOnlySpan<char> cell)
    {
        string? problem = Parse(cell, out double value);
        _values.Add(problem is null && value != Missing ? value : double.NaN);
        BadCells += problem is null ? 0 : 1;
        return IsOptional ? null : problem;
    }
}
