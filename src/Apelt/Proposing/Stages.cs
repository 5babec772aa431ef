using Apelt.Data;
using Apelt.Normal;
using Apelt.Options;
using Apelt.Outliers;
using Apelt.Search;

namespace Apelt.Proposing;

/// <summary>The two stages that apply a fit to points. They estimate nothing.</summary>
internal static class Stages
{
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
