using System.Runtime.CompilerServices;
using Apelt.Cli.Input.Cells;
using Apelt.Cli.Input.Columns;
using Apelt.Cli.Input.Roles;
using Apelt.Cli.Input.Tables;

namespace Apelt.Cli.Input.Building;

/// <summary>Turns the columns of an axis into positions, and puts the rows in their order.</summary>
internal sealed class Placer(Axis axis, Table table, TableData data, RowOrder rows, Remarks remarks)
{
    /// <summary>The analysed order, which placing may change.</summary>
    public RowOrder Rows { get; private set; } = rows;

    /// <summary>Returns null if an axis that was only likely turns out not to order the rows.</summary>
    public Placement? Place(CancellationToken ct)
    {
        Func<int, string>? text = data.PositionText is not { } cells ? null
            : data.ClockText is { } clockCells ? row => $"{cells[row]} {clockCells[row]}".Trim() : row => cells[row];
        (Memory<double> clocks, Memory<double> values) = data.Dates is not null ? ReadDates()
            : (default, data.Coordinates?.Values ?? Ranks());
        if (!FillGaps(values, clocks) || !Order(values, ct))
            return null;

        bool oneClock = clocks.Equals(values);
        RowOrder order = Rows;
        ReadOnlyMemory<double> placed = order.Apply(values), times = oneClock ? placed : order.Apply(clocks);
        if (data.Coordinates is not null && !axis.IsGenomic && NumericTimes.ToSeconds(axis.Column) is { } toSeconds)
            times = Converted(placed, toSeconds);
        var positions = new Positions
        {
            Column = axis.Column.Name,
            Kind = axis.IsGenomic ? PositionKind.Genomic
                : times.Equals(placed) || data.Dates is not null ? PositionKind.Time
                : data.Coordinates is null ? PositionKind.Text : PositionKind.Number,
            Values = placed,
            Ends = order.Apply(data.Ends?.Values ?? default),
            ZeroBased = axis.IsZeroBased,
            Text = text is null ? null : row => text(order.Source(row)),
        };
        return new(positions, times);
    }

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

    private double[] Ranks()
    {
        remarks.Notes.Add($"Column {axis.Column} holds neither numbers nor dates, so it does not order the rows.");
        var ranks = new double[Rows.Blocks[^1].Rows.End];
        for (int row = 0; row < ranks.Length; row++)
            ranks[Rows.Source(row)] = row;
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

    /// <summary>Counts the rows whose position is before, or equal to, that of the row above in their block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Back, int Repeats, int FirstBack) Steps(ReadOnlySpan<double> positions)
    {
        int back = 0, repeats = 0, firstBack = -1;
        foreach (var (_, _, (start, end)) in Rows.Blocks)
        {
            double above = double.NegativeInfinity;
            for (int row = start; row < end; row++)
            {
                double position = positions[Rows.Source(row)];
                if (position < above && back++ == 0)
                    firstBack = Rows.Source(row);
                repeats += position == above ? 1 : 0;
                above = position;
            }
        }

        return (back, repeats, firstBack);
    }

    private bool Order(Memory<double> positions, CancellationToken ct)
    {
        (int back, int repeats, int firstBack) = Steps(positions.Span);
        if (back > 0 && !axis.Sorts)
        {
            remarks.Notes.Add($"Kept the file's order, though {axis.Column} steps back at "
                + $"{table.Places.Name(firstBack)}; --position {axis.Column} sorts by it.");
            return false;
        }

        if (back > 0)
        {
            remarks.Warnings.Add(back + repeats == positions.Length - Rows.Blocks.Count && back > 1
                ? $"The rows ran backwards and were put in order of {axis.Column}. Row numbers refer to that order."
                : $"The rows were put in order of {axis.Column}, which steps back {Text.Count(back, "time")}, "
                    + $"first at {table.Places.Name(firstBack)}. Row numbers refer to the new order.");
            Rows = Rows.SortedBy(positions.Span, ct);
            repeats = Steps(positions.Span).Repeats;
        }

        if (repeats > 0 && (axis.Column.Kind == CellKind.Date || NumericTimes.Fits(axis.Column)))
        {
            string advice = 3L * repeats > positions.Length ? " If these are several series, --sample parts them." : "";
            remarks.Warnings.Add($"Column {axis.Column} repeats a time in {Text.Count(repeats, "row")}, "
                + $"kept in the file's order.{advice}");
        }

        return true;
    }
}
