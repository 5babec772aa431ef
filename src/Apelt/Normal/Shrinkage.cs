namespace Apelt.Normal;

/// <summary>
/// Takes the noise out of a pattern. It is split into details of every width, and each width is kept as far as the odd
/// and the even turns agree on it. So a smooth pattern gets smoothed, a spike or an edge stays sharp, and noise goes.
/// </summary>
internal static class Shrinkage
{
    // Details with less than this many times the noise's power are dropped.
    private const double LeastPower = 1.5;

    // A single detail stays whole if both halves show it at this many of the pattern's standard errors.
    private const double Clear = 3;

    /// <summary>The pattern, and about the share of its degrees of freedom that it kept.</summary>
    [MethodImpl(Hot)]
    public static (double[] Pattern, double Kept) Apply(double[] all, double[] odd, double[] even)
    {
        double[] pattern = new double[all.Length], disagreement = new double[all.Length];
        double kept = 0;
        for (int width = 1; 2 * width <= all.Length; width *= 2)
        {
            double[] details = Split(ref all, width), ofOdd = Split(ref odd, width), ofEven = Split(ref even, width);
            for (int i = 0; i < all.Length; i++)
                disagreement[i] = (ofOdd[i] - ofEven[i]) / 2;
            double noise = Huber.Broad(disagreement), power = Huber.Broad(details), clear = Clear * Math.Sqrt(noise);
            double gain = power > 0 ? Math.Max(0, 1 - (LeastPower * noise / power)) : 0;
            for (int i = 0; i < all.Length; i++)
            {
                bool isClear = Math.Min(ofOdd[i], ofEven[i]) > clear || Math.Max(ofOdd[i], ofEven[i]) < -clear
                    || (Math.Abs(details[i]) > 2 * clear && Math.Abs(details[i]) > 2 * Math.Abs(disagreement[i]));
                pattern[i] += isClear ? details[i] : gain * details[i];
            }

            kept += gain / (2 * width);
        }

        for (int i = 0; i < all.Length; i++)
            pattern[i] += all[i];
        return (pattern, kept);
    }

    /// <summary>Smooths a circle of values over a width, and returns what that took away.</summary>
    [MethodImpl(Hot)]
    private static double[] Split(ref double[] values, int width)
    {
        int n = values.Length;
        double[] smooth = new double[n], details = new double[n];
        for (int i = 0; i < n; i++)
        {
            smooth[i] = (values[(i + n - width) % n] + (2 * values[i]) + values[(i + width) % n]) / 4;
            details[i] = values[i] - smooth[i];
        }

        values = smooth;
        return details;
    }
}
