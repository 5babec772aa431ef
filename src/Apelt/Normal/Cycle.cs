namespace Apelt.Normal;

/// <summary>The phases of one period, in time or in rows.</summary>
/// <param name="Period">One period.</param>
/// <param name="Phases">The number of its knots.</param>
/// <param name="Origin">A time, or row, in the middle of the first phase. Months and years need none.</param>
internal sealed record Cycle(Period Period, int Phases, double Origin = 0) : Axis
{
    // A pattern of more phases than a week has five-minute steps would be mostly noise.
    public const int MostPhases = 2016;

    private const int LongestMonth = 31, LongestYear = 366;
    private const double Year = 365.2425 * Clock.Day;

    public SummerTime SummerTime { get; init; }

    /// <summary>Whether a month's days are counted back from its last.</summary>
    public bool FromEnd { get; init; }

    /// <summary>
    /// Whether a point lies between two phases. Otherwise it takes the nearest, in spite of any jitter.
    /// </summary>
    public bool Interpolates { get; init; }

    public override int Knots => Phases;

    public override bool IsCyclic => true;

    /// <summary>The cycle with a phase for each step, or with as many as it may have.</summary>
    public static Cycle Of(Period period, Clock clock, int most = MostPhases)
    {
        double steps = Steps(period, clock), whole = Math.Clamp(Math.Round(steps), 1, most);
        bool byDate = clock.Step < 2 * Clock.Day;
        if (period.Months == 1)
            return new(period, byDate ? LongestMonth : 1);
        if (period.Months is not null && byDate && most >= LongestYear)
            return new(period, LongestYear);
        if (period.Months is not null)
            return new(period, (int)whole) { Interpolates = steps > 13 };
        double origin = period.Duration is null || !double.IsFinite(clock.Step) ? 0 : clock.Time(0) % clock.Step;

        // Where the period is no whole number of steps, points fall between them too.
        return Math.Abs(steps - whole) < 1e-6
            ? new(period, (int)whole, origin)
            : new(period, (int)Math.Min(2 * whole, most), origin) { Interpolates = true };
    }

    /// <summary>The usual number of steps in a period.</summary>
    public static double Steps(Period period, Clock clock) =>
        period.Length ?? ((period.Duration?.TotalSeconds ?? (period.Months!.Value * Year / 12)) / clock.Step);

    /// <summary>How many periods the points span.</summary>
    public static double Count(Period period, Clock clock) =>
        (period.Length is null && clock.IsOneGroup ? clock.Span : clock.Count) / Math.Max(1, Steps(period, clock));

    /// <summary>A number less the whole multiples of a size below it.</summary>
    [MethodImpl(Inline)]
    public static double Wrapped(double place, int size) =>
        place - (size * Math.Floor(place / size)) is var rest && rest >= 0 && rest < size ? rest : 0;

    [MethodImpl(Hot)]
    public override void Locate(Clock clock, int first, Span<double> places)
    {
        bool inRows = Period.Length is not null, byDate = Period.Months is not null && !Interpolates;
        double rate = Phases / (Period.Length ?? Period.Duration?.TotalSeconds ?? Year);
        if (!inRows)
            clock.CopyTimes(first, places);
        for (int i = 0; i < places.Length && inRows; i++)
            places[i] = clock.Row(first + i);
        if (!inRows && SummerTime != SummerTime.None)
            new LocalClock(SummerTime).Localise(places);
        if (byDate)
            PlaceDates(places);
        else
            Place(places, rate);
    }

    [MethodImpl(Hot)]
    private void Place(Span<double> times, double rate)
    {
        var (origin, phases, interpolates) = (Origin, Phases, Interpolates);
        int i = 0;
        for (; i + Width <= times.Length; i += Width)
        {
            Vec place = (Load(times, i) - All(origin)) * All(rate);
            if (AnyBelow(All(1L << 51), Abs(place)))
                break;
            place = interpolates ? place : Round(place);
            Vec rest = place - (All(phases) * Floor(place / All(phases)));
            (rest & AtMost(Vec.Zero, rest) & Below(rest, All(phases))).CopyTo(times, i);
        }

        foreach (ref double time in times[i..])
            time = Wrapped(interpolates ? (time - origin) * rate : Math.Round((time - origin) * rate), phases);
    }

    [MethodImpl(Hot)]
    private void PlaceDates(Span<double> times)
    {
        double midnight = Infinity, phase = 0;
        foreach (ref double time in times)
        {
            if (time < midnight || time >= midnight + Clock.Day)
            {
                midnight = Math.Floor(time / Clock.Day) * Clock.Day;
                phase = Wrapped(OnCalendar(midnight), Phases);
            }

            time = phase;
        }
    }

    private int OnCalendar(double time)
    {
        var (year, month, day) = DateTime.UnixEpoch.AddSeconds(Math.Clamp(time, -6e10, 6e10));
        int lacking = FromEnd ? LongestMonth - DateTime.DaysInMonth(year, month) : 0;
        if (Period.Months == 1)
            return (day + lacking - 1) * Phases / LongestMonth;

        // A date has the same phase in every year, leap or not.
        return Phases <= 12
            ? (month - 1) * Phases / 12
            : (new DateTime(2000, month, day).DayOfYear - 1) * Phases / LongestYear;
    }
}
