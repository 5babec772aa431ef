using Apelt.Data;
using Apelt.Search;

namespace Apelt.Normal;

/// <summary>
/// Learns the seasons and the drift. What it chooses can be named in options, and the patterns then come out the same,
/// since they depend on nothing but the values and those choices.
/// </summary>
internal static class NormalLearner
{
    // Seasons multiply where that leaves clearly less error than adding them does.
    private const double ClearlyLess = 0.95;

    // The logarithm of the level must grow this much, by half, to show how the noise grows with it.
    private const double LeastGrowth = 0.4;

    private const int MostPeriods = 4;

    /// <param name="points">The points.</param>
    /// <param name="clock">When they lie.</param>
    /// <param name="period">The seasons, or the way to find them.</param>
    /// <param name="drift">The same for the level.</param>
    /// <param name="isRate">Whether the values are counts.</param>
    /// <param name="areApart">
    /// Whether episodes choose their columns. Each then takes only the seasons that it shows itself, and keeps its
    /// <see cref="NormalShape.Range"/>.
    /// </param>
    /// <param name="work">The threads.</param>
    public static NormalModel Learn(
        Observations points, Clock clock, Period period, Drift drift, bool isRate, bool areApart, Work work)
    {
        int[] columns = [.. Enumerable.Range(0, points.Columns.Length)];
        T[] Each<T>(Func<ReadOnlyMemory<double>, int, T> learn) =>
            work.Map(columns, (long)points.Count * columns.Length, (int c) =>
            {
                work.ThrowIfCancelled();
                return learn(points.Columns[c], c);
            });

        var periods = period.IsAuto
            ? Choose([.. Each((column, _) => SeasonChoice.Of(column, clock)).SelectMany(own => own)], clock, areApart)
            : Checked(period, clock);
        var seasons = Each((column, _) => FirstSeasons(column, periods, clock, onlyClear: areApart));
        bool asks = clock.IsOneGroup && (drift.IsAuto || (drift != Drift.None && points.Columns.Length > 1));
        int?[] wanted = Each((column, c) =>
            asks ? new Level(Deseasoned(column, seasons[c], clock).Span, null).ChooseWindow() : 0);
        int? window = !drift.IsAuto ? Window(drift, clock) : clock.IsOneGroup ? wanted.Min() : null;
        if (periods.Count == 0 && window is null)
            return new([], null, Extent.Of(clock));

        // One column that drifts must not make the level of the others follow their episodes.
        var shapes = Each((column, c) =>
        {
            int? span = wanted[c] < clock.Count || window is null ? window : Math.Max(window.Value, clock.Count);
            var shape = Shape(column, points.Borders, clock, seasons[c], span, isRate);
            Season Of(Period part) => Array.Find(shape.Seasons, own => own.Cycle.Period == part) ?? Flat(part, clock);
            return areApart
                ? shape with { Window = span, Seasons = [.. periods.Select(Of)] }
                : shape with { Window = span, Range = null };
        });
        return new(shapes, window, Extent.Of(clock));
    }

    /// <summary>A few of the periods that the columns have: the first, or else those that most of them have.</summary>
    private static List<Period> Choose(List<Period> found, Clock clock, bool byVote)
    {
        List<Period> chosen = byVote ? [] : [.. found.Distinct().Take(MostPeriods)];
        while (byVote && found.Count > 0 && chosen.Count < MostPeriods)
        {
            var alike = found.Distinct().Select(one => found.FindAll(other => SeasonChoice.IsNear(other, one, clock)))
                .MaxBy(group => group.Count)!;
            chosen.Add(alike.OrderBy(one => Cycle.Steps(one, clock)).ElementAt(alike.Count / 2));
            found.RemoveAll(alike.Contains);
        }

        return [.. chosen.OrderBy(one => Cycle.Steps(one, clock))];
    }

    private static Season Flat(Period period, Clock clock)
    {
        var cycle = Cycle.Of(period, clock);
        return new(cycle, new double[cycle.Phases]);
    }

    private static List<Period> Checked(Period period, Clock clock)
    {
        foreach (var part in period.Parts)
        {
            if (part.Length is null && (!clock.HasTimes || (part.Months is not null && !clock.HasDates)))
                throw Clock.Lacking(nameof(Period));
            if (clock.Count / Math.Max(1, Cycle.Steps(part, clock)) is < SeasonChoice.FewestTurns and var turns)
                throw new SeriesException($"a seasonal pattern needs at least 3 full periods, and it has {(int)turns}");
        }

        return [.. period.Parts.OrderBy(part => Cycle.Steps(part, clock))];
    }

