using Apelt.Search;

namespace Apelt.Judging;

/// <summary>
/// How far the border between two segments can move, with all others fixed, before the cost rises much.
/// </summary>
internal sealed class Ends(Costs costs, Rules rules)
{
    /// <summary>
    /// The rise that gives a 95% interval for a change point: −2 log(1 − √0.95), after Siegmund (1988).
    /// </summary>
    public const double Confident = 7.35;

    // A walk that has risen this far past the limit comes back under it about once in 1,000 times.
    private const double Hopeless = 14;

    /// <summary>
    /// The least and greatest position of the border at which the cost is within a rise of its least.
    /// </summary>
    /// <param name="left">The segment before the border; empty at the start of a group.</param>
    /// <param name="right">The segment after it; empty at the end of a group.</param>
    /// <param name="rise">The rise.</param>
    /// <param name="scale">The factor by which the noise exceeds the model's.</param>
    [MethodImpl(Hot)]
    public (int Low, int High) Range(Piece left, Piece right, double rise, double scale)
    {
        int border = left.End, first = left.Start + Shortest(left), last = right.End - Shortest(right);

        // The scale is that of the episode's own length. Much longer sums of rough noise would pass for episodes too.
        int reach = scale > 1 ? Width + (2 * (left.IsEpisode ? left : right).Length) : last - first;
        (first, last) = (Math.Max(first, border - reach), (int)Math.Min(last, (long)border + reach));
        double limit =
            (left.Length > 0 ? costs.Of(left) : 0) + (right.Length > 0 ? costs.Of(right) : 0) + (rise * scale);
        int low = border, high = border;
        foreach (int step in (ReadOnlySpan<int>)[-Width, Width])
        {
            int nearest = step < 0 ? border - Width : border + 1;
            for (int at = nearest; step < 0 ? at + Width > first : at <= last; at += step)
            {
                int from = Math.Max(at, first);
                Vec cost = costs.From(left.Start, from, left.IsEpisode) + costs.To(from, right.End, right.IsEpisode);
                cost = Choose(Below(All(last), All(from) + Vec.Indices), All(Infinity), cost);
                if (Bits(Below(cost, All(limit))) is not 0 and var lanes)
                {
                    (low, high) = (
                        Math.Min(low, from + int.TrailingZeroCount(lanes)), Math.Max(high, from + int.Log2(lanes)));
                }
                else if (Least(cost) > limit + (Hopeless * scale))
                {
                    break;
                }
            }
        }

        return (low, high);
    }

    private int Shortest(Piece piece) => piece.IsEpisode ? rules.MinEpisode : rules.MinNormal;
}
