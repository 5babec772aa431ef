namespace Apelt.Models;

/// <summary>The logarithms that the models of p-values sum.</summary>
internal static class PValues
{
    private const double Smallest = 1e-300;

    /// <summary>How many p-values are 1, or so small that they count as the smallest.</summary>
    [MethodImpl(Hot)]
    public static int CountClamped(ReadOnlySpan<double> values)
    {
        int count = 0;
        foreach (double p in values)
            count += p is <= Smallest or 1 ? 1 : 0;
        return count;
    }

    /// <summary>−log p, or −log(1 − p), for p clamped to at most the given value.</summary>
    [MethodImpl(Hot)]
    public static double[] MinusLogs(ReadOnlySpan<double> values, double largest, bool complement)
    {
        double[] logs = GC.AllocateUninitializedArray<double>(values.Length);
        Span<double> rest = stackalloc double[Width];
        for (int i = 0; i < values.Length; i += Width)
        {
            bool whole = i + Width <= values.Length;
            if (!whole)
                values[i..].CopyTo(rest);
            Vec p = Clamp(whole ? Load(values, i) : Load(rest, 0), Smallest, largest);
            (Vec.Zero - (complement ? Special.LogOnePlus(-p) : Log(p))).CopyTo(whole ? logs.AsSpan(i) : rest);
            if (!whole)
                rest[..(values.Length - i)].CopyTo(logs.AsSpan(i));
        }

        return logs;
    }
}
