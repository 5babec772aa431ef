using Apelt.Data;

namespace Apelt.Noise;

/// <summary>How sums of 1, 2, 4 and more residuals vary, against those of independent standard normal values.</summary>
/// <param name="Variances">The variance of their bulk, for each point. It never falls as the length grows.</param>
/// <param name="Tails">The further factor on it that a Gaussian would need to reach as far as they do.</param>
internal sealed record NoiseByLength(double[] Variances, double[] Tails)
{
    // A length is measured if it fits this many times, on this many sums at most.
    private const int FewestSums = 20, MostSums = 4096;

    // The mean size of standard normal values between the 70th and 90th, and the 95th and 99th, percentiles.
    private const double Shoulder = 1.2979, Far = 2.2009;

    // This many standard errors are put down to chance, and this many are added to a variance.
    private const double Chance = 1.5, Margin = 2;

    // While episodes are among the residuals, the spread is taken this much lower, so that they all stand out.
    private const double Lenient = 0.75;

    // Sums of twice the length keep this share of a tail's excess, even if too few of them show it.
    private const double Lasting = 0.8;

    /// <param name="residuals">Standardised residuals in order.</param>
    /// <param name="evidence">The evidence that Gaussian noise should seldom reach.</param>
    /// <param name="longest">The longest sums to measure.</param>
    /// <param name="bulkOnly">Whether episodes are still among the residuals, so that only their median counts.</param>
    /// <param name="ofSteps">Whether to measure the differences between neighbouring sums instead.</param>
    [MethodImpl(Hot)]
    public static NoiseByLength Of(
        ReadOnlySpan<double> residuals, double evidence, int longest, bool bulkOnly, bool ofSteps = false)
    {
        using var scratch = new Scratch();
        double[] totals = Moments.Totals(residuals, 1e6, scratch), room = scratch.Rent((2 * MostSums) + 1);

        // A Weibull tail through two quantiles, which is right for Gaussian and for exponential tails alike.
        double power = 1 + (Special.Ln(Math.Max(evidence, 9) / (Far * Far)) / 2 / Special.Ln(Far / Shoulder));
        List<double> variances = [], tails = [];
        double steps = bulkOnly ? Steps.Noise(residuals) : 0, excess = 0, variance = 0, growth = 2;
        for (int length = 1; length == 1 || (length <= longest && length * FewestSums <= residuals.Length); length *= 2)
        {
            int stride = Math.Max(Math.Max(1, length / 4), residuals.Length / MostSums);
            int width = Math.Min(residuals.Length, ofSteps ? 2 * length : length);
            var sizes = room.AsSpan(0, ((residuals.Length - width) / stride) + 1);
            double scale = 1 / Math.Sqrt(width);
            for (int k = 0, at = 0; k < sizes.Length; k++, at += stride)
                sizes[k] = scale * Math.Abs((2 * totals[at + length]) - totals[at] - totals[at + width]);
            double error = 1 / Math.Sqrt(Math.Min(MostSums, (double)residuals.Length / length));
            double spread;
            if (bulkOnly)
            {
                spread = Lenient * Math.Max(Order.Median(sizes) / Special.MedianDeviation, steps);
            }
            else
            {
                // Where most values tie, the shoulder says nothing.
                double far = Order.MeanBetween(sizes, 0.95, 0.99) / Far;
                spread = Math.Max(Order.MeanBetween(sizes, 0.7, 0.9) / Shoulder, far / 2);
                excess = far > 0 ? Math.Max(Lasting * excess, Special.Ln(far / spread) - (Chance * error)) : excess;
            }

            // The variance mostly grows ever more slowly, so a new spurt must be more than chance.
            double measured = spread * spread;
            if (length > 1 && variance > 0)
            {
                double seen = measured / variance;
                growth = Math.Max(1, Math.Max(Math.Min(growth, seen), seen / (1 + (Chance * error))));
            }

            variance = length > 1 && variance > 0 ? variance * growth : measured;

            // An estimate from few sums is often too low, which would cost more than one too high.
            variances.Add(variance * (1 + (Margin * error)));
            tails.Add(Special.Exp(2 * power * excess));
        }

        return new([.. variances], [.. tails]);
    }

    /// <summary>The variances at more lengths. Past those measured they may go on growing, ever less.</summary>
    public double[] Extended(int lengths, bool mayGrow)
    {
        double[] all = new double[lengths];
        double growth = mayGrow && Variances is [.., > 0 and var earlier, _, var last]
            ? Math.Min(2, Math.Sqrt(last / earlier))
            : 1;
        for (int k = 0; k < lengths; k++)
        {
            all[k] = k < Variances.Length ? Variances[k] : all[k - 1] * growth;
            growth = k < Variances.Length ? growth : Math.Sqrt(growth);
        }

        return all;
    }

    /// <summary>Whether single residuals clearly have heavier tails than Gaussian ones.</summary>
    [MethodImpl(Hot)]
    public static bool HasHeavyTails(double[] residuals)
    {
        double[] sizes = Sample.Strided(residuals);
        for (int i = 0; i < sizes.Length; i++)
            sizes[i] = Math.Abs(sizes[i]);
        double far = Order.MeanBetween(sizes, 0.95, 0.99) / Far, spread = Order.MeanBetween(sizes, 0.7, 0.9) / Shoulder;
        return far > spread * (1.03 + (2.5 / Math.Sqrt(sizes.Length)));
    }
}
