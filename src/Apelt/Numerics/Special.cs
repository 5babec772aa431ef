namespace Apelt.Numerics;

/// <summary>
/// Special functions of positive arguments, built on <see cref="Lanes.Log"/> so that processors agree.
/// </summary>
internal static class Special
{
    public const double LogTwoPi = 1.8378770664093453;

    /// <summary>The median of the absolute values of standard normal noise.</summary>
    public const double MedianDeviation = 0.6745;

    // The asymptotic series below are good to 1e-12 from here on; the recurrences bridge the rest.
    private const int Shift = 8;

    public static double Ln(double x) => x < 1e-300 ? Ln(All(x * 1e100))[0] - Ln(All(1e100))[0] : Ln(All(x))[0];

    /// <summary><see cref="Lanes.Log"/> as a call, for long formulas.</summary>
    [MethodImpl(Hot)]
    public static Vec Ln(in Vec x) => Log(x);

    /// <summary>log(1 + x), accurate also for tiny x.</summary>
    [MethodImpl(Inline)]
    public static Vec LogOnePlus(Vec x)
    {
        Vec sum = All(1) + x;
        return Log(sum) + ((x - (sum - All(1))) / sum);
    }

    public static double LogGamma(double x) => LogGamma(All(x))[0];

    [MethodImpl(Hot)]
    public static Vec LogGamma(in Vec x)
    {
        Vec y = x + All(Shift);
        return ((y - All(0.5)) * Log(y)) - y + All(LogTwoPi / 2) + Stirling(y) - Log(Rising(x));
    }

    /// <summary>log B(a, b), arranged so that a huge shape does not cancel against itself.</summary>
    [MethodImpl(Hot)]
    public static Vec LogBeta(in Vec a, in Vec b)
    {
        Vec x = a + All(Shift), y = b + All(Shift), z = a + b + All(Shift);
        Vec main = ((x - All(0.5)) * LogOnePlus(b / x)) + ((y - All(0.5)) * LogOnePlus(a / y));
        Vec rest = All((LogTwoPi / 2) - Shift) + (All(Shift - 0.5) * Ln(z)) + Stirling(x) + Stirling(y) - Stirling(z);
        return rest - main + Ln(Rising(a + b) / (Rising(a) * Rising(b)));
    }

    /// <summary>The first two derivatives of <see cref="LogGamma(in Vec)"/>.</summary>
    [MethodImpl(Hot)]
    public static void Polygamma(in Vec x, out Vec digamma, out Vec trigamma)
    {
        // With u = x(x + 7), the recurrence's eight terms pair up into four, which share one division.
        Vec u = x * (x + All(7)), slope = x + x + All(7);
        Vec p = u * (u + All(12)), q = (u + All(6)) * (u + All(10)), inverse = All(1) / (p * q);
        Vec overP = q * inverse, overQ = p * inverse;
        Vec sumP = (u + u + All(12)) * overP, sumQ = (u + u + All(16)) * overQ, sum = sumP + sumQ;
        Vec squares = (sumP * sumP) + (sumQ * sumQ) - (All(2) * (overP + overQ));

        Vec y = x + All(Shift), r = All(1) / y, r2 = r * r;
        digamma = Log(y) - (slope * sum) - (r * All(0.5))
            - (r2 * (All(1.0 / 12) - (r2 * (All(1.0 / 120) - (r2 * (All(1.0 / 252) - (r2 * All(1.0 / 240))))))));
        trigamma = (slope * slope * squares) - (All(2) * sum) + r + (r2 * All(0.5))
            + (r * r2 * (All(1.0 / 6) - (r2 * (All(1.0 / 30) - (r2 * All(1.0 / 42))))));
    }

    /// <summary>
    /// The logarithm of the chance that a chi-squared variable exceeds x, which must exceed its mean.
    /// </summary>
    public static double LogChiSquaredTail(double degrees, double x)
    {
        // Legendre's continued fraction for the incomplete gamma function, from its tail.
        double a = degrees / 2, z = x / 2, fraction = 0;
        for (int k = 24; k >= 1; k--)
            fraction = k * (a - k) / (z - a + (2 * k) + 1 + fraction);
        return (a * Ln(z)) - z - LogGamma(a) - Ln(z - a + 1 + fraction);
    }

