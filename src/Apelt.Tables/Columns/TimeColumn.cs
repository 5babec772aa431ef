using System.Runtime.CompilerServices;
using Apelt.Tables.Cells;
using Apelt.Tables.Layout;
using Apelt.Tables.Sources;

namespace Apelt.Tables.Columns;

/// <summary>A column of dates or times, as seconds since 1970 on each row's own clock.</summary>
internal sealed class TimeColumn(Column column, bool? dayFirst, Offsets offsets, int capacity) : ColumnReader(column)
{
    private readonly Buffer<double> _clocks = new(capacity);

    // The other reading of each row, until a date such as 31/01 settles the order.
    private readonly List<(int Row, double MonthFirst)> _doubtful = [];
    private readonly List<(int Row, double Offset)> _zones = [];
    private bool? _dayFirst = dayFirst;
    private double _offset = double.NaN;

    /// <summary>Whether a bad cell is NaN and no error, for a column that the user did not ask for.</summary>
    public bool IsOptional { get; init; }

    public bool HasZones => _zones.Count > 0;

    /// <summary>Whether days come first, if a date had to be read one way or the other.</summary>
    public bool? DayFirst { get; private set; }

    /// <summary>The offsets of the clocks that seasons follow.</summary>
    public IEnumerable<double> Offsets => _zones.Select(zone => zone.Offset).Distinct().Take(IsOnePlace ? 3 : 1);

    /// <summary>
    /// Daily patterns follow the clock through daylight saving, but clocks in distant zones share none.
    /// </summary>
    private bool IsOnePlace => !HasZones || _zones.Max(zone => zone.Offset) - _zones.Min(zone => zone.Offset) <= 3600;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override string? Add(ReadOnlySpan<char> cell)
    {
        double clock = TimeText.ParseIso(cell);
        if (double.IsNaN(clock))
            return AddUnusual(cell);
        _clocks.Add(clock);
        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryAddTyped(TypedCells cells, int row)
    {
        (double clock, double offset) = cells.Time(row);
        if (double.IsNaN(clock))
            return false;
        if (offset != _offset && !double.IsNaN(offset))
            ChangeZone(offset);
        _clocks.Add(clock);
        return true;
    }

    private string? AddUnusual(ReadOnlySpan<char> cell)
    {
        if (!TimeText.TryParse(cell, out Moment moment))
        {
            _clocks.Add(double.NaN);
            return IsOptional || CellText.IsMissing(cell) ? null
                : "is not a date or time. Mend it, delete its row, or name another column with --position";
        }

        // A row that names no zone stays in the zone of the row above.
        if (offsets.Of(moment) is var offset && offset != _offset && !double.IsNaN(offset))
            ChangeZone(offset);
        double clock = moment.DayFirst == moment.MonthFirst ? moment.DayFirst : Choose(moment);
        _clocks.Add(clock);
        return IsOptional || !double.IsNaN(clock) ? null : Misfit();
    }

    /// <summary>The times on each row's own clock, and on one clock for all rows, by which they are ordered.</summary>
    /// <exception cref="InputException">No date shows whether days or months come first, and it matters.</exception>
    public (Memory<double> Clocks, Memory<double> Instants) Finish(Func<int, string> describe)
    {
        Memory<double> clocks = _clocks.Memory;
        if (_doubtful.Exists(row => _doubtful.Count < clocks.Length || Gap(row) != Gap(_doubtful[0])))
        {
            throw new InputException($"{describe(_doubtful[0].Row)} may have the day or the month first. "
                + "Say which with --date-order dmy or --date-order mdy.");
        }

        return _zones.Count > 1 ? InOneZone(clocks) : (clocks, clocks);

        // Within one day, either reading gives the same series.
        double Gap((int Row, double MonthFirst) row) => Math.Round(row.MonthFirst - clocks.Span[row.Row]);
    }

    private (Memory<double> Clocks, Memory<double> Instants) InOneZone(Memory<double> clocks)
    {
        double[] instants = clocks.ToArray();
        for (int zone = 1; zone < _zones.Count; zone++)
        {
            int end = zone + 1 < _zones.Count ? _zones[zone + 1].Row : instants.Length;
            foreach (ref double instant in instants.AsSpan(_zones[zone].Row..end))
                instant += _zones[0].Offset - _zones[zone].Offset;
        }

        return (IsOnePlace ? clocks : instants, instants);
    }

    private void ChangeZone(double offset) => _zones.Add((_clocks.Count, _offset = offset));

    private string Misfit() =>
        $"is not a date with the {(_dayFirst == true ? "day" : "month")} first. Mend it, or set --date-order";

    private double Choose(Moment moment)
    {
        if (_dayFirst is null && (double.IsNaN(moment.DayFirst) || double.IsNaN(moment.MonthFirst)))
        {
            _dayFirst = double.IsNaN(moment.MonthFirst);
            foreach ((int row, double monthFirst) in _dayFirst.Value ? [] : _doubtful)
                _clocks.Memory.Span[row] = monthFirst;
            _doubtful.Clear();
        }

        DayFirst = _dayFirst;
        if (_dayFirst is null)
            _doubtful.Add((_clocks.Count, moment.MonthFirst));
        return _dayFirst == false ? moment.MonthFirst : moment.DayFirst;
    }
}
