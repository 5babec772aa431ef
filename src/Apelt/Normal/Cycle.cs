namespace Apelt.Normal;

/// <summary>Cuts time, or rows, into turns of one period, and each turn into phases.</summary>
/// <param name="Period">One period.</param>
/// <param name="Phases">The number of phases in a turn.</param>
/// <param name="Origin">A time, or row, in the middle of the first phase. Months and years need none.</param>
internal sealed record Cycle(Period Period, int Phases, double Origin = 0)
{
    // A pattern of more phases than a week has five-minute steps would be mostly noise.
    public const int MostPhases = 2016;

    // Given this many points for each, it may still have as many as a week has minutes.
    private const int PointsPerPhase = 20, FinestPhases = 10_080;

    private const int LongestMonth = 31, LongestYear = 366;

    public SummerTime SummerTime { get; init; }

    /// <summary>Whether a month's days are counted back from its last.</summary>
    public bool FromEnd { get; init; }

    /// <summary>The cycle whose phases are as fine as the points allow.</summary>
    public static Cycle Of(Period period, Clock clock)
    {
        double steps = Steps(period, clock);
        if (period.Months == 1)
            return new(period, clock.Step < 2 * Clock.Day ? LongestMonth : 1);
        if (period.Months is not null)
            return new(period, clock.Step < 2 * Clock.Day ? LongestYear : (int)Math.Max(1, Math.Round(steps)));

        // Where the period is no whole number of steps, points fall between phases, so those are made finer.
        double whole = Math.Max(1, Math.Round(steps));
        double phases = Math.Abs(steps - whole) < 1e-6
            ? whole
            : whole * Math.Clamp((int)(clock.Count / steps / 6), 1, 4);
        double width =
            Math.Ceiling(phases / Math.Max(MostPhases, Math.Min(FinestPhases, clock.Count / PointsPerPhase)));
        for (double wider = width; wider < 2 * width && phases % width != 0; wider++)
            width = phases % wider == 0 ? wider : width;
        phases = Math.Round(phases / width);

        // Phases part halfway between two points, so that a little jitter leaves each in its own.
        var (step, first) = period.Duration is null ? (1, 0) : (clock.Step, clock.Time(0));
        return new(period, (int)phases,
            double.IsFinite(step) ? (first % step) + (Math.Max(0, (steps / phases) - 1) * step / 2) : 0);
    }

    /// <summary>The usual number of points in a turn.</summary>
    public static double Steps(Period period, Clock clock) =>
        period.Length
            ?? ((period.Duration?.TotalSeconds ?? (period.Months!.Value * 30.436875 * Clock.Day)) / clock.Step);

    /// <summary>
    /// Each point's phase, counted on from the origin: its turn times <see cref="Phases"/>, plus its phase.
    /// </summary>
    [MethodImpl(Hot)]
    public void Locate(Clock clock, int first, Span<long> ticks)
    {
        var local = new LocalClock(SummerTime);
        if (Period.Months is not null)
        {
            for (int i = 0; i < ticks.Length; i++)
                ticks[i] = OnCalendar(clock.Time(first + i));
            return;
        }

        bool inRows = Period.Length is not null;
        double rate = Phases / (Period.Length ?? Period.Duration!.Value.TotalSeconds);
        for (int i = 0; i < ticks.Length; i++)
        {
            double place = inRows ? clock.Row(first + i) : local.Local(clock.Time(first + i));
            ticks[i] = (long)Math.Round((place - Origin) * rate);
        }
    }

    [MethodImpl(Inline)]
    public int Phase(long tick) => (int)(tick % Phases) is var phase && phase < 0 ? phase + Phases : phase;

    private long OnCalendar(double time)
    {
        var (year, month, day) = DateTime.UnixEpoch.AddSeconds(Math.Clamp(time, -6e10, 6e10));
        if (Period.Months == 1)
        {
            int place = FromEnd ? day + LongestMonth - DateTime.DaysInMonth(year, month) : day;
            return (((year * 12L) + month) * Phases) + ((place - 1) * Phases / LongestMonth);
        }

        // A date has the same phase in every year, leap or not.
        int phase = Phases <= 12
            ? (month - 1) * Phases / 12
            : (new DateTime(2000, month, day).DayOfYear - 1) * Phases / LongestYear;
        return ((long)year * Phases) + phase;
    }
}
