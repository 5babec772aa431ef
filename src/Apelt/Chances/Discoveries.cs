using Apelt.Judging;
using Apelt.Models;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.Chances;

/// <summary>
/// Proposes the peaks of the points' probabilities, and keeps the most of them whose expected false share is within
/// the rate that was asked for.
/// </summary>
internal sealed class Discoveries(Problem problem, Posterior posterior)
{
    private readonly Rules _rules = problem.Rules;
    private readonly double _rate = problem.Plan.Penalty.Fdr!.Value;

    /// <summary>Below this a point says too little about where an episode would be.</summary>
    private double Lowest => (1 - _rate) / 2;

    /// <summary>The segments that stand, in the place of the search's optimum.</summary>
    public static Proposal Propose(Adjusted adjusted, Problem problem)
    {
        var (points, work) = (adjusted.Searched.Data, problem.Work);
        var (state, prior) = (problem.Plan.KnownState, problem.Plan.Penalty.Prior!);
        var chain = new Chain(Scores.Of(adjusted.Searched, state, prior), prior, problem.Rules.MinEpisode);
        var posterior = new Posterior(points);
        RowRange[] groups = [.. points.Groups.Where(group => group.Length >= problem.Rules.ShortestGroup)];
        work.Map(groups, points.Count, group => chain.Sweep(group, posterior, work));

        var pieces = Tiling.Around(new Discoveries(problem, posterior).Episodes(groups), points);
        return Proposal.Given(adjusted, problem, state, pieces, posterior);
    }

    private List<Piece> Episodes(RowRange[] groups)
    {
        float? least = problem.Plan.Info.TakesPValues ? LeastRejected() : null;
        List<Piece> candidates = [];
        foreach (var group in groups)
        {
            var peaks = Peaks(posterior.Up, posterior.Down, group, least);
            peaks.AddRange(Peaks(posterior.Down, posterior.Up, group, least));
            peaks.Sort((a, b) => a.Start - b.Start);
            candidates.AddRange(WithinLengths(peaks, group).Where(IsAskedFor));
        }

        double[] doubts = [.. candidates.Select(piece => 1 - posterior.Of(piece.Start, piece.End))];
        var kept = Enumerable.Range(0, doubts.Length).OrderBy(k => doubts[k]).Take(MostWithinRate([.. doubts.Order()]));
        return [.. kept.Order().Select(k => candidates[k])];
    }

    /// <summary>How many of some ascending chances of being false have a mean within the rate.</summary>
    private int MostWithinRate(double[] doubts)
    {
        int count = 0;
        for (double sum = 0; count < doubts.Length && (sum += doubts[count]) <= _rate * (count + 1);)
            count++;
        return count;
    }

    /// <summary>Every p-value in an episode is a rejected test, so the rate must hold for them too.</summary>
    private float LeastRejected()
    {
        double[] doubts = Array.ConvertAll(Array.FindAll(posterior.Up, chance => chance >= Lowest), p => 1.0 - p);
        Array.Sort(doubts);
        return MostWithinRate(doubts) is > 0 and var count ? (float)(1 - doubts[count - 1]) : float.PositiveInfinity;
    }

    /// <summary>The stretches above half the height of a peak that hold no higher one.</summary>
    /// <param name="own">The probabilities of one side.</param>
    /// <param name="other">Those of the other. A point belongs to the likelier side.</param>
    /// <param name="group">The points.</param>
    /// <param name="least">If given, the stretches are simply those from this probability up.</param>
    [MethodImpl(Hot)]
    private List<Piece> Peaks(float[] own, float[] other, RowRange group, float? least)
    {
        [MethodImpl(Inline)]
        float Height(int i) => i == group.End || own[i] <= other[i] || own[i] < least ? 0 : least is null ? own[i] : 1;
        List<Piece> peaks = [];
        float top = 0, lowest = (float)Lowest;
        for (int end = group.Start, from = end; end <= group.End; end++)
        {
            if (top == 0 && end < group.End && own[end] < lowest)
                continue;
            if (Height(end) >= top / 2)
            {
                top = float.MaxNative(top, Height(end));
                continue;
            }

            // A peak that reaches back into the one before is only its shoulder.
            int start = end - 1;
            while (start > group.Start && start >= from && Height(start - 1) >= top / 2)
                start--;
            if (start >= from)
                peaks.Add(new(start, end, true));
            (top, from) = (0, end);
        }

        return peaks;
    }

    /// <summary>Trims, cuts or drops candidates so that all segments have lengths that the rules allow.</summary>
    private IEnumerable<Piece> WithinLengths(List<Piece> peaks, RowRange group)
    {
        int free = group.Start, last = group.End - _rules.MinNormal;
        foreach (var peak in peaks)
        {
            for (int start = Math.Max(free, peak.Start); ; start = free)
            {
                bool mayTouch = start == free && (free == group.Start || _rules.Adjacent);
                start = mayTouch ? start : Math.Max(start, free + _rules.MinNormal);
                int end = start + Math.Min(_rules.MaxEpisode, peak.End - start);
                end = end < group.End ? Math.Min(end, last) : end;
                if (end - start < _rules.MinEpisode)
                    break;
                yield return new(start, free = end, true);
            }
        }
    }

    private bool IsAskedFor(Piece episode)
    {
        if (!problem.Plan.ConstrainsShift)
            return true;
        var state = problem.Plan.KnownState;
        return problem.Plan.IsAskedFor(
            problem.Likelihood.Fit(episode, state, Allowed.Any).BaselineParameter[0] - state.Baseline[0]);
    }
}
