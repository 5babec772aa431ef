using Apelt.Models;

namespace Apelt.Noise;

/// <summary>How much more sums of residuals vary than the model says: exactly 1 without clear evidence.</summary>
/// <param name="Factor">The greatest such ratio, at any length.</param>
/// <param name="Squares">That of the squares, where the model fits variances.</param>
/// <param name="Longest">The longest sums that can be trusted to show noise, and not faint episodes.</param>
internal sealed record Dependence(double Factor, double Squares, int Longest)
{
    /// <summary>Longer blocks would take faint episodes for evidence.</summary>
    public const int LongestTested = 16;

    // Independent data passes this many standard errors, at any of the lengths tried, about once in 1,000 times.
    private const double Evidence = 3.5, OfNeighbours = 3.2;

    // Episodes too faint to find also raise the variance of long blocks. Asking for more evidence because of that would
    // hide more of them, and so on. So long blocks count only if the bulk of short ones varies this much.
    private const double Widespread = 1.4;

    // Missed episodes raise the variance of sums up to this much, and add hardly anything to that of pairs.
    private const double SlightFactor = 1.3, SlightNeighbours = 0.05;

    /// <summary>The correlation of neighbours.</summary>
    public double Neighbours { get; init; }

    /// <summary>
    /// Whether it is no more than many episodes, too faint to find, would leave in independent noise.
    /// </summary>
    public bool IsSlight =>
        Longest == LongestTested && (Factor == 1 || (Factor < SlightFactor && Neighbours < SlightNeighbours));

    /// <param name="residuals">A model's standardised residuals in order.</param>
    /// <param name="means">The share of a fitted mean that each residual lacks.</param>
    /// <param name="info">The model.</param>
    /// <param name="longest">The longest sums to look at.</param>
    public static Dependence Of(double[] residuals, double means, ModelInfo info, int longest)
    {
        // A fitted variance responds to the squares as a fitted mean does to the values. Their persistence is no
        // fault of the noise, though: it is what such a model looks for.
        bool fitsVariance = info.FitsSpread && info.HasBaseline;
        double squares = fitsVariance ? Dispersion(Array.ConvertAll(residuals, z => ((z * z) - 1) / Math.Sqrt(2))) : 1;
        double values = info.FixesSigma ? 1 : Dispersion(residuals);
        using var scratch = new Scratch();
        var sums = scratch.Rent(residuals.Length).AsSpan(0, residuals.Length);
        residuals.CopyTo(sums);
        var dependence = Persistence(sums, means, longest);
        return dependence with
        {
            Factor = Math.Max(squares, values * dependence.Factor),
            Squares = squares,
        };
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
    private static Dependence Persistence(Span<double> sums, double means, int longest)
    {
        int n = sums.Length;
        var raw = Moments.Of(sums);
        Huber.ClipAbout(sums, raw.Mean, 3 * Math.Sqrt(raw.Scatter / n));
        double single = Moments.Of(sums).Scatter / n, singleBulk = Huber.Bulk(sums), greatest = 1, bulk = 1;
        if (single == 0 || n < 2)
            return new(1, 1, LongestTested);

        // In a short series, candidates can take up most of the dependence. Each fitted mean lowers the correlation.
        double neighbours = (Moments.Dot(sums[1..], sums[..^1]) / n / single) + Math.Min(means, 0.15);
        bool clear = neighbours > OfNeighbours / Math.Sqrt(n);
        (greatest, bulk) = clear ? (1 + neighbours, 1 + neighbours) : (1, 1);

        // At least 24 blocks, and no fewer than a quarter of their length.
        for (int length = 2; length <= longest && sums.Length >= Math.Max(48, length / 2); length *= 2)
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
                return new(clear ? Math.Min(bulk, greatest) : 1, 1, LongestTested) { Neighbours = neighbours };
        }

        return new(clear ? greatest : 1, 1, clear ? int.MaxValue : LongestTested);
    }
}
