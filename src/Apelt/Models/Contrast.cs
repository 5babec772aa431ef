using Apelt.Data;

namespace Apelt.Models;

/// <summary>
/// What is left of a column without the common factors that it shares with its peers. It is searched as a further
/// column, so that a column which leaves its peers shows even while it stays in its own range.
/// </summary>
/// <param name="Column">The column.</param>
/// <param name="Centre">Its value where all factors are zero.</param>
/// <param name="Spread">The size of its own part, by which it is weighed when the factors are estimated.</param>
/// <param name="Loadings">What each factor adds to it.</param>
internal sealed record Contrast(int Column, double Centre, double Spread, double[] Loadings)
{
    /// <summary>
    /// Whether it is of the values as observed. The peers then also explain the level and the seasons.
    /// </summary>
    public bool IsOfObserved { get; init; }

    public double Baseline { get; init; }

    public double Sigma { get; init; } = 1;

    public double[] Numbers => [Centre, Spread, Baseline, Sigma, IsOfObserved ? 1 : 0, .. Loadings];

    /// <summary>The inverse of <see cref="Numbers"/>; null if it could not give them.</summary>
    public static Contrast? Of(int column, double[] all) =>
        all is [_, > 1e-300, _, > 1e-300, 0 or 1, _, ..] && all.All(x => Math.Abs(x) < 1e150)
            ? new(column, all[0], all[1], all[5..]) { Baseline = all[2], Sigma = all[3], IsOfObserved = all[4] == 1 }
            : null;

    /// <summary>
    /// The values of some contrasts. Each point's factors are the weighted least squares fit to the columns that it
    /// has.
    /// </summary>
    [MethodImpl(Hot)]
    public static double[][] Values(Contrast[] all, Observations data)
    {
        double[][] loadings = Scaled(all);
        double[][] values = Array.ConvertAll(
            all, one => (one.IsOfObserved ? data.Unflattened ?? data.Columns : data.Columns)[one.Column].ToArray());
        var holes = all.SelectMany((one, k) => data.HolesOf(one.Column).Select(point => (point, k)))
            .ToLookup(hole => hole.point, hole => hole.k);
        double[] factors = new double[loadings[0].Length], row = new double[all.Length];
        var (whole, lacking) = (Inverse(loadings, []), Array.Empty<int>());
        var partial = whole;
        for (int i = 0; i < data.Count; i++)
        {
            for (int k = 0; k < all.Length; k++)
                row[k] = (values[k][i] - all[k].Centre) / all[k].Spread;
            if (holes.Contains(i) && !holes[i].SequenceEqual(lacking))
                partial = Inverse(loadings, lacking = [.. holes[i]]);
            var weights = holes.Contains(i) ? partial : whole;
            for (int f = 0; f < factors.Length; f++)
                factors[f] = Moments.Dot(weights[f], row);
            for (int k = 0; k < all.Length; k++)
            {
                for (int f = 0; f < factors.Length; f++)
                    row[k] -= loadings[k][f] * factors[f];
                values[k][i] = row[k] * all[k].Spread;
            }
        }

        return values;
    }

    /// <summary>
    /// What is left of some shifts of the contrasts, when the factors are fitted without a few of them.
    /// </summary>
    public static double[] Left(Contrast[] all, double[] shifts, int[] without)
    {
        double[][] loadings = Scaled(all);
        double[] row = [.. shifts.Zip(all, (shift, one) => shift / one.Spread)];
        double[] factors = Array.ConvertAll(Inverse(loadings, without), weights => Moments.Dot(weights, row));
        return [.. all.Select((one, k) => shifts[k] - Moments.Dot(one.Loadings, factors))];
    }

    private static double[][] Scaled(Contrast[] all) =>
        Array.ConvertAll(all, one => Array.ConvertAll(one.Loadings, x => x / one.Spread));

    /// <summary>
    /// Each factor's weights on the columns. A slight ridge keeps them finite where most are lacking.
    /// </summary>
    private static double[][] Inverse(double[][] loadings, int[] lacking)
    {
        int count = loadings[0].Length;
        double[][] weights = [.. Enumerable.Range(0, count).Select(f => Array.ConvertAll(loadings, own => own[f]))];
        foreach (double[] own in weights)
            Array.ForEach(lacking, k => own[k] = 0);
        double[][] matrix = [.. weights.Select((a, f) => weights.Select(
            (b, g) => Moments.Dot(a, b) + (f == g ? 1e-6 * (1 + Moments.Dot(a, a)) : 0)).ToArray())];

        // Gauss-Jordan elimination needs no pivoting on a positive definite matrix.
        for (int f = 0; f < count; f++)
        {
            for (int g = 0; g < count; g++)
            {
                double share = g == f ? 0 : matrix[g][f] / matrix[f][f];
                matrix[g] = [.. matrix[g].Zip(matrix[f], (a, b) => a - (share * b))];
                weights[g] = [.. weights[g].Zip(weights[f], (a, b) => a - (share * b))];
            }
        }

        return [.. weights.Select((own, f) => Array.ConvertAll(own, weight => weight / matrix[f][f]))];
    }
}
