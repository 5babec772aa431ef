using System.Runtime.CompilerServices;
using Apelt.Tables.Cells;
using Apelt.Tables.Columns;
using Apelt.Tables.Layout;
using Apelt.Tables.Roles;

namespace Apelt.Tables.Building;

/// <summary>Turns the columns of an axis into positions, and puts the rows in their order.</summary>
internal sealed class Placer(Axis axis, Table table, TableData data, InputOptions options, Remarks remarks)
{
    private (Memory<double> Clocks, Memory<double> Values)? _read;

    /// <summary>The positions in file order, or nothing if they are mere labels.</summary>
    public ReadOnlyMemory<double> Values => Read().Values;

    /// <summary>The file's own zone, if the times were put on its clock.</summary>
    public string? FileZone { get; private set; }

    /// <summary>The offsets of the times, if they are instants and no zone is known.</summary>
    public double[] Offsets { get; private set; } = [];

    /// <summary>Whether the times are on the clock of the user's zone or the file's.</summary>
    public bool HasZone => (options.Zone?.Name ?? FileZone) is not null;

    /// <summary>Returns null if an axis that was only likely turns out not to order the rows.</summary>
    /// <param name="rows">The analysed order, which placing may change.</param>
    /// <param name="ct">Stops the work.</param>
    public Placement? Place(ref RowOrder rows, CancellationToken ct)
    {
        Func<int, string>? text = data.PositionText is not { } cells ? null
            : data.ClockText is { } clockCells ? row => $"{cells[row]} {clockCells[row]}".Trim() : row => cells[row];
        (Memory<double> clocks, Memory<double> values) = Read();
        values = values.IsEmpty ? Ranks(rows) : values;
        if (!FillGaps(values, clocks) || !Order(ref rows, ref values, ct))
            return null;

        bool oneClock = clocks.Equals(values);
        RowOrder order = rows;
        ReadOnlyMemory<double> placed = order.Apply(values), times = oneClock ? placed : order.Apply(clocks);
        if (data.Coordinates is not null && !axis.IsGenomic && NumericTimes.ToSeconds(axis.Column) is { } toSeconds)
            times = Converted(placed, toSeconds);
        var positions = new Positions
        {
            Name = axis.Column.Name,
            Kind = axis.IsGenomic ? PositionKind.Genomic
                : times.Equals(placed) || data.Dates is not null ? PositionKind.Time
                : data.Coordinates is null ? PositionKind.Text : PositionKind.Number,
            Values = placed,
            Ends = order.Apply(data.Ends?.Values ?? default),
            ZeroBased = axis.IsZeroBased,
            BasesPerUnit = axis.Column.Bases(),
            Text = text is null ? null : row => text(order.Source(row)),
        };
        return new(positions, InZone(times, placed));
    }

    /// <summary>Puts times on the clock of the user's zone or the file's. Positions stay as they are.</summary>
    private ReadOnlyMemory<double> InZone(ReadOnlyMemory<double> times, ReadOnlyMemory<double> instants)
    {
        if (data.Offsets.Doubt is { } doubt)
            remarks.Warnings.Add(doubt);
        if (times.IsEmpty || axis.Column.Kind == CellKind.Clock)
            return times;
        var written = data.Clocks is { HasZones: true } ? data.Clocks : data.Dates;
        double[] offsets =
            written is not null ? [.. written.Offsets] : NumericTimes.AreInstants(axis.Column) ? [0] : [];
        Zone? zone = options.Zone ?? OwnZone();
        Offsets = zone is null ? offsets : [];
        if (Offsets is [var first, ..] && options.Learned?.ClockFor(first) is (var clock, { } warning))
        {
            zone = clock;
            remarks.Warnings.Add(warning);
        }

        if (zone is null)
            return times;
        if (offsets is [var offset, ..])
            return zone.Clocks(written is null ? times.Span : instants.Span, offset);
        remarks.Notes.Add($"The times of {axis.Column} name no zone, so they were taken as those of {zone.Name}.");
        return times;
    }

    private Zone? OwnZone()
    {
        if (table.Rest.ZoneOf(axis.Column.Index) is not { } name || name is "UTC" or "Etc/UTC" or "+00:00")
            return null;
        Zone? zone = options.TakesFileZone ? Zone.Named(name) : null;
        if (zone is not null)
            remarks.Notes.Add($"Seasons follow the clock of the file's zone, {FileZone = name}; --zone changes that.");
        else if (options.TakesFileZone)
            remarks.Warnings.Add($"The file's zone {Remarks.Quote(name)} is unknown. Name it with --zone.");
        return zone;
    }

    private (Memory<double> Clocks, Memory<double> Values) Read() =>
        _read ??= data.Dates is not null ? ReadDates() : (default, data.Coordinates?.Values ?? default);

    private (Memory<double> Clocks, Memory<double> Instants) ReadDates()
    {
        (Memory<double> clocks, Memory<double> instants) = data.Dates!.Finish(Describe);
        if (data.Clocks is null)
            return (clocks, instants);
        (Memory<double> timesOfDay, Memory<double> timesInOneZone) = data.Clocks.Finish(Describe);
        return (Sum(clocks.Span, timesOfDay.Span), Sum(instants.Span, timesInOneZone.Span));

        string Describe(int row) =>
            $"{table.Places.Name(row)}, column {data.Dates.Column}: {Remarks.Quote(data.PositionText![row])}";
    }

