using Apelt.Exploring;
using Apelt.Models;
using Apelt.Search;

namespace Apelt.Learning;

/// <summary>Sigma and the dependence, from the residuals of a solve.</summary>
internal static class NoiseEstimate
{
    // Enough for sigma to be right within 0.2%.
    private const int MostPoints = 1 << 18;

    // Faint episodes explain no more of the variance than this; more is chance in a short series.
    private const double MostInCommon = 0.05;

    // Residuals this many sigmas out lie in some wild spell, and must not set the noise level of all the rest.
    private const double FarOut = 10;

    /// <param name="estimate">The solve.</param>
    /// <param name="state">The normal state, with its new baseline.</param>
    /// <param name="common">The segments that are in the normal state.</param>
    public static (NormalState State, double Dependence) Refit(Estimate estimate, NormalState state, List<Piece> common)
    {
        var (problem, plan) = (estimate.Problem, estimate.Problem.Plan);
        bool refitsSigma = plan.Sigma == Sigma.Auto,
            sharedByAll = plan.Info.FreeVariances == 0;
        if (!refitsSigma && !plan.AllowForDependence)
            return (state, 1);

        double[][] residuals = Residuals.Standardised(
            problem,
            estimate.Solved.State,
            estimate.Solved.Solution.Pieces,
            MostPoints
        );
        foreach (double[] column in sharedByAll && plan.Info.FixesSigma ? residuals : [])
            Huber.Clip(column, FarOut);
        if (refitsSigma && sharedByAll)
        {
            state = Rescaled(problem.Likelihood, state, residuals);
        }
        else if (refitsSigma && Piece.Points(common) >= 2 * plan.Info.MinEpisode)
        {
            state = Rescaled(
                problem.Likelihood,
                state,
                Residuals.Standardised(
                    problem,
                    state,
                    common.ConvertAll(piece => piece with { IsEpisode = false }),
                    MostPoints
                )
            );
        }

        if (!plan.AllowForDependence)
            return (state, 1);

        double[] first = residuals[0];
        double neighbours = Moments.Dot(first.AsSpan(1), first.AsSpan(..^1)) / Moments.Dot(first, first);
        double harmless = Harmless(estimate);
        double[] factors = Array.ConvertAll(residuals, column => Dependence.Factor(column, plan, harmless));
        double dependence = refitsSigma && sharedByAll ? factors.Min() : factors.Max();

        // Where it can, a column that wanders more than the others gets a larger sigma, and does not blind them.
        for (int c = 0; refitsSigma && sharedByAll && c < factors.Length; c++)
            state.Sigma[c] *= Math.Sqrt(factors[c] / dependence);

        // In independent noise, what neighbours have in common comes from episodes too faint to find.
        if (refitsSigma && sharedByAll && residuals.Length == 1 && dependence == 1 && neighbours > 0)
            state = state with { Sigma = [state.Sigma[0] * Math.Sqrt(1 - Math.Min(neighbours, MostInCommon))] };
        return (state, dependence);
    }

    private static NormalState Rescaled(Likelihood likelihood, NormalState state, double[][] residuals)
    {
        var unit = FirstEstimates.WithCovariance(
            state with
            {
                Sigma = Array.ConvertAll(state.Sigma, _ => 1.0),
            },
            residuals
        );
        for (int c = 0; c < unit.Sigma.Length; c++)
            unit.Sigma[c] = Math.Max(unit.Sigma[c] * state.Sigma[c], likelihood.LeastSpread);
        return unit;
    }

    /// <summary>Half the variance at which the mean of a block of noise could just reach the minimum shift.</summary>
    private static double Harmless(Estimate estimate)
    {
        var (plan, likelihood, rules, _) = estimate.Problem;
        if (plan.MinShift == 0 || plan.Info is not { FreeVariances: 0, Baselines: not null })
            return 0;
        double shift = plan.MinShift / estimate.Problem.Fit(new(0, 1, false), estimate.Solved.State).Spreads[0];
        return shift * shift * likelihood.Overall.Weight / likelihood.Data.Count / (rules.InnerPenalty / estimate.Factor) / 2;
    }
}
