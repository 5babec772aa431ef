using Apelt.Exploring;
using Apelt.Models;
using Apelt.Options;
using Apelt.Outliers;
using Apelt.Search;

namespace Apelt.Learning;

/// <summary>A problem whose estimates have settled, and its optimum.</summary>
/// <param name="Problem">The objective, with its final penalties.</param>
/// <param name="Solved">Its optimum.</param>
/// <param name="Dependence">The factor by which dependence raised the penalty.</param>
/// <param name="Tails">The further factor for heavy tails.</param>
internal sealed record Estimate(Problem Problem, Solved Solved, double Dependence = 1, double Tails = 1)
{
    /// <summary>The certified gap, after a global search for the baseline.</summary>
    public double? Gap { get; init; }

    public double Factor => Dependence * Tails;
}

/// <summary>
/// Alternates a solve with estimates from its residuals. Starting from the noise between neighbours, episodes are found
/// first and so never count as noise; dependent noise shows in the residuals all the same, and raises the penalty.
/// </summary>
internal static class Estimator
{
    private const int MaxRounds = 12;

    // After these the penalty may only rise and the baseline jump only to a third of the points, so that the rounds
    // cannot go in circles.
    private const int FreeRounds = 3;

    // Estimates have settled when they would move the penalty by less than this share.
    private const double Tolerance = 0.02;

    public static Estimate Run(Plan plan, Likelihood likelihood, Work work)
    {
        var rules = Calibration.Penalised(plan, likelihood.Data);
        var problem = new Problem(plan, likelihood, rules, work);
        var estimate = new Estimate(problem, problem.Solve(FirstEstimates.Of(plan, likelihood)));
        bool refitsBaseline =
            plan.Baseline == Baseline.Auto || plan.Baseline == Baseline.Local || plan.Baseline == Baseline.Profile;
        bool refitsNoise = plan.Sigma == Sigma.Auto || plan.AllowForDependence || plan.AllowForTails;
        if (!refitsNoise && plan.Baseline != Baseline.Auto)
            return estimate;

        Tails? tails = null;

        // Spikes a little past the outliers' size remain where the noise is rough. Counts meet that size on another
        // scale, so theirs reach further.
        double largest = plan.OutlierThreshold
            ?? ((plan.Info.FixesSigma ? 1.5 : 3) * Suspects.RareSize(plan.Info, likelihood.Data));
        for (int round = 1; round < MaxRounds; round++)
        {
            var common = CommonLevel.Pieces(
                estimate.Problem,
                estimate.Solved,
                round <= FreeRounds ? 0 : likelihood.Data.Count / 3
            );
            var state = refitsBaseline ? problem.Refit(estimate.Solved.State, common) : estimate.Solved.State;
            (state, double dependence) = NoiseEstimate.Refit(estimate, state, common);

            // Counts and waits have the tail that their model expects, unless they also vary more than it says.
            bool hasTails =
                plan.AllowForTails && plan.Info.FreeVariances == 0 && (plan.Info.FixesSigma || dependence > 1);
            tails = hasTails ? tails ?? new(likelihood, rules.MinEpisode, rules.InnerPenalty, largest) : null;
            double factor = Math.Max(dependence, tails?.Factor(problem, state, rules.InnerPenalty) ?? 1);
            if (round > FreeRounds && factor < estimate.Factor)
                (dependence, factor) = (estimate.Dependence, estimate.Factor);
            var next = problem with { Rules = Raised(rules, dependence, factor) };
            if (round > 1 && HasSettled(estimate, next, state))
                break;
            estimate = new(next, next.Solve(state), dependence, factor / dependence);
        }

        return estimate;
    }

    /// <summary>Keeps the estimates, and solves for another plan or other points.</summary>
    public static Estimate Transfer(Estimate estimate, Plan plan, Likelihood likelihood)
    {
        var problem = estimate.Problem with { Plan = plan, Likelihood = likelihood };
        if (plan != estimate.Problem.Plan)
        {
            estimate = plan.Penalty.Alpha is null ? estimate with { Dependence = 1, Tails = 1 } : estimate;
            problem = problem with
            {
                Rules = Raised(Calibration.Penalised(plan, likelihood.Data), estimate.Dependence, estimate.Factor),
            };
        }

        return problem == estimate.Problem
            ? estimate
            : estimate with
            {
                Problem = problem,
                Solved = problem.Solve(estimate.Solved.State),
            };
    }

    /// <summary>Finishes with the descent or the global search, where the plan asks for one.</summary>
    public static Estimate WithBaseline(Estimate estimate)
    {
        var (problem, plan) = (estimate.Problem, estimate.Problem.Plan);
        if (plan.Baseline != Baseline.Local && plan.Baseline != Baseline.Profile)
            return estimate;

        var state = estimate.Solved.State with { Baseline = FirstEstimates.Plugin(problem.Likelihood, exact: true) };
        var start = state.Baseline.AsSpan().SequenceEqual(estimate.Solved.State.Baseline)
            ? estimate.Solved
            : problem.Solve(state);
        if (plan.Baseline == Baseline.Local)
            return estimate with { Solved = LocalBaseline.Descend(problem, start) };
        var (best, gap) = GlobalBaseline.Find(
            problem,
            start,
            (plan.Options.MaxSolves ?? GlobalBaseline.DefaultBudget) - 1
        );
        return estimate with { Solved = best, Gap = gap };
    }

    /// <summary>
    /// Dependence is least certain for the longest segments, so those at an edge lose their discount. With adjacent
    /// episodes it stays, since normal points would otherwise slip between them for nothing.
    /// </summary>
    private static Rules Raised(Rules rules, double dependence, double factor) =>
        dependence == 1 || rules.Adjacent
            ? rules.Scaled(factor)
            : rules with
            {
                NormalPenalty = 0,
                EpisodePenalty = rules.InnerPenalty * factor,
            };

    private static bool HasSettled(Estimate current, Problem next, NormalState state)
    {
        var old = current.Solved.State;
        double raise = next.Rules.InnerPenalty / current.Problem.Rules.InnerPenalty;
        double[] spreads = current
            .Problem.Fit(current.Solved.Solution.Pieces.MaxBy(piece => piece.Length), old)
            .Spreads;
        for (int c = 0; c < state.Baseline.Length; c++)
        {
            double noise = state.Sigma.Length == 0 ? 1 : state.Sigma[c] / old.Sigma[c],
                move = (state.Baseline[c] - old.Baseline[c]) / spreads[c];
            if (
                Math.Abs((noise * noise * (raise is > 0 and < Infinity ? raise : 1)) - 1) > Tolerance
                || move * move * next.Likelihood.Data.Count > Tolerance * Math.Max(1, next.Rules.InnerPenalty)
            )
            {
                return false;
            }
        }

        return true;
    }
}
