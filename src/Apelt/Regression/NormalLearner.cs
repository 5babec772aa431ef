using Apelt.Data;
using Apelt.Normal;
using Apelt.Search;

namespace Apelt.Regression;

/// <summary>
/// Learns each column's normal value. The terms depend on nothing but the values, the periods and the drift, so options
/// that name the chosen periods give the same ones.
/// </summary>
internal static class NormalLearner
{
    // The two scales are compared after the first rounds, and the better one gets the rest.
    private const int FirstRounds = 2, Rounds = 5;

    // The log link understates a burst of high values, so it must gain this much for each point.
    private const double LogPrice = 0.02;

    private const int MostPeriods = 4;

    /// <param name="points">The points.</param>
    /// <param name="clock">When they lie.</param>
    /// <param name="period">The seasons, or the way to find them.</param>
    /// <param name="drift">The same for the level.</param>
    /// <param name="work">The threads.</param>
    public static NormalModel Learn(Observations points, Clock clock, Period period, Drift drift, Work work)
    {
        T[] Each<T>(Func<ReadOnlyMemory<double>, T> learn) =>
            work.Map(points.Columns, (long)points.Count * points.Columns.Length, column =>
            {
                work.ThrowIfCancelled();
                return learn(column);
            });

        var sample = new Design(clock, work);
        var found = period.IsAuto ? Each(column => Periods(column, sample)) : null;
        var chosen = found is null ? Checked(period, clock) : Commonest(found, clock);
        Period[] periods = [.. chosen.OrderBy(one => Cycle.Steps(one, clock))];
        bool isPlain = periods is [] && clock.Covariates.Count + clock.Events.Count == 0;
        var rule = RuleOf(drift, points, clock, periods) with { IsOneOfMany = points.Columns.Length > 1 };
        var shapes = Each(values =>
        {
            if (isPlain && (!rule.MayShift || (!rule.MustBend && Rests(values.Span))))
                return null;
            var alone = isPlain ? LevelChoice.Of(values, points.Weights, clock, rule) : null;
            return alone?.IsFlat == true
                ? null
                : Shape(new(values, points.Weights), sample, periods, rule, sample.Stride == 1 ? alone : null);
        });
        if (isPlain && Array.TrueForAll(shapes, shape => shape?.Level.Term!.Values is null or [_]))
            return new([], Extent.Of(clock));
        return new([.. shapes.Select(shape => shape ?? new(Level.Flat(0), [], 0))], Extent.Of(clock))
        {
            Period = Period.All(periods),
            IsInTime = clock.IsInTime,
        };
    }

    /// <summary>
    /// A covariate can hide a season, or have a rhythm of its own, so periods are looked for in what it leaves. It may
    /// also take up a part of the calendar's, so those of the values count too.
    /// </summary>
    private static List<Period> Periods(ReadOnlyMemory<double> values, Design sample)
    {
        var clock = sample.Whole;
        if (clock.Covariates.Count == 0)
            return SeasonChoice.Of(values, sample);
        double[] left = values.ToArray();
        foreach (var term in clock.Covariates.SelectMany(covariate => CovariateAxis.Terms(covariate, clock, null)))
            new Smooth(term, new(term, clock)).StartFromMedians(left);
        var both = sample.Map([left, values], own => SeasonChoice.Of(own, sample));
        return [.. both[0].Union(both[1].Intersect(SeasonChoice.OfCalendar))];
    }

