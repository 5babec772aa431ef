using Apelt.Data;

namespace Apelt.Noise;

/// <summary>
/// What tests along a genome are like where nothing differs, as the series itself shows it (after Efron's empirical
/// null). It describes the normal scores of the p-values.
/// </summary>
/// <param name="Centre">Their median, which inflation moves.</param>
/// <param name="Scale">Their spread on the side of the small p-values.</param>
/// <param name="Shared">The variance that neighbours share, so that no number of them averages it out.</param>
internal sealed record EmpiricalNull(double Centre, double Scale, double Shared) : INoiseModel
{
    // Fewer tests do not tell their null from their clusters.
    private const int Fewest = 1000;

    // The theoretical null stands unless the centre, the scale or the correlation is off by this much, and clearly so.
    private const double Slight = 0.1, SlightShared = 0.04, Clear = 4;

    // Scores that spread further are no null but mostly signal, as in the loci cut from a larger study.
    private const double MostScale = 2;

    // The centre also varies along the genome: over this many tests to each side, and by no more than this.
    private const int Around = 50;
    private const double MostLocal = 0.5;

    // The 90th percentile of the standard normal distribution.
    private const double Decile = 1.2816;

    // Scores count up to this size towards their correlation. A window whose mean is further out is a cluster.
    private const double Farthest = 2.5, Cluster = 2;
    private const int Window = 8;

    public double Search => 1;

    public double[] Numbers => [Centre, Scale, Shared];

    /// <summary>Lambda: the median of the tests' chi-squared statistics, over that of the theoretical null.</summary>
    public double Inflation(bool areSigned)
    {
        double p = Special.TwoSidedTail(Centre) / 2;
        double size = areSigned ? Math.Max(Math.Abs(Centre), Special.MedianDeviation * Scale)
            : Special.NormalScore((Centre > 0 ? p : 1 - p) / 2);
        return size * size / (Special.MedianDeviation * Special.MedianDeviation);
    }

    /// <summary>The inverse of <see cref="Numbers"/>; null for numbers that it could not give.</summary>
    public static EmpiricalNull? Of(IReadOnlyList<double>? numbers) =>
        numbers is [> -40 and < 40, > 1e-3 and < 100, >= 0 and <= 1] ? new(numbers[0], numbers[1], numbers[2]) : null;

    /// <summary>Null where the tests are unsigned and as the model has them, or do not lie along a genome.</summary>
    public static EmpiricalNull? Of(Series series, Observations points)
    {
        bool areSigned = !series.Signs.IsEmpty;
        var theoretical = areSigned ? new EmpiricalNull(0, 1, 0) : null;
        if (points.Count < Fewest || series.Positions is not { Kind: PositionKind.Genomic } positions)
            return theoretical;
        double[] raw = Raw(series, points), some = Sample.Strided(raw, Sample.Ordinary);
        double centre = Order.Median(some), error = Clear / Math.Sqrt(some.Length);
        double[] scores = new EmpiricalNull(centre, 1, 0).Scores(raw);
        double scale = Order.Quantile(some = Sample.Strided(scores, Sample.Ordinary), 0.9) / Decile;
        scale = areSigned ? (scale - (Order.Quantile(some, 0.1) / Decile)) / 2 : scale;
        if (scale is < Slight or > MostScale)
            return theoretical;
        var (shared, pairs) =
            Correlation(Array.ConvertAll(scores, z => z / scale), positions, points, areSigned ? Window - 1 : 1);
        bool isOff = Math.Max(Math.Abs(centre), Math.Abs(scale - 1) / 2) > Math.Max(Slight, error);
        return isOff || shared > Math.Max(SlightShared, Clear / Math.Sqrt(pairs))
            ? new(centre, scale, Math.Clamp(shared, 0, 1))
            : theoretical;
    }

    /// <summary>Each point's normal score. A two-sided p-value with a sign gives back its statistic.</summary>
    public static double[] Raw(Series series, Observations points)
    {
        double[] scores = points.Columns[0].ToArray();
        var signs = series.Signs.Span;
        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] = signs.IsEmpty
                ? Special.NormalScore(Math.Min(scores[i], 0.999))
                : Special.NormalScore(
                    scores[i] / 2) * (signs[points.Row(i)] is var sign && sign > 0 ? 1 : sign < 0 ? -1 : 0);
        }

        return scores;
    }

    /// <summary>Those scores as they are under this null: about standard normal.</summary>
    public double[] Scores(double[] raw)
    {
        var local = Knots.OfCycles(raw, (2 * Around) + 1);
        bool varies = raw.Length >= Fewest;
        return [.. raw.Select(
            (z, i) => (z - Centre - (varies ? Math.Clamp(local.At(i) - Centre, -MostLocal, MostLocal) : 0)) / Scale)];
    }

    public double FactorAt(int length) => 1 + (Shared * length);

    public double OrdinarySpike(int column) => 0;

    /// <summary>
    /// The mean correlation within a run of some lags, from the nearest quarter of neighbours outside clusters.
    /// Unsigned scores take only the first, since they are more alike in their tail than overall.
    /// </summary>
    private static (double Correlation, int Pairs) Correlation(
        double[] scores, Positions positions, Observations points, int lags)
    {
        int n = scores.Length;
        bool[] isOut = new bool[n];
        for (int i = 0; i + Window <= n; i++)
        {
            if (Math.Abs(Moments.MeanOf(scores.AsSpan(i, Window))) > Cluster)
                isOut.AsSpan(i, Window).Fill(true);
        }

        double[] steps = new double[n - 1];
        for (int i = 1; i < n; i++)
            steps[i - 1] = Math.Abs(positions.Values.Span[points.Row(i)] - positions.Values.Span[points.Row(i - 1)]);
        double near = Order.Quantile(Sample.Strided(steps), 0.25);
        int[] pairs = [.. Enumerable.Range(0, n - lags).Where(i => steps[i] <= near && !isOut[i] && !isOut[i + lags])];
        if (pairs.Length < Window)
            return (0, 1);
        double[] Side(int lag)
        {
            double[] own = Array.ConvertAll(pairs, i => Math.Clamp(scores[i + lag], -Farthest, Farthest));
            Huber.ClipAbout(own, Moments.MeanOf(own), Infinity);
            return own;
        }

        double[] left = Side(0);
        double At(int lag) => Side(lag) is var right
            ? Moments.Dot(left, right) / Math.Sqrt((Moments.Dot(left, left) * Moments.Dot(right, right)) + 1e-300)
            : 0;
        double sum = Enumerable.Range(1, lags).Sum(lag => (lags + 1 - lag) * At(lag));
        return (2 * sum / (lags * (lags + 1)), pairs.Length);
    }
}
