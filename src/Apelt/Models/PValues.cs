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
    public static double[] MinusLogs(ReadOnlySpan<double> values, double largest, bool complement) =>
        Special.Map(values, [MethodImpl(Hot)] (x) =>
        {
            Vec p = Clamp(x, Smallest, largest);
            return Vec.Zero - (complement ? Special.LogOnePlus(-p) : Log(p));
        });
}
