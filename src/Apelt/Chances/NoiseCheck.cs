using Apelt.Data;
using Apelt.Models;
using Apelt.Noise;
using Apelt.Proposing;

namespace Apelt.Chances;

/// <summary>
/// The noise's autocorrelation and tails, from differences between near points. However many episodes there are, only
/// their ends touch those.
/// </summary>
internal sealed class NoiseCheck
{
    private const int MostPoints = 1 << 15;

    // A fault counts from this many standard errors on, and from a size at which it would matter.
    private const double Clear = 2.5, SlightPhi = 0.03, SlightKurtosis = 0.15, SlightDispersion = 0.03;

    // Larger steps, in standard deviations of a point, are rather the ends of episodes.
    private const double LargestStep = 7;

    private const double GreatestPhi = 0.98;

    public NoiseCheck(Problem problem, NormalState state)
    {
        var (plan, scores) = (problem.Plan, ModelScores.Of(problem.Likelihood, state));
        var runs = Sample.Of(problem.Likelihood.Data.Count, MostPoints);
        double[] sample = new double[runs.Length * runs[0].Length];
        for (int r = 0; r < runs.Length; r++)
            scores.Residuals(runs[r]).CopyTo(sample, r * runs[0].Length);
        double[] steps = Differences(sample, 1);
        bool isWide = plan.Info.IsGaussian
            ? plan.AllowForTails && IsHeavy(steps)
            : plan is { AllowForDependence: true, Info.HasBaseline: true }
                && IsOverdispersed(steps, problem.Likelihood.Overall.Mean / scores.Centre);

        var ranks = Ranks.Of(sample);
        ranks.Apply(sample);
        var all = Moments.Of(sample);
        double phi = plan.AllowForDependence ? Phi(sample, all) : 0;
        IsRough = isWide || phi > 0;
        Roughness = new(ranks, phi, all.Mean * (1 - phi), Math.Sqrt(1 - (phi * phi)));
        Spread = all.Scatter > 0 ? Math.Sqrt(all.Scatter / sample.Length) : 1;
    }

    public bool IsRough { get; }

    /// <summary>How to allow for the noise, with a first guess of the centre and scale.</summary>
    public Roughness Roughness { get; }

    /// <summary>The standard deviation of the ranks' scores, which only ties keep below 1.</summary>
    public double Spread { get; }

    private static bool IsHeavy(double[] steps)
    {
        double[] squares = Special.Map(steps, step => step * step);
        double mean = Moments.MeanOf(squares), kurtosis = Moments.Dot(squares, squares) / steps.Length / mean / mean;
        return kurtosis - 3 > Math.Max(SlightKurtosis, Clear * Math.Sqrt(27.0 / steps.Length));
    }

    /// <param name="steps">The differences of residuals.</param>
    /// <param name="level">The mean over the baseline. Counts and waits vary more in episodes above it.</param>
    private static bool IsOverdispersed(double[] steps, double level)
    {
        double variance = Variance(Special.Map(steps, step => Clamp(step, -LargestStep, LargestStep))) / 2;
        return (variance / Math.Max(1, level)) - 1 > Math.Max(SlightDispersion, Clear * Math.Sqrt(4.0 / steps.Length));
    }

    /// <summary>The AR(1) coefficient, on the high side of its error, or 0 unless it is clear.</summary>
    private static double Phi(double[] scores, Moments all)
    {
        // With a coefficient φ, differences over two points have 1 + φ times the variance of those over one.
        double near = Variance(Differences(scores, 1)), error = Math.Sqrt(2.0 / scores.Length);
        double phi = (Variance(Differences(scores, 2)) / near) - 1;
        if (!(phi > Math.Max(SlightPhi, Clear * error)))
            return 0;

        // Episodes raise the plain correlation, but without them it is the more precise.
        double plain = Math.Clamp(1 - (near * scores.Length / all.Scatter / 2), 0, 1);
        plain += Math.Sqrt((1 - (plain * plain)) / scores.Length) + (4.0 / scores.Length);
        return Math.Min(Math.Min(phi + (2 * error), plain), GreatestPhi);
    }

    private static double Variance(double[] differences) => Moments.Dot(differences, differences) / differences.Length;

    [MethodImpl(Hot)]
    private static double[] Differences(double[] values, int lag)
    {
        double[] differences = new double[Math.Max(1, values.Length - lag)];
        for (int i = lag; i < values.Length; i++)
            differences[i - lag] = values[i] - values[i - lag];
        return differences;
    }
}
