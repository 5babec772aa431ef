namespace Apelt.Numerics;

/// <summary>A function of a length that is known at 1, 2, 4 and more.</summary>
internal static class Doublings
{
    /// <summary>The value at any length, from a line between the two nearest. Past the last, it is that.</summary>
    public static double At(double[] values, int length)
    {
        int below = int.Log2(length);
        return below + 1 >= values.Length
            ? values[^1]
            : values[below] + ((values[below + 1] - values[below]) * (((double)length / (1 << below)) - 1));
    }
}
