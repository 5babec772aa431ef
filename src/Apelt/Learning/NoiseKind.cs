using Apelt.Noise;
using Apelt.Normal;
using Apelt.Proposing;

namespace Apelt.Learning;

/// <summary>In which ways the noise clearly is not what the model assumes. Once seen, a fault stays.</summary>
/// <param name="Memories">For each column, how its sums vary, or null where no column is dependent.</param>
/// <param name="IsHeavy">Whether its tails are heavy.</param>
internal readonly record struct NoiseKind(Dependence[]? Memories, bool IsHeavy)
{
    public bool IsDependent => Memories is not null;

    public bool IsClean => !IsDependent && !IsHeavy;

    /// <summary>The same with what some residuals show.</summary>
    public NoiseKind With(double[][] residuals, Proposal proposal)
    {
        var (plan, likelihood, drifts) = (proposal.Problem.Plan, proposal.Problem.Likelihood, proposal.Adjusted.Curve.Drifts);
        var memories = Memories;
        if (plan.AllowForDependence)
        {
            double means = proposal.Solved.Solution.Pieces.Count / (double)likelihood.Data.Count;
            var seen = Array.ConvertAll(residuals, column => Dependence.Of(column, means, plan.Info, plan.LongestBlock));

            // Many faint episodes look like slow noise in the residuals, but not in the series itself.
            if (Memories is null && seen is [{ Factor: > 1, IsSlow: true }] && Wander.IsStepped(likelihood.Values[0].Span))
                seen = [new(1, 1, Dependence.LongestTested)];

            // A level that is followed leaves slow errors behind, which no test of a few neighbours shows.
            if (drifts)
                seen = Array.ConvertAll(seen, memory => memory with { Longest = int.MaxValue });
            memories = Memories is not null ? [.. Memories.Zip(seen, Dependence.Worse)]
                : drifts || Array.Exists(seen, memory => memory.Factor > 1) ? seen
                : null;
        }

        // Counts and waits have the tail that their model expects, unless they also vary more than it says.
        bool hasTails = plan.AllowForTails && !plan.Info.TakesPValues
            && (memories is not null || (plan.Info.IsGaussian && (IsHeavy || Array.Exists(residuals, NoiseByLength.HasHeavyTails))));
        return new(memories, hasTails);
    }
}
