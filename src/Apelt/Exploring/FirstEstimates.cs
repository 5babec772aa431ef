using Apelt.Data;
using Apelt.Models;
using Apelt.Options;

namespace Apelt.Exploring;

/// <summary>The normal state as far as it can be told without a segmentation.</summary>
internal static class FirstEstimates
{
    private const int HalfWindow = 10;

    // The median of every 60th window has about three times the mean's error; this is three times that.
    private const double PluginErrors = 9;

    public static NormalState Of(Plan plan, Likelihood likelihood)
    {
        double[] baseline = plan.Baseline.Values is { } known
            ? plan.PerColumn(known)
            : Plugin(likelihood, exact: plan.Baseline != Baseline.Auto);
        if (plan.Sigma is null)
            return new(baseline, []);
        if (plan.Sigma.Values is { } sigma)
            return new(baseline, plan.PerColumn(sigma), plan.Correlation);

        double[] scales = Array.ConvertAll(likelihood.Values, column =>
            Steps.Scale(column.Span, likelihood.Weights.Span));
        for (int c = 0; baseline.Length > 1 && c < baseline.Length; c++)
        {
            if (likelihood.MomentsOf(0, likelihood.Data.Count, c).Scatter == 0)
                throw new SeriesException("it is constant, so leave it out of a joint analysis", column: c);
        }

        var state = new NormalState(baseline, scales, NormalState.Uncorrelated(baseline.Length));
        if (plan.Sigma != Sigma.Local && baseline.Length == 1)
        {
            // Where the mean agrees with the median of windows it is the more precise, and lets the screen clear more.
            double error = scales[0] / Math.Sqrt(likelihood.Overall.Weight);
            if (
                plan.Baseline == Baseline.Auto
                && likelihood.Data.Count > 100_000
                && Math.Abs(likelihood.Overall.Mean - baseline[0]) < PluginErrors * error)
            {
                baseline[0] = likelihood.Overall.Mean;
            }

            // A smooth curve has next to no noise between neighbours, and would cost a slow search in extra precision.
            // If the noise really is that small, the next round finds out.
            double spread = Math.Sqrt(likelihood.Overall.SquaresAbout(baseline[0]) / likelihood.Overall.Weight);
            return state with { Sigma = [Math.Max(scales[0], spread / 300)] };
        }

        var runs = Sample.Of(likelihood.Data.Count, plan.Sigma == Sigma.Local ? int.MaxValue : Sample.Plenty);
        var weights = Sample.Take(likelihood.Weights, runs);
        var local = Covariance.With(state, Array.ConvertAll(
            likelihood.Values, column => AboutMovingMean(Sample.Take(column, runs).Span, weights.Span)));
        return plan.Sigma == Sigma.Local ? local : local with { Sigma = scales };
    }

    /// <summary>
    /// The median of the estimates from all windows, or from enough of them, short enough, to start from.
    /// </summary>
    public static double[] Plugin(Likelihood likelihood, bool exact)
    {
        int n = likelihood.Data.Count,
            size = exact ? Math.Min(Likelihood.Window, n) : Math.Min(n, Math.Clamp(n / 5, 3, Likelihood.Window)),
            windows = n - size + 1;
        int stride = exact ? 1 : Math.Min(windows / 30_000, 60) | 1;
        double[] estimates = new double[(windows + stride - 1) / stride],
            baseline = new double[likelihood.Values.Length];
        for (int c = 0; c < baseline.Length; c++)
        {
            for (int i = 0; i < estimates.Length; i++)
                estimates[i] = likelihood.WindowEstimate(likelihood.MomentsOf(i * stride, (i * stride) + size, c));
            baseline[c] = likelihood.ClampBaseline(likelihood.Plugin(Order.Median(estimates)));
        }

        return baseline;
    }

    /// <summary>Residuals about the mean of 21 points, shortened at the ends.</summary>
    [MethodImpl(Hot)]
    private static double[] AboutMovingMean(ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        double[] residuals = new double[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            // Summed afresh, since a running sum would never recover from a huge value.
            double sum = 0, weight = 0;
            for (int j = Math.Max(0, i - HalfWindow); j <= Math.Min(values.Length - 1, i + HalfWindow); j++)
            {
                double w = weights.IsEmpty ? 1 : weights[j];
                (sum, weight) = (sum + (w * (values[i] - values[j])), weight + w);
            }

            residuals[i] = sum / weight * (weights.IsEmpty ? 1 : Math.Sqrt(weights[i]));
        }

        return residuals;
    }
}