    /// <summary>
    /// The standard normal value with a given upper tail, to within 0.0005 (Abramowitz and Stegun, 26.2.23).
    /// </summary>
    public static double NormalScore(double tail)
    {
        double t = Math.Sqrt(-2 * Ln(Math.Max(1e-300, Math.Min(tail, 1 - tail))));
        double z = t - ((2.515517 + (t * (0.802853 + (t * 0.010328))))
            / (1 + (t * (1.432788 + (t * (0.189269 + (t * 0.001308)))))));
        return tail < 0.5 ? z : -z;
    }

    /// <summary>The chance that a standard normal value lies further from zero than <paramref name="z"/>.</summary>
    public static double TwoSidedTail(double z)
    {
        double x = Math.Abs(z), density = Exp(-x * x / 2) / Math.Sqrt(2 * Math.PI);
        // The power series loses the tail to cancellation, and the continued fraction is slow near zero.
        if (x < 2.5)
        {
            double sum = 0, term = x;
            for (int k = 3; sum + term != sum; k += 2)
                (sum, term) = (sum + term, term * x * x / k);
            return 1 - (2 * density * sum);
        }

        double fraction = x;
        for (int k = 80; k >= 1; k--)
            fraction = x + (k / fraction);
        return 2 * density / fraction;
    }

    public static double Exp(double x) => Exp(Clamp(All(x), -700, 700))[0];

    public static double Pow(double x, double exponent) => x > 0 ? Exp(exponent * Ln(x)) : 0;

    /// <summary>e^x for x within ±700.</summary>
    [MethodImpl(Hot)]
    public static Vec Exp(in Vec x)
    {
        // Adding 1.5 × 2^52 rounds to a whole number and leaves it in the low bits.
        Vec magic = All(6755399441055744), shifted = (x * All(1.4426950408889634)) + magic;
        Vec r = x - ((shifted - magic) * All(0.6931471805599453)), r2 = r * r;
        Vec even = All(1) + r2 * (All(1.0 / 2) + r2 * (All(1.0 / 24) + r2 * (All(1.0 / 720)
            + r2 * (All(1.0 / 40320) + r2 * (All(1.0 / 3628800) + r2 * All(1.0 / 479001600))))));
        Vec odd = All(1) + r2 * (All(1.0 / 6) + r2 * (All(1.0 / 120) + r2 * (All(1.0 / 5040)
            + r2 * (All(1.0 / 362880) + r2 * All(1.0 / 39916800)))));
        return AddBits(even + r * odd, shifted << 52);
    }

    /// <summary>A function of eight values at a time, applied to any number of them.</summary>
    public static double[] Map(ReadOnlySpan<double> values, Func<Vec, Vec> function)
    {
        double[] results = GC.AllocateUninitializedArray<double>(values.Length);
        Map(values, results, function);
        return results;
    }

    /// <summary>The same into given places, which may be those of the values.</summary>
    [MethodImpl(Hot)]
    public static void Map(ReadOnlySpan<double> values, Span<double> results, Func<Vec, Vec> function)
    {
        results = results[..values.Length];
        for (int i = 0; i < values.Length; i += Width)
            Put(results, i, function(Some(values, i, values[i])));
    }

    /// <summary>x(x + 1)…(x + 7).</summary>
    [MethodImpl(Hot)]
    private static Vec Rising(in Vec x)
    {
        Vec u = x * (x + All(7));
        return u * (u + All(6)) * (u + All(10)) * (u + All(12));
    }

    [MethodImpl(Hot)]
    private static Vec Stirling(in Vec y)
    {
        Vec r = All(1) / y, r2 = r * r;
        return r * (All(1.0 / 12) - (r2 * (All(1.0 / 360)
            - (r2 * (All(1.0 / 1260) - (r2 * (All(1.0 / 1680) - (r2 * All(1.0 / 1188)))))))));
    }
}
