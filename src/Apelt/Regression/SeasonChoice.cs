using Apelt.Data;
using Apelt.Noise;
using Apelt.Normal;

namespace Apelt.Regression;

/// <summary>Which periods a series has: from the shortest on, each judged on what the others leave.</summary>
internal static class SeasonChoice
{
    /// <summary>With fewer, an episode would become part of the pattern. The last may lack a few points.</summary>
    public const double FewestCycles = 2.9;

    public static readonly Period Day = Period.Of(TimeSpan.FromDays(1)), Week = Period.Of(TimeSpan.FromDays(7));

    public static readonly Period[] OfCalendar = [Day, Week, Period.Month, Period.Year];

    /// <summary>
    /// A period that was picked because it fits, or a month, which few series follow, needs this many times the
    /// evidence.
    /// </summary>
    public const double Picked = 4;

    // It must also explain this share of the variance.
    private const double PickedShare = 0.1;

    /// <param name="values">The values of all points.</param>
    /// <param name="sample">The points to fit.</param>
    public static List<Period> Of(ReadOnlyMemory<double> values, Design sample)
    {
        // On the log scale a pattern keeps its size while the level grows.
        using var scratch = new Scratch();
        var (clock, given) = (sample.Whole, values);
        double[]? room = null;
        if (new Column(values, default).HasLogarithms)
        {
            var (log, logs) = (Column.Logarithm(values.Span), room = scratch.Rent(values.Length));
            sample.Work.ForPoints(
                values.Length, (from, end) => Special.Map(given.Span[from..end], logs.AsSpan(from), log));
            values = logs.AsMemory(0, values.Length);
        }

        List<Period> chosen = [];
        var known = OfCalendar
            .Where(period => double.IsFinite(clock.Step) && (period.Months is null || clock.HasDates))
            .Where(period => Cycle.Steps(period, clock) > 3.5 && Cycle.Of(period, clock).Phases > 1
                && Recurs(period, clock)).ToList();
        List<Period> Suggested(ReadOnlyMemory<double> left) => clock.IsOneGroup && Ablation.Keeps(Rule.OtherPeriods)
            ? PeriodSearch.Suggest(left, clock)
                .Where(one => Recurs(one, clock) && !known.Concat(chosen).Any(other => IsNear(one, other, clock)))
                .ToList()
            : [];

        var first = Suggested(values).Take(1).ToList();
        if (known.Count + first.Count == 0)
            return chosen;
        double[] rest = sample.Of(values).ToArray();
        List<Term> terms = [];
        bool Try(Period period)
        {
            var (season, evidence, share) =
                Trial(Best(period, rest, sample, terms.Select(term => (Cycle)term.Along!)), rest, sample);
            bool isClear = (known.Contains(period) && period != Period.Month) || !Ablation.Keeps(Rule.Picked)
                ? evidence > Smooth.Needed
                : evidence > Picked * Smooth.Needed && share > PickedShare;

            // What a longer period of the calendar explains better is at most a whole fraction of that.
            var better = !isClear || known.Contains(period) ? null : known.Except(chosen).FirstOrDefault(other =>
                Cycle.Steps(other, clock) > Cycle.Steps(period, clock)
                && Trial(Cycle.Of(other, sample.Clock), rest, sample).Share > share + (PickedShare / 2));
            if (better is not null)
            {
                double parts = Math.Round(Cycle.Steps(better, clock) / Cycle.Steps(period, clock));
                return parts > 1 && better.Duration is { } whole
                    && Period.Of(whole / parts) is var part && part != period && Try(part);
            }

            if (!isClear)
                return false;

            // Evenly spaced episodes are taken out too, or a period near a multiple of theirs would seem to fit.
            season.AddTo(rest, -1);
            terms.Add(season.Term);
            if (known.Contains(period) || !IsTrainOfEpisodes(season.Term, clock))
                chosen.Add(period);
            return chosen.Contains(period);
        }

        foreach (var period in known.Concat(first).OrderBy(period => Cycle.Steps(period, clock)))
            Try(period);
        if (chosen.Count > 0 || first.Count > 0)
        {
            var left = (room ?? scratch.Rent(values.Length)).AsMemory(0, values.Length);
            var negated = terms.ConvertAll(term => term with { Values = Array.ConvertAll(term.Values, x => -x) });
            sample.Work.ForPoints(left.Length, (from, end) =>
            {
                values[from..end].CopyTo(left[from..]);
                negated.ForEach(term => term.AddTo(left.Span[from..end], clock, from));
            });
            _ = Suggested(left).Any(Try);
        }

        // The noise may have a daily pattern where the values have none.
        if (known.Contains(Day) && !chosen.Contains(Day))
        {
            double[] steps = [rest[1], .. rest.AsSpan(..^1)];
            Moments.AddTo(steps, rest, -1);
            Special.Map(steps, steps, [MethodImpl(Hot)] (step) => Sqrt(Abs(step)));
            if (Trial(Cycle.Of(Day, sample.Clock), steps, sample).Evidence > Picked * Smooth.Needed)
                chosen.Add(Day);
        }

        return chosen;
    }

