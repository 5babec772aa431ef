using Apelt.Data;

namespace Apelt.Normal;

/// <summary>When each point of a series lies: by its time where there is one, and by its row in its group.</summary>
internal sealed class Clock
{
    public const double Hour = 3600, Day = 24 * Hour;

    // Enough steps to tell the usual one, and enough values to tell one series from another.
    private const int MostSteps = 10_000, MostDigested = 1000;

    private readonly Series _series;
    private readonly Observations _points;

    public Clock(Series series, Observations points)
    {
        (_series, _points) = (series, points);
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
    }

    public int Count => _points.Count;

    /// <summary>A number that is the same for the same values, and almost never for others.</summary>
    public int Digest { get; }

    public bool HasTimes => !_series.Times.IsEmpty;

    public bool IsOneGroup => _points.Borders.Length == 2;

    /// <summary>The usual seconds between two points; infinite without times that advance.</summary>
    public double Step { get; }

    /// <summary>Whether the times can be seconds since 1970, so that they have months and years.</summary>
    public bool HasDates => HasTimes && Math.Abs(Time(0)) < 6e10 && Math.Abs(Time(Count - 1)) < 6e10;

    /// <summary>The error for an option that is a length of time, where the rows have no times.</summary>
    public static ArgumentException Lacking(string option) =>
        new("a duration needs the times of the rows; give a number of rows", option);

    [MethodImpl(Inline)]
    public double Time(int point)
    {
        int row = _points.Row(point);
        double time = _series.Times.Span[row];
        return double.IsFinite(time) ? time : throw new SeriesException("its time is missing", row);
    }

    [MethodImpl(Inline)]
    public int Row(int point)
    {
        int row = _points.Row(point);
        return IsOneGroup ? row : row - _series.GroupStarts[_series.GroupOf(row)];
    }
}
