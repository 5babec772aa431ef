using Apelt.Data;
using Apelt.Normal;
using Apelt.Options;
using Apelt.Outliers;
using Apelt.Search;

namespace Apelt.Proposing;

/// <summary>The stages that lead from a series to its candidates. They estimate nothing.</summary>
internal static class Stages
{
    /// <summary>The series' points, if they are enough for the plan.</summary>
    public static Observations Prepare(Series series, Plan plan)
    {
        var (info, columns, learns) = (plan.Info, plan.Columns, plan.Options.Fit is null);
        OptionRules.Require(
            info.TakesTrials != series.Trials.IsEmpty || series.Length == 0,
            nameof(series.Trials),
            $"the {info.Name} model {(info.TakesTrials ? "needs the number of trials" : "has no trials")}");
        var points = plan.Read(series);
        int needed = learns ? Math.Max(Observations.Fewest, plan.Rules.ShortestGroup) : 1;
        string TooFew(int count) => $"too few values: {count} observed, and at least {needed} are needed";
        if (points.Count < needed)
            throw new SeriesException(TooFew(points.Count));
        for (int c = 0; learns && c < points.Holes?.Length; c++)
        {
            if (points.Count - points.Holes[c].Length is var own && own < needed)
                throw new SeriesException(TooFew(own), column: c);
        }

        if (!plan.Subsets && columns >= points.Count && learns && plan.Sigma?.Values is null)
            throw new SeriesException($"too few rows: {columns} joint columns need at least {columns + 1}");
        if (!plan.Subsets && (long)columns * columns > Array.MaxLength)
            throw new SeriesException($"too many columns: the covariance of {columns} does not fit in memory");
        return points;
    }

    public static Adjusted Adjust(Observations observed, Clock clock, Fit fit, Plan plan) =>
        WithoutSpikes(Adjusted.Of(observed, clock, fit.Normal, plan, fit.Floors), fit, plan);

    public static Adjusted WithoutSpikes(Adjusted flattened, Fit fit, Plan plan)
    {
        var suspects = Suspects.Find(flattened.All, fit.SpikeNoise, plan.OutlierThreshold!.Value, plan.IsJudged);
        return flattened.Without(suspects, plan, fit.Floors);
    }

    /// <param name="adjusted">The points.</param>
    /// <param name="plan">Options that leave nothing to estimate.</param>
    /// <param name="scale">A further factor on the penalties.</param>
    /// <param name="work">Where progress and counts go.</param>
    /// <param name="known">A solve that need not be repeated.</param>
    public static Proposal Propose(Adjusted adjusted, Plan plan, double scale, Work work, Proposal? known)
    {
        var rules = Calibration.Penalised(plan, adjusted.Searched.Data).Scaled(plan.Thresholds.Search * scale);
        var proposal = Proposal.Of(adjusted, new(plan, adjusted.Searched, rules, work), plan.KnownState, known);
        if (rules.MinEpisode > 2 || plan.JudgesSteps || plan.Subsets)
            return proposal;

        // Where episodes may be two points long, some pairs of outliers are episodes.
        var rest = Pairs.Without(adjusted.SetAside, proposal.Solved.Solution.Pieces, adjusted.All.Data);
        if (rest.Count == adjusted.SetAside.Count)
            return proposal;
        adjusted = adjusted.Without(rest, plan, adjusted.Searched.Floors);
        return Proposal.Of(
            adjusted, proposal.Problem with { Likelihood = adjusted.Searched }, plan.KnownState, proposal);
    }
}
