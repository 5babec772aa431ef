using Apelt.Noise;
using Apelt.Options;
using Apelt.Proposing;
using Apelt.Scoring;
using Apelt.Search;

namespace Apelt.Judging;

/// <summary>
/// Scores the significant findings of a lone column's level, and keeps those that are worth reporting.
/// </summary>
internal sealed class IncidentDecider : ThresholdDecider
{
    /// <summary>In rough noise the candidates are those of the default alpha, whatever is asked for.</summary>
    public override INoiseModel Completed(Plan plan, Rules rules, Proposal? last, double tails)
    {
        var learned = plan.Thresholds;
        if (last is not null && plan.IsScored && Ablation.Keeps(Rule.Score))
        {
            var episodes = new Judge(last, learned).Decide().Pieces.FindAll(piece => piece.IsEpisode);
            var outliers = last.Adjusted.SetAside.Where(one => one.Height > learned.Spike)
                .Select(one => new RowRange(one.Point, one.Point + 1));
            var own = new Swings(last).Yardsticks([.. episodes.Select(last.Adjusted.AmongAll), .. outliers]);
            int slowest = Math.Max(8, last.Problem.Likelihood.Data.Count / 16);
            learned = learned.Under(learned.Search, own with
            {
                Wander = learned.FactorAt(slowest) / learned.FactorAt(slowest / 8),
                Fits = !learned.IsRough || Yardsticks.AreTame(own.Calm.Tail, tails),
            });
        }

        return learned is { IsRough: true, Usual: double usual }
            ? learned.Under(learned.Search * usual / rules.InnerPenalty)
            : learned;
    }

    /// <summary>An episode that stands by its sharp ends has them as sharp as that makes them.</summary>
    public override double Widening(Proposal proposal, Piece episode)
    {
        double significance = Judge.Of(proposal).Significance.Of(episode, isInside: true);
        return Math.Max(1, Math.Min(base.Widening(proposal, episode), proposal.Evidence(episode) / significance));
    }

    public override Verdict Decide(Proposal proposal)
    {
        var (verdict, plan) = (base.Decide(proposal), proposal.Problem.Plan);
        return plan is { IsScored: true, Thresholds: { Yardsticks: not null, Usual: not null } }
            ? new Scorer(proposal, Candidates(proposal)).Sift(verdict)
            : verdict;
    }
}
