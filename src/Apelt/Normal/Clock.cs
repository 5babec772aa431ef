using System.Collections.Concurrent;
using Apelt.Data;

namespace Apelt.Normal;

/// <summary>What terms know about each point of a series: its time or row, and its covariates.</summary>
internal sealed record Clock
{
    public const double Hour = 3600, Day = 24 * Hour;

    // Enough steps to tell the usual one, and enough values to tell one series from another.
    private const int MostSteps = 10_000, MostDigested = 1000;

    private readonly Series _series;
    private readonly ReadOnlyMemory<double> _times;
    private readonly double[]? _steady;
    private ConcurrentDictionary<(string, double), double[]>? _covariates;
    private int[]? _rows;

    // The times of points that lie far apart, side by side.
    private double[]? _taken;

    public Clock(Series series, Observations points)
    {
        (_series, _times, _rows, Count) = (series, series.Times, points.Rows, points.Count);
        List<double> steps = [];
        for (int i = 1; !series.Times.IsEmpty && i < points.Count; i += (points.Count / MostSteps) | 1)
        {
            if (series.Times.Span[points.Row(i)] - series.Times.Span[points.Row(i - 1)] is > 0 and var step)
                steps.Add(step);
        }

        static ulong Mix(ulong bits) => (bits ^ (bits >> 32) ^ 1) * 0x9E3779B97F4A7C15;
        ulong digest = 0;
        for (int i = 0; i < points.Count; i += (points.Count / MostDigested) | 1)
            digest = Mix(digest + BitConverter.DoubleToUInt64Bits(points.Columns[0].Span[i]));
        Digest = (int)(digest >> 33);
        Step = steps.Count == 0 ? Infinity : Order.Median([.. steps]);
        IsOneGroup = points.Borders.Length == 2;
        IsInTime = IsOneGroup && steps.Count > 0
            && (AreInOrder(_times.Span) || (_steady = Steadied(_times.Span, Step)) is not null);
    }

    /// <summary>That of one group, whose times are known to be in order and this far apart.</summary>
    public Clock(Series series, Observations points, double step) =>
        (_series, _times, _rows, Count, Step, IsOneGroup) =
            (series, series.Times, points.Rows, points.Count, step, true);

    public int Count { get; private init; }

    /// <summary>A number that is the same for the same values, and almost never for others.</summary>
    public int Digest { get; }

    public bool HasTimes => !_times.IsEmpty;

    /// <summary>Whether the times already have the daylight saving of their place.</summary>
    public bool IsLocal => _series.TimesAreLocal;

    public bool IsOneGroup { get; }

    /// <summary>Whether a point's <see cref="Place"/> is its time.</summary>
    public bool IsInTime { get; init; }

    /// <summary>The usual seconds between two points; infinite without times that advance.</summary>
    public double Step { get; }

    /// <summary>The usual steps that the points span, the absent ones included.</summary>
    public double Span => ((Place(Count - 1) - Place(0)) / (IsInTime ? Step : 1)) + 1;

    /// <summary>Whether the times can be seconds since 1970, so that they have months and years.</summary>
    public bool HasDates => HasTimes && Math.Abs(Time(0)) < 6e10 && Math.Abs(Time(Count - 1)) < 6e10;

    /// <summary>The rows of a fit that came before these.</summary>
    public double Lead { get; init; }

    /// <summary>The seconds by which places lie after times, where those have begun anew since a fit.</summary>
    public double Delay { get; init; }

    /// <summary>Whether the user says that the points are a fit's own, or that they are not.</summary>
    public bool? IsLearned { get; init; }

    /// <summary>Each point's normal value, once that is known.</summary>
    public double[] Expected { get; init; } = [];

    public IReadOnlyList<Covariate> Covariates => _series.Covariates;

    public IReadOnlyList<KnownEvent> Events => _series.Events;

    /// <summary>The points that each stands for, where only some are taken.</summary>
    public int Stride { get; init; } = 1;

    private ConcurrentDictionary<(string, double), double[]> Computed =>
        LazyInitializer.EnsureInitialized(ref _covariates, () => []);

    /// <summary>The error for an option that is a length of time, where the rows have no times.</summary>
    public static ArgumentException Lacking(string option) =>
        new("a duration needs the times of the rows; give a number of rows", option);

    /// <summary>Only some of the points, in order.</summary>
    public Clock Of(int[] points) => OfRows(_rows is null ? points : Array.ConvertAll(points, RowInSeries)) with
    {
        _taken = HasTimes ? Array.ConvertAll(points, point => _times.Span[RowInSeries(point)]) : null,
    };

