using Apelt.Data;
using Apelt.Normal;

namespace Apelt.Legacy;

/// <summary>
/// The seasonal pattern of runs without automatic steps: the mean of the middle half of the values at each phase, with
/// no smoothing and no drift. Such runs promise to keep their results, so this must not change.
/// </summary>
internal sealed class PlainPattern
{
    private const int FewestCycles = 3, FewestCyclesUnasked = 4;

    // A pattern is clear when half the cycles predict the others this much better than without it.
    private const double ClearRatio = 0.9;

    // The sample has at least this many points, and this many for each phase.
    private const int FewestPoints = 1 << 17,
        FewestPerPhase = 64;

    private readonly Observations _data;
    private readonly Series _series;
    private readonly double _stepsPerSecond,
        _origin;
    private readonly int[] _points,
        _cycle,
        _phase;
    private readonly int _stride;

    [MethodImpl(Hot)]
    private PlainPattern(Observations data, Series series, Period period, double step)
    {
        (_data, _series, Phases) = (data, series, period.Rows ?? 0);
        if (period.Duration is { TotalSeconds: var seconds })
        {
            Phases = (int)Math.Clamp(Math.Round(seconds / step), 1, Cycle.MostPhases);
            (_stepsPerSecond, _origin) = (Phases / seconds, series.Times.Span[data.Row(0)]);
        }

        _stride = (int)Math.Max(1, data.Count / Math.Max(FewestPoints, (long)FewestPerPhase * Phases));
        int count = data.Count / _stride, cycle = -1;
        (_points, _cycle, _phase) = (new int[count], new int[count], new int[count]);
        var previous = (Group: -1, Number: 0L);
        for (int k = 0, group = 0; k < count; k++)
        {
            _points[k] = Sample.Place(k, _stride);
            while (data.Borders[group + 1] <= _points[k])
                group++;
            var (number, phase) = Place(_points[k], group);
            cycle += (group, number) == previous ? 0 : 1;
            (_cycle[k], _phase[k], previous) = (cycle, phase, (group, number));
        }

        Cycles = Math.Min(cycle + 1, data.Count / Phases);
    }

    private int Phases { get; }

    /// <summary>How many full cycles' worth of points there are.</summary>
    private int Cycles { get; }

    /// <summary>Whether a period is of a kind that this estimates.</summary>
    public static bool Takes(Period period) =>
        period.Parts.Count() == 1 && period.Months is null && period.Length == period.Rows;

    public static NormalModel Learn(Observations data, Series series, Clock clock, Period period)
    {
        period = period.IsAuto ? Choose(data, series, clock) : period;
        if (period == Period.None)
            return new([], Extent.Of(clock));
        if (period.Rows is null && !clock.HasTimes)
            throw Clock.Lacking(nameof(Period));
        var plain = new PlainPattern(data, series, period, clock.Step);
        if (plain.Cycles < FewestCycles)
        {
            throw new SeriesException(
                $"a seasonal pattern needs at least {FewestCycles} full periods, and it has {plain.Cycles}");
        }

        var cycle = new Cycle(period, plain.Phases, plain._origin);
        NormalShape Shape(ReadOnlyMemory<double> column) =>
            new(
                Level.Flat(Moments.Of(column.Span).Mean),
                [new(cycle) { Values = plain.Typical(plain.WithinCycles(column.Span), -1) }],
                Moments.Of(column.Span).Mean);
        return new(Array.ConvertAll(data.Columns, Shape), Extent.Of(clock)) { Period = period };
    }

    /// <summary>A day or a week, where one is clear. A week must also beat the day, which it contains.</summary>
    private static Period Choose(Observations data, Series series, Clock clock)
    {
        var (best, least) = (Period.None, 1.0);
        foreach (int days in clock.HasTimes ? (int[])[1, 7] : [])
        {
            var period = Period.Of(TimeSpan.FromDays(days));
            var plain = new PlainPattern(data, series, period, clock.Step);
            if (plain.Cycles < FewestCyclesUnasked || plain.Phases < 4)
                continue;
            double error = data.Columns.Average(column => plain.HeldOutError(plain.WithinCycles(column.Span)));
            if (error < ClearRatio * least)
                (best, least) = (period, error);
        }

        return best;
    }

    /// <summary>
    /// The absolute error of predicting odd cycles from even ones and the reverse, over that with no pattern.
    /// </summary>
    [MethodImpl(Hot)]
    private double HeldOutError(double[] sampled)
    {
        double[][] without = [Typical(sampled, leftOut: 0), Typical(sampled, leftOut: 1)];
        double error = 0, plain = 0;
        for (int k = 0; k < sampled.Length; k++)
        {
            (error, plain) =
                (error + Math.Abs(sampled[k] - without[_cycle[k] % 2][_phase[k]]), plain + Math.Abs(sampled[k]));
        }

        return plain > 0 ? error / plain : 1;
    }

    /// <summary>
    /// The sampled values less their cycle's median, so that drifts and long episodes do not blur the pattern.
    /// </summary>
    [MethodImpl(Hot)]
    private double[] WithinCycles(ReadOnlySpan<double> values)
    {
        double[] centred = new double[_points.Length];
        for (int k = 0; k < centred.Length; k++)
            centred[k] = values[_points[k]];
        double overall = Order.Median([.. centred]);
        for (int start = 0, end = 0; start < centred.Length; start = end)
        {
            while (end < centred.Length && _cycle[end] == _cycle[start])
                end++;

            // A part of a cycle, or a cycle of a few points, says more about the pattern or the noise than the level.
            double level =
                end - start >= Math.Max(12, Phases / _stride * 3 / 4)
                    ? Order.Median([.. centred.AsSpan(start..end)])
                    : overall;
            for (int k = start; k < end; k++)
                centred[k] -= level;
        }

        return centred;
    }

    /// <summary>
    /// The mean of the middle half of the values at each phase, centred, leaving out cycles of one parity.
    /// </summary>
    [MethodImpl(Hot)]
    private double[] Typical(double[] sampled, int leftOut)
    {
        var byPhase = new List<double>[Phases];
        for (int k = 0; k < sampled.Length; k++)
        {
            if (_cycle[k] % 2 != leftOut)
                (byPhase[_phase[k]] ??= []).Add(sampled[k]);
        }

        double[] typical = new double[Phases];
        double sum = 0, count = 0;
        for (int phase = 0; phase < Phases; phase++)
        {
            if (byPhase[phase] is { } values)
            {
                (sum, count) = (
                    sum + (values.Count * (typical[phase] = Order.MiddleMean([.. values]))), count + values.Count);
            }
        }

        return Array.ConvertAll(typical, value => value - (sum / count));
    }

    [MethodImpl(Inline)]
    private (long Number, int Phase) Place(int point, int group)
    {
        int row = _data.Row(point);
        if (_stepsPerSecond == 0)
            return Math.DivRem(row - (group == 0 ? 0 : _series.GroupStarts[group]), Phases);

        // Rounding keeps a point with a little jitter in its phase.
        double step = Math.Round((_series.Times.Span[row] - _origin) * _stepsPerSecond),
            number = Math.Floor(step / Phases);
        return double.IsFinite(step)
            ? ((long)number, (int)Math.Clamp(step - (number * Phases), 0, Phases - 1))
            : throw new SeriesException("its time is missing", row);
    }
}
