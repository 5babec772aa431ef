using Apelt.Models;
using Apelt.Options;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Apelt.Tests;

/// <summary>
/// The objective written straight from its definition, sharing no arithmetic with the library: no prefix sums, no
/// pruning and no floors. It is cubic, and for continuous data at the normal state of <see cref="Draws.Known"/>.
/// </summary>
internal sealed class Reference(Series series, DetectionOptions options)
{
    private readonly double _baseline = Draws.Baseline(options.Model) ?? 0;

    public double Optimum(double normalPenalty, double episodePenalty)
    {
        int n = series.Length;
        double[] normal = new double[n + 1], episode = new double[n + 1];
        for (int end = 1; end <= n; end++)
        {
            normal[end] = episode[end] = double.PositiveInfinity;
            for (int start = 0; start < end; start++)
            {
                double before =
                    options.Classical || options.AllowAdjacent == true
                        ? Math.Min(normal[start], episode[start])
                        : normal[start];
                if (end - start >= options.MinNormalLength)
                    normal[end] = Math.Min(normal[end], episode[start] + Cost(start, end, false) + normalPenalty);
                if (end - start >= options.MinLength && !(end - start > options.MaxLength))
                    episode[end] = Math.Min(episode[end], before + Cost(start, end, true) + episodePenalty);
            }
        }

        return Math.Min(normal[n], episode[n]);
    }

    public double Cost(int start, int end, bool isEpisode)
    {
        double[] y = series.Columns[0][start..end].ToArray();
        double[] w = series.Weights.IsEmpty ? [.. y.Select(_ => 1.0)] : series.Weights[start..end].ToArray();
        double Mean(Func<double, double> of) => y.Zip(w, (value, weight) => weight * of(value)).Sum() / w.Sum();
        double Loss(Func<double, double> logDensity) => -2 * w.Sum() * Mean(logDensity);
        double Gaussian(double mean, double variance) =>
            Loss(x => -(Math.Log(2 * Math.PI * variance) + ((x - mean) * (x - mean) / variance)) / 2);
        double Spread(double about) => Mean(x => (x - about) * (x - about));
        double Fitted(double free, Func<double, double> cost) => isEpisode ? Allowed(free).Min(cost) : cost(_baseline);

        double average = Mean(x => x);
        return options.Model switch
        {
            _ when series.Columns.Count > 1 => Joint(start, end, w, isEpisode),
            Model.Mean => Fitted(average, m => Gaussian(m, 1)),
            Model.MeanHetero => Fitted(average, m => Gaussian(m, Spread(m))),
            Model.MeanVariance => Fitted(average, m => Gaussian(m, isEpisode ? Spread(m) : 1)),
            Model.Variance => Fitted(Math.Sqrt(Spread(average)), sd => Gaussian(average, sd * sd)),
            Model.Poisson => Fitted(average, rate =>
                Loss(k => TimesLog(k, rate) - rate - SpecialFunctions.FactorialLn((int)k))
            ),
            Model.Binomial => Fitted(average / Draws.Trials, p =>
                Loss(k =>
                    SpecialFunctions.BinomialLn(Draws.Trials, (int)k)
                    + TimesLog(k, p)
                    + TimesLog(Draws.Trials - k, 1 - p)
                )
            ),
            Model.Exponential => Fitted(average, mean => Loss(x => -Math.Log(mean) - (x / mean))),
            _ when !isEpisode => 0,
            Model.PValue => Math.Min(1, -1 / Mean(Math.Log)) is var a
                ? Loss(p => Math.Log(a) + ((a - 1) * Math.Log(p)))
                : 0,
            Model.Beta => 2 * w.Sum() * BestBeta(Mean(Math.Log), Mean(p => double.LogP1(-p))),
            _ => throw new NotSupportedException($"Write the cost of {options.Model} here."),
        };
    }

    private static double TimesLog(double count, double of) => count == 0 ? 0 : count * Math.Log(of);

    /// <summary>Nested golden-section searches over the logarithms of the shapes; the cost is convex in them.</summary>
    private static double BestBeta(double logP, double logComplement) =>
        Least(a => Least(b => SpecialFunctions.BetaLn(a, b) - ((a - 1) * logP) - ((b - 1) * logComplement)));

    private static double Least(Func<double, double> cost)
    {
        const double Golden = 0.6180339887498949;
        double low = -8, high = 14, x = high - (Golden * (high - low)), atX = cost(Math.Exp(x));
        for (int step = 0; step < 36; step++)
        {
            double other = x - low > high - x ? x - ((1 - Golden) * (x - low)) : x + ((1 - Golden) * (high - x)),
                atOther = cost(Math.Exp(other));
            if (atOther < atX)
                (x, other, atX) = (other, x, atOther);
            (low, high) = other < x ? (other, high) : (low, other);
        }

        return atX;
    }

    private IEnumerable<double> Allowed(double free)
    {
        double shift = options.MinShift ?? 0;
        if (options.Direction != Direction.Down)
            yield return Math.Max(free, _baseline + shift);
        if (options.Direction != Direction.Up)
            yield return Math.Min(free, _baseline - shift);
    }

    private double Joint(int start, int end, double[] w, bool isEpisode)
    {
        int d = series.Columns.Count;
        var points = Enumerable
            .Range(start, end - start)
            .Select(i => Vector<double>.Build.Dense(d, c => series.Columns[c].Span[i]))
            .ToArray();
        var mean = points.Select((x, i) => x * (isEpisode ? w[i] / w.Sum() : 0)).Aggregate((a, b) => a + b);
        var scatter = points.Select((x, i) => (x - mean).OuterProduct(x - mean) * w[i]).Aggregate((a, b) => a + b);
        bool ownCovariance = isEpisode && ModelInfo.Of(options.Model).FreeVariances > 0;
        return (w.Sum() * d * Math.Log(2 * Math.PI))
            + (ownCovariance ? w.Sum() * (d + Math.Log((scatter / w.Sum()).Determinant())) : scatter.Trace());
    }
}