    /// <summary>Any rows of the series as its points.</summary>
    public Clock OfRows(int[] rows) =>
        this with { Count = rows.Length, _rows = rows, _taken = null, _covariates = null };

    [MethodImpl(Inline)]
    public double Time(int point)
    {
        int row = RowInSeries(point);
        double time = _times.Span[row];
        return double.IsFinite(time) ? time : throw new SeriesException("its time is missing", row);
    }

    /// <summary>The times of the points from one on.</summary>
    [MethodImpl(Hot)]
    public void CopyTimes(int first, Span<double> own)
    {
        var times = _taken ?? _times.Span;
        if (_taken is not null || _rows is not { } rows)
        {
            times.Slice(first, own.Length).CopyTo(own);
        }
        else
        {
            for (int i = 0; i < own.Length; i++)
                own[i] = times[rows[first + i]];
        }

        bool areKnown = double.IsFinite(Moments.MeanOf(own));
        for (int i = 0; i < own.Length && !areKnown; i++)
            own[i] = Time(first + i);
    }

    /// <summary>The same for their places.</summary>
    [MethodImpl(Hot)]
    public void CopyPlaces(int first, Span<double> own)
    {
        bool areTimes = IsInTime && _steady is null;
        if (areTimes)
            CopyTimes(first, own);
        for (int i = 0; i < own.Length && !(areTimes && Delay == 0); i++)
            own[i] = areTimes ? own[i] + Delay : Place(first + i);
    }

    /// <summary>A point's row in its group.</summary>
    [MethodImpl(Inline)]
    public int Row(int point)
    {
        int row = RowInSeries(point);
        return IsOneGroup ? row : row - _series.GroupStarts[_series.GroupOf(row)];
    }

    /// <summary>A number that never falls from point to point: the time if it can be, and else the row.</summary>
    [MethodImpl(Inline)]
    public double Place(int point) =>
        !IsInTime ? RowInSeries(point) + Lead : (_steady?[RowInSeries(point)] ?? Time(point)) + Delay;

    /// <summary>The number of points before a place.</summary>
    public int Before(double place)
    {
        int low = 0;
        for (int high = Count; low < high;)
            (low, high) = (low + high) / 2 is var middle && Place(middle) < place ? (middle + 1, high) : (low, middle);
        return low;
    }

    public Covariate Covariate(string name) => Covariates.First(covariate => covariate.Name == name);

    /// <summary>A covariate at each point, or its mean with weights that fade over some time.</summary>
    public double[] Covariate(string name, double timeConstant) => Computed.GetOrAdd((name, timeConstant), _ =>
    {
        ReadOnlySpan<double> values = Covariate(name).Values.Span, times = _times.Span;
        double[] own = new double[Count];
        double mean = double.NaN, keeps = timeConstant > 0 ? Special.Exp(-Step / timeConstant) : 0;
        for (int row = 0, point = 0; point < Count; row++)
        {
            bool goesOn =
                timeConstant > 0 && !double.IsNaN(mean) && Math.Abs(times[row] - times[row - 1]) < timeConstant;
            mean = !goesOn ? values[row]
                : double.IsNaN(values[row]) ? mean
                : values[row] + (keeps * (mean - values[row]));
            if (row == RowInSeries(point))
                own[point++] = mean;
        }

        return own;
    });

    [MethodImpl(Hot)]
    private static bool AreInOrder(ReadOnlySpan<double> times)
    {
        for (int row = 1; row < times.Length; row++)
        {
            if (times[row] < times[row - 1])
                return false;
        }

        return true;
    }

    /// <summary>
    /// Times that run at half speed through the hour that a local clock repeats. Null if they go back in any other way.
    /// </summary>
    private static double[]? Steadied(ReadOnlySpan<double> times, double step)
    {
        if (!(times[^1] - times[0] > Day) || times.Contains(double.NaN))
            return null;
        double[] steady = times.ToArray();
        for (int row = 1, end = 0; row < times.Length; row++)
        {
            var (start, top) = (times[row], times[row - 1]);
            if (start >= top)
                continue;
            if (top - start > Hour || row < end)
                return null;
            for (int i = row - 1; i >= end && times[i] >= start; i--)
                steady[i] = (start + times[i]) / 2;
            for (end = row; end < times.Length && times[end] <= top; end++)
                steady[end] = (top + step + times[end]) / 2;
        }

        return AreInOrder(steady) ? steady : null;
    }

    [MethodImpl(Inline)]
    private int RowInSeries(int point) => _rows is null ? point : _rows[point];
}
