namespace Apelt.Models;

/// <summary>The covariance of joint columns, from their residuals.</summary>
internal static class Covariance
{
    // From this many columns on, a few factors are tried where the pairs outnumber the rows.
    private const int Many = 16;

    // With fewer rows for each column, the covariance of all pairs is too rough to be inverted.
    private const int RowsForPairs = 3;

    private const int MostFactors = 8;

    /// <summary>Whether only factors can give the covariance.</summary>
    public static bool NeedsFactors(int rows, int columns) => columns >= Many && rows < RowsForPairs * columns;

    /// <summary>
    /// Sets sigma and the correlations from residuals of unit weight. Where these vanish, sigma stays.
    /// </summary>
    /// <exception cref="SeriesException">
    /// The rows are too few for the way in which the columns are correlated.
    /// </exception>
    public static NormalState With(NormalState state, double[][] residuals)
    {
        int d = residuals.Length, n = residuals[0].Length;
        double[] roots = Array.ConvertAll(residuals, column => Math.Sqrt(Moments.Dot(column, column) / n));
        double[] sigma = new double[d], correlation = NormalState.Uncorrelated(d);
        for (int i = 0; i < d; i++)
            (sigma[i], roots[i]) = roots[i] < 1e-6 * state.Sigma[i] ? (state.Sigma[i], Infinity) : (roots[i], roots[i]);
        double[][]? loadings = d >= Many && n < (long)d * (d + 1) / 2 ? Loadings(residuals, roots) : null;
        for (int i = 0; i < d; i++)
        {
            for (int j = 0; j < i && loadings?[i] is not []; j++)
            {
                correlation[(i * d) + j] = correlation[(j * d) + i] = loadings is not null
                    ? Moments.Dot(loadings[i], loadings[j])
                    : Math.Clamp(Moments.Dot(residuals[i], residuals[j]) / n / roots[i] / roots[j], -1, 1);
            }
        }

        return state with { Sigma = sigma, Correlation = correlation };
    }

    /// <summary>Each column's loadings on a few factors; null if those leave more than noise.</summary>
    private static double[][]? Loadings(double[][] residuals, double[] roots)
    {
        int n = residuals[0].Length;
        double[][] scaled = Array.ConvertAll(residuals, _ => new double[n]);
        for (int c = 0; c < scaled.Length; c++)
            Moments.AddTo(scaled[c], residuals[c], 1 / (roots[c] * Math.Sqrt(n)));
        var factors = Components.Of(scaled, n, MostFactors + 1);
        return factors.Count <= MostFactors ? [.. roots.Select((_, c) => factors.Select(own => own[c]).ToArray())]
            : !NeedsFactors(n, residuals.Length) ? null
            : throw new SeriesException(
                $"too few rows: these {residuals.Length} columns are correlated in many ways, and need "
                + $"{RowsForPairs * residuals.Length}. Add --subsets, which needs no covariance");
    }
}
