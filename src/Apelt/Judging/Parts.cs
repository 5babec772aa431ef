using Apelt.Models;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.Judging;

/// <summary>Makes one episode of the parts into which the search cuts an incident that fades or swings.</summary>
internal sealed class Parts(Proposal proposal)
{
    // Episodes may not touch, so the search parts two levels of one incident by a point or two.
    private const int ForcedGap = 2;

    // In rough noise, a lull of this many points, or of this share of the shorter part, does not end an incident.
    private const int Lull = 5;
    private const double LullShare = 0.25;

    // Two stretches are alike when each has at least this share of the other's evidence for each point.
    private const double Alike = 0.1;

    private readonly Problem _problem = proposal.Problem;

    /// <summary>Joins candidates that are stronger together, or alike and strong enough together.</summary>
    /// <param name="candidates">The candidates in order.</param>
    /// <param name="strength">Evidence over what is needed.</param>
    public List<Piece> JoinCandidates(List<Piece> candidates, Func<Piece, double> strength) =>
        Joined(candidates, (a, b) =>
        {
            if ((b.Start - a.End > ForcedGap && !IsBridged(a, b)) || !AreAlike(a, b))
                return false;
            double whole = strength(a with { End = b.End }), ratio = Density(a) / Density(b);
            return whole > Math.Max(strength(a), strength(b)) || (whole > 1 && ratio is > Alike and < 1 / Alike);
        });

    /// <summary>Joins episodes that all but touch, and those between which the values stand still.</summary>
    public List<Piece> JoinEpisodes(List<Piece> episodes, bool isRough)
    {
        bool AreNear(Piece a, Piece b) => isRough || DepartureOf(a)?.IsRough == true
            ? b.Start - a.End <= Math.Max(Lull, LullShare * Math.Min(a.Length, b.Length)) || IsBridged(a, b)
            : b.Start - a.End <= Math.Max(ForcedGap, _problem.Rules.MinNormal);
        return Joined(episodes, (a, b) => StandStill(a, b) || (AreNear(a, b) && AreAlike(a, b)));
    }

    private bool AreAlike(Piece a, Piece b) => Agree(a, b) && !ChangeColumns(a, b) && !AreStairs(a, b);

    /// <summary>Joins neighbours from the left, where a test allows it.</summary>
    private List<Piece> Joined(List<Piece> episodes, Func<Piece, Piece, bool> belongTogether)
    {
        if (!_problem.Plan.JoinsParts)
            return episodes;
        var data = _problem.Likelihood.Data;
        List<Piece> joined = [];
        foreach (var episode in episodes)
        {
            var next = episode;
            while (joined is [.., var last] && next.End - last.Start <= _problem.Rules.MaxEpisode
                && data.GroupOf(last.Start) == data.GroupOf(next.Start) && belongTogether(last, next))
            {
                joined.RemoveAt(joined.Count - 1);
                next = next with { Start = last.Start };
            }

            joined.Add(next);
        }

        return joined;
    }

    /// <summary>Whether the points between two parts are fewer than theirs, and lie well on their side too.</summary>
    private bool IsBridged(Piece a, Piece b)
    {
        var gap = new Piece(a.End, b.Start, true);
        return gap.Length <= a.Length + b.Length
            && Density(gap) > Alike * Math.Min(Density(a), Density(b)) && Agree(a, gap);
    }

    /// <summary>
    /// Whether the values keep to one level across two parts while their normal value moves, as in an outage.
    /// </summary>
    private bool StandStill(Piece a, Piece b)
    {
        var adjusted = proposal.Adjusted;
        if (adjusted.Curve.Offsets is not [{ } offsets] || !adjusted.Curve.IsEstimated
            || b.Start - a.End > a.Length + b.Length
            || !Ablation.Keeps(Rule.Standstill))
        {
            return false;
        }

        var (start, end) = adjusted.AmongAll(new(Math.Max(a.Start, a.End - b.Length), b.End, true));
        return Moments.Of(adjusted.Observed.Columns[0].Span[start..end]).Scatter
            < Alike * Alike * Moments.Of(offsets.AsSpan(start..end)).Scatter;
    }

    /// <summary>Whether two parts are each flat, beside the step between them. A slope or a wave is not.</summary>
    private bool AreStairs(Piece a, Piece b)
    {
        if (_problem.Plan.Columns > 1 || Math.Min(a.Length, b.Length) <= Lull || !Ablation.Keeps(Rule.Stairs))
            return false;
        var (one, other) =
            (_problem.Likelihood.MomentsOf(a.Start, a.End), _problem.Likelihood.MomentsOf(b.Start, b.End));
        return Math.Max(one.Scatter / one.Weight, other.Scatter / other.Weight)
            < Alike * Alike * (one.Mean - other.Mean) * (one.Mean - other.Mean);
    }

    /// <summary>Whether two parts differ in their columns by as much as an episode at an edge needs.</summary>
    private bool ChangeColumns(Piece a, Piece b) =>
        DepartureOf(a)?.StepTo(DepartureOf(b)!) > _problem.Rules.EpisodePenalty;

    private Departure? DepartureOf(Piece piece) =>
        _problem.Plan.Subsets ? _problem.Fit(piece, proposal.Solved.State).Departure : null;

    private double Density(Piece piece) => (DepartureOf(piece)?.Evidence ?? proposal.Evidence(piece)) / piece.Length;

    private bool Agree(Piece a, Piece b)
    {
        var state = proposal.Solved.State;
        double[] one = _problem.Fit(a, state).BaselineParameter, other = _problem.Fit(b, state).BaselineParameter;
        double Weight(int c) => state.Sigma.Length > 0 ? 1 / (state.Sigma[c] * state.Sigma[c]) : 1;
        return state.Baseline.Select((baseline, c) => (one[c] - baseline) * (other[c] - baseline) * Weight(c))
            .Sum() > 0;
    }
}
