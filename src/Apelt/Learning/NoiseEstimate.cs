using Apelt.Data;
using Apelt.Models;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.Learning;

/// <summary>Sigma, from the residuals of a solve.</summary>
internal static class NoiseEstimate
{
    // Faint episodes explain no more of the variance than this; more is chance in a short series.
    private const double MostInCommon = 0.05;

    // Residuals this many sigmas out lie in some wild spell, and must not set the noise level of all the rest.
    private const double FarOut = 10;

    // An episode with this many times the usual variance is a wild spell, and no sample of the noise.
    private const double Wild = 6;

    // Where the normal state is constant and only episodes are noisy, sigma stays at this share of their steps.
    private const double Faintest = 1e-3;

    // Columns are compared by how much their means of this many points vary, or of fewer in a short series.
    private const int Block = 32, FewestBlocks = 16;

    /// <summary>Each column's standardised residuals, without those of wild spells.</summary>
    public static double[][] Residuals(Problem problem, Solved solved)
    {
        var (state, pieces) = (solved.State, solved.Solution.Pieces);
        double[][] residuals = Proposing.Residuals.Standardised(problem, state, pieces, Sample.Plenty);
        if (!problem.Plan.Info.SharesSigma)
            return residuals;
        double[] usual = Array.ConvertAll(residuals, column => Huber.Bulk(Sample.Strided(column)));
        bool IsWild(Piece piece)
        {
            for (int c = 0; piece.IsEpisode && c < usual.Length; c++)
            {
                double scatter = problem.Likelihood.MomentsOf(piece.Start, piece.End, c).Scatter;
                if (scatter > Wild * usual[c] * state.Sigma[c] * state.Sigma[c] * (piece.Length + 3))
                    return true;
            }

            return false;
        }

        bool[] isWild = problem.Work.MapSegments(pieces, IsWild);
        List<Piece> calm = isWild.Contains(true) ? [.. pieces.Where((_, k) => !isWild[k])] : pieces;
        if (calm.Count < pieces.Count && 2 * Piece.Points(calm) > Piece.Points(pieces))
            residuals = Proposing.Residuals.Standardised(problem, state, calm, Sample.Plenty);
        foreach (double[] column in residuals)
            Huber.Clip(column, FarOut);
        return residuals;
    }

    /// <param name="problem">The objective.</param>
    /// <param name="state">The normal state, with its new baseline and the sigma of the residuals.</param>
    /// <param name="residuals">The result of <see cref="Residuals"/>.</param>
    /// <param name="common">The segments that are in the normal state.</param>
    /// <param name="kind">What is known of the noise.</param>
    public static NormalState Refit(
        Problem problem, NormalState state, double[][] residuals, List<Piece> common, NoiseKind kind)
    {
        if (problem.Plan.Info.FitsSpread)
            return OfNormal(problem, state, common);
        if (kind.IsDependent && residuals.Length > 1)
            return Levelled(Rescaled(problem.Likelihood, state, residuals), state.Sigma, residuals);
        state = Rescaled(problem.Likelihood, state, residuals);
        if (kind.IsDependent)
            return state;

        // In independent noise, what neighbours have in common comes from episodes too faint to find.
        double[] first = residuals[0];
        double neighbours = Moments.Dot(first.AsSpan(1), first.AsSpan(..^1)) / Moments.Dot(first, first);
        return residuals.Length == 1 && problem.Plan.AllowForDependence && neighbours > 0
            ? state with { Sigma = [state.Sigma[0] * Math.Sqrt(1 - Math.Min(neighbours, MostInCommon))] }
            : state;
    }

    /// <summary>
    /// Sigma where episodes have their own. It comes from all the normal points, since a long episode would gain from
    /// the error of a sample.
    /// </summary>
    public static NormalState OfNormal(Problem problem, NormalState state, List<Piece> common)
    {
        var normal = common.ConvertAll(piece => piece with { IsEpisode = false });
        return Piece.Points(normal) < 2 * problem.Plan.Info.MinEpisode
            ? state
            : Rescaled(problem.Likelihood, state, Proposing.Residuals.Standardised(problem, state, normal));
    }

    /// <summary>
    /// A column that wanders more than others gets a larger sigma, and does not blind them. Wandering is measured
    /// between neighbouring blocks, so that an episode which has not stood yet does not count.
    /// </summary>
    private static NormalState Levelled(NormalState state, double[] units, double[][] residuals)
    {
        int count = residuals[0].Length, blocks = Math.Min(count, Math.Max(FewestBlocks, count / Block));
        double[] slow =
        [
            .. residuals.Select((column, c) => units[c] * Math.Max(
                Steps.Scale(column), Steps.Noise(Knots.OfMeans(column, blocks).Values) * Math.Sqrt(count / blocks))),
        ];
        double least = Math.Max(1, slow.Zip(state.Sigma, (own, sigma) => own / sigma).Min());
        return state with { Sigma = Array.ConvertAll(slow, own => own / least) };
    }

    private static NormalState Rescaled(Likelihood likelihood, NormalState state, double[][] residuals)
    {
        var unit = state with { Sigma = Array.ConvertAll(state.Sigma, _ => 1.0) };
        unit = Covariance.With(unit, residuals);
        for (int c = 0; c < unit.Sigma.Length; c++)
        {
            double least = unit.Sigma[c] < 0.5
                ? Faintest * Steps.Noise(likelihood.Values[c].Span, likelihood.Weights.Span)
                : 0;
            unit.Sigma[c] = Math.Max(unit.Sigma[c] * state.Sigma[c], Math.Max(least, likelihood.LeastSpread));
        }

        return unit;
    }
}
