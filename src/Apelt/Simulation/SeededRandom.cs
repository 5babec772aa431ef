namespace Apelt.Simulation;

/// <summary>SplitMix64. One seed gives the same numbers on every platform and release of .NET.</summary>
internal sealed class SeededRandom(long seed)
{
    private ulong _state = Mix((ulong)seed);
    private double? _spare;

    /// <summary>A uniform number above 0 and below 1.</summary>
    public double Uniform() => ((Mix(_state += 0x9E3779B97F4A7C15) >> 12) + 0.5) / (1L << 52);

    public double Uniform(double low, double high) => low + ((high - low) * Uniform());

    /// <summary>A whole number from <paramref name="low"/> to <paramref name="high"/>, both included.</summary>
    public int Integer(int low, int high) => low + (int)(Uniform() * (high - low + 1));

    public int Sign() => Uniform() < 0.5 ? -1 : 1;

    /// <summary>A standard normal value, by Marsaglia's polar method.</summary>
    public double Normal()
    {
        if (_spare is double spare)
        {
            _spare = null;
            return spare;
        }

        double u, v, square;
        do
        {
            (u, v) = (Uniform(-1, 1), Uniform(-1, 1));
            square = (u * u) + (v * v);
        }
        while (square >= 1);
        double scale = Math.Sqrt(-2 * Special.Ln(square) / square);
        _spare = v * scale;
        return u * scale;
    }

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
