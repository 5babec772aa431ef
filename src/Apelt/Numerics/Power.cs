namespace Apelt.Numerics;

/// <summary>Powers that are the same on every processor, which the runtime's are not.</summary>
internal static class Power
{
    public static double Of(double x, double exponent) => x > 0 ? Special.Exp(exponent * Special.Ln(x)) : 0;
}
