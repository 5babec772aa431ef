using Apelt.Judging;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.Watching;

/// <summary>Tells whether later rows can still change an episode of the tail's optimum.</summary>
/// <param name="proposal">The optimum.</param>
/// <param name="reach">The points within which an episode must show.</param>
internal sealed class Finality(Proposal proposal, int reach)
{
    /// <summary>The fewest points that follow a final episode. Its spikes are known well before.</summary>
    public const int LeastWait = 32;

    // The judge joins a part that begins within this many points.
    private const int Lull = 6;

    // Parameters from n points can still change the cost of an end by this over √n: four errors, on a few points.
    private const double Sway = 24;

    // A start is compared with the optimum at so many ends in each normal segment.
    private const int Checks = 64;

    private readonly List<Piece> _pieces = proposal.Solved.Solution.Pieces;
    private readonly Costs _costs = proposal.Costs;
    private readonly Rules _rules = proposal.Problem.Rules;
    private readonly int _count = proposal.Problem.Likelihood.Data.Count;

    /// <summary>The points that must follow an episode before it is worth asking.</summary>
    public static int Wait(Piece episode) => Math.Max(LeastWait, episode.Length);

    /// <summary>A level that is forecast errs by more than a longer wait could put right.</summary>
    /// <param name="episode">The episode.</param>
    /// <param name="earliest">The first point on which another could begin.</param>
    public bool IsFinal(Piece episode, int earliest) =>
        _count - episode.End >= Wait(episode) && !AwaitsNeighbour(episode)
        && (proposal.Adjusted.Curve.Drifts
            || (HasComeBack(episode) && HasFirmEnd(episode) && !HasRival(earliest, episode.End)));

    /// <summary>
    /// Where a normal segment has parameters of its own, they move as it grows, and the episode's end with them. That
    /// stops once the segment is over, or when all other ends cost more than they can still change.
    /// </summary>
    private bool HasFirmEnd(Piece episode)
    {
        int k = _pieces.FindIndex(piece => piece.Start == episode.End);
        if (proposal.Problem.Plan.Info.NormalParameters == 0
            || _pieces.Exists(next => next.IsEpisode && next.Start > episode.End && _count - next.End >= Wait(next)))
        {
            return true;
        }

        var (low, high) =
            new Ends(_costs, _rules).Range(_pieces[k - 1], _pieces[k], Sway / Math.Sqrt(_pieces[k].Length), 1);
        return low == high;
    }

    /// <summary>Whether a candidate that is still changing lies near enough for the judge to join the two.</summary>
    private bool AwaitsNeighbour(Piece episode) => _pieces.Exists(next =>
        next.IsEpisode && next.Start >= episode.End && _count - next.End < Wait(next)
        && next.Start - episode.End <= episode.Length + next.Length);

    /// <summary>
    /// Whether the sum of the later points has come back to half the faintest shift that can show. From then on, a
    /// sequel on the same side would rather begin later than next to the episode.
    /// </summary>
    private bool HasComeBack(Piece episode)
    {
        var (problem, state) = (proposal.Problem, proposal.Solved.State);
        if (!problem.Plan.JoinsParts)
            return true;
        var normal = problem.Fit(new(episode.End, _count, false), state);
        double side = problem.Fit(episode, state).Means[0] < normal.Means[0] ? -1 : 1, sum = 0, least = 0;
        double faintest = normal.Spreads[0] * Math.Sqrt(_rules.InnerPenalty / reach);
        ReadOnlySpan<double> values = problem.Likelihood.Values[0].Span, weights = problem.Likelihood.Weights.Span;
        for (int i = episode.End; i < _count; i++)
        {
            double weight = weights.IsEmpty ? 1 : weights[i];
            sum += (side * weight * (values[i] - normal.Means[0])) - (Math.Sqrt(weight) * faintest / 2);
            if (i >= episode.End + Lull && sum <= least)
                return true;
            least = Math.Min(least, sum);
        }

        return false;
    }

    /// <summary>
    /// Whether an episode that begins in a range and runs on past the tail survives the search's pruning. It does not,
    /// once its cost up to some end exceeds that of the optimum there.
    /// </summary>
    private bool HasRival(int from, int to)
    {
        double[] before = new double[_pieces.Count + 1];
        List<(int End, double Cost)> optima = [];
        foreach (var (k, piece) in _pieces.Index())
        {
            before[k + 1] = before[k] + _costs.Of(piece) + _rules.Penalty(piece.IsEpisode);
            int first = Math.Max(to + _rules.MinEpisode, piece.Start + _rules.MinNormal);
            for (int end = piece.End; !piece.IsEpisode && end >= first; end -= 1 + (piece.Length / Checks))
                optima.Add((end, before[k] + _rules.NormalPenalty + _costs.Of(piece with { End = end })));
        }

        foreach (var (k, piece) in _pieces.Index())
        {
            int last = Math.Min(to - 1, piece.End);
            for (int start = Math.Max(from, piece.Start + 1); start <= last; start += Width)
            {
                Vec value = CostUpTo(start, k, before);
                int alive = Bits(AtMost(All(start) + Vec.Indices, All(last)));
                for (int i = 0; i < optima.Count && alive != 0; i++)
                    alive &= ~Bits(Below(All(optima[i].Cost), value + _costs.To(start, optima[i].End, true)));
                if (alive != 0)
                    return true;
            }
        }

        return false;
    }

    /// <summary>The cost of the optimum cut short at eight points of a segment, for an episode to follow.</summary>
    private Vec CostUpTo(int first, int k, double[] before)
    {
        var piece = _pieces[k];
        Vec cut = All(before[k] + _rules.Penalty(piece.IsEpisode)) + _costs.From(piece.Start, first, piece.IsEpisode);
        if (!piece.IsEpisode)
            return cut;

        // A part of an episode is either followed by a normal segment, or left to the one before it.
        int normal = k > 0 && !_pieces[k - 1].IsEpisode ? k - 1 : k;
        return Min(
            cut + All(_rules.Adjacent ? 0 : _rules.NormalPenalty),
            All(before[normal] + _rules.NormalPenalty) + _costs.From(_pieces[normal].Start, first, false));
    }
}
