using Apelt.Models;
using Apelt.Search;

namespace Apelt.Normal;

/// <summary>A sudden change of level.</summary>
/// <param name="Knot">The first knot after it.</param>
/// <param name="Size">The level after it, less that before.</param>
internal sealed record Edge(int Knot, double Size);

/// <summary>
/// What the means of a series' blocks do. Three accounts of them compete by penalised likelihood: a flat level with
/// steps; noise that soon forgets, with sharp edges; and a level that wanders, with sharp edges.
/// </summary>
/// <param name="Drifts">Whether the last account wins.</param>
/// <param name="Edges">The steps or edges of the winning account.</param>
/// <param name="Noise">The standard deviation of a knot.</param>
internal sealed record Wander(bool Drifts, List<Edge> Edges, double Noise)
{
    // The accounts are compared on this many knots at most.
    private const int MostKnots = 256;

    // Fewer knots tell no account from another.
    private const int FewestKnots = 12;

    // An edge compares the medians of this many knots on each side.
    private const int Side = 5;

    // What a step pays for its place and its size: about twice the logarithm of the number of knots.
    private const double StepPenalty = 12;

    // A step away from a common level pays less for its size, and the step back pays only for its place.
    private const double AwayPenalty = 8, BackPenalty = 5;

    // An account must lead by this much to beat a simpler one: odds of twenty to one.
    private const double Lead = 6;

    // An edge is sharp at this many deviations of such changes, and of a knot's noise.
    private const double OverChanges = 6, OverNoise = 4;

    /// <param name="knots">The blocks' means.</param>
    /// <param name="isKnownToDrift">Whether earlier rows have shown the last account, which then has the lead.</param>
    public static Wander Of(double[] knots, bool isKnownToDrift = false)
    {
        double noise = Steps.Noise(knots);
        if (knots.Length < FewestKnots || noise == 0)
            return new(false, knots.Length < FewestKnots ? [] : SharpEdges(knots), noise);
        var edges = SharpEdges(knots);
        double[] smooth = [.. knots];
        for (int k = 0, next = 0; k < smooth.Length; k++)
        {
            double passed = k == 0 ? 0 : knots[k - 1] - smooth[k - 1];
            bool atEdge = next < edges.Count && edges[next].Knot == k;
            smooth[k] -= passed + (atEdge ? edges[next++].Size : 0);
        }

        // The whole series shows what is slow for its length, and a part of it what is slow for the window.
        int count = Math.Min(knots.Length, MostKnots), from = (knots.Length - count) / 2;
        double lead = isKnownToDrift ? -Lead : Lead;
        var whole = Compare(Knots.OfMeans(knots, count).Values, Knots.OfMeans(smooth, count).Values, edges.Count, lead);
        bool drifts = whole.Drifts;
        if (!drifts && knots.Length > 2 * MostKnots)
        {
            int inside = edges.Count(edge => edge.Knot >= from && edge.Knot < from + count);
            drifts = Compare(knots[from..(from + count)], smooth[from..(from + count)], inside, lead).Drifts;
        }

        double scale = (double)knots.Length / count;
        return new(
            drifts,
            drifts || whole.Steps is null
                ? edges
                : whole.Steps.ConvertAll(step => step with { Knot = (int)(step.Knot * scale) }),
            noise);
    }

    /// <summary>Whether the level wanders, and the steps if they are the best account.</summary>
    private static (bool Drifts, List<Edge>? Steps) Compare(double[] knots, double[] smooth, int edges, double lead)
    {
        double noise = Steps.Scale(knots);
        double[] standard = Despiked(knots, noise), powers = Spectrum.Powers(Despiked(smooth, noise));
        var (steps, stepCost) = Stairs(standard);
        double brief = Spectrum.Cost(powers, Spectrum.Brief) + (edges * StepPenalty);
        double slow = Spectrum.Cost(powers, Spectrum.Slow) + (edges * StepPenalty) + lead;
        return (
            slow < Math.Min(brief, stepCost),
            stepCost < brief + Lead ? steps.ConvertAll(step => step with { Size = step.Size * noise }) : null);
    }

