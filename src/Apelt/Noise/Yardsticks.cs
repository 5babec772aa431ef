namespace Apelt.Noise;

/// <summary>How far a series swings by itself, in its own units. Findings are scored against these.</summary>
/// <param name="Range">The span of the middle 90% of its values.</param>
/// <param name="Peak">Its greatest residual.</param>
/// <param name="Norm">The root of the sum of all its squared residuals.</param>
/// <param name="Calm">Its rows outside any finding.</param>
/// <param name="Wander">How much more its slowest sums vary than those an eighth as long.</param>
/// <param name="Fits">Whether its noise is as the model has it, so that all that is significant is reported.</param>
internal sealed record Yardsticks(
    double Range, double Peak, double Norm, Calm Calm, double Wander = 1, bool Fits = false)
{
    // Gaussian steps have a tail of 2.57 and their sums a factor of 1. A few hundred seldom show more than this.
    private const double TameSteps = 2.9, TameSums = 1.15;

    public double[] Numbers =>
        [Range, Peak, Norm, Calm.Residual, Calm.Jump, Calm.Tail, Calm.Low, Calm.High, Wander, Fits ? 1 : 0];

    /// <summary>The inverse of <see cref="Numbers"/>; null if it could not give them.</summary>
    public static Yardsticks? Of(double[] all) =>
        all is [> 0, > 0, > 0, > 0, > 0, > 0, var low, var high, > 0, 0 or 1] && low < high
            ? new(all[0], all[1], all[2], new(all[3], all[4], all[5], low, high), all[8], all[9] == 1)
            : null;

    /// <summary>
    /// Whether noise is Gaussian, by the <see cref="Calm.Tail"/> of its steps and the factor for its sums' tails.
    /// </summary>
    public static bool AreTame(double steps, double sums) =>
        steps < TameSteps && sums < TameSums && Ablation.Keeps(Rule.Tame);
}

/// <summary>What is usual outside the findings.</summary>
/// <param name="Residual">The root mean square of the residuals.</param>
/// <param name="Jump">The 99th percentile of their changes over two rows.</param>
/// <param name="Tail">The 99.9th percentile of their standardised steps, over the 80th.</param>
/// <param name="Low">The 0.2nd percentile of the values.</param>
/// <param name="High">The 99.8th.</param>
internal sealed record Calm(double Residual, double Jump, double Tail, double Low, double High);
