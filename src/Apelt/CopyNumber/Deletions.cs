using Apelt.Data;
using Apelt.Models;
using Apelt.Options;
using Apelt.Outliers;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.CopyNumber;

/// <summary>What the deep losses of copy number mean for the points that are set aside, and for a mean.</summary>
internal static class Deletions
{
    /// <summary>The suspects that are no part of a focal pair, of a loss of both copies or of a void.</summary>
    public static List<Suspect> Lone(List<Suspect> suspects, Observations points, Plan plan)
    {
        bool IsGone(int point) => point >= 0 && point < points.Count && points.Columns[0].Span[point] < plan.Map.Gone;
        List<int> spared = [];
        foreach (var (start, end, _) in plan.Voids)
        {
            for (int row = start; row < end; row++)
                spared.Add(row);
        }

        spared.Sort();
        var lone = (plan.Rules.MinEpisode > 2 ? suspects : Pairs.Without(suspects, null, points)).FindAll(suspect =>
            !(IsGone(suspect.Point)
                && (plan.Rules.MinEpisode == 1 || IsGone(suspect.Point - 1) || IsGone(suspect.Point + 1)))
            && spared.BinarySearch(points.Row(suspect.Point)) < 0);

        // A higher bin within a deletion would split it, so it stays out of the search, but as an ordinary spike.
        for (int k = 0; k < lone.Count; k++)
        {
            int at = lone[k].Point;
            if (lone[k].Size > 0 && (IsGone(at - 1) || IsGone(at - 2)) && (IsGone(at + 1) || IsGone(at + 2)))
                lone[k] = lone[k] with { Height = 0 };
        }

        return lone;
    }

    /// <summary>An episode's fit with its own mean, in which the values under the floor count as they are.</summary>
    public static SegmentFit Unfloored(SegmentFit fit, Piece piece, Proposal proposal)
    {
        if (!piece.IsEpisode || BelowFloor(piece, proposal) is not (> 0 and var below))
            return fit;
        double[] means = [fit.Means[0] - below];
        return new(
            means,
            fit.Spreads,
            Array.ConvertAll(fit.Parameters, named => named.Values == fit.Levels ? (named.Name, means) : named));
    }

    private static double BelowFloor(Piece piece, Proposal proposal)
    {
        var ((observed, curve, _, _, searched), floor) = (proposal.Adjusted, proposal.Problem.Plan.Map.Floor);
        ReadOnlySpan<double> seen = searched.Values[0].Span, weights = searched.Weights.Span;
        double sum = 0;
        for (int i = piece.Start; floor > -Infinity && i < piece.End; i++)
        {
            if (seen[i] != floor)
                continue;
            int point = observed.PointAt(searched.Data.Row(i));
            double value = observed.Columns[0].Span[point] - (curve.Offsets.Length > 0 ? curve.Offsets[0][point] : 0);
            sum += Math.Max(0, floor - value) * (weights.IsEmpty ? 1 : weights[i]);
        }

        return sum == 0 ? 0 : sum / searched.MomentsOf(piece.Start, piece.End).Weight;
    }
}
