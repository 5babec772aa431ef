using Apelt.Data;

namespace Apelt.Genome;

/// <summary>
/// Takes the effects of covariates, such as GC content, out of log ratios, and weighs them by their noise. Each class
/// of rows, such as those on and off target, has its own curves and its own noise.
/// </summary>
internal sealed class Bias(Series series)
{
    // A curve has a knot for so many rows, and no more than so many.
    private const int PerKnot = 200, MostKnots = 50;

    // The copy number is taken as the median of this many rows, so that gains in GC-rich regions do not bend a curve.
    private const int Level = 101, Rounds = 2;

    // The noise is measured in this many parts of a class, by the doubt of their rows.
    private const int Parts = 10;

    private readonly Covariate[] _curves = [.. series.Covariates.Where(one => !IsClass(one))];

    /// <summary>
    /// A series of log ratios without its covariates' effects. Its own weights stay, and otherwise it gets some.
    /// </summary>
    public static Series Without(Series series)
    {
        var (ratios, weights) = new Bias(series).Corrected(series.Columns[0].ToArray(), new double[series.Length]);
        return series.With([ratios], series.Depths, weights: weights, covariates: []);
    }

    /// <param name="ratios">The log ratios, which are overwritten.</param>
    /// <param name="doubts">For each, a number with which its variance grows.</param>
    public (double[] Ratios, ReadOnlyMemory<double> Weights) Corrected(double[] ratios, double[] doubts)
    {
        var kinds = series.Covariates.Where(IsClass).ToList();
        int[] rows = [.. Enumerable.Range(0, ratios.Length).Where(row => double.IsFinite(ratios[row]))];
        if (rows.Length < Observations.Fewest)
        {
            throw new SeriesException(
                "hardly a bin has reads in both it and the panel, so the assay failed", column: 0);
        }

        int[][] classes = kinds is [] ? [rows]
            : [.. rows.GroupBy(row => kinds.Aggregate(0.0, (code, kind) => (code * 1009) + Code(kind, row))).Select(
                own => own.ToArray())];
        double[] levels = new double[ratios.Length], weights = new double[ratios.Length];
        for (int round = 0; round <= (series.Covariates.Count > 0 ? Rounds : 0); round++)
        {
            if (round > 0 && Knots.OfCycles(Array.ConvertAll(rows, row => ratios[row]), Level) is var level)
            {
                for (int i = 0; i < rows.Length; i++)
                    levels[rows[i]] = level.At(i);
            }

            foreach (int[] own in classes)
            {
                double centre = Order.Median(Array.ConvertAll(own, row => ratios[row] - levels[row]));
                Array.ForEach(own, row => ratios[row] -= centre);
                Array.ForEach(_curves, curve => Subtract(curve, own, ratios, levels));
            }
        }

        if (!series.Weights.IsEmpty)
            return (ratios, series.Weights);
        Array.ForEach(classes, own => Weigh(own, ratios, doubts, weights));
        double usual = Order.Median(Sample.Strided(Array.ConvertAll(rows, row => weights[row])));
        return (ratios, Array.ConvertAll(weights, weight => weight > 0 ? weight / usual : 1));
    }

    private static bool IsClass(Covariate covariate) => !covariate.HasNumbers
        || covariate.Values.ToArray().Where(double.IsFinite).Distinct().Take(3).Count() < 3;

    private static double Code(Covariate kind, int row) =>
        kind.Values.Span[row] is var value && double.IsNaN(value) ? -1 : value;

    /// <summary>The medians of some values in parts that have about as many keys, with the keys' medians.</summary>
    private static (double[] Keys, double[] Medians) ByParts(double[] keys, double[] values, int parts)
    {
        double[] some = Sample.Strided(keys);
        Array.Sort(some);
        double[] edges = [.. Enumerable.Range(1, parts - 1).Select(k => some[k * some.Length / parts]).Distinct()];
        List<int>[] members = [.. Enumerable.Range(0, edges.Length + 1).Select(_ => new List<int>())];

        // More than a few thousand in a part would add nothing but time.
        for (int i = 0, stride = 1 + (keys.Length / (1024 * parts)); i < keys.Length; i += stride)
            members[Array.BinarySearch(edges, keys[i]) is var at && at >= 0 ? at + 1 : ~at].Add(i);
        members = Array.FindAll(members, own => own.Count > 0);
        double[] Medians(double[] all) => Array.ConvertAll(members, own => Order.Median([.. own.Select(i => all[i])]));
        return (Medians(keys), Medians(values));
    }

    [MethodImpl(Hot)]
    private static void Subtract(Covariate curve, int[] rows, double[] ratios, double[] levels)
    {
        double[] all = curve.Values.ToArray();
        rows = all.AsSpan().Contains(double.NaN) ? Array.FindAll(rows, row => !double.IsNaN(all[row])) : rows;
        if (rows.Length < PerKnot / 2)
            return;
        double[] keys = Array.ConvertAll(rows, row => all[row]);
        var (knots, effects) = ByParts(
            keys, Array.ConvertAll(rows, row => ratios[row] - levels[row]),
                Math.Clamp(rows.Length / PerKnot, 3, MostKnots));
        for (int i = 0; i < rows.Length && knots.Length > 1; i++)
        {
            // Beyond the outer knots the curve goes on straight, for as far again as the knot before lies.
            int right = Math.Clamp(
                Array.BinarySearch(knots, keys[i]) is var at && at >= 0 ? at : ~at, 1, knots.Length - 1);
            double share = Math.Clamp((keys[i] - knots[right - 1]) / (knots[right] - knots[right - 1]), -1, 2);
            ratios[rows[i]] -= effects[right - 1] + (share * (effects[right] - effects[right - 1]));
        }
    }

    /// <summary>A row's variance is a line in its doubt, which the differences between neighbours show.</summary>
    private static void Weigh(int[] rows, double[] ratios, double[] doubts, double[] weights)
    {
        if (rows.Length < 2 * Parts)
            return;
        double[] keys = new double[rows.Length - 1], squares = new double[keys.Length];
        for (int i = 0; i < keys.Length; i++)
        {
            double step = ratios[rows[i + 1]] - ratios[rows[i]];
            (keys[i], squares[i]) = ((doubts[rows[i]] + doubts[rows[i + 1]]) / 2, (step * step) + 1e-6);
        }

        var (x, y) = ByParts(keys, squares, Math.Clamp(keys.Length / (PerKnot / 4), 1, Parts));
        double[] precisions = Array.ConvertAll(y, variance => 1 / (variance * variance));
        var (ofX, ofY) = (Moments.Of(x, precisions), Moments.Of(y, precisions));
        double slope = ofX.Scatter > 0
            ? Math.Max(0,
                x.Select((key, k) => precisions[k] * (key - ofX.Mean) * (y[k] - ofY.Mean)).Sum() / ofX.Scatter)
            : 0;
        double least = Math.Max(ofY.Mean - (slope * ofX.Mean), y.Min() / 4);
        Array.ForEach(rows, row => weights[row] = 1 / (least + (slope * doubts[row])));
    }
}
