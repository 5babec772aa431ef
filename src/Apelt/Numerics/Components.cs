namespace Apelt.Numerics;

/// <summary>The principal components of some columns that are more than chance.</summary>
internal static class Components
{
    private const int Iterations = 12;

    // A component's variance is this many times the greatest that independent columns give (Marchenko and Pastur).
    private const double Margin = 1.2;

    /// <summary>Each component's loadings, the greatest component first.</summary>
    /// <param name="columns">
    /// Values whose squares add to 1 in each column. The components are taken out of them.
    /// </param>
    /// <param name="rows">The number of independent rows that they are worth.</param>
    /// <param name="most">The most components to find.</param>
    public static List<double[]> Of(double[][] columns, int rows, int most)
    {
        double edge = 1 + Math.Sqrt((double)columns.Length / rows);
        List<double[]> found = [];
        while (found.Count < most && Leading(columns) is var loadings
            && Moments.Dot(loadings, loadings) > Margin * edge * edge)
        {
            found.Add(loadings);
        }

        return found;
    }

    /// <summary>By power iteration.</summary>
    [MethodImpl(Hot)]
    private static double[] Leading(double[][] columns)
    {
        double[] scores = new double[columns[0].Length];
        double[] loadings = [.. columns.Select((_, c) => (c * 0.618 % 1) - 0.4)];
        for (int step = 0; step < Iterations; step++)
        {
            Array.Clear(scores);
            for (int c = 0; c < columns.Length; c++)
                Moments.AddTo(scores, columns[c], loadings[c]);
            double norm = Math.Sqrt(Moments.Dot(scores, scores)) + 1e-300;
            scores = Array.ConvertAll(scores, x => x / norm);
            loadings = Array.ConvertAll(columns, own => Moments.Dot(own, scores));
        }

        for (int c = 0; c < columns.Length; c++)
            Moments.AddTo(columns[c], scores, -loadings[c]);
        return loadings;
    }
}
