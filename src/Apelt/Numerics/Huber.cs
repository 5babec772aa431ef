namespace Apelt.Numerics;

/// <summary>Huber's scale: the root mean square of values that are clipped at a multiple of that very scale.</summary>
internal static class Huber
{
    private const int MaxSteps = 20;

    /// <summary>A variance about zero in which a few far values count for little.</summary>
    public static double Broad(ReadOnlySpan<double> values) =>
        Variance(values, 2.5, 0.97756, MeanSquare(values, Infinity));

    /// <summary>A variance about zero that they change only half as much, at some cost in precision.</summary>
    public static double Bulk(ReadOnlySpan<double> values) =>
        Variance(values, 1.5, 0.77847, MeanSquare(values, Infinity));

    /// <summary>The square of the scale.</summary>
    /// <param name="values">Values about zero.</param>
    /// <param name="multiple">Where to clip.</param>
    /// <param name="normal">The mean square of standard normal values that are clipped there.</param>
    /// <param name="start">A first guess.</param>
    private static double Variance(ReadOnlySpan<double> values, double multiple, double normal, double start)
    {
        double variance = start, previous = 0;
        for (int step = 0; step < MaxSteps && Math.Abs(variance - previous) > 0.01 * variance; step++)
            (previous, variance) = (variance, MeanSquare(values, multiple * multiple * variance) / normal);
        return variance;
    }

    /// <summary>Clips values whose scale is near 1, in place, at a multiple so large that normal values pass.</summary>
    public static void Clip(Span<double> values, double multiple) =>
        ClipAbout(values, 0, multiple * Math.Sqrt(Variance(values, multiple, 1, 1)));

    /// <summary>Subtracts a centre and clips at a limit, in place.</summary>
    public static void ClipAbout(Span<double> values, double centre, double limit) =>
        Clamp(values, -limit, limit, centre);

    /// <summary>The same between any two limits.</summary>
    [MethodImpl(Hot)]
    public static void Clamp(Span<double> values, double low, double high, double centre = 0)
    {
        int i = 0;
        for (; i + Width <= values.Length; i += Width)
            Lanes.Clamp(Load(values, i) - All(centre), low, high).CopyTo(values[i..]);
        for (; i < values.Length; i++)
            values[i] = Math.Clamp(values[i] - centre, low, high);
    }

    [MethodImpl(Hot)]
    private static double MeanSquare(ReadOnlySpan<double> values, double limit)
    {
        Vec sums = Vec.Zero;
        int i = 0;
        for (; i + Width <= values.Length; i += Width)
            sums += Min(All(limit), Load(values, i) * Load(values, i));
        double sum = Total(sums);
        for (; i < values.Length; i++)
            sum += Math.Min(limit, values[i] * values[i]);
        return sum / values.Length;
    }
}
