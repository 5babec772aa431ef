using Apelt.Normal;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.Judging;

/// <summary>
/// Decides which of the search's candidates are significant. Parts are joined first, by a measure that does not depend
/// on alpha, so a stricter alpha can only drop what a looser one reports.
/// </summary>
internal sealed class Judge(Proposal proposal, Thresholds thresholds, int? baselinePoints = null)
{
    // Penalties that were written out and read again differ by less.
    private const double Rounding = 1 + 1e-10;

    private readonly Problem _problem = proposal.Problem;

    public Significance Significance { get; } = new(proposal, thresholds, baselinePoints);

    /// <summary>The judge of a proposal by its own plan.</summary>
    public static Judge Of(Proposal proposal) =>
        new(proposal, proposal.Problem.Plan.Thresholds, proposal.Problem.Plan.BaselinePoints);

    /// <param name="candidates">The proposed episodes that may stand, if not all.</param>
    public Verdict Decide(List<Piece>? candidates = null)
    {
        var pieces = proposal.Solved.Solution.Pieces;
        if (!thresholds.AreKnown || _problem.Rules.Classical)
            return new(pieces);
        var (parts, episodes) = (new Parts(proposal), candidates ?? pieces.FindAll(piece => piece.IsEpisode));
        int proposed = pieces.Count(piece => piece.IsEpisode);
        double margin = Infinity, needed = Significance.Needed, usual = thresholds.Usual ?? needed;
        double Over(double evidence, double threshold)
        {
            margin = evidence > threshold && threshold == needed ? Math.Min(margin, evidence / needed) : margin;
            return evidence / threshold;
        }

        Verdict Standing(List<Piece> kept) =>
            new(kept.Count == proposed ? pieces : Tiling.Around(kept, _problem.Likelihood.Data), margin);

        // The baseline was refitted without the episodes of the default alpha, which adds to their evidence. The
        // penalties allow for that at the default alone, so a stricter alpha asks for evidence against the overall
        // mean.
        bool isRefitted = thresholds.Points > 0 && baselinePoints is null;
        bool isStricter = isRefitted && needed > usual * Rounding;
        margin = isRefitted && !isStricter ? Math.Max(Rounding, usual / needed) : margin;
        double Share(Piece one) =>
            isStricter && Math.Max(0.5, 1 - (one.Length / thresholds.Points)) is var rest ? rest * rest : 1;
        if (!thresholds.IsRough && baselinePoints is null && !isStricter)
            return Standing(parts.JoinEpisodes(episodes, isRough: false));
        if (thresholds.IsRough && Ablation.Keeps(Rule.Joins))
            episodes = parts.JoinCandidates(episodes, one => Over(Significance.OfSum(one), usual));
        var rated = _problem.Work.MapSegments(episodes, one =>
            (Piece: one, Evidence: Significance.IsSharp(one) ? Infinity : Significance.Of(one)));
        var wholes = parts.JoinEpisodes(
            [.. rated.Where(one => Over(one.Evidence, usual) > 1).Select(one => one.Piece)], thresholds.IsRough);

        // An incident stands by its strongest part.
        List<(Piece Piece, double Share)> all = [];
        int next = 0;
        foreach (var (piece, evidence) in rated)
        {
            while (next < wholes.Count && wholes[next].End <= piece.Start)
                next++;
            var whole = next < wholes.Count && wholes[next].Start <= piece.Start ? wholes[next] : piece;
            double share = Over(evidence * Share(piece), needed);
            if (all is [.., var last] && last.Piece == whole)
                all[^1] = (whole, Math.Max(last.Share, share));
            else
                all.Add((whole, share));
        }

        return Standing([.. all.Where(one => one.Share > 1).Select(one => one.Piece)]) with
        {
            Dropped = all.FindAll(one => !(one.Share > 1)),
        };
    }

    /// <summary>The lasting shifts that exceed the noise.</summary>
    public List<Shift> LevelShifts() => proposal.Adjusted.Curve.Shifts.FindAll(shift =>
        (!thresholds.IsRough && thresholds.Columns is []) || Significance.Of(shift) > Significance.Needed);

    /// <summary>Whether a candidate at the edge of the points would also stand between normal ones.</summary>
    public bool StandsInside(Piece episode) => Significance.Of(episode, isInside: true) > Significance.Needed
        || (Significance.IsSharp(episode) && proposal.Evidence(episode) > _problem.Rules.InnerPenalty);
}
