using Apelt.Models;
using Apelt.Proposing;

namespace Apelt.CopyNumber;

/// <summary>Makes plateaus of a proposal's points, and places the borders between them.</summary>
internal sealed class Plateaus(Proposal proposal)
{
    // A difference between neighbours counts as at most 4.5 sigmas, so that one spike does not make a stretch rough.
    private const double LargestSquare = 20;

    // Places whose log-likelihood is this far below the best add nothing to a border's distribution.
    private const double Negligible = 20;

    private readonly Likelihood _likelihood = proposal.Problem.Likelihood;
    private readonly double _sigma = proposal.Solved.State.Sigma[0];

    private readonly (double[] Values, double[] Weights) _imbalances =
        proposal.Problem.Plan.Map.Alleles?.Of(proposal.Problem.Likelihood.Data) ?? ([], []);

    /// <summary>For each group with points, the search's segments, parted further at the ends of voids.</summary>
    public List<List<Plateau>> Proposed()
    {
        var (data, plan) = (_likelihood.Data, proposal.Problem.Plan);
        var voids = plan.Voids;
        List<List<Plateau>> groups = [];
        int next = 0;
        foreach (var piece in proposal.Solved.Solution.Pieces)
        {
            if (Array.BinarySearch(data.Borders, piece.Start) >= 0)
                groups.Add([]);
            for (int start = piece.Start; start < piece.End; start = groups[^1][^1].End)
            {
                while (next < voids.Length && data.PointAt(voids[next].End) <= start)
                    next++;
                int upcoming = next < voids.Length ? data.PointAt(voids[next].Start) : piece.End;
                int end = Math.Min(piece.End, upcoming > start ? upcoming : data.PointAt(voids[next].End));
                var part = Of(start, end) with { Roughness = Roughness(start, end) };
                double times = upcoming > start ? 1 : voids[next].Worth / (voids[next].End - voids[next].Start);
                groups[^1].Add(part with { Weight = part.Weight * times, Unseen = part.Length * (times - 1) });
            }
        }

        return groups;
    }

    /// <summary>Some points, without their roughness.</summary>
    public Plateau Of(int start, int end)
    {
        var points = _likelihood.MomentsOf(start, end);
        return new(start, end, points.Weight, points.Mean) { Imbalance = Imbalance(start, end) };
    }

    /// <summary>
    /// Moves each border to the median of its likelihood between the two levels. The search placed it beside segments
    /// that have since been joined, and where a step is faint the median is nearer the truth than the peak.
    /// </summary>
    /// <param name="group">The plateaus of one group.</param>
    /// <param name="span">How many points hold as much as one independent value.</param>
    public void Place(List<Plateau> group, double span)
    {
        for (int k = 1; k < group.Count; k++)
        {
            var (left, right) = (group[k - 1], group[k]);
            if (left.IsVoid || right.IsVoid || Median(left, right, span) is var border && border == left.End)
                continue;
            var moved = Of(Math.Min(border, left.End), Math.Max(border, left.End));
            double weight = border > left.End ? moved.Weight : -moved.Weight;

            Plateau Resized(Plateau old, int start, int end, double gain)
            {
                // What is left is summed anew where rounding could spoil the difference.
                double roughness = old.Roughness * (end - start) / old.Length, total = old.Weight + gain;
                if (2 * moved.Weight > old.Weight)
                    return Of(start, end) with { Roughness = roughness };
                double mean = old.Mean + ((moved.Mean - old.Mean) * gain / total);
                return old with
                {
                    Start = start,
                    End = end,
                    Weight = total,
                    Mean = mean,
                    Roughness = roughness,
                    Imbalance = Imbalance(start, end),
                };
            }

            group[k - 1] = Resized(left, left.Start, border, weight);
            group[k] = Resized(right, border, right.End, -weight);
        }
    }

    private Moments Imbalance(int start, int end)
    {
        var (values, weights) = _imbalances;
        return values is not [] && weights.AsSpan(start..end).Count(1.0) is > 0 and var count
            ? Moments.Of(values.AsSpan(start..end), weights.AsSpan(start..end)) with { Count = count }
            : default;
    }

    private int Median(Plateau left, Plateau right, double span)
    {
        ReadOnlySpan<double> values = _likelihood.Values[0].Span, weights = _likelihood.Weights.Span;
        double middle = (left.Mean + right.Mean) / 2, slope = (left.Mean - right.Mean) / (_sigma * _sigma * span);
        var (one, other, alleles) = (left.Imbalance, right.Imbalance, proposal.Problem.Plan.Map.Alleles);
        double between = (one.Mean + other.Mean) / 2;
        double lean = one.Count == 0 || other.Count == 0 ? 0
            : (one.Mean - other.Mean) / Math.Max(
                alleles!.Sigma * alleles.Sigma, (one.Scatter + other.Scatter) / (one.Count + other.Count));
        double OfAlleles(int at) => lean == 0 ? 0 : lean * (_imbalances.Values[at] - between) * _imbalances.Weights[at];
        int shortest = proposal.Problem.Rules.MinEpisode, first = left.End;
        double score = 0, best = 0;
        for (; first > left.Start + shortest && score > best - Negligible; best = Math.Max(best, score))
            score -= (slope * (values[--first] - middle) * (weights.IsEmpty ? 1 : weights[first])) + OfAlleles(first);

        List<double> scores = [score];
        for (int at = first; at < left.End || (at < right.End - shortest && score > best - Negligible); at++)
        {
            scores.Add(score += (slope * (values[at] - middle) * (weights.IsEmpty ? 1 : weights[at])) + OfAlleles(at));
            best = Math.Max(best, score);
        }

        double total = 0;
        for (int i = 0; i < scores.Count; i++)
            scores[i] = total += Special.Exp(scores[i] - best);
        int half = 0;
        while (scores[half] < total / 2)
            half++;
        return first + half;
    }

    private double Roughness(int start, int end)
    {
        ReadOnlySpan<double> values = _likelihood.Values[0].Span, weights = _likelihood.Weights.Span;
        double sum = 0, scale = 1 / _sigma;
        for (int i = start + 1; i < end; i++)
        {
            double step = (values[i] - values[i - 1]) * scale;
            double precision = weights.IsEmpty ? 0.5 : weights[i] * weights[i - 1] / (weights[i] + weights[i - 1]);
            sum += double.MinNative(step * step * precision, LargestSquare);
        }

        return sum;
    }
}