    private static NormalShape Shape(Column column, Design sample, Period[] periods, LevelRule rule, LevelChoice? alone)
    {
        var some = new Column(sample.Of(column.Values), sample.Of(column.Weights));
        List<Cycle> cycles = [];
        foreach (var period in periods)
            cycles.Add(SeasonChoice.Best(period, some.Values, sample, cycles));

        rule = rule with
        {
            Window = Math.Max(Level.LeastWindow, rule.Window / sample.Stride),
            Starts = Array.ConvertAll(rule.Starts, start => start / sample.Stride),
        };
        Backfit After(Backfit fit, int rounds)
        {
            for (int round = 0; round < rounds; round++)
            {
                sample.Work.ThrowIfCancelled();
                fit.Round();
            }

            return fit;
        }

        bool mayMultiply = some.HasLogarithms && !rule.IsOneOfMany && Ablation.Keeps(Rule.LogLink);
        var fits = sample.Map(mayMultiply ? [false, true] : [false], (bool multiplies) =>
        {
            var fit = After(new(some, sample, [.. cycles], rule, multiplies, alone), FirstRounds);
            return (Fit: fit, Cost: mayMultiply ? fit.Cost : 0);
        });
        double price = Ablation.Keeps(Rule.LogPrice) ? LogPrice * sample.Clock.Count : 0;
        var best = fits[^1].Cost < fits[0].Cost - price ? fits[^1].Fit : fits[0].Fit;
        var shape = After(best, Rounds - FirstRounds).Shape();
        Term Widened(Term term) => term with { Span = term.Span * sample.Stride };
        return shape with
        {
            Level = shape.Level with
            {
                Term = Widened(shape.Level.Term!),
                Window = shape.Level.Window is int window
                    ? Math.Max(Level.LeastWindow, Math.Min(window, sample.Whole.Count - 1))
                    : null,
            },
            Terms = Array.ConvertAll(shape.Terms, Widened),
        };
    }

    /// <summary>Whether the middle half of the values is one number, which is then their normal value.</summary>
    private static bool Rests(ReadOnlySpan<double> values) =>
        Ablation.Keeps(Rule.Resting) && Sample.Strided(values) is var some
            && Order.Quantile(some, 0.25) == Order.Quantile(some, 0.75);

    /// <summary>A few of the periods that most columns have.</summary>
    private static List<Period> Commonest(List<Period>[] columns, Clock clock)
    {
        List<Period> found = [.. columns.SelectMany(own => own)], chosen = [];
        while (found.Count > 0 && chosen.Count < MostPeriods)
        {
            var alike = found.Distinct().Select(one => found.FindAll(other => SeasonChoice.IsNear(other, one, clock)))
                .MaxBy(group => group.Count)!;
            chosen.Add(alike.OrderBy(one => Cycle.Steps(one, clock)).ElementAt(alike.Count / 2));
            found.RemoveAll(alike.Contains);
        }

        return chosen;
    }

    private static List<Period> Checked(Period period, Clock clock)
    {
        foreach (var part in period.Parts)
        {
            if (part.Length is null && (!clock.HasTimes || (part.Months is not null && !clock.HasDates)))
                throw Clock.Lacking(nameof(Period));
            if (Cycle.Count(part, clock) is < SeasonChoice.FewestCycles and var count)
                throw new SeriesException($"a seasonal pattern needs at least 3 full periods, and it has {(int)count}");
        }

        return [.. period.Parts];
    }

    private static LevelRule RuleOf(Drift drift, Observations points, Clock clock, Period[] periods)
    {
        if (drift == Drift.None || (drift.IsAuto && !clock.IsOneGroup))
            return new(int.MaxValue, MayShift: false, MustBend: false);
        if (drift.IsAuto)
        {
            double longest = periods is [.., var last] ? clock.Count / Cycle.Count(last, clock) : 0;
            return new((int)Math.Max(Level.FinestWindow(clock.Count), longest), MayShift: true, MustBend: false);
        }

        int window = drift.Duration is not { TotalSeconds: var seconds } ? drift.Rows!.Value
            : clock.HasTimes ? (int)Math.Clamp(Math.Round(seconds / clock.Step), Level.LeastWindow, int.MaxValue)
            : throw Clock.Lacking(nameof(Drift));
        return new(window, MayShift: true, MustBend: true)
        {
            Starts = [.. points.Borders.Where(at => at > 0 && at < clock.Count)],
        };
    }
}
