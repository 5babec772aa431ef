using Apelt.Data;
using Apelt.Genome;
using Apelt.Judging;
using Apelt.Options;
using Apelt.Outliers;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.CopyNumber;

/// <summary>
/// Rows that are segments need no search: each is an episode if it lies clearly off the neutral level.
/// </summary>
internal sealed class SegmentDecider : Decider
{
    // The rows do not show their probes' noise, so it is taken to be that of an ordinary array.
    private const double Sigma = 0.25;

    // Segments of one copy number differ by up to about this much.
    private const double LeastShift = 0.15;

    public override double MostCovered => 1;

    /// <summary>The plan with the neutral level: the one that most probes have.</summary>
    public static Plan Settle(Observations observed, Plan asked)
    {
        var points = asked.Map.Apply(observed);
        List<Vote> votes = [.. points.Columns[0].ToArray().Select((level, i) => Vote.OfSegment(level, points, i))];
        return asked with
        {
            Baseline = asked.Baseline.Values is null ? NeutralLevel.Of(votes) : asked.Baseline,
            Sigma = asked.Sigma?.Values is null ? Sigma : asked.Sigma,
            Noise = Thresholds.None,
            LearnsSteps = false,
        };
    }

    public override Adjusted SetAside(Adjusted flattened, List<Suspect> suspects, Plan plan, double[]? floors) =>
        flattened;

    public override Proposal Propose(Adjusted adjusted, Plan plan, Work work, Proposal? known)
    {
        known?.Dispose();
        var (points, state) = (adjusted.Searched.Data, plan.KnownState);
        var problem = new Problem(plan, adjusted.Searched, Penalised(plan, points), work);
        bool IsEpisode(int row)
        {
            double shift = points.Columns[0].Span[row] - state.Baseline[0], z = shift / state.Sigma[0];
            return plan.IsAskedFor(shift) && Math.Abs(shift) >= (plan.MinShift > 0 ? 0 : LeastShift)
                && (points.Weights.IsEmpty || z * z * points.Weights.Span[row] > problem.Rules.InnerPenalty);
        }

        // Neighbours of one copy number are one episode.
        List<Piece> episodes = [];
        var levels = points.Columns[0].Span;
        foreach (int row in Enumerable.Range(0, points.Count).Where(IsEpisode))
        {
            if (episodes is [.., var last] && last.End == row && points.GroupOf(row) == points.GroupOf(last.Start)
                && Math.Abs(levels[row] - Moments.MeanOf(levels[last.Start..row])) < LeastShift)
            {
                episodes[^1] = last with { End = row + 1 };
            }
            else
            {
                episodes.Add(new(row, row + 1, true));
            }
        }

        return Proposal.Given(adjusted, problem, state, Tiling.Around(episodes, points));
    }

    /// <summary>Each row stands for many probes, so the penalties are those for all of them.</summary>
    public override Rules Penalised(Plan plan, Observations points)
    {
        double probes = points.Weights.IsEmpty ? points.Count : points.Weights.ToArray().Sum();
        return base.Penalised(plan, points with { Borders = [0, (int)Math.Clamp(probes, points.Count, 1e9)] });
    }

    public override Verdict Decide(Proposal proposal) => WholeCopies.Of(new(proposal.Solved.Solution.Pieces), proposal);
}