    private static int? Window(Drift drift, Clock clock) =>
        drift.Duration is not { TotalSeconds: var seconds } ? drift.Rows
        : clock.HasTimes ? (int)Math.Clamp(Math.Round(seconds / clock.Step), Level.LeastWindow, int.MaxValue)
        : throw Clock.Lacking(nameof(Drift));

    private static NormalShape Shape(
        ReadOnlyMemory<double> values, int[] borders, Clock clock, Season[] seasons, int? window, bool isRate)
    {
        var (added, error) = Fitted(values, borders, clock, [.. seasons], window, multiplies: false);

        // With no season, or a flat level and one, the two are the same.
        if (seasons.Length < (window is null ? 2 : 1) || !NormalCurve.HasLogarithms(values.Span))
            return added;
        var (multiplied, other) = Fitted(values, borders, clock, seasons, window, multiplies: true);
        return other < (isRate ? 1 : ClearlyLess) * error ? multiplied : added;
    }

    /// <summary>
    /// The seasons refitted about the level, and the typical error that they leave, in the values' units.
    /// </summary>
    private static (NormalShape Shape, double Error) Fitted(
        ReadOnlyMemory<double> values, int[] borders, Clock clock, Season[] seasons, int? window, bool multiplies)
    {
        var scaled = multiplies ? NormalCurve.Logarithms(values.Span) : values;
        if (multiplies)
            seasons = FirstSeasons(scaled, [.. seasons.Select(season => season.Cycle.Period)], clock);
        double[] rest = Deseasoned(scaled, seasons, clock).ToArray(), level = new double[rest.Length];
        if (window is int span)
            Level.FollowGroups(rest, borders, span, level);
        else
            Array.Fill(level, Order.MeanBetween(Sample.Strided(rest), 0.02, 0.98));
        for (int s = 0; s < seasons.Length; s++)
        {
            seasons[s].AddTo(rest, clock);
            seasons[s] = new Folding(seasons[s].Cycle, clock, isFinal: true).Estimate(rest, new(level, 1)).Season;
            seasons[s].AddTo(rest, clock, -1);
        }

        // Errors are compared in the values' own units.
        double Plain(double x) => multiplies ? Special.Exp(x) : x;
        double[] levels = Sample.Strided(level), observed = Sample.Strided(values.Span);
        var fits = Sample.Strided(scaled.Span).Zip(Sample.Strided(rest), levels)
            .Select(point => Plain(point.First - point.Second + point.Third));
        double[] errors = [.. observed.Zip(fits, (x, fit) => x - fit)];
        var last = (level[^1],
            window < level.Length ? Smoother.UsualSlope(Knots.OfMeans(level, 8).Values) * 8 / level.Length : 0);
        double power = NoisePower(Array.ConvertAll(levels, Plain), [.. errors]);
        double? range = window < level.Length ? levels.Max() - levels.Min() : null;
        var shape = new NormalShape(seasons, Order.Median(levels))
        {
            Multiplies = multiplies,
            Last = last,
            NoisePower = power,
            Range = range,
        };
        return (shape, Math.Sqrt(Huber.Broad(errors)));
    }

    /// <summary>
    /// The power of the level that the noise grows with, from its lowest and highest third; 0 unless clear.
    /// </summary>
    private static double NoisePower(double[] levels, double[] errors)
    {
        Array.Sort(levels, errors);
        int third = levels.Length / 3;
        if (levels[0] <= 0 || third < 10)
            return 0;
        double growth = Special.Ln(levels[^(third / 2)] / levels[third / 2]);
        double low = Huber.Bulk(errors.AsSpan(0, third)), high = Huber.Bulk(errors.AsSpan(^third));
        double noisier = low > 0 && high > 0 ? Special.Ln(high / low) / 2 : 0;
        return growth > LeastGrowth && noisier > 3.5 / Math.Sqrt(third) ? Math.Min(1, noisier / growth) : 0;
    }

    /// <summary>Each season from what the shorter ones leave.</summary>
    private static Season[] FirstSeasons(
        ReadOnlyMemory<double> values, List<Period> periods, Clock clock, bool onlyClear = false)
    {
        List<Season> seasons = [];
        foreach (var (s, period) in periods.Index())
        {
            var (season, gain) = SeasonChoice.Best(period, values, clock);
            if (onlyClear && gain < SeasonChoice.Needed(period, clock, isKnown: true))
                continue;
            seasons.Add(season);
            values = s + 1 < periods.Count ? Deseasoned(values, [season], clock) : values;
        }

        return [.. seasons];
    }

    private static ReadOnlyMemory<double> Deseasoned(ReadOnlyMemory<double> values, Season[] seasons, Clock clock)
    {
        if (seasons.Length == 0)
            return values;
        double[] rest = values.ToArray();
        foreach (var season in seasons)
            season.AddTo(rest, clock, -1);
        return rest;
    }
}
