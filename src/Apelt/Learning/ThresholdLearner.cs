using Apelt.Data;
using Apelt.Judging;
using Apelt.Models;
using Apelt.Noise;
using Apelt.Options;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.Learning;

/// <summary>
/// Measures how far the noise reaches, outside the episodes that stand by that very measure. The first measure is the
/// median, which the episodes hardly touch; each later one leaves out those that passed the one before.
/// </summary>
/// <param name="proposal">The candidates.</param>
/// <param name="calibrated">The penalties for noise that is all that the model assumes.</param>
/// <param name="kind">How this noise differs.</param>
internal sealed class ThresholdLearner(Proposal proposal, Rules calibrated, NoiseKind kind)
{
    private const int Rounds = 3, MostPoints = 1 << 16;

    // One wild value among up to this many points can make them look more variable.
    private const int WildReach = 64;

    private readonly Problem _problem = proposal.Problem;
    private readonly Plan _plan = proposal.Problem.Plan;
    private readonly NormalState _state = proposal.Solved.State;
    private readonly int _count = proposal.Problem.Likelihood.Data.Count;

    /// <summary>The thresholds, and the segments that stand under them.</summary>
    public (Estimate Estimate, List<Piece> Pieces) Learn()
    {
        var (estimate, pieces) = (new Estimate(_state, _plan.Thresholds), proposal.Solved.Solution.Pieces);
        if (_plan.Thresholds != Thresholds.Auto)
            return (estimate, pieces);

        // With no normal state, or one that the signal fills, only what the segments leave shows the noise.
        if (_plan.Options.Classical || _plan.Info.TakesPValues)
        {
            double factor = kind.Memories?.Max(memory => memory.Factor) ?? 1;
            return (new(_state, new(factor, 0, 0, [1]), factor), pieces);
        }

        List<Piece> normal = [.. _problem.Likelihood.Data.Groups.Where(g => g.Length > 0).Select(g => new Piece(g.Start, g.End, false))];
        for (int round = 0; round <= (kind.IsClean ? 0 : Rounds); round++)
        {
            // A segment's own mean and variance are no noise.
            var residuals = kind.IsClean ? [] : Residuals.Standardised(
                _problem, _state, round == 0 && _plan.Info.NormalParameters > 0 ? [.. pieces.Select(p => p with { IsEpisode = false })] : normal, MostPoints);
            estimate = Measured(residuals, bulkOnly: round == 0);
            var (_, spike, jump, factors) = estimate.Thresholds;
            var before = pieces;
            pieces = new Judge(proposal, new(_problem.Rules.InnerPenalty / calibrated.InnerPenalty, spike, jump, factors)).Decide().Pieces;
            var left = pieces.FindAll(piece => !piece.IsEpisode);
            if (round > 0 && pieces.SequenceEqual(before))
                break;
            normal = 4 * Piece.Points(left) >= _count ? left : normal;
        }

        return (estimate, pieces);
    }

    private Estimate Measured(double[][] residuals, bool bulkOnly)
    {
        int lengths = int.Log2(_count) + 2;
        double[] variances = [.. Enumerable.Repeat(1.0, lengths)], factors = [.. variances];
        double search = residuals.Length == 0 || !kind.IsDependent ? 1 : 0;
        foreach (var (c, column) in residuals.Index())
        {
            var memory = kind.Memories?[c];
            int longest = Math.Min(_plan.LongestBlock, memory?.Longest ?? Dependence.LongestTested);
            var noise = NoiseByLength.Of(column, calibrated.InnerPenalty, longest, bulkOnly);
            double[] bulk = Extended(noise.Variances, lengths, longest == int.MaxValue);
            for (int k = 0; k < lengths; k++)
            {
                double tail = kind.IsHeavy ? noise.Tails[Math.Min(k, noise.Tails.Length - 1)] : 1;
                variances[k] = Math.Max(variances[k], memory is null ? 1 : bulk[k]);

                // Sums of independent values are soon Gaussian.
                if (memory is not null || (k < noise.Tails.Length && tail > 1))
                    factors[k] = Math.Max(factors[k], bulk[k] * tail);
                if (_plan.Info.FitsSpread && kind.IsHeavy && 1 << k <= WildReach)
                    factors[k] = Math.Max(factors[k], noise.Variances[0] * noise.Tails[0] * K.Of("wild", 1));
                factors[k] = Math.Max(factors[k], Math.Max(memory?.Squares ?? 1, k == 0 ? 1 : factors[k - 1] / 2));
            }

            search = Math.Max(search, memory is null ? 1 : K.Of("search", 1) * Math.Max(bulk[1], memory.Value.Squares > 1 ? memory.Value.Squares : 0));
        }

        double jump = kind.IsDependent && _plan.TakesJumps ? Jump(residuals[0]) : 0;
        double spike = OrdinarySpikes(factors, residuals.Length == 1 && kind.IsDependent && _plan.Info.HasBaseline ? Jump(residuals[0]) * K.Of("spike", 1.3) / Steps.Scale(residuals[0]) : 0);
        factors = factors[..Math.Max(1, Array.FindLastIndex(factors, factor => factor != factors[^1]) + 2)];
        var thresholds = new Thresholds(search > 1e-3 ? search : 1e-3, spike, jump, factors);
        return new(_state, thresholds, variances.Max(), Math.Max(1, factors.Zip(variances, (all, bulk) => all / bulk).Max()));
    }

