using Apelt.Exploring;
using Apelt.Models;
using Apelt.Options;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.Learning;

/// <summary>Estimates that have settled.</summary>
/// <param name="State">The normal state.</param>
/// <param name="Thresholds">How far the noise reaches.</param>
/// <param name="Dependence">The factor that its dependence puts into the thresholds.</param>
/// <param name="Tails">The greatest further factor for its tails.</param>
internal sealed record Estimate(NormalState State, Thresholds Thresholds, double Dependence = 1, double Tails = 1)
{
    /// <summary>The last solve, which is at that state or near it.</summary>
    public Proposal? Last { get; init; }
}

/// <summary>
/// The one loop: propose, judge, and refit on what is left. It starts from the noise between neighbours, so that
/// episodes are found first and never count as noise; dependent noise shows in the residuals all the same.
/// </summary>
internal static class Estimator
{
    private const int MaxRounds = 8;

    // After these the baseline may jump only to a third of the points, so that the rounds cannot go in circles.
    private const int FreeRounds = 3;

    // Estimates have settled when they would move the penalty by less than this share. Candidates that are judged
    // afterwards depend little on it.
    private const double Tolerance = 0.02, ToleranceIfJudged = 0.2;

    // From this many points on, the first guesses are mostly within that tolerance.
    private const int Plenty = 1 << 18;

    /// <param name="plan">The options.</param>
    /// <param name="adjusted">The points.</param>
    /// <param name="work">Where progress and counts go.</param>
    /// <param name="calibrated">The plan's penalties, where many columns share them.</param>
    public static Estimate Run(Plan plan, Adjusted adjusted, Work work, Rules? calibrated = null)
    {
        var (likelihood, state) = (adjusted.Searched, FirstEstimates.Of(plan, adjusted.Searched));
        bool refitsBaseline = plan.Baseline.Values is null && plan.Baseline != Baseline.Plugin;
        if (plan.Baseline != Baseline.Auto && plan.Sigma != Sigma.Auto && plan.Thresholds != Thresholds.Auto)
            return new(state, Thresholds.Clean);

        var problem = new Problem(plan, likelihood, calibrated ?? Calibration.Penalised(plan, likelihood.Data), work);
        var (proposal, search, kind) = (Proposal.Of(adjusted, problem, state), 1.0, NoiseKind.Clean);
        for (int round = 1; ; round++)
        {
            double[][] residuals = NoiseEstimate.Residuals(proposal.Problem, proposal.Solved);
            kind = kind.With(residuals, proposal);
            var (estimate, pieces) = new ThresholdLearner(proposal, problem.Rules, kind).Learn();
            var judged = proposal.Solved with { Solution = proposal.Solved.Solution with { Pieces = pieces } };
            residuals = pieces == proposal.Solved.Solution.Pieces
                ? residuals
                : NoiseEstimate.Residuals(problem, judged);

            int fewest = round <= FreeRounds ? 0 : likelihood.Data.Count / 3;
            var common = CommonLevel.Pieces(proposal.Problem, judged, fewest);

            // Until the columns have been levelled, the roughest decides the verdict, which then says little.
            bool isEarly = round == 1 && kind.Memories is { Length: > 1 };
            state = refitsBaseline && !isEarly ? problem.Refit(judged.State, common) : judged.State;
            state = plan.Sigma == Sigma.Auto ? NoiseEstimate.Refit(problem, state, residuals, common, kind) : state;
            double raise = estimate.Thresholds.Search / search;
            double tolerance = kind.IsClean ? Tolerance : ToleranceIfJudged;
            if (round == MaxRounds || (round > 1 && HasSettled(proposal, state, raise, estimate.Dependence, tolerance)))
                return estimate with { Thresholds = estimate.Thresholds.Under(search), Last = proposal };

            // A first guess from this many clean points that the refit confirms needs no second look at the noise.
            if (round == 1 && likelihood.Data.Count >= Plenty && kind.IsClean
                && HasSettled(proposal, state, raise, estimate.Dependence, tolerance))
            {
                return estimate with { State = state, Thresholds = estimate.Thresholds.Under(search), Last = proposal };
            }

            // The thresholds are in units of the old sigma, and a new one takes their place.
            double shrunk = state.Sigma.Length == 0 ? 1 : judged.State.Sigma[0] / state.Sigma[0];
            search = state.Sigma.Length == 0 || plan.Options.Classical ? estimate.Thresholds.Search
                : kind.IsDependent ? estimate.Thresholds.Search * shrunk * shrunk
                : 1;
            proposal = Proposal.Of(adjusted, problem with { Rules = problem.Rules.Scaled(search) }, state, proposal);
        }
    }

    private static bool HasSettled(
        Proposal current, NormalState state, double raise, double dependence, double tolerance)
    {
        var (old, problem) = (current.Solved.State, current.Problem);
        double[] spreads = problem.UsualSpreads(current.Solved);
        double allowed = tolerance * dependence * Math.Max(1, problem.Rules.InnerPenalty);
        for (int c = 0; c < state.Baseline.Length; c++)
        {
            double noise = state.Sigma.Length == 0 ? 1 : state.Sigma[c] / old.Sigma[c];
            double move = (state.Baseline[c] - old.Baseline[c]) / spreads[c];
            if (Math.Abs((noise * noise) - 1) > tolerance || Math.Abs(raise - 1) > 2 * tolerance
                || move * move * problem.Likelihood.Data.Count > allowed)
            {
                return false;
            }
        }

        return true;
    }
}
