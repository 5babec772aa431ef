namespace Apelt.Numerics;

/// <summary>Measures rounding by its effect, which also covers stuck sensors and values that are mostly zero.</summary>
internal static class Ties
{
    /// <summary>The share of values that equal the one before.</summary>
    [MethodImpl(Hot)]
    public static double Share(ReadOnlySpan<double> values)
    {
        int ties = 0;
        for (int i = 1; i < values.Length; i++)
            ties += values[i] == values[i - 1] ? 1 : 0;
        return ties / Math.Max(1.0, values.Length - 1);
    }

    /// <summary>Whether the values hardly ever change, as those of a counter of errors.</summary>
    public static bool Rests(ReadOnlySpan<double> values) => Share(values) > 0.99;

    /// <summary>The most values in a row that are equal.</summary>
    [MethodImpl(Hot)]
    public static int LongestRun(ReadOnlySpan<double> values)
    {
        int longest = 1;
        for (int i = 1, run = 1; i < values.Length; i++)
            longest = Math.Max(longest, run = values[i] == values[i - 1] ? run + 1 : 1);
        return longest;
    }

    /// <summary>
    /// The least variance that a segment may fit, over the noise's. Gaussian values rounded to a step tie with chance
    /// step / (2√π σ), and a variance of step² / 2π is the least at which no density claims more than certainty.
    /// </summary>
    public static double VarianceFloor(ReadOnlySpan<double> values, double least)
    {
        double share = Share(values);
        return Math.Clamp(2 * share * share, least, 1.5);
    }

    /// <summary>
    /// The values without their long runs of one number, as before a metric was switched on, which say nothing of its
    /// noise. Where hardly any would remain, the runs are the noise.
    /// </summary>
    [MethodImpl(Hot)]
    public static double[] WithoutRests(double[] values)
    {
        List<double> kept = [];
        int longest = Math.Max(8, values.Length / 16), done = 0;
        for (int start = 0, end; start < values.Length && Ablation.Keeps(Rule.Rests); start = end)
        {
            for (end = start + 1; end < values.Length && values[end] == values[start];)
                end++;
            if (end - start > longest)
            {
                kept.AddRange(values.AsSpan(done..start));
                done = end;
            }
        }

        return done == 0 || kept.Count + values.Length - done < 2 * longest
            ? values
            : [.. kept, .. values.AsSpan(done)];
    }
}
