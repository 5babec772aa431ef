using Apelt.Data;

namespace Apelt.Models;

/// <summary>Waiting times whose mean changes.</summary>
internal sealed class ExponentialModel : OneParameterLikelihood<Exponential>, IModel
{
    // The median of the mean of 10 exponential values, over their mean.
    private const double MedianBias = 0.96687;

    private ExponentialModel(Observations data)
        : base(data, "mean") => Floors = data.Floors ?? [LeastMean(data)];

    private static double LeastMean(Observations data)
    {
        double least = Infinity, zeros = 0;
        foreach (double value in data.Columns[0].Span)
            (least, zeros) = value > 0 ? (Math.Min(least, value), zeros) : (least, zeros + 1);

        // Zeros fit a mean of 0 infinitely well. The floor lets them gain only as much as they are rare; without
        // zeros it does not bind.
        return least == Infinity ? 1
            : zeros == 0 ? least * 1e-6
            : Math.Max(least / 2, Order.Median([.. data.Columns[0].ToArray().Where(v => v > 0)]) * zeros / data.Count);
    }

    public static ModelInfo Info { get; } = new("exponential", data => new ExponentialModel(data))
    {
        Domain = Domain.Real with { Low = 0, Description = "a waiting time (zero or more)" },
        AlphaDivisor = 1.6,
        HasRelativeNoise = true,
        Seasonality = null,
        Floors = 2,
        Baselines = (0, Infinity),
    };

    public override (double Low, double High) BaselineLimits => (Floors[0], Infinity);

    /// <summary>The wait by which spikes are measured. A fit keeps it as a second floor.</summary>
    private double Typical =>
        Floors is [_, var kept] ? kept : Math.Max(Math.Max(1e-300, Floors[0]), Order.Median(Values[0].ToArray()));

    public override double[] FloorsToKeep(Likelihood searched) => [searched.Floors[0], Typical];

    public override double WindowEstimate(Moments window) => window.Mean / MedianBias;

    // The logarithm evens out the noise, but its long left tail would make outliers of ordinary short waits.
    public override (ReadOnlyMemory<double> Values, double LeastNoise)? Stabilised(int column)
    {
        double typical = Typical;
        return (Special.Map(Values[0].Span, [MethodImpl(Hot)] (wait) => Log(wait + All(typical))), 0.5);
    }

    public override double Normalised(double residual) => Exponential.Normalised(residual);
}

internal readonly struct Exponential(double mean) : IDistribution<Exponential>
{
    public static (double Low, double High) Support => (0, Infinity);

    public double Unit => mean;

    public (double Natural, double Convex) Canonical => (-1 / mean, 2 * Special.Ln(mean));

    public static Exponential At(double baseline, NormalState state) => new(baseline);

    /// <summary>The cube root of an exponential value is nearly normal.</summary>
    public static double Normalised(double residual) => (Math.Cbrt(Math.Max(0, 1 + residual)) - 0.8930) / 0.3246;

    [MethodImpl(Inline)]
    public Vec Loss(Vec weight, Vec sum, Vec shift)
    {
        // Below this the rounding of the prefix sums, not the data, would set the mean.
        Vec ratio = Max(All(1) + shift, All(1e-10));
        return All(2) * ((weight * Log(ratio)) + ((weight + sum) * ((All(1) / ratio) - All(1))));
    }

    public double NormalCost(Moments points) => 2 * points.Weight * (Special.Ln(mean) + (points.Mean / mean));

    double IDistribution<Exponential>.Spread(double mean) => mean;
}
