using Apelt.Noise;

namespace Apelt.Scoring;

internal enum FindingKind
{
    Episode,
    Outlier,
    LevelShift,
}

/// <summary>A candidate, with all that its score depends on.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Rows">Its rows; for a level shift, the first after it.</param>
/// <param name="Inputs">
/// Those of each way to be an incident. All are ratios or their logarithms, so the values' unit does not matter.
/// </param>
/// <param name="Fits">See <see cref="Yardsticks.Fits"/>.</param>
internal sealed record Finding(FindingKind Kind, RowRange Rows, double[][] Inputs, bool Fits)
{
    /// <summary>Beyond this many points, more length makes a finding more like a new normal state.</summary>
    public const int Brief = 32;

    // A ratio counts up to this many factors of e.
    private const double Farthest = 4;

    /// <summary>Its share of the evidence that significance needs, if it has less.</summary>
    public double? Lacking { get; init; }

    public bool IsSignificant => Lacking is null;

    /// <param name="kind">What it is.</param>
    /// <param name="rows">Its rows.</param>
    /// <param name="evidence">That of its sum and of its ends, over what the default alpha needs.</param>
    /// <param name="swing">Its size.</param>
    /// <param name="noise">The noise model, with its yardsticks.</param>
    public static Finding Of(
        FindingKind kind, RowRange rows, (double Sum, double Ends) evidence, Swing swing, Thresholds noise)
    {
        var (own, calm, isOutlier) = (noise.Yardsticks!, noise.Yardsticks!.Calm, kind == FindingKind.Outlier ? 1 : 0);
        double significance = Log(Math.Max(evidence.Sum, evidence.Ends));
        double tail = Log(calm.Tail), wander = Log(own.Wander);
        double excess = Log(Math.Max(1, (double)rows.Length / Brief));
        double shortMemory = Log(noise.FactorAt(Brief / 2) / noise.FactorAt(1));
        double longMemory = Log(noise.FactorAt(8 * Brief) / noise.FactorAt(Brief / 2));
        double beyond = (swing.IsUp ? swing.Extreme - calm.High : calm.Low - swing.Extreme) / (calm.High - calm.Low);
        double isOutage = 1 - swing.Left;
        double[] isSudden =
        [
            1, isOutlier, Log(swing.Jump / calm.Jump), Log(swing.Mean / own.Range, 0), Log(rows.Length), excess,
            significance, shortMemory, tail, wander, isOutage,
        ];
        double[] dominates = [1, Log(swing.Norm / own.Norm, 0), significance];
        double[] isLarge =
            [1, Log(swing.Mean / calm.Residual), Log(swing.Peak / own.Range, 0), shortMemory, longMemory, wander];
        double[] isClear =
        [
            1, isOutlier, Log(evidence.Sum, Farthest / 2), Log(swing.Peak / own.Peak), Math.Clamp(beyond, -0.5, 1),
            excess, longMemory, tail, isOutage,
        ];
        return new(kind, rows, [isSudden, dominates, isLarge, isClear], own.Fits);
    }

    private static double Log(double ratio, double most = Farthest) =>
        Math.Clamp(Special.Ln(Math.Max(ratio, double.Epsilon)), -Farthest, most);
}
