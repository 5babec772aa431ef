using Apelt.Learning;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.Judging;

/// <summary>The segments that stand.</summary>
/// <param name="Pieces">They tile the searched points.</param>
/// <param name="Margin">The factor by which the penalties could grow before an episode would fall.</param>
internal sealed record Verdict(List<Piece> Pieces, double Margin = Infinity);

/// <summary>
/// Decides which of the search's candidates are episodes: those with more evidence than the noise reaches at their own
/// length, and those with a sharp edge. The parts of one incident become one episode.
/// </summary>
internal sealed class Judge(Proposal proposal, Thresholds thresholds)
{
    // Episodes may not touch, so the search parts two levels of one incident by a point or two.
    private const int ForcedGap = 2;

    // An edge is measured between points this far apart, since a row often holds a part of the change.
    public const int EdgeSpan = 2;

    private readonly Problem _problem = proposal.Problem;
    private readonly Rules _rules = proposal.Problem.Rules;
    private readonly int[] _borders = proposal.Problem.Likelihood.Data.Borders;

    /// <summary>The length of the series that a fit's baseline came from, where these are other rows.</summary>
    public int? Learned { get; init; }

    public Verdict Decide()
    {
        var pieces = proposal.Solved.Solution.Pieces;
        if (!thresholds.AreKnown || _rules.Classical)
            return new(pieces);
        bool joins = _problem.Plan.JoinsParts, isRough = thresholds.Search != 1 || thresholds.Factors is not [1];
        var episodes = pieces.FindAll(piece => piece.IsEpisode);
        int proposed = episodes.Count;
        if (joins && isRough)
            episodes = Joined(episodes, (a, b, whole) => (b.Start - a.End <= ForcedGap || IsBridged(a, b, K.Of("bridge0", 0))) && Strength(whole) > Math.Max(Strength(a), Strength(b)));

        double margin = Infinity;
        episodes.RemoveAll(episode =>
        {
            double strength = !isRough && Learned is null ? Infinity : IsSharp(episode) ? Infinity : Strength(episode);
            margin = strength > 1 ? Math.Min(margin, strength) : margin;
            return strength <= 1;
        });
        if (joins)
        {
            episodes = Joined(episodes, (a, b, _) => (isRough && IsBridged(a, b, K.Of("bridge", 0.1))) ||
                b.Start - a.End <= (isRough ? Math.Max(K.Of("gap", 5), Math.Min(a.Length, b.Length) / K.Of("gapd", 4)) : Math.Max(ForcedGap, _rules.MinNormal)));
        }

        return new(episodes.Count == proposed ? pieces : Tiled(episodes), margin);
    }

    /// <summary>Joins neighbours on the same side of the baseline, from the left, where a test allows it.</summary>
    private List<Piece> Joined(List<Piece> episodes, Func<Piece, Piece, Piece, bool> belongTogether)
    {
        List<Piece> joined = [];
        foreach (var episode in episodes)
        {
            var next = episode;
            while (joined is [.., var last] && next with { Start = last.Start } is var whole
                && whole.Length <= _rules.MaxEpisode
                && _problem.Likelihood.Data.GroupOf(last.Start) == _problem.Likelihood.Data.GroupOf(next.Start)
                && belongTogether(last, next, whole) && Agree(last, next))
            {
                joined.RemoveAt(joined.Count - 1);
                next = whole;
            }

            joined.Add(next);
        }

        return joined;
    }

    /// <summary>Whether the few points between two episodes lie well on their side too.</summary>
    private bool IsBridged(Piece a, Piece b, double share)
    {
        var gap = new Piece(a.End, b.Start, true);
        return gap.Length <= a.Length + b.Length && Agree(a, gap) && proposal.Evidence(gap) / gap.Length
            > share * Math.Min(proposal.Evidence(a) / a.Length, proposal.Evidence(b) / b.Length);
    }

    private bool Agree(Piece a, Piece b)
    {
        var state = proposal.Solved.State;
        double[] one = _problem.Fit(a, state).BaselineParameter, other = _problem.Fit(b, state).BaselineParameter;
        return state.Baseline.Select((baseline, c) => (one[c] - baseline) * (other[c] - baseline) / (state.Sigma.Length > 0 ? state.Sigma[c] * state.Sigma[c] : 1)).Sum() > 0;
    }

    /// <summary>A candidate's evidence over what it needs.</summary>
    private double Strength(Piece episode)
    {
        // Only independent noise is known well enough to give an episode at an edge its discount.
        int edges = (Array.BinarySearch(_borders, episode.Start) >= 0 ? 1 : 0) + (Array.BinarySearch(_borders, episode.End) >= 0 ? 1 : 0);
        double factor = thresholds.FactorAt(episode.Length);
        double needed = (_rules.InnerPenalty - (factor > 1 ? 0 : edges * _rules.NormalPenalty)) / thresholds.Search * factor;

        // A baseline from other rows has an error of its own, which a long candidate sums.
        needed *= 1 + ((double)episode.Length / Learned ?? 0);
        return proposal.Evidence(episode) / needed;
    }

    /// <summary>Whether the series jumps into or out of a candidate, and stays far out within it.</summary>
    private bool IsSharp(Piece episode)
    {
        if (thresholds.Jump == 0)
            return false;
        var (likelihood, state) = (_problem.Likelihood, proposal.Solved.State);
        var normal = _problem.Fit(episode with { IsEpisode = false }, state);
        var values = likelihood.Values[0].Span;
        var points = likelihood.MomentsOf(episode.Start, episode.End);
        double jump = 0;
        for (int i = Math.Max(0, episode.Start - EdgeSpan); i < Math.Min(episode.End, values.Length - EdgeSpan); i++)
            jump = Math.Max(jump, Math.Abs(values[i + EdgeSpan] - values[i]));
        double height = Math.Abs(points.Mean - normal.Means[0]), unit = normal.Spreads[0] / Math.Sqrt(points.Weight / episode.Length);
        double pw = K.Of("pw", 1.0 / 3);
        return Math.Pow(jump, 1 - pw) * Math.Pow(height, pw) > thresholds.Jump * unit;
    }

    private List<Piece> Tiled(List<Piece> episodes)
    {
        List<Piece> pieces = [];
        int next = 0;
        foreach (var (start, end) in _problem.Likelihood.Data.Groups)
        {
            for (int at = start; at < end; at = pieces[^1].End)
            {
                int upcoming = next < episodes.Count ? Math.Min(end, episodes[next].Start) : end;
                pieces.Add(upcoming == at ? episodes[next++] : new(at, upcoming, false));
            }
        }

        return pieces;
    }
}
