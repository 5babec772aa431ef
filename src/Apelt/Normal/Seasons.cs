using Apelt.Data;
using Apelt.Models;
using Apelt.Options;

namespace Apelt.Normal;

/// <summary>A series with its seasonal pattern taken out.</summary>
/// <param name="Data">The series.</param>
/// <param name="Period">The period that was used.</param>
/// <param name="Patterns">Each column's pattern at each point, with mean zero; none without a period.</param>
internal sealed record Deseasoned(Observations Data, Period Period, double[][] Patterns);

/// <summary>Estimates a seasonal pattern as the typical value at each phase, so that episodes leave it alone.</summary>
internal static class Seasons
{
    // With fewer cycles an episode would become part of the pattern.
    private const int FewestCycles = 3,
        FewestCyclesUnasked = 4;

    // A pattern is clear when half the cycles predict the others this much better than without it.
    private const double ClearRatio = 0.9;

    public static Deseasoned Remove(Observations data, Series series, Plan plan)
    {
        var period = plan.Period.IsAuto ? Choose(data, series, plan) : plan.Period;
        if (period == Period.None)
            return new(data, period, []);

        OptionRules.Require(
            period.Rows is not null || !series.Times.IsEmpty,
            nameof(plan.Period),
            "a duration needs the times of the rows; give a number of rows"
        );
        var calendar = new Calendar(data, series, period);
        if (calendar.Cycles < FewestCycles)
        {
            throw new SeriesException(
                $"a seasonal pattern needs at least {FewestCycles} full periods, and it has {calendar.Cycles}"
            );
        }

        var patterns = Array.ConvertAll(data.Columns, column => calendar.Pattern(calendar.WithinCycles(column.Span)));
        return Apply(data, period, patterns, plan);
    }

    public static Deseasoned Apply(Observations data, Period period, double[][] patterns, Plan plan)
    {
        if (patterns.Length == 0)
            return new(data, period, []);
        if (plan.Info.Seasonality == Seasonality.Exposure)
        {
            // A phase at which nothing was ever counted still needs a rate above zero.
            double mean = Math.Max(1e-9, Moments.Of(data.Columns[0].Span).Mean);
            return new(
                data with
                {
                    Trials = Array.ConvertAll(patterns[0], p => Math.Max(0.02, 1 + (p / mean))),
                },
                period,
                patterns
            );
        }

        var columns = new ReadOnlyMemory<double>[patterns.Length];
        for (int c = 0; c < columns.Length; c++)
            columns[c] = Less(data.Columns[c].Span, patterns[c]);
        return new(data with { Columns = columns }, period, patterns);
    }

    private static Period Choose(Observations data, Series series, Plan plan)
    {
        var (best, least) = (Period.None, 1.0);
        foreach (int days in series.Times.IsEmpty || plan.Info.Seasonality is null ? [] : (int[])[1, 7])
        {
            var period = Period.Of(TimeSpan.FromDays(days));
            var calendar = new Calendar(data, series, period);
            if (calendar.Cycles < FewestCyclesUnasked || calendar.Phases < 4)
                continue;

            // A week must also beat the day, which it contains. Each is measured within its own cycles.
            double error = 0;
            foreach (var column in data.Columns)
                error += calendar.HeldOutError(calendar.WithinCycles(column.Span)) / data.Columns.Length;
            if (error < ClearRatio * least)
                (best, least) = (period, error);
        }

        return best;
    }

    [MethodImpl(Hot)]
    private static double[] Less(ReadOnlySpan<double> values, double[] pattern)
    {
        double[] rest = GC.AllocateUninitializedArray<double>(values.Length);
        for (int i = 0; i < rest.Length; i++)
            rest[i] = values[i] - pattern[i];
        return rest;
    }
}
