namespace Apelt.Normal;

/// <summary>Whittle's likelihood of a few hundred values as white noise plus a process of a given memory.</summary>
internal static class Spectrum
{
    /// <summary>Processes that forget within a few values.</summary>
    public static readonly (double Memory, bool IsSmooth)[] Brief = [(0.3, false), (0.6, false)];

    /// <summary>A long memory, a random walk, and a smooth curve.</summary>
    public static readonly (double Memory, bool IsSmooth)[] Slow = [(0.9, false), (1, false), (1, true)];

    /// <summary>The squares of the cosine transform, from the slowest wave on.</summary>
    [MethodImpl(Hot)]
    public static double[] Powers(double[] values)
    {
        int n = values.Length;
        double[] powers = new double[n - 1], cosines = new double[4 * n];
        for (int i = 0; i < cosines.Length; i++)
            cosines[i] = double.CosPi(i / (2.0 * n));
        for (int k = 1; k < n; k++)
        {
            double sum = 0;
            for (int i = 0, at = k; i < n; i++, at = at + (2 * k) - (at + (2 * k) >= 4 * n ? 4 * n : 0))
                sum += values[i] * cosines[at];
            powers[k - 1] = sum * sum * 2 / n;
        }

        return powers;
    }

    /// <summary>
    /// Twice the least negative log-likelihood, without log 2π, over some processes and their strengths.
    /// </summary>
    [MethodImpl(Hot)]
    public static double Cost(double[] powers, (double Memory, bool IsSmooth)[] processes)
    {
        int n = powers.Length, padded = (n + Width - 1) / Width * Width;
        double[] shape = new double[padded], power = new double[padded];
        double[] cosines = [.. Enumerable.Range(1, n).Select(k => double.CosPi(k / (n + 1.0)))];
        powers.CopyTo(power, 0);
        double least = Infinity;
        foreach (var (memory, isSmooth) in processes)
        {
            for (int k = 0; k < n; k++)
            {
                double response = 1 / (1 + (memory * memory) - (2 * memory * cosines[k]));
                shape[k] = isSmooth ? response * response : response;
            }

            for (double strength = 0.1 / shape[0]; strength < 100; strength *= 3)
            {
                Vec logs = Vec.Zero, ratios = Vec.Zero;
                for (int k = 0; k < padded; k += Width)
                {
                    Vec expected = All(1) + (All(strength) * Load(shape, k));
                    (logs, ratios) = (logs + Log(expected), ratios + (Load(power, k) / expected));
                }

                least = Math.Min(least, Total(logs) + (n * (1 + Special.Ln((Total(ratios) / n) + 1e-12))));
            }
        }

        return least;
    }
}
