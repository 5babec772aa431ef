using Apelt.Data;
using Apelt.Judging;
using Apelt.Models;
using Apelt.Noise;
using Apelt.Options;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.Screens;

/// <summary>
/// Decides on clusters of p-values by an <see cref="EmpiricalNull"/>. The exact search proposes runs of high normal
/// scores, and each is judged by its mean against the noise that its tests share.
/// </summary>
internal sealed class RegionDecider : Decider
{
    // What a candidate pays. Far less than any needs, so that its ends are those of the run and not of the threshold.
    private const double Proposed = 6;

    /// <summary>A false discovery rate asks of the strongest candidate what an alpha of that size would.</summary>
    public override Rules Penalised(Plan plan, Observations points) => base.Penalised(
        plan.Penalty.Fdr is double rate ? plan with { Penalty = Penalty.ForAlpha(rate) } : plan,
        points with { Borders = [0, points.Count] });

    public override Proposal Propose(Adjusted adjusted, Plan plan, Work work, Proposal? known)
    {
        known?.Dispose();
        var (points, state) = (adjusted.Searched.Data, plan.KnownState);
        var scores = MeanModel.Info.Bind(new([plan.Map.Scores], default, default, points.Borders, null))
            .Costs(new([0], [1]), plan.Map.AreSigned ? Allowed.Any : Allowed.Episodes(0, 0, 0, Direction.Up));
        var rules = plan.Rules with { NormalPenalty = 0, EpisodePenalty = Proposed };
        var pieces = scores.Solve(points.Borders, rules, work).Pieces;
        scores.Release();

        var problem = new Problem(plan, adjusted.Searched, Penalised(plan, points), work);
        return Proposal.Given(adjusted, problem, state, pieces);
    }

    public override Verdict Decide(Proposal proposal)
    {
        var (plan, points) = (proposal.Problem.Plan, proposal.Adjusted.Searched.Data);

        // Runs of either sign have twice the chances.
        double needed = proposal.Problem.Rules.InnerPenalty + (plan.Map.AreSigned ? 2 * Special.Ln(2) : 0);
        double Evidence(Piece run) => Moments.MeanOf(plan.Map.Scores.AsSpan(run.Start..run.End)) is var mean
            ? mean * mean * run.Length / plan.Noise.FactorAt(run.Length)
            : 0;
        var ranked = proposal.Solved.Solution.Pieces.Where(piece => piece.IsEpisode)
            .Select(piece => (Piece: piece, Evidence: Evidence(piece))).OrderByDescending(one => one.Evidence).ToList();
        Verdict Strongest(int count) =>
            new(Tiling.Around([.. ranked.Take(count).Select(one => one.Piece).OrderBy(piece => piece.Start)], points));
        if (plan.Penalty.Fdr is not double rate)
            return Strongest(ranked.Count(one => one.Evidence > needed)) with { Margin = 1 };

        // Benjamini and Hochberg's rule, with the number of null runs that are expected to be as strong.
        double[] expected = [.. ranked.Select(one => rate * Special.Exp((needed - one.Evidence) / 2))];
        int count = expected.Index().LastOrDefault(one => one.Item <= rate * (one.Index + 1), (-1, 0)).Index + 1;
        var posterior = Probabilities([.. ranked.Select(one => one.Piece)], expected, points);
        return Strongest(count) with { Posterior = posterior };
    }

    /// <summary>
    /// One less the local false discovery rate: the growth of the expected null runs with the rank, smoothed.
    /// </summary>
    private static Posterior Probabilities(Piece[] ranked, double[] expected, Observations points)
    {
        var posterior = new Posterior(points);
        double doubt = 0;
        for (int k = 0; k < ranked.Length; k++)
        {
            int earlier = k - 1 - (int)Math.Sqrt(k);
            doubt = Math.Clamp((expected[k] - (earlier < 0 ? 0 : expected[earlier])) / (k - earlier), doubt, 1);
            posterior.Up.AsSpan(ranked[k].Start..ranked[k].End).Fill((float)(1 - doubt));
        }

        return posterior;
    }
}
