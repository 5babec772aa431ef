using Apelt.Data;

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

    public static NormalModel Learn(Observations points, Clock clock, Period period, Drift drift, bool isRate)
    {
        var periods = period.IsAuto ? Choose(points, clock) : Checked(period, clock);
        var seasons = Array.ConvertAll(points.Columns, column => FirstSeasons(column, periods, clock));
        bool asks = clock.IsOneGroup && (drift.IsAuto || (drift != Drift.None && points.Columns.Length > 1));
        int?[] wanted =
        [
            .. points.Columns.Zip(seasons, (column, own) =>
                asks ? new Level(Deseasoned(column, own, clock).Span, null).ChooseWindow() : 0),
        ];
        int? window = !drift.IsAuto ? Window(drift, clock) : clock.IsOneGroup ? wanted.Min() : null;

        // One column that drifts must not make the level of the others follow their episodes.
        var shapes = points.Columns.Select((column, c) =>
        {
            int? span = wanted[c] < clock.Count || window is null ? window : Math.Max(window.Value, clock.Count);
            return Shape(column, points.Borders, clock, seasons[c], span, isRate) with { Window = span };
        });
        return new(periods.Count == 0 && window is null ? [] : [.. shapes], window, Extent.Of(clock));
    }

    /// <summary>The periods that any column has.</summary>
    private static List<Period> Choose(Observations points, Clock clock) =>
        [.. points.Columns.SelectMany(column => SeasonChoice.Of(column, clock)).Distinct().Take(4)
            .OrderBy(p => Cycle.Steps(p, clock))];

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
            NormalCurve.FollowGroups(rest, borders, span, level);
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
        var shape =
            new NormalShape(seasons, Order.Median(levels)) { Multiplies = multiplies, Last = last, NoisePower = power };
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
    private static Season[] FirstSeasons(ReadOnlyMemory<double> values, List<Period> periods, Clock clock)
    {
        var seasons = new Season[periods.Count];
        for (int s = 0; s < seasons.Length; s++)
        {
            seasons[s] = SeasonChoice.Best(periods[s], values, clock).Season;
            values = s + 1 < seasons.Length ? Deseasoned(values, [seasons[s]], clock) : values;
        }

        return seasons;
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
