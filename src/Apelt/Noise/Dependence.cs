using Apelt.Models;

namespace Apelt.Noise;

/// <summary>How much more sums of residuals vary than the model says: exactly 1 without clear evidence.</summary>
/// <param name="Factor">The greatest such ratio, at any length.</param>
/// <param name="Squares">That of the squares, where the model fits variances.</param>
/// <param name="Longest">The longest sums that can be trusted to show noise, and not faint episodes.</param>
internal readonly record struct Dependence(double Factor, double Squares, int Longest)
{
    // Independent data passes this many standard errors, at any of the lengths tried, about once in 1,000 times.
    private const double Evidence = 3.5;

    // Longer blocks would take faint episodes for evidence.
    public const int LongestTested = 16;

    // Episodes too faint to find also raise the variance of long blocks. Raising the penalty for that would hide more
    // of them, and so on until none is left. So long blocks count only if the bulk of short ones varies this much.
    private const double Widespread = 1.4;

    /// <param name="residuals">A model's standardised residuals in order.</param>
    /// <param name="info">The model.</param>
    /// <param name="longest">The longest sums to look at.</param>
    public static Dependence Of(double[] residuals, ModelInfo info, int longest)
    {
        // A fitted variance responds to the squares as a fitted mean does to the values. Their persistence is no
        // fault of the noise, though: it is what such a model looks for.
        bool fitsVariance = info.FitsSpread && info.HasBaseline;
        double squares = fitsVariance ? Dispersion(Array.ConvertAll(residuals, z => ((z * z) - 1) / Math.Sqrt(2))) : 1;
        double values = info.FixesSigma ? 1 : Dispersion(residuals);
        var (persistence, isWidespread) = Persistence([.. residuals], longest);
        return new(Math.Max(squares, values * persistence), squares, isWidespread ? int.MaxValue : LongestTested);
    }

    public static Dependence Worse(Dependence a, Dependence b) =>
        new(Math.Max(a.Factor, b.Factor), Math.Max(a.Squares, b.Squares), Math.Max(a.Longest, b.Longest));

    /// <summary>The variance of the residuals, where it clearly exceeds 1.</summary>
    private static double Dispersion(double[] residuals)
    {
        var squares = Moments.Of(Array.ConvertAll(residuals, z => z * z));

        // No model gives the squares a variance above 14, unless its counts are very sparse. Heavy tails do, and
        // must not pass for uncertainty.
        double variance = Math.Min(14, squares.Scatter / residuals.Length);
        return squares.Mean - 1 > Evidence * Math.Sqrt(variance / residuals.Length) ? squares.Mean : 1;
    }

    /// <summary>The greatest variance of block sums, per point, over that of single points.</summary>
    [MethodImpl(Hot)]
    private static (double Factor, bool IsWidespread) Persistence(Span<double> sums, int longest)
    {
        int n = sums.Length;
        var raw = Moments.Of(sums);
        Huber.ClipAbout(sums, raw.Mean, 3 * Math.Sqrt(raw.Scatter / n));
        double single = Moments.Of(sums).Scatter / n, singleBulk = Huber.Bulk(sums), greatest = 1, bulk = 1;
        bool clear = false;

        // At least 24 blocks, and no fewer than a quarter of their length.
        for (int length = 2; single > 0 && length <= longest && sums.Length >= Math.Max(48, length / 2); length *= 2)
        {
            for (int i = 0; i < sums.Length / 2; i++)
                sums[i] = sums[2 * i] + sums[(2 * i) + 1];
            sums = sums[..(sums.Length / 2)];

            // An estimate from few blocks is often too low, which would cost more than one too high.
            double ratio = Huber.Broad(sums) / (length * single);
            greatest = Math.Max(greatest, ratio + ((ratio - 1) * Math.Sqrt(2.0 / sums.Length)));
            if (length <= LongestTested)
            {
                clear |= ratio > 1 + (Evidence * Math.Sqrt(2.0 * (length - 1) / n));
                bulk = Math.Max(bulk, Huber.Bulk(sums) / (length * singleBulk));
            }

            if (length == LongestTested && (!clear || bulk < Widespread))
                return (clear ? Math.Min(bulk, greatest) : 1, false);
        }

        return (clear ? greatest : 1, clear);
    }
}
