namespace Apelt.Numerics;

/// <summary>What all code on <see cref="Vec"/> shares, whatever the width of the processor's vectors.</summary>
internal static class Lanes
{
    public const int Width = 8;
    public const int AllLanes = (1 << Width) - 1;
    public const double Infinity = double.PositiveInfinity;
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>
    /// For loops that a short run would otherwise spend in unoptimised code, and for long formulas. They stay calls,
    /// since inlined they could leave their own or their caller's operations as calls. They take vectors by reference,
    /// since a copy is made in small pieces and stalls the load that follows.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    [MethodImpl(Inline)]
    public static Vec Clamp(Vec x, double low, double high) => Min(Max(x, All(low)), All(high));

    /// <summary>The least multiple of the width that holds so many values.</summary>
    public static int Padded(int count) => (count + Width - 1) / Width * Width;

    /// <summary>The nearest whole number, and the even one of two, for sizes below 2^51.</summary>
    [MethodImpl(Inline)]
    public static Vec Round(Vec x) => x + All(3L << 51) - All(3L << 51);

    /// <summary>Loads up to eight values. Lanes beyond the last have a filler.</summary>
    [MethodImpl(Inline)]
    public static Vec Some(ReadOnlySpan<double> values, int index, double filler = 0) =>
        index + Width <= values.Length ? Load(values, index) : Rest(values[index..], filler);

    /// <summary>Stores as many lanes as there is room for.</summary>
    [MethodImpl(Inline)]
    public static void Put(Span<double> values, int index, Vec x)
    {
        if (index + Width <= values.Length)
            x.CopyTo(values, index);
        else
            PutRest(values[index..], x);
    }

    [MethodImpl(Inline)]
    public static bool AnyBelow(Vec a, Vec b) => Bits(Below(a, b)) != 0;

    [MethodImpl(Inline)]
    public static double Greatest(Vec x) => -Least(-x);

    /// <summary>
    /// The logarithm of positive, normal, finite values. The runtime's own differs between processors.
    /// </summary>
    [MethodImpl(Inline)]
    public static Vec Log(Vec x)
    {
        const long RootHalf = 0x3FE6A09E667F3BCD, One = 0x3FF0000000000000;
        const double TwoTo52 = 1L << 52;
        Vec shifted = AddBits(x, Pattern(One - RootHalf));
        Vec exponent = ((shifted >>> 52) | All(TwoTo52)) - All(TwoTo52 + 1023);
        Vec mantissa = AddBits(shifted & Pattern((1L << 52) - 1), Pattern(RootHalf));

        // The mantissa is within √2 of 1, where ten terms of the series for 2·atanh reach full precision.
        Vec s = (mantissa - All(1)) / (mantissa + All(1));
        Vec s2 = s * s, s4 = s2 * s2;
        Vec odd = All(2.0 / 3) + s4 * (All(2.0 / 7) + s4 * (All(2.0 / 11) + s4 * (All(2.0 / 15) + s4 * All(2.0 / 19))));
        Vec even = All(2) + s4 * (All(2.0 / 5) + s4 * (All(2.0 / 9) + s4 * (All(2.0 / 13) + s4 * All(2.0 / 17))));
        return exponent * All(0.6931471805599453) + s * (even + s2 * odd);
    }

    /// <summary>Up to 0.06 below <see cref="Log"/>: its chords between powers of two, read off the bits.</summary>
    [MethodImpl(Inline)]
    public static Vec LogBelow(Vec x)
    {
        const double TwoTo52 = 1L << 52, TwoTo40 = 1L << 40;
        return (((x >>> 12) | All(TwoTo52)) - All(TwoTo52 + (1023 * TwoTo40))) * All(0.6931471805599453 / TwoTo40);
    }

    [MethodImpl(Hot)]
    private static Vec Rest(ReadOnlySpan<double> values, double filler)
    {
        Span<double> lanes = stackalloc double[Width];
        for (int i = 0; i < Width; i++)
            lanes[i] = i < values.Length ? values[i] : filler;
        return Load(lanes, 0);
    }

    [MethodImpl(Hot)]
    private static void PutRest(Span<double> values, Vec x)
    {
        for (int i = 0; i < values.Length; i++)
            values[i] = x[i];
    }

    [MethodImpl(Inline)]
    private static Vec Pattern(long bits) => All(BitConverter.Int64BitsToDouble(bits));
}
