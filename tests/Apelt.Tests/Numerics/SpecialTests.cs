using Apelt.Numerics;
using CsCheck;
using MathNet.Numerics;

namespace Apelt.Tests.Numerics;

public class SpecialTests
{
    private const string Seed = "0000000000aa";

    private static readonly Gen<double> Positive = Gen.Double[-6, 9].Select(power => Math.Pow(10, power));

    [Fact]
    public void The_logarithm_and_exponential_match_the_runtime() =>
        Gen.Double[-690, 690]
            .Sample(
                x =>
                    Near(Math.Log(Math.Exp(x)), Special.Ln(Math.Exp(x)), 1e-15)
                    && Near(1, Special.Exp(x) / Math.Exp(x), 1e-12),
                seed: Seed,
                threads: 1,
                iter: 2000);

    [Fact]
    public void The_gamma_functions_match_another_library() =>
        Positive.Sample(
            x =>
            {
                Special.Polygamma(Vec.All(x), out var digamma, out var trigamma);
                double slope =
                    (SpecialFunctions.DiGamma(x * 1.0001) - SpecialFunctions.DiGamma(x * 0.9999)) / (x * 0.0002);
                return Near(SpecialFunctions.GammaLn(x), Special.LogGamma(x), 1e-11)
                    && Near(SpecialFunctions.DiGamma(x), digamma[0], 1e-9)
                    && Near(1, trigamma[0] / slope, 1e-5);
            },
            seed: Seed,
            threads: 1,
            iter: 2000);

    [Theory, InlineData(1, 6), InlineData(1, 30), InlineData(3, 20), InlineData(44, 110)]
    public void The_chi_squared_tail_matches_another_library(double degrees, double x) =>
        Assert.Equal(
            Math.Log(SpecialFunctions.GammaUpperRegularized(degrees / 2, x / 2)),
            Special.LogChiSquaredTail(degrees, x),
            1e-6);

    [Fact]
    public void The_median_matches_sorting() =>
        Gen.Int[0, 20]
            .Array[1, 60]
            .Sample(
                values =>
                    Order.Median([.. values.Select(v => (double)v)])
                    == values.Order().Skip((values.Length - 1) / 2).Take(2 - (values.Length % 2)).Average(),
                seed: Seed,
                threads: 1,
                iter: 1000);

    private static bool Near(double expected, double actual, double share) =>
        Math.Abs(actual - expected) <= share * Math.Max(1, Math.Abs(expected));
}
