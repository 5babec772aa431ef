using Apelt.Data;

namespace Apelt.Regression;

/// <summary>The values of one column.</summary>
/// <param name="Values">The values.</param>
/// <param name="Weights">Their precisions, or empty.</param>
internal sealed record Column(ReadOnlyMemory<double> Values, ReadOnlyMemory<double> Weights)
{
    /// <summary>Whether none is negative, and most are above zero.</summary>
    public bool HasLogarithms => !Values.Span.ContainsAnyInRange(-Infinity, -double.Epsilon)
        && Sample.Size(Values.Span, 0.25) > 0;

    /// <summary>See <see cref="Steps.Scale"/>.</summary>
    public double Scale => field > 0 ? field : field = Steps.Scale(Values.Span);

    /// <summary>Zeros, as in an outage, count as just below the smallest values.</summary>
    public static double[] Logarithms(ReadOnlySpan<double> values) => Special.Map(values, Logarithm(values));

    /// <summary>The function that gives those.</summary>
    public static Func<Vec, Vec> Logarithm(ReadOnlySpan<double> values)
    {
        double[] some = Sample.Strided(values);
        double[] positive = some.Min() <= 0 ? Array.FindAll(some, x => x > 0) : some;
        double least = positive.Length == 0 ? 1e-300 : Math.Max(1e-300, Order.Quantile(positive, 0.02) / 2);
        return [MethodImpl(Hot)] (x) => Log(Max(x, All(least)));
    }

    /// <summary>The roots of eight points' precisions.</summary>
    [MethodImpl(Inline)]
    public Vec Roots(int first) => Weights.IsEmpty ? All(1) : Sqrt(Some(Weights.Span, first));
}
