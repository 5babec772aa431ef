namespace Apelt.Normal;

/// <summary>
/// The commonest rules by which clocks go forward an hour, to try on times whose zone is not known. Fits store them.
/// </summary>
internal enum SummerTime
{
    None,
    Europe,
    NorthAmerica,
    Australia,
    NewZealand,
}

/// <summary>Turns universal times into those of a local clock, up to a constant. Fastest on times in order.</summary>
internal sealed class LocalClock(SummerTime rule)
{
    private double _from = Infinity, _until, _ahead;

    /// <summary>Whether the clock changes between two times.</summary>
    public bool Changes(double first, double last)
    {
        Local(first);
        return last >= _until;
    }

    [MethodImpl(Inline)]
    public double Local(double time)
    {
        if (time < _from || time >= _until)
            Find(time);
        return time + _ahead;
    }

    [MethodImpl(Hot)]
    public void Localise(Span<double> times)
    {
        foreach (ref double time in times)
            time = Local(time);
    }

    /// <summary>The first Sunday from a date on, at an hour of universal time.</summary>
    private static double Sunday(int year, int month, int day, int hour)
    {
        var date = new DateTime(year, month, day);
        return (date.AddDays((7 - (int)date.DayOfWeek) % 7).AddHours(hour) - DateTime.UnixEpoch).TotalSeconds;
    }

    private void Find(double time)
    {
        (_from, _until, _ahead) = (-Infinity, Infinity, 0);
        if (rule == SummerTime.None || Math.Abs(time) > 6e10)
            return;
        int year = DateTime.UnixEpoch.AddSeconds(time).Year;
        for (int y = year - 1; y <= year + 1; y++)
        {
            // North America changes zone by zone, at night; the hour here is that of its middle.
            var (forward, back) = rule switch
            {
                SummerTime.Europe => (Sunday(y, 3, 25, 1), Sunday(y, 10, 25, 1)),
                SummerTime.NorthAmerica => (Sunday(y, 3, 8, 8), Sunday(y, 11, 1, 7)),
                SummerTime.Australia => (Sunday(y, 10, 1, -8), Sunday(y, 4, 1, -8)),
                _ => (Sunday(y, 9, 24, -10), Sunday(y, 4, 1, -10)),
            };
            foreach (double change in (ReadOnlySpan<double>)[forward, back])
            {
                if (change > time)
                    _until = Math.Min(_until, change);
                else if (change > _from)
                    (_from, _ahead) = (change, change == forward ? Clock.Hour : 0);
            }
        }
    }
}
