namespace Apelt.Normal;

/// <summary>Sorts edges into those that the level comes back from, which bound episodes, and lasting shifts.</summary>
/// <param name="Episodes">Knots that lie away from the normal level.</param>
/// <param name="Shifts">The lasting shifts in order.</param>
internal sealed record Excursions(List<RowRange> Episodes, List<Edge> Shifts)
{
    // The level is back when this share of the edge is left.
    private const double Left = 1.0 / 3;

    // An edge within this many knots of the place where the level is back is that very return.
    private const int Near = 5;

    // A lasting shift has this much evidence at least, as an episode would.
    private const double LeastEvidence = 25;

    /// <param name="knots">The knots.</param>
    /// <param name="wander">Their edges.</param>
    /// <param name="window">The knots over which the level moves by itself; null if it does not.</param>
    /// <param name="startsNormal">Whether the first level is known to be normal, however long another lasts.</param>
    public static Excursions Of(Knots knots, Wander wander, double? window, bool startsNormal = false)
    {
        int n = knots.Count;
        var (found, edges) = (new Excursions([], []), wander.Edges);
        double[] level = edges.Count == 0 ? [] : Knots.RunningMedian(knots.Values, 1);

        // A level that moves by itself soon comes back by chance, and needs less time to count as the new one.
        int fade = (int)(window ?? n), longest = window is null || startsNormal ? n : n / 3;
        double before = window / 2 ?? n / 10.0, after = window ?? n / 3.0;

        // In steady growth, the level comes back to where the growth has taken it.
        double slope = window is null || edges.Count == 0 ? 0 : Smoother.UsualSlope(knots.Values);
        for (int e = 0, done = 0; e < edges.Count; e++)
        {
            var (knot, size) = edges[e];
            if (knot <= done)
                continue;
            int sign = Math.Sign(size);
            double from = Knots.Median(knots.Values, Math.Max(done, knot - 4)..Math.Max(done + 1, knot));
            double to = Knots.Median(knots.Values, knot..Math.Min(n, knot + 4)), left = Left * Math.Abs(size);
            int? back = Find(knot + 1, 1, k => sign * (level[k] - from - (slope * (k - knot + 2))) < left);
            int? start = Find(knot - 2, -1, k => sign * (to + (slope * (k - knot - 2)) - level[k]) < left);
            int answer = Answer(edges, e, longest), end = back < answer - Near ? back.Value : answer;
            if (end <= n)
                found.Episodes.Add(new(knot, done = end));
            else if (start is not null || knot < before)
                found.Episodes.Add(new(start ?? 0, done = knot));
            else if (n - knot < after)
                found.Episodes.Add(new(knot, done = n));
            else if (size * size * knot * (n - knot) / n > LeastEvidence * wander.Noise * wander.Noise)
                found.Shifts.Add(edges[e]);

            int? Find(int first, int step, Func<int, bool> isBack)
            {
                // One knot may be back by chance, so three in a row must be.
                for (int k = first, run = 0; k >= 0 && k < n && Math.Abs(k - knot) <= fade; k += step)
                {
                    if ((run = isBack(k) ? run + 1 : 0) == 3)
                        return k - (2 * step);
                }

                return null;
            }
        }

        return found;
    }

    /// <summary>The knot of the first later edge that undoes one, with those between them.</summary>
    private static int Answer(List<Edge> edges, int first, int longest)
    {
        double height = edges[first].Size, farthest = Math.Abs(height);
        for (int e = first + 1; e < edges.Count && edges[e].Knot - edges[first].Knot <= longest; e++)
        {
            height += edges[e].Size;
            farthest = Math.Max(farthest, Math.Abs(height));
            if (Math.Abs(height) < Left * farthest)
                return edges[e].Knot;
        }

        return int.MaxValue;
    }
}