    /// <summary>The knots in units of their noise, with short incidents clipped, which no account is about.</summary>
    private static double[] Despiked(double[] knots, double noise)
    {
        double[] medians = Knots.RunningMedian(knots, 2);
        double middle = Order.Median([.. medians]);

        // Levels further out than this are all alike, and too far for an exact search.
        const double Farthest = 1e5;
        double Standard(double knot, double median) => Math.Clamp((median - middle) / noise, -Farthest, Farthest)
            + Math.Clamp((knot - median) / noise, -2.5, 2.5);
        return [.. knots.Zip(medians, Standard)];
    }

    private static (List<Edge> Steps, double Cost) Stairs(double[] standard)
    {
        var likelihood = MeanModel.Info.Bind(new([standard], default, default, [0, standard.Length], null));
        var costs = likelihood.Costs(new([0], [1]), Allowed.Any);
        var solution =
            costs.Solve(likelihood.Data.Borders, new(0, StepPenalty, Rules.Unlimited, 1) { Adjacent = true }, new());
        costs.Release();

        // Steps that return to one level need not pay for it each time.
        var returning = likelihood.Costs(new([Order.MiddleMean([.. standard])], [1]), Allowed.Any);
        var episodes = returning.Solve(likelihood.Data.Borders, new(BackPenalty, AwayPenalty, 1, 1), new());
        returning.Release();
        double cost = Math.Min(solution.Objective - StepPenalty, episodes.Objective - BackPenalty);
        double Mean(Piece piece) => likelihood.MomentsOf(piece.Start, piece.End).Mean;
        List<Edge> steps = [];
        foreach (var (before, after) in solution.Pieces.Zip(solution.Pieces.Skip(1)))
        {
            // A block that holds some of both levels is no level of its own.
            double size = Mean(after) - Mean(before);
            if (before.Length == 1 && steps is [.., var last] && last.Size * size > 0)
                steps[^1] = new(Math.Abs(size) > Math.Abs(last.Size) ? after.Start : last.Knot, last.Size + size);
            else
                steps.Add(new(after.Start, size));
        }

        return (steps, cost - (standard.Length * Special.LogTwoPi));
    }

    /// <summary>The changes between two sides that far exceed both the local slope and the usual such change.</summary>
    private static List<Edge> SharpEdges(double[] knots)
    {
        // Near the ends a side has fewer knots, and no fewer than three.
        const int Least = 3;
        double[] changes = new double[knots.Length];
        for (int k = Least; k <= knots.Length - Least; k++)
        {
            changes[k] = Knots.Median(knots, k..Math.Min(knots.Length, k + Side))
                - Knots.Median(knots, Math.Max(0, k - Side)..k);
        }

        Array.Fill(changes, changes[Least], 0, Least);
        Array.Fill(changes, changes[^Least], knots.Length - Least, Least);
        double[] slopes = Knots.RunningMedian(changes, 3 * Side);
        double[] excess = [.. changes.Zip(slopes, (change, slope) => change - slope)];
        double least = OverChanges * 1.4826 * Order.Median([.. excess.Select(Math.Abs)]);
        least = Math.Max(least, OverNoise * Steps.Noise(knots));
        bool IsSharp(int k) => Math.Abs(excess[k]) > Math.Max(least, 2 * Math.Abs(slopes[k]));

        List<Edge> edges = [];
        for (int k = Least, end; k <= knots.Length - Least; k = Math.Max(end, k + 1))
        {
            int steepest = k, sign = Math.Sign(excess[k]);
            double size = 0;
            for (end = k; end <= knots.Length - Least && IsSharp(end) && Math.Sign(excess[end]) == sign; end++)
            {
                size = Math.Max(size, sign * excess[end]);
                steepest = sign * (knots[end] - knots[end - 1]) > sign * (knots[steepest] - knots[steepest - 1])
                    ? end
                    : steepest;
            }

            if (end > k)
                edges.Add(new(steepest, sign * size));
        }

        return edges;
    }
}
