using Apelt.Models;

namespace Apelt.Outliers;

/// <summary>
/// Each point's distance from the median of five, which keeps any run of three and so ignores episodes.
/// </summary>
internal static class Spikes
{
    private const int Half = 2;

    /// <summary>
    /// The distances from a given point on, with their sign, scaled to unit weight. At a group's edge the five are its
    /// first or last; a smaller group has no spikes.
    /// </summary>
    [MethodImpl(Hot)]
    public static void Fill(Span<double> spikes, int from, ReadOnlySpan<double> values, Likelihood likelihood)
    {
        int[] borders = likelihood.Data.Borders;
        int group = Array.BinarySearch(borders, from) is var found && found >= 0 ? found : ~found - 1;
        for (int i = from, to = from + spikes.Length; i < to;)
        {
            while (borders[group + 1] <= i)
                group++;
            int start = borders[group], end = borders[group + 1];
            if (i - Half >= start && i + Width <= Math.Min(to, end - Half))
            {
                Vec middle = Load(values, i);
                Vec median = Median(
                    Load(values, i - 2), Load(values, i - 1), middle, Load(values, i + 1), Load(values, i + 2));
                (middle - median).CopyTo(spikes[(i - from)..]);
                i += Width;
                continue;
            }

            spikes[i - from] = 0;
            if (end - start > 2 * Half)
            {
                var five = values[Math.Clamp(i - Half, start, end - (2 * Half) - 1)..];
                spikes[i - from] =
                    values[i] - Median(All(five[0]), All(five[1]), All(five[2]), All(five[3]), All(five[4]))[0];
            }

            i++;
        }

        var weights = likelihood.Weights.Span;
        for (int i = 0; i < spikes.Length && !weights.IsEmpty; i++)
            spikes[i] *= Math.Sqrt(weights[from + i]);
    }

    [MethodImpl(Inline)]
    private static Vec Median(Vec a, Vec b, Vec c, Vec d, Vec e)
    {
        Vec low = Max(Min(a, b), Min(c, d)), high = Min(Max(a, b), Max(c, d));
        return Max(Min(e, low), Min(high, Max(e, low)));
    }
}
