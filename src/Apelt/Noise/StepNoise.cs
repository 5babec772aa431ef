using Apelt.Data;

namespace Apelt.Noise;

/// <summary>
/// The noise at each scale, from the differences between neighbouring sums of 1, 2, 4 and more points: the Allan
/// variance. Slower swings, and episodes that are few at that scale, hardly touch it.
/// </summary>
/// <param name="Variances">For each point; all are 1 in independent noise of variance 1.</param>
internal sealed record StepNoise(double[] Variances)
{
    // A scale is measured if it fits this many times, on this many differences at most.
    private const int FewestSums = 24, MostSteps = 1024;

    /// <param name="values">The values in order.</param>
    /// <param name="bends">Whether to take second differences, which a steady slope does not touch either.</param>
    public static StepNoise Of(ReadOnlySpan<double> values, bool bends = false) => Of(values, bends, Order.Variance);

    /// <summary>The same from mean squares, for values that are clipped already and need not be Gaussian.</summary>
    public static StepNoise Plain(ReadOnlySpan<double> values) =>
        Of(values, false, steps => Moments.Dot(steps, steps) / steps.Length);

    [MethodImpl(Hot)]
    private static StepNoise Of(ReadOnlySpan<double> values, bool bends, Func<Span<double>, double> variance)
    {
        using var scratch = new Scratch();
        double[] totals = Moments.Totals(values, Infinity, scratch), steps = scratch.Rent(2 * MostSteps);
        List<double> variances = [];
        for (int length = 1; length == 1 || length * FewestSums <= values.Length; length *= 2)
        {
            int places = values.Length - ((bends ? 3 : 2) * length) + 1;
            int stride = Math.Max(Math.Max(1, length / 4), places / MostSteps), count = Math.Max(0, places / stride);
            for (int k = 0; k < count; k++)
            {
                int at = Sample.Place(k, stride);
                double first = totals[at], second = totals[at + length], third = totals[at + (2 * length)];
                steps[k] = Math.Abs(bends
                    ? totals[at + (3 * length)] - first - (3 * (third - second))
                    : second - first - (third - second));
            }

            variances.Add(count == 0 ? 0 : variance(steps.AsSpan(0, count)) / (bends ? 6 : 2) / length);
        }

        return new([.. variances]);
    }

    /// <summary>The most noise at any scale up to a length.</summary>
    public double At(double length)
    {
        int whole = (int)Math.Clamp(length, 1, 1 << (Variances.Length - 1));
        double most = Math.Max(1e-12, Doublings.At(Variances, whole));
        for (int k = 0; k <= int.Log2(whole); k++)
            most = Math.Max(most, Variances[k]);
        return most;
    }
}
