namespace Apelt.Numerics;

/// <summary>The size of the noise from point to point, which episodes and outliers hardly change.</summary>
internal static class Steps
{
    // Enough for an error of 1%; later estimates use every point.
    private const int MostSteps = 1 << 15;

    /// <summary>
    /// The root mean square of successive differences, over √2, without those beyond 4.5 times itself. A median would
    /// jump, or vanish, on rounded data. Zero only where nearly all values tie.
    /// </summary>
    /// <param name="values">The values in order.</param>
    /// <param name="weights">Their inverse variances, or empty.</param>
    [MethodImpl(Hot)]
    public static double Noise(ReadOnlySpan<double> values, ReadOnlySpan<double> weights = default)
    {
        // An odd stride does not lock on to a pattern that alternates.
        int stride = (values.Length / MostSteps) | 1;
        double[] squares = new double[(values.Length - 1 + stride - 1) / stride];
        if (squares.Length == 0)
            return 0;
        int moves = 0;
        for (int i = 1; i < values.Length; i += stride)
        {
            double step = values[i] - values[i - 1];
            if (step != 0)
                squares[moves++] = step * step / (weights.IsEmpty ? 2 : (1 / weights[i]) + (1 / weights[i - 1]));
        }

        // A handful of steps in a flat series are its episodes and outliers, not its noise.
        if (moves <= Math.Min(8, squares.Length / 10))
            return 0;

        // The upper quartile of the non-zero steps starts the iteration; for Gaussian noise it is 1.32 σ².
        double limit = 20 * Order.Quantile(squares.AsSpan(0, moves), 0.75) / 1.32, variance = 0;
        for (int round = 0; round < 3; round++)
        {
            double sum = 0, kept = 0;
            foreach (double square in squares.AsSpan(0, moves))
                (sum, kept) = square <= limit ? (sum + square, kept + 1) : (sum, kept);
            (limit, variance) = (20 * sum / kept, sum / (kept + squares.Length - moves));
        }

        return Math.Sqrt(variance);
    }

    /// <summary>A positive scale for any values: their noise, else a thousandth of their spread, else 1.</summary>
    public static double Scale(ReadOnlySpan<double> values, ReadOnlySpan<double> weights = default)
    {
        if (Noise(values, weights) is > 0 and var noise)
            return noise;
        double spread = Math.Sqrt(Moments.Of(values, weights).Scatter / values.Length);
        return spread > 0 ? spread / 1000 : 1;
    }
}
