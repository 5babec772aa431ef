namespace Apelt.Normal;

/// <summary>
/// Which periods a series has: the calendar's first, then any others, each judged on what the rest leave.
/// </summary>
internal static class SeasonChoice
{
    /// <summary>With fewer turns an episode would become part of the pattern. The last may lack a few points.</summary>
    public const double FewestTurns = 2.9;

    private const int MostOthers = 2;

    // A season must remove this share of the error, and these shares over its number of turns.
    private const double LeastGain = 0.01, KnownChance = 0.3, PickedChance = 1.5;

    private static readonly Period[] Calendar =
        [Period.Of(TimeSpan.FromDays(1)), Period.Of(TimeSpan.FromDays(7)), Period.Month, Period.Year];

    public static List<Period> Of(ReadOnlyMemory<double> values, Clock clock)
    {
        List<Period> chosen = [];
        double[]? rest = null;
        bool Try(Period period, bool isKnown)
        {
            double steps = Cycle.Steps(period, clock);
            if (steps < (isKnown ? 3.5 : 2) || clock.Count < FewestTurns * steps)
                return false;
            var (season, gain) = Best(period, rest ?? values, clock);
            if (gain < Needed(period, clock, isKnown)
                || (!isKnown && IsTrainOfEpisodes(season, steps, clock.Count / steps)))
            {
                return false;
            }

            season.AddTo(rest ??= values.ToArray(), clock, -1);
            chosen.Add(period);
            return true;
        }

        // A shorter cycle that divides a day would pass for a daily one, whose pattern has far fewer turns to go by.
        Period? first = clock.IsOneGroup ? PeriodSearch.Suggest(values, clock).FirstOrDefault() : null;
        if (first?.Duration?.TotalSeconds is < Clock.Day / 5 and var seconds && Clock.Day % seconds == 0)
            Try(first, isKnown: false);
        foreach (var period in Calendar)
        {
            if (double.IsFinite(clock.Step) && (period.Months is null || clock.HasDates))
                Try(period, isKnown: true);
        }

        bool IsNew(Period period) => !Calendar.Concat(chosen).Any(known => IsNear(period, known, clock));
        bool looks = clock.IsOneGroup && (first is not null || chosen.Count > 0);
        for (int others = 0; others < MostOthers && looks; others++)
            looks = PeriodSearch.Suggest(rest ?? values, clock).Any(one => IsNew(one) && Try(one, isKnown: false));
        return chosen;
    }

    /// <summary>
    /// A period's season, about a level that moves from turn to turn, and the share of the error that it removes. The
    /// clock is the one that fits clearly best.
    /// </summary>
    public static (Season Season, double Gain) Best(Period period, ReadOnlyMemory<double> values, Clock clock)
    {
        var level = Knots.OfTurns(values.Span, Math.Max(1, Cycle.Steps(period, clock)));
        var best = new Folding(Cycle.Of(period, clock), clock, isFinal: false).Estimate(values.Span, level);
        bool isPromising = best.Error < 0.9 * best.Plain || period.Months == 1;
        foreach (var cycle in isPromising ? Variants(best.Season.Cycle, clock) : [])
        {
            var other = new Folding(cycle, clock, isFinal: false).Estimate(values.Span, level);
            best = other.Error < (best.Season.Cycle.SummerTime == SummerTime.None ? 0.95 : 1) * best.Error
                ? other
                : best;
        }

        return (best.Season, best.Plain > 0 ? 1 - (best.Error / best.Plain) : 0);
    }

    /// <summary>
    /// The share of the error that a season must remove. Few turns agree by chance, and more so where the period was
    /// picked because they do.
    /// </summary>
    public static double Needed(Period period, Clock clock, bool isKnown) => Math.Max(
        (isKnown ? KnownChance : PickedChance) * Cycle.Steps(period, clock) / clock.Count,
        LeastGain + (1 / Math.Sqrt(clock.Count)));

    /// <summary>Whether a period is so like a known one that it can only be mending that one's faults.</summary>
    public static bool IsNear(Period period, Period known, Clock clock) =>
        Cycle.Steps(period, clock) / Cycle.Steps(known, clock) is > 0.95 and < 1.05;

    private static IEnumerable<Cycle> Variants(Cycle cycle, Clock clock) =>
        cycle.Period.Months == 1 ? [cycle with { FromEnd = true }]
        : cycle.Period.Duration?.TotalSeconds % Clock.Day != 0 || clock.Step > Clock.Hour || !clock.HasDates ? []
        : Enum.GetValues<SummerTime>()
            .Where(rule => new LocalClock(rule).Changes(clock.Time(0), clock.Time(clock.Count - 1)))
            .Select(rule => cycle with { SummerTime = rule });

    /// <summary>
    /// Whether a pattern is a flat floor with a plateau, as evenly spaced episodes would give. Only the calendar, a
    /// short period, or a brief spike in many turns makes that a season.
    /// </summary>
    private static bool IsTrainOfEpisodes(Season season, double steps, double turns)
    {
        double[] heights = [.. season.Pattern];
        Array.Sort(heights);
        double near = (heights[^1] - heights[0]) / 6, floor = 0;
        for (int i = 0, low = 0, high = 0; i < heights.Length && near > 0; i++)
        {
            while (heights[i] - heights[low] >= near)
                low++;
            while (high < heights.Length && heights[high] - heights[i] < near)
                high++;
            floor = Math.Max(floor, (high - low) / (double)heights.Length);
        }

        return floor >= 0.48 && steps > 60 && (turns < 8 || (1 - floor) * steps >= 4.5);
    }
}
