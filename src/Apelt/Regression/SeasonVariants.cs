using Apelt.Data;
using Apelt.Normal;

namespace Apelt.Regression;

/// <summary>The times at which a season may have a second curve, from what its first curve leaves.</summary>
internal static class SeasonVariants
{
    // A second curve is tried if it would explain this share of the squares.
    private const double LeastShare = 0.02, ChangeShare = 0.2;

    // Days mostly begin at midnight, so that wins unless another hour explains this much more.
    private const double Midnight = 1.1;

    // Curves are compared at this many phases, before and after this many places.
    private const int Phases = 12, Places = 32;

    /// <summary>The one or two days of the week that differ most from the others. They may begin at any hour.</summary>
    [MethodImpl(Hot)]
    public static DaysOff? DaysOff(double[] residuals, Clock clock, Cycle day)
    {
        if (Cycle.Count(SeasonChoice.Week, clock) < 1.5)
            return null;
        using var scratch = new Scratch();
        double[] hours = scratch.Rent(residuals.Length);
        var clipped = Clipped(residuals, scratch);
        double[] sums = new double[Normal.DaysOff.HoursOfWeek], counts = new double[sums.Length];
        Normal.DaysOff.Locate(clock, 0, hours.AsSpan(0, clipped.Length), day.SummerTime);
        for (int i = 0; i < clipped.Length; i++)
        {
            int hour = double.ConvertToIntegerNative<int>(hours[i]);
            (sums[hour], counts[hour]) = (sums[hour] + clipped[i], counts[hour] + 1);
        }

        // A class that occurs once would be an episode.
        var (best, most) = (default(DaysOff), LeastShare * Moments.Dot(clipped, clipped));
        double weeks = Cycle.Count(SeasonChoice.Week, clock);
        for (int k = 0; k < 2 * sums.Length; k++)
        {
            var days = new DaysOff(k % sums.Length, k < sums.Length ? 48 : 24, day.SummerTime);
            double gain = 0, inside = 0;
            for (int hour = 0; hour < 24; hour++)
            {
                (double Sum, double Count) off = default, on = default;
                for (int at = hour; at < sums.Length; at += 24)
                {
                    ref var side = ref days.Holds(at) ? ref off : ref on;
                    side = (side.Sum + sums[at], side.Count + counts[at]);
                }

                (gain, inside) = (gain + Between(off, on), inside + off.Count);
            }

            gain *= days.From % 24 == 0 && Ablation.Keeps(Rule.Midnight) ? Midnight : 1;
            if (gain > most && inside * sums.Length * weeks > 1.5 * days.Hours * clock.Count)
                (best, most) = (days, gain);
        }

        return weeks >= SeasonChoice.FewestCycles || (best is not null && Recurs(best, clipped, clock)) ? best : null;
    }

    /// <summary>The time from which on a season has another shape for good.</summary>
    [MethodImpl(Hot)]
    public static Stretches? Change(ReadOnlySpan<double> residuals, Clock clock, Cycle cycle)
    {
        int n = residuals.Length, phases = Math.Min(Phases, cycle.Phases);
        int margin = (int)Math.Ceiling(Places * SeasonChoice.FewestCycles / Cycle.Count(cycle.Period, clock));
        margin = Math.Max(margin, Places / 8);
        if (2 * margin > Places || !clock.IsOneGroup)
            return null;
        using var scratch = new Scratch();
        var clipped = Clipped(residuals, scratch);
        double[] places = scratch.Rent(n);
        cycle.Locate(clock, 0, places.AsSpan(0, n));
        Special.Map(places.AsSpan(0, n), places, [MethodImpl(Hot)] (place) => place * All(phases) / All(cycle.Phases));
        [MethodImpl(Inline)]
        int PhaseOf(int i) => double.ConvertToIntegerNative<int>(places[i]);

        // The sums by phase before each place.
        var before = new (double Sum, double Count)[Places + 1, phases];
        for (int place = 1, i = 0; place <= Places; place++)
        {
            for (int phase = 0; phase < phases; phase++)
                before[place, phase] = before[place - 1, phase];
            for (long end = (long)n * place / Places; i < end; i++)
            {
                ref var cell = ref before[place, PhaseOf(i)];
                cell = (cell.Sum + clipped[i], cell.Count + 1);
            }
        }

        (double Sum, double Count) After(int place, int phase) =>
            (before[Places, phase].Sum - before[place, phase].Sum,
                before[Places, phase].Count - before[place, phase].Count);

        // A change that all phases share is the level's.
        double Gain(int place)
        {
            (double Sum, double Count) early = default, late = default;
            double gain = 0;
            for (int phase = 0; phase < phases; phase++)
            {
                var (one, other) = (before[place, phase], After(place, phase));
                (early, late) =
                    ((early.Sum + one.Sum, early.Count + one.Count), (late.Sum + other.Sum, late.Count + other.Count));
                gain += Between(one, other);
            }

            return gain - Between(early, late);
        }

        int best = Enumerable.Range(margin, Places - (2 * margin) + 1).MaxBy(Gain), start = 0;
        if (!(Gain(best) > ChangeShare * Moments.Dot(clipped, clipped)))
            return null;
        double sum = 0, least = 0;
        for (int i = 0; i < n - 1; i++)
        {
            var (one, other) = (before[best, PhaseOf(i)], After(best, PhaseOf(i)));
            sum += Math.Abs(clipped[i] - (one.Sum / Math.Max(1, one.Count)))
                - Math.Abs(clipped[i] - (other.Sum / Math.Max(1, other.Count)));
            (least, start) = sum < least ? (sum, i + 1) : (least, start);
        }

        return Math.Abs(((double)start * Places / n) - best) < 2 ? new([clock.Place(start)]) : null;
    }

    /// <summary>
    /// Whether some days resemble those a week before. With two weeks, an episode in one would do otherwise.
    /// </summary>
    private static bool Recurs(DaysOff days, ReadOnlySpan<double> residuals, Clock clock)
    {
        double[] places = new double[residuals.Length];
        days.Locate(clock, 0, places);
        double products = 0, squares = 0;
        for (int i = 0, week = (int)Math.Round(Cycle.Steps(SeasonChoice.Week, clock)); i + week < places.Length; i++)
        {
            var (one, other) = double.IsNaN(places[i]) ? (0, 0) : (residuals[i], residuals[i + week]);
            (products, squares) = (products + (one * other), squares + (one * one) + (other * other));
        }

        return products >= squares / 4;
    }

    /// <summary>The sum of squares between the means of two sets.</summary>
    private static double Between((double Sum, double Count) a, (double Sum, double Count) b) => a.Count * b.Count == 0
        ? 0
        : ((a.Sum / a.Count) - (b.Sum / b.Count)) * ((a.Sum / a.Count) - (b.Sum / b.Count)) * a.Count * b.Count
            / (a.Count + b.Count);

    private static Span<double> Clipped(ReadOnlySpan<double> residuals, Scratch scratch)
    {
        var clipped = scratch.Copy(residuals);
        Huber.ClipAbout(clipped, 0, 2 * Sample.Size(residuals, 0.9));
        return clipped;
    }
}
