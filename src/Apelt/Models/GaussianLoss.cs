using Apelt.Search;

namespace Apelt.Models;

/// <summary>
/// The Gaussian cost, without log 2π, at the best allowed mean and variance. Fixing, freeing or bounding either gives
/// every univariate Gaussian model.
/// </summary>
internal readonly struct GaussianLoss(Allowed means, Allowed variances) : ILoss
{
    private readonly Allowed _means = means, _variances = variances;
    private readonly bool _twoMeans = means.HasTwo, _twoVariances = variances.HasTwo,
        _unit = variances == UnitVariance;
    private readonly double _overFloor = 1 / variances.Low;

    // The rough logarithm is off by 0.04 a point on average.
    public static int RoughLength => 192;

    public static Allowed UnitVariance => new(1, 1);

    public static bool UsesSecondSum => true;

    /// <summary>See <see cref="Relaxation.Discount"/>.</summary>
    public double Discount { get; init; }

    /// <summary>Whether the cost is measured from that of the standard normal distribution.</summary>
    public bool Relative { get; init; }

    public bool IsStandardNormal => _unit && _means == new Allowed(0, 0) && Discount == 0;

    public bool HasUnitVariance => _unit;

    public double LeastVariance => _variances.Low;

    [MethodImpl(Inline)]
    public Vec Of(Vec weight, Vec first, Vec second)
    {
        Vec inverse = All(1) / weight, mean = first * inverse;
        Vec cost = weight * PerPoint(mean, (second * inverse) - (mean * mean));
        return Relative ? cost - second : cost;
    }

    [MethodImpl(Inline)]
    public Vec Rough(Vec weight, Vec first, Vec second)
    {
        Vec inverse = All(1) / weight, mean = first * inverse;
        Vec cost = weight * RoughOfError(Error(mean, (second * inverse) - (mean * mean)));
        return Relative ? cost - second : cost;
    }

    /// <summary>
    /// At most <see cref="OfError"/>: the cost with only a floor on the variance, and a rough logarithm.
    /// </summary>
    [MethodImpl(Inline)]
    public Vec RoughOfError(Vec error) =>
        _unit ? error : LogBelow(Max(error, All(_variances.Low))) + Min(All(1), error * All(_overFloor));

    [MethodImpl(Inline)]
    public Vec PerPoint(Vec mean, Vec variance) => OfError(Error(mean, variance));

    /// <summary>The mean squared distance from the best allowed mean.</summary>
    [MethodImpl(Inline)]
    public Vec Error(Vec mean, Vec variance)
    {
        Vec miss = mean - Clamp(mean, _means.Low, _means.High);
        if (_twoMeans)
            miss = Min(Abs(miss), Abs(mean - Clamp(mean, _means.OtherLow, _means.OtherHigh)));
        return variance + (miss * miss) - All(Discount);
    }

    /// <summary>The cost of a point at the best allowed variance.</summary>
    [MethodImpl(Inline)]
    public Vec OfError(Vec error)
    {
        if (_unit)
            return error;

        // A loop, so that the logarithm is inlined only once.
        Vec least = All(Infinity);
        var (low, high) = (_variances.Low, _variances.High);
        for (bool more = _twoVariances; ; (low, high, more) = (_variances.OtherLow, _variances.OtherHigh, false))
        {
            Vec fitted = Clamp(error, low, high);
            least = Min(least, Log(fitted) + (error / fitted));
            if (!more)
                return least;
        }
    }

    /// <summary>The mean and variance at which <see cref="PerPoint"/> is reached.</summary>
    public (double Mean, double Variance) Best(double mean, double variance, double precision)
    {
        double fitted = _means.Best(mean, m => Math.Abs(m - mean)),
            error = precision * (variance + ((mean - fitted) * (mean - fitted)));
        return (fitted, _variances.Best(error, v => Special.Ln(v) + (error / v)));
    }
}
