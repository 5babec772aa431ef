using Apelt.Data;
using Apelt.Learning;
using Apelt.Noise;
using Apelt.Scoring;

namespace Apelt.Subsets;

/// <summary>Measures how suddenly columns move by themselves, each alone and all together.</summary>
internal static class YardstickLearner
{
    // A column's usual jump is this quantile plus this share of its range. So a column that hardly ever moves
    // counts for no more than one over that share when it does.
    private const double Common = 0.99, Floor = 0.05;

    // More long episodes than this are how a column behaves.
    private const int FewEpisodes = 5;

    // The rows of a few incidents, or one row in this many, are the most sudden. An incident has this share of that.
    private const int FewestRows = 4 * FewEpisodes, OneIn = 1000;
    private const double Share = 0.6;

    // Where no row stands out, an incident is as sudden as twice the usual jump of one column.
    private const double Least = 4;

    // Sums of this many independent points are nearly Gaussian, unless the steps' tail is longer than this.
    private const int Averaged = 16;
    private const double Heavy = 8;

    // A column wanders if its slowest sums vary this many times as much, for each point, as those an eighth as long.
    private const double Wandering = 2.5;

    /// <summary>A column's yardstick, as if it were alone.</summary>
    /// <param name="observed">Its values.</param>
    /// <param name="flat">The same without their moving normal value.</param>
    /// <param name="estimate">Its noise.</param>
    public static ColumnYardstick Of(ReadOnlySpan<double> observed, ReadOnlySpan<double> flat, Estimate estimate)
    {
        double[] values = Sample.Strided(observed), jumps = Sample.Strided(Jumps(flat));
        double range = Order.Quantile(values, 1 - (1.0 / OneIn)) - Order.Quantile(values, 1.0 / OneIn);
        range = Math.Max(range > 0 ? range : values.Max() - values.Min(), estimate.State.Sigma[0]);
        int slowest = Math.Max(8, flat.Length / 16);
        double[] variances = estimate.Thresholds.Variances;
        bool wanders = Doublings.At(variances, slowest) > Wandering * Doublings.At(variances, slowest / 8);

        // The edges of a few episodes are no tail.
        double far = Order.Quantile(jumps, 1 - Math.Clamp((double)FewestRows / jumps.Length, 1.0 / OneIn, 0.05));
        double shoulder = Order.Quantile(jumps, 0.8);
        bool isIndependent = Doublings.At(variances, slowest) < Wandering * variances[0]
            && estimate.Last?.Solved.Solution.Pieces.Count(
                one => one.IsEpisode && one.Length >= Averaged) <= FewEpisodes;
        int fitsFrom = wanders ? 0
            : Yardsticks.AreTame(far / shoulder, estimate.Tails) ? 1
            : far < Heavy * shoulder && isIndependent ? Averaged
            : 0;
        return new(Usual(jumps, range), Least, range, Ties.LongestRun(observed), fitsFrom);
    }

    /// <summary>See <see cref="ColumnYardstick.Together"/>.</summary>
    [MethodImpl(Hot)]
    public static double Together(ReadOnlyMemory<double>[] columns, double[] usual)
    {
        double[] squares = new double[columns[0].Length];
        foreach (var (c, column) in columns.Index())
        {
            double[] jumps = Jumps(column.Span);
            for (int i = 0; i < jumps.Length; i++)
                squares[i] += double.MinNative(jumps[i] / usual[c], 1 / Floor) is var size ? size * size : 0;
        }

        double rare = Math.Clamp((double)FewestRows / squares.Length, 1.0 / OneIn, 0.5);
        return Math.Max(Least, Share * Order.Quantile(squares, 1 - rare));
    }

    /// <summary>A column that has become jumpier in many later rows is measured by those.</summary>
    public static double Adapted(ColumnYardstick learned, ReadOnlySpan<double> flat) =>
        flat.Length * (1 - Common) < FewestRows
            ? learned.Jump
            : Math.Max(learned.Jump, Usual(Sample.Strided(Jumps(flat)), learned.Range));

    private static double Usual(double[] jumps, double range) => Order.Quantile(jumps, Common) + (Floor * range);

    [MethodImpl(Hot)]
    private static double[] Jumps(ReadOnlySpan<double> values)
    {
        double[] jumps = new double[values.Length];
        for (int i = Swings.JumpRows; i < jumps.Length; i++)
            jumps[i] = Math.Abs(values[i] - values[i - Swings.JumpRows]);
        return jumps;
    }
}
