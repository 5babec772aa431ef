using Apelt.Options;

namespace Apelt.Watching;

/// <summary>Checks rows as they come, and counts those that cannot be used.</summary>
internal sealed class Arrivals
{
    // A time was a slip if it lies this many times as far ahead as the next one does.
    private const double Slip = 1000;

    public long Bad { get; set; }

    public long Late { get; set; }

    public long Repeated { get; set; }

    public string? LastProblem { get; set; }

    public double LastTime { get; set; } = -Infinity;

    /// <summary>The time before the last step, or before a leap that dwarfs all steps since.</summary>
    public double TimeBefore { get; set; } = -Infinity;

    /// <summary>The time after that step or leap.</summary>
    public double TimeAfter { get; set; } = -Infinity;

    /// <summary>The last row's value as it came, from which a difference is taken.</summary>
    public double LastValue { get; set; } = double.NaN;

    /// <summary>A copy of the rows whose times advance.</summary>
    public Tail InOrder(
        long first,
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> times,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> trials)
    {
        Span<int> kept = stackalloc int[values.Length];
        int count = 0;
        for (int i = 0; i < values.Length; i++)
        {
            if (times.IsEmpty || Advances(times[i]))
                kept[count++] = i;
        }

        var rows = new Tail(first, count);
        rows.Set(Field.Value, Pick(values, kept[..count]));
        rows.Set(Field.Time, Pick(times, kept[..count]));
        rows.Set(Field.Weight, Pick(weights, kept[..count]));
        rows.Set(Field.Trials, Pick(trials, kept[..count]));
        return rows;
    }

    /// <summary>Makes the values that the model cannot take missing, and returns all after any transform.</summary>
    public double[] Check(Tail rows, Plan plan)
    {
        // The row before goes along, for a difference to start from.
        double[] values = [LastValue, .. rows[Field.Value].Span];
        double[] Led(Field field, double lead) => rows[field].IsEmpty ? [] : [lead, .. rows[field].Span];
        double[] weights = Led(Field.Weight, 1), trials = Led(Field.Trials, double.NaN);
        while (true)
        {
            try
            {
                var points = plan.Read(new(values) { Weights = weights, Trials = trials });
                values.AsSpan(1).CopyTo(rows[Field.Value].Span);
                weights.AsSpan(Math.Min(1, weights.Length)).CopyTo(rows[Field.Weight].Span);
                trials.AsSpan(Math.Min(1, trials.Length)).CopyTo(rows[Field.Trials].Span);
                LastValue = values[^1];
                return points.ByRow(points.Columns[0].Span, values.Length)[1..];
            }
            catch (SeriesException e) when (e.Row is int row)
            {
                Refuse(rows.First + row - 1, e.Reason);
                foreach (double[] column in (double[][])[values, weights, trials])
                    column.AsSpan(column.Length == 0 ? ..0 : row..(row + 1)).Fill(double.NaN);
            }
        }
    }

    public void Refuse(long row, string reason) => (Bad, LastProblem) = (Bad + 1, $"row {row}: {reason}");

    private static double[] Pick(ReadOnlySpan<double> column, ReadOnlySpan<int> rows)
    {
        double[] picked = column.IsEmpty ? [] : new double[rows.Length];
        for (int i = 0; i < picked.Length; i++)
            picked[i] = column[rows[i]];
        return picked;
    }

    private bool Advances(double time)
    {
        // Times far in the future must not make all later rows late.
        if (time > TimeBefore && Slip * (time - TimeBefore) < TimeAfter - TimeBefore)
        {
            LastTime = TimeAfter = TimeBefore;
            LastProblem = "its times came back from far in the future";
        }

        if (double.IsFinite(time) && time > LastTime)
        {
            if (!double.IsFinite(TimeBefore) || Slip * (time - LastTime) >= TimeAfter - TimeBefore)
                (TimeBefore, TimeAfter) = (LastTime, time);
            LastTime = time;
            return true;
        }

        // Only the third row can show that the first was such a slip.
        if (!double.IsFinite(TimeBefore) && double.IsFinite(time) && time < LastTime)
            TimeBefore = time;

        if (!double.IsFinite(time))
            (Bad, LastProblem) = (Bad + 1, "a row has no time");
        else if (time < LastTime)
            (Late, LastProblem) = (Late + 1, "a row is earlier than the one before");
        else
            (Repeated, LastProblem) = (Repeated + 1, "a row has the time of the one before");
        return false;
    }
}
