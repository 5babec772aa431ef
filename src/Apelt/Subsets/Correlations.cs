using Apelt.Data;

namespace Apelt.Subsets;

/// <summary>
/// How the noise of columns is correlated. It is measured in their steps, which episodes hardly touch, between single
/// points and, for dependent columns, between blocks.
/// </summary>
internal static class Correlations
{
    // This many columns are compared with all others, on this many steps, so that the work stays linear.
    private const int MostProbes = 64, MostSteps = 2048;

    private const int Block = 16, FewestSteps = 20;

    // Independent columns seldom pass this many standard errors, and steps have 1.5 times the variance in them.
    private const double Evidence = 4.5, OfSteps = 1.5;

    // That variance may be off by this share, as in a dependent column.
    private const double Misjudged = 0.25;

    /// <summary>
    /// The sizes of the clear correlations that one column has with the others, in falling order, for the column in
    /// which they add up to most. Empty if there are none.
    /// </summary>
    /// <param name="columns">The values.</param>
    /// <param name="isSlow">Whether a column's noise is dependent.</param>
    public static double[] Of(ReadOnlyMemory<double>[] columns, Func<int, bool> isSlow)
    {
        double[] quick = Strongest([.. columns.Select(column => StepsOf(column.Span, 1))]);
        double[] slow =
            Strongest([.. columns.Where((_, c) => isSlow(c)).Select(column => StepsOf(column.Span, Block))]);
        return slow.Sum() > quick.Sum() ? slow : quick;
    }

    private static double[] Strongest(double[][] steps)
    {
        double[] strongest = [];
        if (steps is not [{ Length: >= FewestSteps and var count }, _, ..])
            return strongest;
        double chance = OfSteps / count;
        for (int k = 0, probes = Math.Min(MostProbes, steps.Length); k < probes; k++)
        {
            double[] probe = steps[(int)((long)k * steps.Length / probes)];
            double[] sizes =
                [.. steps.Where(other => other != probe).Select(other => Math.Abs(Moments.Dot(probe, other)))];

            // Correlations too faint to show one by one still add to the mean of the squares.
            bool IsClear(double size) => size * size / (1 - Math.Min(1, size * size)) > Evidence * Evidence * chance;
            double[] faint = Array.FindAll(sizes, size => !IsClear(size));
            double excess = faint.Length == 0 ? 0 : (Moments.Dot(faint, faint) / faint.Length) - chance;
            double doubt = chance * (Misjudged + (Evidence * Math.Sqrt(2.0 / faint.Length)));
            double usual = excess > doubt ? Math.Sqrt(excess) : 0;
            sizes = [.. sizes.Select(size => IsClear(size) ? Math.Min(1, size) : usual).Where(size => size > 0)];
            strongest = sizes.Sum() > strongest.Sum() ? sizes : strongest;
        }

        return [.. strongest.OrderDescending()];
    }

    /// <summary>The steps between the blocks' means: clipped, centred, and with squares that add to 1.</summary>
    private static double[] StepsOf(ReadOnlySpan<double> values, int block)
    {
        int count = Math.Max(0, (values.Length / block) - 1), stride = Math.Max(1, count / MostSteps);
        double[] steps = new double[Math.Min(count, MostSteps)];
        if (steps.Length < FewestSteps)
            return steps;
        for (int k = 0; k < steps.Length; k++)
        {
            for (int i = Sample.Place(k, stride) * block, end = i + block; i < end; i++)
                steps[k] += values[i + block] - values[i];
        }

        Huber.ClipAbout(steps, 0, 3 * Math.Sqrt(Huber.Broad(steps)));
        var (_, mean, scatter) = Moments.Of(steps);
        double scale = scatter > 0 ? 1 / Math.Sqrt(scatter) : 0;
        for (int k = 0; k < steps.Length; k++)
            steps[k] = (steps[k] - mean) * scale;
        return steps;
    }
}