    private static double[] Sum(ReadOnlySpan<double> dates, ReadOnlySpan<double> clocks)
    {
        double[] sums = dates.ToArray();
        for (int row = 0; row < sums.Length; row++)
            sums[row] += clocks[row];
        return sums;
    }

    private double[] Ranks(RowOrder rows)
    {
        remarks.Notes.Add($"Column {axis.Column} holds neither numbers nor dates, so it does not order the rows.");
        var ranks = new double[rows.Blocks[^1].Rows.End];
        for (int row = 0; row < ranks.Length; row++)
            ranks[rows.Source(row)] = row;
        return ranks;
    }

    private static ReadOnlyMemory<double> Converted(ReadOnlyMemory<double> numbers, Func<double, double> toSeconds)
    {
        if (toSeconds(numbers.Span[0]) == numbers.Span[0])
            return numbers;
        double[] seconds = numbers.ToArray();
        foreach (ref double value in seconds.AsSpan())
            value = toSeconds(value);
        return Array.Exists(seconds, double.IsNaN) ? default : seconds.AsMemory();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CountMissing(ReadOnlySpan<double> values)
    {
        int missing = 0;
        foreach (double value in values)
            missing += double.IsNaN(value) ? 1 : 0;
        return missing;
    }

    /// <summary>
    /// Keeps a row that has no position beside its neighbour, but skips its values, which could lie anywhere.
    /// </summary>
    private bool FillGaps(Memory<double> positions, Memory<double> clocks)
    {
        Span<double> values = positions.Span, ends = data.Ends is null ? default : data.Ends.Values.Span;
        int missing = CountMissing(values);
        if (missing > 0 && !axis.Sorts)
            return false;
        if (missing == values.Length)
            throw new InputException($"column {axis.Column} holds no positions. Choose another with --position.");
        if (missing > 0)
        {
            remarks.Warnings.Add($"Skipped {Text.Count(missing, "row")} with no position in {axis.Column}, "
                + $"the first at {table.Places.Name(values.IndexOf(double.NaN))}.");
            for (int row = 0, known = values.IndexOfAnyExcept(double.NaN); row < values.Length; row++)
            {
                if (!double.IsNaN(values[row]))
                {
                    known = row;
                    continue;
                }

                values[row] = values[known];
                if (!clocks.IsEmpty)
                    clocks.Span[row] = clocks.Span[known];
                foreach (NumberColumn column in data.Values)
                    column.Values.Span[row] = double.NaN;
            }
        }

        for (int row = CountMissing(ends) > 0 ? 0 : ends.Length; row < ends.Length; row++)
            ends[row] = double.IsNaN(ends[row]) ? values[row] + (axis.IsZeroBased ? 1 : 0) : ends[row];
        return true;
    }

    private bool Order(ref RowOrder rows, ref Memory<double> positions, CancellationToken ct)
    {
        var steps = Steps.Of(rows, positions.Span);
        if (steps.Back > 0 && axis.Column.Kind == CellKind.Date && !data.Dates!.HasZones
            && positions.ToArray() is var times && RepeatedHour.Unfold(rows, times) is int repeated)
        {
            remarks.Notes.Add($"The clock of {axis.Column} goes back an hour at {table.Places.Name(repeated)}, as when "
                + "daylight saving ends. The two hours were kept apart.");
            positions = times;
            steps = Steps.Of(rows, times);
        }

        (int back, int repeats, int firstBack) = steps;
        if (back > 0 && !axis.Sorts)
        {
            remarks.Notes.Add($"Kept the file's order, though {axis.Column} steps back at "
                + $"{table.Places.Name(firstBack)}; --position {axis.Column} sorts by it.");
            return false;
        }

        if (back > 0)
        {
            remarks.Notes.Add(back + repeats == positions.Length - rows.Blocks.Count && back > 1
                ? $"The rows ran backwards and were put in order of {axis.Column}. Row numbers refer to that order."
                : $"The rows were put in order of {axis.Column}, which steps back {Text.Count(back, "time")}, "
                    + $"first at {table.Places.Name(firstBack)}. Row numbers refer to the new order.");
            rows = rows.SortedBy(positions.Span, ct);
            repeats = Steps.Of(rows, positions.Span).Repeats;
        }

        // So many repeats are likely to be several series in one, which needs the user.
        bool areMany = 3L * repeats > positions.Length;
        bool isTime = axis.Column.Kind == CellKind.Date || NumericTimes.Fits(axis.Column);
        if (repeats > 0 && options.Every is null && (isTime || (areMany && axis.IsGenomic)))
        {
            (areMany ? remarks.Warnings : remarks.Notes).Add(
                $"Column {axis.Column} repeats a {(isTime ? "time" : "position")} in {Text.Count(repeats, "row")}, "
                + $"kept in the file's order.{(areMany ? " If these are several series, --sample parts them." : "")}");
        }

        return true;
    }
}
