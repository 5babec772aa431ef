using Apelt.Models;
using Apelt.Proposing;

namespace Apelt.Exploring;

/// <summary>The baselines that minimise the objective.</summary>
internal static class Baselines
{
    /// <summary>
    /// The optimum after the descent or the global search, where the plan asks for one, and its certified gap.
    /// </summary>
    public static (Solved Best, double? Gap)? Find(Problem problem, NormalState state)
    {
        var plan = problem.Plan;
        if (plan.Baseline != Baseline.Local && plan.Baseline != Baseline.Profile)
            return null;

        var start = problem.Solve(state with { Baseline = FirstEstimates.Plugin(problem.Likelihood, exact: true) });
        return plan.Baseline == Baseline.Local
            ? (LocalBaseline.Descend(problem, start), default(double?))
            : GlobalBaseline.Find(problem, start, (plan.Options.MaxSolves ?? GlobalBaseline.DefaultBudget) - 1);
    }
}
