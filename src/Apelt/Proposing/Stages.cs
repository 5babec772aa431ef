using Apelt.Data;
using Apelt.Models;
using Apelt.Options;

namespace Apelt.Proposing;

/// <summary>The stage that leads from a series to its points. It estimates nothing.</summary>
internal static class Stages
{
    private const int FewestForFactors = 30;

    // From this many columns on, an episode's own covariance can have too many parameters for any to be found.
    private const int ManyCovariances = 10;

    /// <summary>The series' points, if they are enough for the plan.</summary>
    public static Observations Prepare(Series series, Plan plan)
    {
        var (info, columns, learns) = (plan.Info, plan.Columns, plan.Options.Fit is null);
        OptionRules.Require(
            info.TakesTrials != series.Trials.IsEmpty || series.Length == 0,
            nameof(series.Trials),
            $"the {info.Name} model {(info.TakesTrials ? "needs the number of trials" : "has no trials")}");
        var points = plan.Read(learns ? series : WithoutFrozen(series, plan.Thresholds));
        int needed = learns ? Math.Max(Observations.Fewest, plan.Rules.ShortestGroup) : 1;
        string TooFew(int count) => $"too few values: {count} observed, and at least {needed} are needed";
        if (points.Count < needed)
        {
            string advice = learns ? "" : "; for a forecast, put the last known rows before the empty ones";
            throw new SeriesException(TooFew(points.Count) + advice);
        }


        for (int c = 0; learns && c < points.Holes?.Length; c++)
        {
            if (points.Count - points.Holes[c].Length is var own && own < needed)
                throw new SeriesException(TooFew(own), column: c);
        }

        int least = plan.Subsets || columns == 1 || !learns || plan.Sigma?.Values is not null ? 0
            : info.FitsSpread && columns >= ManyCovariances && plan.Penalty.Alpha is not null
                ? 3 * info.EpisodeParameters
            : !info.FitsSpread && Covariance.NeedsFactors(points.Count, columns)
                ? Math.Min(columns + 1, FewestForFactors)
            : columns + 1;
        if (points.Count < least)
        {
            throw new SeriesException(
                $"too few rows: {columns} joint columns need at least {least}, or --subsets with the mean model");
        }

        if (!plan.Subsets && (long)columns * columns > Array.MaxLength)
            throw new SeriesException($"too many columns: the covariance of {columns} does not fit in memory");
        return points;
    }

    /// <summary>
    /// A column that is stuck throughout would make one episode of all rows, so it counts as missing.
    /// </summary>
    private static Series WithoutFrozen(Series series, Thresholds noise)
    {
        bool[] isFrozen =
            [.. noise.Columns.Select((own, c) => own.Yardstick?.StuckRows(series.Columns[c].Span) == series.Length)];
        return !isFrozen.Contains(true) || !isFrozen.Contains(false) ? series : series.With(
            series.Columns.Select(
                (values, c) => isFrozen[c] ? Enumerable.Repeat(double.NaN, series.Length).ToArray() : values),
            series.Depths);
    }
}
