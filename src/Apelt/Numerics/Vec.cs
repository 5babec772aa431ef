using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Apelt.Numerics;

/// <summary>
/// Eight values in one, two or four of the processor's own vectors. Only this and <see cref="Partition"/> know their
/// width. All operations are ones that IEEE 754 defines exactly, so every processor gives the same bits.
/// </summary>
/// <remarks>
/// The runtime can emulate <see cref="Vector512{T}"/> too, but through so many nested calls that the compiler stops
/// inlining them. It also stops at about 150 of these operations, so long formulas are <see cref="Lanes.Hot"/>.
/// </remarks>
[StructLayout(LayoutKind.Explicit), SkipLocalsInit]
internal readonly struct Vec
{
    [FieldOffset(0)]
    private readonly Vector512<double> _all;
    [FieldOffset(0)]
    private readonly Vector256<double> _low;
    [FieldOffset(32)]
    private readonly Vector256<double> _high;
    [FieldOffset(0)]
    private readonly Vector128<double> _q0;
    [FieldOffset(16)]
    private readonly Vector128<double> _q1;
    [FieldOffset(32)]
    private readonly Vector128<double> _q2;
    [FieldOffset(48)]
    private readonly Vector128<double> _q3;

    [MethodImpl(Inline)]
    private Vec(Vector512<double> all)
    {
        Unsafe.SkipInit(out this);
        _all = all;
    }

    [MethodImpl(Inline)]
    private Vec(Vector256<double> low, Vector256<double> high)
    {
        Unsafe.SkipInit(out this);
        _low = low;
        _high = high;
    }

    [MethodImpl(Inline)]
    private Vec(Vector128<double> q0, Vector128<double> q1, Vector128<double> q2, Vector128<double> q3)
    {
        Unsafe.SkipInit(out this);
        _q0 = q0;
        _q1 = q1;
        _q2 = q2;
        _q3 = q3;
    }

    public static Vec Zero
    {
        [MethodImpl(Inline)]
        get => All(0);
    }

    /// <summary>0 to 7.</summary>
    public static Vec Indices
    {
        [MethodImpl(Inline)]
        get => Vector512.IsHardwareAccelerated ? new(Vector512<double>.Indices)
            : Vector256.IsHardwareAccelerated ? new(Vector256<double>.Indices, Vector256.Create(4.0, 5, 6, 7))
            : Load([0.0, 1, 2, 3, 4, 5, 6, 7], 0);
    }

    public double this[int lane]
    {
        [MethodImpl(Inline)]
        get => Unsafe.Add(ref Unsafe.As<Vec, double>(ref Unsafe.AsRef(in this)), lane & (Width - 1));
    }

    [MethodImpl(Inline)]
    public static Vec operator +(Vec a, Vec b) =>
        Vector512.IsHardwareAccelerated ? new(a._all + b._all)
        : Vector256.IsHardwareAccelerated ? new(a._low + b._low, a._high + b._high)
        : new(a._q0 + b._q0, a._q1 + b._q1, a._q2 + b._q2, a._q3 + b._q3);

    [MethodImpl(Inline)]
    public static Vec operator -(Vec a, Vec b) =>
        Vector512.IsHardwareAccelerated ? new(a._all - b._all)
        : Vector256.IsHardwareAccelerated ? new(a._low - b._low, a._high - b._high)
        : new(a._q0 - b._q0, a._q1 - b._q1, a._q2 - b._q2, a._q3 - b._q3);

    [MethodImpl(Inline)]
    public static Vec operator *(Vec a, Vec b) =>
        Vector512.IsHardwareAccelerated ? new(a._all * b._all)
        : Vector256.IsHardwareAccelerated ? new(a._low * b._low, a._high * b._high)
        : new(a._q0 * b._q0, a._q1 * b._q1, a._q2 * b._q2, a._q3 * b._q3);

    [MethodImpl(Inline)]
    public static Vec operator /(Vec a, Vec b) =>
        Vector512.IsHardwareAccelerated ? new(a._all / b._all)
        : Vector256.IsHardwareAccelerated ? new(a._low / b._low, a._high / b._high)
        : new(a._q0 / b._q0, a._q1 / b._q1, a._q2 / b._q2, a._q3 / b._q3);

    [MethodImpl(Inline)]
    public static Vec operator &(Vec a, Vec b) =>
        Vector512.IsHardwareAccelerated ? new(a._all & b._all)
        : Vector256.IsHardwareAccelerated ? new(a._low & b._low, a._high & b._high)
        : new(a._q0 & b._q0, a._q1 & b._q1, a._q2 & b._q2, a._q3 & b._q3);

    [MethodImpl(Inline)]
    public static Vec operator |(Vec a, Vec b) =>
        Vector512.IsHardwareAccelerated ? new(a._all | b._all)
        : Vector256.IsHardwareAccelerated ? new(a._low | b._low, a._high | b._high)
        : new(a._q0 | b._q0, a._q1 | b._q1, a._q2 | b._q2, a._q3 | b._q3);

    [MethodImpl(Inline)]
    public static Vec operator -(Vec a) =>
        Vector512.IsHardwareAccelerated ? new(-a._all)
        : Vector256.IsHardwareAccelerated ? new(-a._low, -a._high)
        : new(-a._q0, -a._q1, -a._q2, -a._q3);

    [MethodImpl(Inline)]
    public static Vec All(double value) =>
        Vector512.IsHardwareAccelerated ? new(Vector512.Create(value))
        : Vector256.IsHardwareAccelerated ? new(Vector256.Create(value), Vector256.Create(value))
        : new(Vector128.Create(value), Vector128.Create(value), Vector128.Create(value), Vector128.Create(value));

    /// <summary>The lesser value in each lane. Processors disagree on NaN, so no result may depend on it.</summary>
    [MethodImpl(Inline)]
    public static Vec Min(Vec a, Vec b) =>
        Vector512.IsHardwareAccelerated ? new(Vector512.MinNative(a._all, b._all))
        : Vector256.IsHardwareAccelerated
            ? new(Vector256.MinNative(a._low, b._low), Vector256.MinNative(a._high, b._high))
        : new(
            Vector128.MinNative(a._q0, b._q0), Vector128.MinNative(a._q1, b._q1),
            Vector128.MinNative(a._q2, b._q2), Vector128.MinNative(a._q3, b._q3));

    [MethodImpl(Inline)]
    public static Vec Max(Vec a, Vec b) =>
        Vector512.IsHardwareAccelerated ? new(Vector512.MaxNative(a._all, b._all))
        : Vector256.IsHardwareAccelerated
            ? new(Vector256.MaxNative(a._low, b._low), Vector256.MaxNative(a._high, b._high))
        : new(
            Vector128.MaxNative(a._q0, b._q0), Vector128.MaxNative(a._q1, b._q1),
            Vector128.MaxNative(a._q2, b._q2), Vector128.MaxNative(a._q3, b._q3));

    [MethodImpl(Inline)]
    public static Vec Abs(Vec a) =>
        Vector512.IsHardwareAccelerated ? new(Vector512.Abs(a._all))
        : Vector256.IsHardwareAccelerated ? new(Vector256.Abs(a._low), Vector256.Abs(a._high))
        : new(Vector128.Abs(a._q0), Vector128.Abs(a._q1), Vector128.Abs(a._q2), Vector128.Abs(a._q3));

    [MethodImpl(Inline)]
    public static Vec Sqrt(Vec a) =>
        Vector512.IsHardwareAccelerated ? new(Vector512.Sqrt(a._all))
        : Vector256.IsHardwareAccelerated ? new(Vector256.Sqrt(a._low), Vector256.Sqrt(a._high))
        : new(Vector128.Sqrt(a._q0), Vector128.Sqrt(a._q1), Vector128.Sqrt(a._q2), Vector128.Sqrt(a._q3));

    [MethodImpl(Inline)]
    public static Vec Floor(Vec a) =>
        Vector512.IsHardwareAccelerated ? new(Vector512.Floor(a._all))
        : Vector256.IsHardwareAccelerated ? new(Vector256.Floor(a._low), Vector256.Floor(a._high))
        : new(Vector128.Floor(a._q0), Vector128.Floor(a._q1), Vector128.Floor(a._q2), Vector128.Floor(a._q3));

    [MethodImpl(Inline)]
    public static Vec Below(Vec a, Vec b) =>
        Vector512.IsHardwareAccelerated ? new(Vector512.LessThan(a._all, b._all))
        : Vector256.IsHardwareAccelerated
            ? new(Vector256.LessThan(a._low, b._low), Vector256.LessThan(a._high, b._high))
        : new(
            Vector128.LessThan(a._q0, b._q0), Vector128.LessThan(a._q1, b._q1),
            Vector128.LessThan(a._q2, b._q2), Vector128.LessThan(a._q3, b._q3));

    [MethodImpl(Inline)]
    public static Vec AtMost(Vec a, Vec b) =>
        Vector512.IsHardwareAccelerated ? new(Vector512.LessThanOrEqual(a._all, b._all))
        : Vector256.IsHardwareAccelerated
            ? new(Vector256.LessThanOrEqual(a._low, b._low), Vector256.LessThanOrEqual(a._high, b._high))
        : new(
            Vector128.LessThanOrEqual(a._q0, b._q0), Vector128.LessThanOrEqual(a._q1, b._q1),
            Vector128.LessThanOrEqual(a._q2, b._q2), Vector128.LessThanOrEqual(a._q3, b._q3));

    [MethodImpl(Inline)]
    public static Vec Same(Vec a, Vec b) =>
        Vector512.IsHardwareAccelerated ? new(Vector512.Equals(a._all, b._all))
        : Vector256.IsHardwareAccelerated ? new(Vector256.Equals(a._low, b._low), Vector256.Equals(a._high, b._high))
        : new(
            Vector128.Equals(a._q0, b._q0), Vector128.Equals(a._q1, b._q1),
            Vector128.Equals(a._q2, b._q2), Vector128.Equals(a._q3, b._q3));

    /// <summary>The lanes of a where a comparison c holds, and those of b elsewhere.</summary>
    [MethodImpl(Inline)]
    public static Vec Choose(Vec c, Vec a, Vec b) =>
        Vector512.IsHardwareAccelerated ? new(Vector512.ConditionalSelect(c._all, a._all, b._all))
        : Vector256.IsHardwareAccelerated ? new(
            Vector256.ConditionalSelect(c._low, a._low, b._low), Vector256.ConditionalSelect(c._high, a._high, b._high))
        : new(
            Vector128.ConditionalSelect(c._q0, a._q0, b._q0), Vector128.ConditionalSelect(c._q1, a._q1, b._q1),
            Vector128.ConditionalSelect(c._q2, a._q2, b._q2), Vector128.ConditionalSelect(c._q3, a._q3, b._q3));

    /// <summary>a × b + c, rounded once.</summary>
    [MethodImpl(Inline)]
    public static Vec Fused(Vec a, Vec b, Vec c) =>
        Vector512.IsHardwareAccelerated ? new(Vector512.FusedMultiplyAdd(a._all, b._all, c._all))
        : Vector256.IsHardwareAccelerated ? new(
            Vector256.FusedMultiplyAdd(a._low, b._low, c._low), Vector256.FusedMultiplyAdd(a._high, b._high, c._high))
        : new(
            Vector128.FusedMultiplyAdd(a._q0, b._q0, c._q0), Vector128.FusedMultiplyAdd(a._q1, b._q1, c._q1),
            Vector128.FusedMultiplyAdd(a._q2, b._q2, c._q2), Vector128.FusedMultiplyAdd(a._q3, b._q3, c._q3));

    /// <summary>The sum of the lanes' bit patterns, as integers.</summary>
    [MethodImpl(Inline)]
    public static Vec AddBits(Vec a, Vec b) =>
        Vector512.IsHardwareAccelerated ? new((a._all.AsInt64() + b._all.AsInt64()).AsDouble())
        : Vector256.IsHardwareAccelerated
            ? new((a._low.AsInt64() + b._low.AsInt64()).AsDouble(), (a._high.AsInt64() + b._high.AsInt64()).AsDouble())
        : new(
            (a._q0.AsInt64() + b._q0.AsInt64()).AsDouble(), (a._q1.AsInt64() + b._q1.AsInt64()).AsDouble(),
            (a._q2.AsInt64() + b._q2.AsInt64()).AsDouble(), (a._q3.AsInt64() + b._q3.AsInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Vec operator <<(Vec a, int n) =>
        Vector512.IsHardwareAccelerated ? new(a._all << n)
        : Vector256.IsHardwareAccelerated ? new(a._low << n, a._high << n)
        : new(a._q0 << n, a._q1 << n, a._q2 << n, a._q3 << n);

    [MethodImpl(Inline)]
    public static Vec operator >>>(Vec a, int n) =>
        Vector512.IsHardwareAccelerated ? new(a._all >>> n)
        : Vector256.IsHardwareAccelerated ? new(a._low >>> n, a._high >>> n)
        : new(a._q0 >>> n, a._q1 >>> n, a._q2 >>> n, a._q3 >>> n);

    /// <summary>One bit for each lane in which a comparison holds.</summary>
    [MethodImpl(Inline)]
    public static int Bits(Vec c) => (int)(
        Vector512.IsHardwareAccelerated ? c._all.ExtractMostSignificantBits()
        : Vector256.IsHardwareAccelerated
            ? c._low.ExtractMostSignificantBits() | (c._high.ExtractMostSignificantBits() << 4)
        : c._q0.ExtractMostSignificantBits() | (c._q1.ExtractMostSignificantBits() << 2)
            | (c._q2.ExtractMostSignificantBits() << 4) | (c._q3.ExtractMostSignificantBits() << 6));

    [MethodImpl(Inline)]
    public static double Least(Vec x)
    {
        var four = Vector512.IsHardwareAccelerated ? Vector256.MinNative(x._all.GetLower(), x._all.GetUpper())
            : Vector256.IsHardwareAccelerated ? Vector256.MinNative(x._low, x._high)
            : Vector256.Create(Vector128.MinNative(x._q0, x._q2), Vector128.MinNative(x._q1, x._q3));
        var two = Vector128.MinNative(four.GetLower(), four.GetUpper());
        return double.MinNative(two[0], two[1]);
    }

    [MethodImpl(Inline)]
    public static double First(Vec x) =>
        Vector512.IsHardwareAccelerated ? x._all[0] : Vector256.IsHardwareAccelerated ? x._low[0] : x._q0[0];

    [MethodImpl(Inline)]
    public static double Last(Vec x) =>
        Vector512.IsHardwareAccelerated ? x._all[7] : Vector256.IsHardwareAccelerated ? x._high[3] : x._q3[1];

    /// <summary>Each lane plus all before it: in pairs, then fours, then all, at every width.</summary>
    [MethodImpl(Inline)]
    public static Vec Running(Vec x)
    {
        // An index beyond the lanes gives zero.
        if (Vector512.IsHardwareAccelerated)
        {
            var all = x._all + Vector512.Shuffle(x._all, Vector512.Create(8L, 0, 8, 2, 8, 4, 8, 6));
            all += Vector512.Shuffle(all, Vector512.Create(8L, 8, 1, 1, 8, 8, 5, 5));
            return new(all + Vector512.Shuffle(all, Vector512.Create(8L, 8, 8, 8, 3, 3, 3, 3)));
        }

        if (Vector256.IsHardwareAccelerated)
        {
            var low = x._low + Vector256.Shuffle(x._low, Vector256.Create(8L, 0, 8, 2));
            var high = x._high + Vector256.Shuffle(x._high, Vector256.Create(8L, 0, 8, 2));
            low += Vector256.Shuffle(low, Vector256.Create(8L, 8, 1, 1));
            high += Vector256.Shuffle(high, Vector256.Create(8L, 8, 1, 1));
            return new(low, high + Vector256.Shuffle(low, Vector256.Create(3L)));
        }

        var q0 = x._q0 + Vector128.Create(0, x._q0[0]);
        var q1 = x._q1 + Vector128.Create(0, x._q1[0]) + Vector128.Create(q0[1]);
        var q2 = x._q2 + Vector128.Create(0, x._q2[0]);
        var q3 = x._q3 + Vector128.Create(0, x._q3[0]) + Vector128.Create(q2[1]);
        return new(q0, q1, q2 + Vector128.Create(q1[1]), q3 + Vector128.Create(q1[1]));
    }

    /// <summary>The sum of the lanes, in the same order at every width.</summary>
    [MethodImpl(Inline)]
    public static double Total(Vec x)
    {
        var four = Vector512.IsHardwareAccelerated ? x._all.GetLower() + x._all.GetUpper()
            : Vector256.IsHardwareAccelerated ? x._low + x._high
            : Vector256.Create(x._q0 + x._q2, x._q1 + x._q3);
        var two = four.GetLower() + four.GetUpper();
        return two[0] + two[1];
    }

    [MethodImpl(Inline)]
    public static Vec Load(ReadOnlySpan<double> values, int index)
    {
        ref double at = ref MemoryMarshal.GetReference(values.Slice(index, Width));
        return Vector512.IsHardwareAccelerated ? new(Vector512.LoadUnsafe(ref at))
            : Vector256.IsHardwareAccelerated ? new(Vector256.LoadUnsafe(ref at), Vector256.LoadUnsafe(ref at, 4))
            : new(
                Vector128.LoadUnsafe(ref at), Vector128.LoadUnsafe(ref at, 2),
                Vector128.LoadUnsafe(ref at, 4), Vector128.LoadUnsafe(ref at, 6));
    }

    /// <summary>The values at eight whole-numbered places.</summary>
    [MethodImpl(Inline)]
    public static Vec Gather(double[] values, in Vec places)
    {
        var (q0, q1) = (Pair(values, places, 0), Pair(values, places, 2));
        var (q2, q3) = (Pair(values, places, 4), Pair(values, places, 6));
        return Vector512.IsHardwareAccelerated
            ? new(Vector512.Create(Vector256.Create(q0, q1), Vector256.Create(q2, q3)))
            : Vector256.IsHardwareAccelerated ? new(Vector256.Create(q0, q1), Vector256.Create(q2, q3))
            : new(q0, q1, q2, q3);
    }

    [MethodImpl(Inline)]
    private static Vector128<double> Pair(double[] values, in Vec places, int lane) => Vector128.Create(
        values[double.ConvertToIntegerNative<int>(places[lane])],
        values[double.ConvertToIntegerNative<int>(places[lane + 1])]);

    [MethodImpl(Inline)]
    public void CopyTo(Span<double> values, int index = 0) =>
        Unsafe.WriteUnaligned(
            ref Unsafe.As<double, byte>(ref MemoryMarshal.GetReference(values.Slice(index, Width))), this);
}
