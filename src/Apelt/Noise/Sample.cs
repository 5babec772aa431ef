namespace Apelt.Noise;

/// <summary>
/// The part of a long series from which the noise is estimated. More would change nothing but the time.
/// </summary>
internal static class Sample
{
    private const int Runs = 32;

    /// <summary>All points, or evenly spaced runs that hold the given number together.</summary>
    public static RowRange[] Of(int count, int most)
    {
        if (count <= most)
            return [new(0, count)];
        var runs = new RowRange[Runs];
        for (int r = 0; r < Runs; r++)
        {
            int start = (int)((long)count * r / Runs);
            runs[r] = new(start, start + (most / Runs));
        }

        return runs;
    }
}
