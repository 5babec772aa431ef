using Apelt.Data;

namespace Apelt.Normal;

/// <summary>The cycles and phases of a series under one period. Of a long series, a scattered sample is kept.</summary>
internal sealed class Calendar
{
    // A pattern of more phases than a week has five-minute steps would be mostly noise.
    private const int MostPhases = 2016;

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
    public Calendar(Observations data, Series series, Period period)
    {
        (_data, _series, Phases) = (data, series, period.Rows ?? 0);
        if (period.Duration is { TotalSeconds: var seconds })
        {
            Phases = (int)Math.Clamp(Math.Round(seconds / TypicalStep()), 1, MostPhases);
            (_stepsPerSecond, _origin) = (Phases / seconds, series.Times.Span[data.Row(0)]);
        }

        _stride = (int)Math.Max(1, data.Count / Math.Max(FewestPoints, (long)FewestPerPhase * Phases));
        int count = data.Count / _stride,
            cycle = -1;
        (_points, _cycle, _phase) = (new int[count], new int[count], new int[count]);
        var previous = (Group: -1, Turn: 0L);
        for (int k = 0, group = 0; k < count; k++)
        {
            // A fixed place in each stride would visit only some of the phases.
            _points[k] = (k * _stride) + (int)(((uint)k * 2654435769u * (ulong)_stride) >> 32);
            while (data.Borders[group + 1] <= _points[k])
                group++;
            var (turn, phase) = Place(_points[k], group);
            cycle += (group, turn) == previous ? 0 : 1;
            (_cycle[k], _phase[k], previous) = (cycle, phase, (group, turn));
        }

        Cycles = Math.Min(cycle + 1, data.Count / Phases);
    }

    public int Phases { get; }

    /// <summary>How many full cycles' worth of points there are.</summary>
    public int Cycles { get; }

    /// <summary>
    /// The sampled values less their cycle's median, so that drifts and long episodes do not blur the pattern.
    /// </summary>
    [MethodImpl(Hot)]
    public double[] WithinCycles(ReadOnlySpan<double> values)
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

    /// <summary>The pattern at every point of the series, from values of <see cref="WithinCycles"/>.</summary>
    [MethodImpl(Hot)]
    public double[] Pattern(double[] sampled)
    {
        double[] typical = Typical(sampled, leftOut: -1),
            pattern = GC.AllocateUninitializedArray<double>(_data.Count);
        for (int group = 0; group < _data.Borders.Length - 1; group++)
        {
            for (int point = _data.Borders[group]; point < _data.Borders[group + 1]; point++)
                pattern[point] = typical[Place(point, group).Phase];
        }

        return pattern;
    }

    /// <summary>
    /// The absolute error of predicting the odd cycles from the even and the reverse, over that with no pattern.
    /// </summary>
    [MethodImpl(Hot)]
    public double HeldOutError(double[] sampled)
    {
        double[][] without = [Typical(sampled, leftOut: 0), Typical(sampled, leftOut: 1)];
        double error = 0,
            plain = 0;
        for (int k = 0; k < sampled.Length; k++)
        {
            (error, plain) = (
                error + Math.Abs(sampled[k] - without[_cycle[k] % 2][_phase[k]]),
                plain + Math.Abs(sampled[k])
            );
        }

        return plain > 0 ? error / plain : 1;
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
        double sum = 0,
            count = 0;
        for (int phase = 0; phase < Phases; phase++)
        {
            if (byPhase[phase] is { } values)
            {
                (sum, count) = (
                    sum + (values.Count * (typical[phase] = Order.MiddleMean([.. values]))),
                    count + values.Count
                );
            }
        }

        return Array.ConvertAll(typical, value => value - (sum / count));
    }

    [MethodImpl(Inline)]
    private (long Turn, int Phase) Place(int point, int group)
    {
        int row = _data.Row(point);
        if (_stepsPerSecond == 0)
            return Math.DivRem(row - (group == 0 ? 0 : _series.GroupStarts[group]), Phases);

        // Rounding keeps a point with a little jitter in its phase.
        double step = Math.Round((_series.Times.Span[row] - _origin) * _stepsPerSecond),
            turn = Math.Floor(step / Phases);
        return double.IsFinite(step)
            ? ((long)turn, (int)Math.Clamp(step - (turn * Phases), 0, Phases - 1))
            : throw new SeriesException("its time is missing", row);
    }

    private double TypicalStep()
    {
        var steps = new List<double>();
        for (int i = 1; i < _data.Count; i += (_data.Count / 10_000) | 1)
        {
            if (_series.Times.Span[_data.Row(i)] - _series.Times.Span[_data.Row(i - 1)] is > 0 and var step)
                steps.Add(step);
        }

        return steps.Count == 0 ? Infinity : Order.Median([.. steps]);
    }
}
