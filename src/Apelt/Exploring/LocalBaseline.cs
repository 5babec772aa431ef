using Apelt.Proposing;

namespace Apelt.Exploring;

/// <summary>The paper's aPELT_profile: a descent that alternates a solve with a refit on its normal segments.</summary>
internal static class LocalBaseline
{
    // It ends in 2 to 5 steps; this only guards against creeping along a constraint.
    private const int MaxSteps = 100;

    public static Solved Descend(Problem problem, Solved start, int budget = MaxSteps)
    {
        var best = start;
        for (int step = 0; step < Math.Min(budget, MaxSteps); step++)
        {
            var state = problem.Refit(best.State, best.NormalPieces);
            if (state.Baseline.AsSpan().SequenceEqual(best.State.Baseline))
                break;
            var next = problem.Solve(state);
            if (next.Objective >= best.Objective)
                break;
            (bool settled, best) = (next.Solution.Pieces.SequenceEqual(best.Solution.Pieces), next);
            if (settled)
                break;
        }

        return best;
    }
}