    /// <summary>A period's cycle on the clock that fits clearly best. A week follows that of an earlier day.</summary>
    public static Cycle Best(Period period, ReadOnlyMemory<double> values, Design sample, IEnumerable<Cycle> earlier)
    {
        const double Clearly = 0.97;
        var clock = sample.Clock;
        var plain = Cycle.Of(period, clock);
        if (period == Week && earlier.FirstOrDefault(cycle => cycle.Period == Day) is { } day)
            return plain with { SummerTime = day.SummerTime };
        Cycle[] variants = period.Months == 1 ? [plain with { FromEnd = true }]
            : period.Duration?.TotalSeconds % Clock.Day != 0 || clock.Step > Clock.Hour || !clock.HasDates
                || clock.IsLocal ? []
            :
            [
                .. Enum.GetValues<SummerTime>()
                    .Where(rule => new LocalClock(rule).Changes(clock.Time(0), clock.Time(clock.Count - 1)))
                    .Select(rule => plain with { SummerTime = rule }),
            ];
        if (variants is [] || !Ablation.Keeps(Rule.SummerTime))
            return plain;
        var level = CoarseLevel(values.Span, period, clock);
        Span<double> Left(Term term, Scratch memory)
        {
            var left = memory.Copy(values.Span);
            level.AddTo(left, -1);
            sample.Smooth(term).StartFromMedians(left);
            return left;
        }

        double Error(Term term)
        {
            using var memory = new Scratch();
            var sizes = Left(term, memory);
            Special.Map(sizes, sizes, Abs);
            return Order.MeanBetween(sizes, 0, 0.99);
        }

        double[] errors = sample.Map([.. variants, plain], cycle => Error(new(cycle)));
        var (best, error) = variants.Zip(errors).MinBy(one => one.Second);

        // A pattern that changed at some other time also fits a little better if it is moved by an hour.
        using var scratch = new Scratch();
        return error >= Clearly * errors[^1]
            || (SeasonVariants.Change(Left(new(plain), scratch), clock, plain) is { Starts: [var start] }
                && Error(new(plain, new Stretches([double.MinValue, start]))) < Clearly * Clearly * error)
            ? plain
            : best;
    }

    /// <summary>A level that has nothing of a period in it.</summary>
    public static Knots CoarseLevel(ReadOnlySpan<double> values, Period? period, Clock clock) =>
        Knots.OfCycles(
            values, period is null ? values.Length / 8.0 : Math.Max(1, values.Length / Cycle.Count(period, clock)));

    /// <summary>Whether two periods part by less than half a cycle over the series, or are nearly alike.</summary>
    public static bool IsNear(Period period, Period known, Clock clock) =>
        Cycle.Steps(period, clock) / Cycle.Steps(known, clock) is > 0.95 and < 1.05
        || Math.Abs(Cycle.Count(period, clock) - Cycle.Count(known, clock)) < 0.5;

    /// <summary>
    /// Whether the points span enough cycles, and their middle half more than one, where they lie unevenly.
    /// </summary>
    private static bool Recurs(Period period, Clock clock)
    {
        int quarter = clock.Count / 4;
        return Cycle.Count(period, clock) >= FewestCycles && (!clock.IsInTime
            || clock.Time(clock.Count - 1 - quarter) - clock.Time(quarter) > Cycle.Steps(period, clock) * clock.Step);
    }

    /// <summary>
    /// A season about the coarse level, its evidence, and the share of the variance that it explains.
    /// </summary>
    [MethodImpl(Hot)]
    private static (Smooth Season, double Evidence, double Share) Trial(Cycle cycle, double[] values, Design sample)
    {
        using var scratch = new Scratch();
        Span<double> left = scratch.Copy(values), weights = scratch.Rent(left.Length).AsSpan(0, left.Length);
        CoarseLevel(values, cycle.Period, sample.Clock).AddTo(left, -1);
        var plain = scratch.Copy(left);
        var (season, noise, isOut) = (sample.Smooth(new(cycle)), new StepNoise([1]), new bool[left.Length]);
        season.StartFromMedians(left);
        double least = 1e-6 * Steps.Scale(Sample.Strided(values, Sample.Few));
        for (int round = 0; round < 3; round++)
        {
            using var memory = new Scratch();
            Array.Clear(isOut);
            Masks.MarkRough(left, isOut);
            Masks.Shares(isOut, weights);
            var calm = Masks.Outside(left, isOut, Infinity, memory);
            double unit = Math.Max(Sample.Size(calm, 0.9), least), precision = 1 / (unit * unit);
            for (int i = 0; i < left.Length; i += Width)
                Put(weights, i, Min(All(precision) * Some(weights, i), All(1) / (Some(left, i) * Some(left, i))));
            for (int i = 0; i < calm.Length; i += Width)
                Put(calm, i, Clamp(Some(calm, i) / All(unit), -2, 2));
            noise = StepNoise.Plain(calm);
            season.Refit(left, weights, noise.At(season.Span), steps: 3);
        }

        Huber.ClipAbout(left, 0, 1e100);
        Huber.ClipAbout(plain, 0, 1e100);
        return (season, season.Evidence(noise), 1 - (Huber.Broad(left) / Huber.Broad(plain)));
    }

    /// <summary>
    /// Whether a pattern is a flat floor with a plateau, as evenly spaced episodes would give. Only the calendar, a
    /// short period, or a brief spike in many cycles makes that a season.
    /// </summary>
    private static bool IsTrainOfEpisodes(Term season, Clock clock)
    {
        var period = ((Cycle)season.Along!).Period;
        double steps = Cycle.Steps(period, clock), near = (season.Values.Max() - season.Values.Min()) / 6;
        double floor = season.Values.Max(height => season.Values.Count(other => Math.Abs(other - height) < near))
            / (double)season.Values.Length;
        return Ablation.Keeps(Rule.Plateaus) && floor >= 0.48 && steps > 60
            && (Cycle.Count(period, clock) < 8 || (1 - floor) * steps >= 4.5);
    }
}
