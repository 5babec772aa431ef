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

    // The noise is measured without this many episodes, and more while they cover no more than this share.
    private const int AlwaysApart = 5;
    private const double MostApart = 0.2;

    // In dependent noise, a tail that seems heavier than this is made of incidents, which would hide each other.
    private const double HeaviestTail = 6;

    // One wild value among up to this many points can make them look more variable.
    private const int WildReach = 64;

    // The dependence that a result states is that of the longest sums which fit this many times.
    private const int WellMeasured = 64;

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
            double factor = kind.Dependences?.Max(dependence => dependence.Factor) ?? kind.Trace;
            return (new(_state, new(factor, 0, 0, [1]), factor), pieces);
        }

        // A segment's own mean and variance are no noise.
        var normal = _plan.Info.NormalParameters > 0
            ? pieces.ConvertAll(piece => piece with { IsEpisode = false })
            : Tiling.Around([], _problem.Likelihood.Data);
        for (int round = 0; round <= Rounds; round++)
        {
            var residuals = kind.IsClean ? [] : Residuals.Standardised(_problem, _state, normal, MostPoints);
            estimate = Measured(Array.ConvertAll(residuals, Ties.WithoutRests), round == 0 ? null : pieces);
            var (before, search) = (pieces, _problem.Rules.InnerPenalty / calibrated.InnerPenalty);
            pieces = new Judge(proposal, estimate.Thresholds.Under(search)).Decide().Pieces;
            if (kind.IsClean || (round > 0 && pieces.SequenceEqual(before)))
                break;
            var left = OutsideEpisodes(pieces);
            normal = 4 * Piece.Points(left) >= _count ? left : normal;
        }

        return (estimate, pieces);
    }

    /// <summary>
    /// All but the strongest episodes. Many that cover much of a series are usual for it, and so are noise.
    /// </summary>
    private List<Piece> OutsideEpisodes(List<Piece> pieces)
    {
        int covered = 0;
        var apart = pieces.Where(piece => piece.IsEpisode).OrderByDescending(proposal.Evidence)
            .TakeWhile((piece, rank) => (covered += piece.Length) <= MostApart * _count || rank < AlwaysApart
                || !Ablation.Keeps(Rule.Crowding));

        // The flanks of an episode that rises or fades are no noise either.
        var all = Tiling.Around([.. apart.OrderBy(piece => piece.Start)], _problem.Likelihood.Data);
        int Flank(int at) =>
            at >= 0 && at < all.Count && all[at].IsEpisode && Ablation.Keeps(Rule.Flanks) ? all[at].Length / 2 : 0;
        return
        [
            .. all.Select(
                (piece, at) => piece with { Start = piece.Start + Flank(at - 1), End = piece.End - Flank(at + 1) })
                .Where(piece => !piece.IsEpisode && piece.Length > 0),
        ];
    }

    /// <param name="residuals">Each column's residuals, or none for clean noise.</param>
    /// <param name="standing">
    /// The segments that stood last time, or null while episodes are among the residuals.
    /// </param>
    private Estimate Measured(double[][] residuals, List<Piece>? standing)
    {
        var (variances, factors, search) = ByLength(residuals, bulkOnly: standing is null);
        bool isLone = _plan is { Columns: 1, Info.BaselineIsLevel: true, IsCnv: false };
        double spike = 0, byChance = 0;
        if (_plan.OutlierThreshold is null && _plan.AllowForTails && Ablation.Keeps(Rule.SpikeCrowd))
        {
            var crowd = SpikeCrowd.Of(proposal);
            spike = crowd.Ordinary;
            byChance = crowd.ChanceSum * crowd.ChanceSum / calibrated.InnerPenalty;
            for (int k = 0; k < factors.Length; k++)
                factors[k] = Math.Max(factors[k], byChance / (1L << k));
        }

        double tails = factors.Zip(variances, (all, bulk) => all / bulk).Max();
        for (int k = 0; k < factors.Length && standing is not null && Ablation.Keeps(Rule.FitError); k++)
            factors[k] *= 1 + proposal.Adjusted.Curve.Error(1L << k);
        static double[] Trimmed(double[] all) =>
            all[..Math.Max(1, Array.FindLastIndex(all, one => one != all[^1]) + 2)];
        var thresholds = new Thresholds(search > 1e-3 ? search : 1e-3, spike, 0, Trimmed(factors))
        {
            Steps = isLone && kind.IsDependent && standing is not null && Ablation.Keeps(Rule.Ends)
                ? OfSteps(residuals[0], byChance)
                : [],
            Variances = Trimmed(variances),
            Usual = calibrated.InnerPenalty,
            Points = _plan.Baseline.Values is null && _plan.Info.NormalParameters == 0 ? _count : 0,
        };
        return new(_state, thresholds, variances[Math.Max(0, int.Log2(_count / WellMeasured))], Math.Max(1, tails));
    }

    private double[] OfSteps(double[] residuals, double byChance)
    {
        var (variances, tails) =
            NoiseByLength.Of(residuals, calibrated.InnerPenalty, int.MaxValue, bulkOnly: false, ofSteps: true);
        double Reach(int k) => Math.Max(byChance / (2L << k), variances[k] * Math.Min(tails[k], HeaviestTail));
        return [.. variances.Select((_, k) => Math.Max(1e-9, Reach(k)) * (1 + proposal.Adjusted.Curve.Error(1L << k)))];
    }

    /// <summary>
    /// The worst column's variance of sums of 1, 2, 4 and more points, the same with its tails, and the factor under
    /// which the search would propose all that may stand.
    /// </summary>
    private (double[] Variances, double[] Factors, double Search) ByLength(double[][] residuals, bool bulkOnly)
    {
        double[] variances = [.. Enumerable.Repeat(kind.Trace, int.Log2(_count) + 2)], factors = [.. variances];
        double search = kind.IsDependent ? 0 : 1;
        foreach (var (c, column) in residuals.Index())
        {
            var dependence = kind.Dependences?[c];
            int longest = Math.Min(NoiseKind.LongestBlock(_plan), dependence?.Longest ?? Dependence.LongestTested);
            var noise = NoiseByLength.Of(column, calibrated.InnerPenalty, longest, bulkOnly);
            double[] bulk = noise.Extended(variances.Length, mayGrow: longest == int.MaxValue);
            double squares = dependence?.Squares ?? 1;
            for (int k = 0; k < variances.Length; k++)
            {
                double tail = kind.IsHeavy ? noise.Tails[Math.Min(k, noise.Tails.Length - 1)] : 1;
                tail = dependence is null || !Ablation.Keeps(Rule.TailCap) ? tail : Math.Min(tail, HeaviestTail);
                variances[k] = Math.Max(variances[k], dependence is null ? 1 : bulk[k]);

                // Sums of independent values are soon Gaussian.
                if (dependence is not null || (k < noise.Tails.Length && tail > 1))
                    factors[k] = Math.Max(factors[k], bulk[k] * tail);
                if (_plan.Info.FitsSpread && kind.IsHeavy && 1L << k <= WildReach)
                    factors[k] = Math.Max(factors[k], noise.Variances[0] * Math.Min(noise.Tails[0], HeaviestTail));
                factors[k] = Math.Max(factors[k], Math.Max(squares, k == 0 ? 1 : factors[k - 1] / 2));
            }

            search = Math.Max(search, dependence is null ? 1 : Math.Max(bulk[1], squares > 1 ? squares : 0));
        }

        return (variances, factors, search);
    }
}
