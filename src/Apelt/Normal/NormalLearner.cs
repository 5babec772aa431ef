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

    public static NormalModel Learn(Observations points, Clock clock, Period period, Drift drift, bool mustBePositive)
    {
        var periods = period.IsAuto ? Choose(points, clock) : Checked(period, clock);
        int? window = drift.IsAuto ? null : Window(drift, clock);
        if (drift.IsAuto && clock.IsOneGroup)
        {
            window = points.Columns.Min(column =>
                new Level(Deseasoned(column, FirstSeasons(column, periods, clock), clock).Span, null).ChooseWindow());
        }

        return new(
            periods.Count == 0 && window is null
                ? []
                : Array.ConvertAll(points.Columns, column => Shape(column, points.Borders, clock, periods, window, mustBePositive)),
            window,
            Extent.Of(clock));
    }

    /// <summary>The periods that any column has.</summary>
    private static List<Period> Choose(Observations points, Clock clock) =>
        [.. points.Columns.SelectMany(column => SeasonChoice.Of(column, clock)).Distinct().Take(4).OrderBy(p => Cycle.Steps(p, clock))];

    private static List<Period> Checked(Period period, Clock clock)
    {
        foreach (var part in period.Parts)
        {
            if (part.Length is null && (!clock.HasTimes || (part.Months is not null && !clock.HasDates)))
                throw new ArgumentException("a duration needs the times of the rows; give a number of rows", "Period");
            if (clock.Count / Math.Max(1, Cycle.Steps(part, clock)) is < SeasonChoice.FewestTurns and var turns)
                throw new SeriesException($"a seasonal pattern needs at least 3 full periods, and it has {(int)turns}");
        }

        return [.. period.Parts.OrderBy(part => Cycle.Steps(part, clock))];
    }

    private static int? Window(Drift drift, Clock clock) =>
        drift.Duration is not { TotalSeconds: var seconds } ? drift.Rows
        : clock.HasTimes ? (int)Math.Clamp(Math.Round(seconds / clock.Step), Level.LeastWindow, int.MaxValue)
        : throw new ArgumentException("a duration needs the times of the rows; give a number of rows", "Drift");

    private static NormalShape Shape(
        ReadOnlyMemory<double> values, int[] borders, Clock clock, List<Period> periods, int? window, bool mustBePositive)
    {
        var (added, error) = Fitted(values, borders, clock, periods, window, multiplies: false);

        // With a flat level and one season, the two are the same.
        if ((window is null && periods.Count < 2) || !NormalCurve.HasLogarithms(values.Span))
            return added;
        var (multiplied, other) = Fitted(values, borders, clock, periods, window, multiplies: true);
        K.Say($"multiplies {other / error:F3}");
        return other < (mustBePositive ? 1 : K.Of("mult", ClearlyLess)) * error ? multiplied : added;
    }

    /// <summary>The seasons refitted about the level, and the typical error that they leave, in the values' units.</summary>
    private static (NormalShape Shape, double Error) Fitted(
        ReadOnlyMemory<double> values, int[] borders, Clock clock, List<Period> periods, int? window, bool multiplies)
    {
        var scaled = multiplies ? NormalCurve.Logarithms(values.Span) : values;
        var seasons = FirstSeasons(scaled, periods, clock);
        double[] rest = Deseasoned(scaled, seasons, clock).ToArray(), level = new double[rest.Length];
        if (window is int span)
            NormalCurve.FollowGroups(rest, borders, span, level);
        else
            Array.Fill(level, Order.MeanBetween(Sample.Strided(rest), 0.02, 0.98));
        for (int s = 0; s < seasons.Length; s++)
        {
            seasons[s].AddTo(rest, clock);
            seasons[s] = new Folding(seasons[s].Cycle, clock).Estimate(rest, new(level, 1)).Season;
            seasons[s].AddTo(rest, clock, -1);
        }

        // The logarithm's error is scaled back by the geometric mean, as in a Box-Cox likelihood.
        double[] levels = Sample.Strided(level), errors = [.. Sample.Strided(rest).Zip(levels, (x, fit) => x - fit)];
        double unit = multiplies ? Special.Exp(Moments.MeanOf(Sample.Strided(scaled.Span))) : 1;
        var last = (level[^1], window < level.Length ? Smoother.UsualSlope(Knots.OfMeans(level, 8).Values) * 8 / level.Length : 0);
        return (new(seasons, Order.Median(levels)) { Multiplies = multiplies, Last = last }, unit * Math.Sqrt(Huber.Broad(errors)));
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
