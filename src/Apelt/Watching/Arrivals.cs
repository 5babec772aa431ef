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

    /// <summary>The last row's values as they came, from which differences are taken.</summary>
    public double[] LastValues { get; set; } = [];

    public Pauses Pauses { get; } = new();

    /// <summary>The fields of those rows whose times advance.</summary>
    public double[][] InOrder(double[][] rows)
    {
        double[] times = rows[Tail.Times];
        int count = 0;
        for (int i = 0; i < times.Length; i++)
        {
            if (!Advances(times[i]))
                continue;
            for (int f = 0; f < rows.Length && count < i; f++)
                rows[f].AsSpan(rows[f] is [] ? ..0 : count..(count + 1)).Fill(rows[f].ElementAtOrDefault(i));
            count++;
        }

        return count == times.Length ? rows : Array.ConvertAll(rows, field => field is [] ? field : field[..count]);
    }

    /// <summary>Transforms the values of some rows, and makes those missing that the model cannot take.</summary>
    public void Check(double[][] rows, long first, Plan plan)
    {
        // The row before goes along, for a difference to start from.
        double[] Led(int field, double lead) => rows[field] is [] ? [] : [lead, .. rows[field]];
        double[] weights = Led(Tail.Weights, 1), trials = Led(Tail.Trials, double.NaN);
        double[][] values = new double[plan.Columns][];
        for (int c = 0; c < values.Length; c++)
            values[c] = Led(Tail.Values + c, c < LastValues.Length ? LastValues[c] : double.NaN);
        var series = new Series(values.Select(column => (ReadOnlyMemory<double>)column))
        {
            Weights = weights,
            Trials = trials,
        };
        while (true)
        {
            try
            {
                var points = plan.Read(series);
                for (int c = 0; c < values.Length; c++)
                {
                    var own = points.Holes is null ? points : points.Column(c);
                    rows[Tail.Values + c] =
                        own.ByRow(own.Columns[points.Holes is null ? c : 0].Span, series.Length)[1..];
                }

                (rows[Tail.Weights], rows[Tail.Trials]) =
                    (weights is [] ? [] : weights[1..], trials is [] ? [] : trials[1..]);
                LastValues = LastValues.Length == values.Length ? LastValues : new double[values.Length];
                for (int c = 0; c < values.Length; c++)
                    LastValues[c] = values[c][^1];
                return;
            }
            catch (SeriesException e) when (e.Row is int row)
            {
                Refuse(first + row - 1, e.Reason);
                foreach (double[] field in e.Column is int c ? [values[c]] : (double[][])[.. values, weights, trials])
                    field.AsSpan(field is [] ? ..0 : row..(row + 1)).Fill(double.NaN);
            }
        }
    }

    public void Refuse(long row, string reason) => (Bad, LastProblem) = (Bad + 1, $"row {row}: {reason}");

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
            Pauses.Add(double.IsFinite(LastTime) ? time - LastTime : 0);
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