    /// <summary>The variances at all lengths. Past those measured, they go on growing as they last did, ever less.</summary>
    private static double[] Extended(double[] measured, int lengths, bool mayGrow)
    {
        double[] all = new double[lengths];
        double growth = mayGrow && measured.Length > 2 && measured[^3] > 0 ? Math.Min(2, Math.Sqrt(measured[^1] / measured[^3])) : 1;
        for (int k = 0; k < lengths; k++)
        {
            all[k] = k < measured.Length ? measured[k] : all[k - 1] * growth;
            growth = k < measured.Length ? growth : Math.Pow(growth, K.Of("grow", 0.5));
        }

        return all;
    }

    /// <summary>
    /// The sharpness that marks an incident: far beyond the usual steps, and not small beside the series' whole range.
    /// </summary>
    private double Jump(double[] residuals)
    {
        if (residuals.Length <= Judge.EdgeSpan)
            return 0;
        double[] steps = new double[residuals.Length - Judge.EdgeSpan];
        for (int i = 0; i < steps.Length; i++)
            steps[i] = Math.Abs(residuals[i + Judge.EdgeSpan] - residuals[i]);
        steps = Sample.Strided(steps);
        double usual = Order.MeanBetween(steps, 0.85, 0.95), rare = Order.MeanBetween(steps, 0.985, 0.995);
        double[] values = Sample.Strided(proposal.Adjusted.Observed.Columns[0].Span);
        double range = (Order.Quantile(values, 0.95) - Order.Quantile(values, 0.05)) / _problem.Fit(new(0, Math.Min(_count, 1000), false), _state).Spreads[0];
        double b = K.Of("jb", 0.2), g = K.Of("jg", 0.25);
        return Math.Max(
            K.Of("jc", 2.7) * Math.Pow(usual, 1 - b - g) * Math.Pow(rare, b) * Math.Pow(range, g),
            Math.Max(K.Of("jrare", 1) * rare, K.Of("jmin", 0.6) * usual * Math.Sqrt(calibrated.InnerPenalty)));
    }

    /// <summary>
    /// The height up to which spikes are ordinary. Where they are many, the factors must also allow for those that chance
    /// puts side by side, which stay in the search.
    /// </summary>
    private double OrdinarySpikes(double[] factors, double least)
    {
        var suspects = proposal.Adjusted.SetAside;
        int many = (int)(K.Of("many", 12) + (_count / K.Of("manyd", 200)));
        if (_plan.OutlierThreshold is not null || !_plan.AllowForTails)
            return 0;
        if (suspects.Count < many)
            return least;

        double height = Order.Quantile([.. suspects.Select(suspect => suspect.Height)], 1 - ((double)many / suspects.Count / 2));
        double inRow = Special.Ln(Plan.DefaultAlpha / _count) / Special.Ln(Math.Min(0.5, (double)many / _count));
        double sum = inRow * height * K.Of("row", 1) * (_state.Sigma.Length == 1 ? Steps.Scale(_problem.Likelihood.Values[0].Span, _problem.Likelihood.Weights.Span) / _state.Sigma[0] : 1);
        for (int k = 0; k < factors.Length; k++)
            factors[k] = Math.Max(factors[k], sum * sum / (1L << k) / calibrated.InnerPenalty);
        return Math.Max(least, K.Of("flood", 1.5) * height);
    }
}
