using Apelt.Data;
using Apelt.Noise;
using Apelt.Options;
using Apelt.Outliers;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.Judging;

/// <summary>
/// Turns adjusted points into a verdict. This one keeps the search's optimum, and the others override where they
/// differ. A decider has no state: what was learned for it is the plan's <see cref="Plan.Noise"/>.
/// </summary>
internal class Decider
{
    /// <summary>The share of the points that episodes may cover before the baseline is in doubt.</summary>
    public virtual double MostCovered => 0.5;

    /// <summary>The plan's limits with its penalties, for noise that is all that the model assumes.</summary>
    public virtual Rules Penalised(Plan plan, Observations points) => Calibration.Penalised(plan, points);

    /// <summary>The factor on those penalties under which candidates are proposed.</summary>
    public virtual double SearchFactor(Plan plan) => plan.Noise.Search;

    /// <summary>The factor by which the noise widens an episode's intervals.</summary>
    public virtual double Widening(Proposal proposal, Piece episode) =>
        proposal.Problem.Plan.Noise.FactorAt(episode.Length);

    /// <summary>The noise model that was just learned, with what else this decider needs of the series.</summary>
    /// <param name="plan">The plan, with that model.</param>
    /// <param name="rules">Its penalties.</param>
    /// <param name="last">The last solve of the learning.</param>
    /// <param name="tails">The greatest factor for the noise's tails.</param>
    public virtual INoiseModel Completed(Plan plan, Rules rules, Proposal? last, double tails) => plan.Noise;

    /// <summary>The plan for rows that follow a fit's own, which the fit describes a little less well.</summary>
    public virtual Plan ForLaterRows(Plan plan, Fit fit, int count) => !plan.IsJudged ? plan : plan with
    {
        BaselinePoints = fit.Asked.Baseline?.Values is null && plan.Info.HasBaseline ? fit.Normal.Extent.Count : null,
    };

    /// <summary>The points without those suspects that no episode needs.</summary>
    public virtual Adjusted SetAside(Adjusted flattened, List<Suspect> suspects, Plan plan, double[]? floors) =>
        flattened.Without(suspects, plan, floors);

    /// <summary>The same with the suspects that a fit's noise shows.</summary>
    public Adjusted WithoutSpikes(Adjusted flattened, Fit fit, Plan plan)
    {
        var suspects = Suspects.Find(flattened.All, fit.SpikeNoise, plan.OutlierThreshold!.Value, plan.IsJudged);
        return SetAside(flattened, suspects, plan, fit.Floors);
    }

    /// <summary>The candidates.</summary>
    /// <param name="adjusted">The points.</param>
    /// <param name="plan">A plan that leaves nothing to estimate.</param>
    /// <param name="work">Where progress and counts go.</param>
    /// <param name="known">A solve that need not be repeated. It is used up.</param>
    public virtual Proposal Propose(Adjusted adjusted, Plan plan, Work work, Proposal? known)
    {
        var proposal = Solve(adjusted, plan, work, known);
        if (plan.Rules.MinEpisode > 2)
            return proposal;

        // Where episodes may be two points long, some pairs of outliers are episodes.
        var rest = Pairs.Without(adjusted.SetAside, proposal.Solved.Solution.Pieces, adjusted.All.Data);
        if (rest.Count == adjusted.SetAside.Count)
            return proposal;
        adjusted = adjusted.Without(rest, plan, adjusted.Searched.Floors);
        return Proposal.Of(
            adjusted, proposal.Problem with { Likelihood = adjusted.Searched }, plan.KnownState, proposal);
    }

    /// <summary>What stands of the candidates, the points that were set aside and the level's shifts.</summary>
    public virtual Verdict Decide(Proposal proposal) => new(proposal.Solved.Solution.Pieces)
    {
        Outliers = Unusual(proposal),
        Shifts = proposal.Adjusted.Curve.Shifts,
        Posterior = proposal.Posterior,
    };

    /// <summary>What is reported: the decision, without what the user finds too small.</summary>
    public virtual Verdict Conclude(Proposal proposal) => proposal.Problem.Plan.Options.MinShiftShare is double share
        ? LeastShare.Of(Decide(proposal), proposal, share)
        : Decide(proposal);

    /// <summary>Whether a candidate at the edge of a stream's points would also stand between normal ones.</summary>
    public virtual bool StandsInside(Proposal proposal, Piece episode) => Judge.Of(proposal).StandsInside(episode);

    /// <summary>The points that were set aside and are no ordinary spikes.</summary>
    protected static List<Suspect> Unusual(Proposal proposal) => proposal.Adjusted.SetAside.FindAll(
        suspect => suspect.Height > proposal.Problem.Plan.Noise.OrdinarySpike(suspect.Column));

    /// <summary>The exact optimum of the points as they are.</summary>
    protected Proposal Solve(Adjusted adjusted, Plan plan, Work work, Proposal? known)
    {
        var rules = Penalised(plan, adjusted.Searched.Data).Scaled(SearchFactor(plan));
        return Proposal.Of(adjusted, new(plan, adjusted.Searched, rules, work), plan.KnownState, known);
    }
}
