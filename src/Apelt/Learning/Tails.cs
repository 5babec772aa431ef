using Apelt.Exploring;
using Apelt.Models;
using Apelt.Noise;
using Apelt.Outliers;

namespace Apelt.Learning;

/// <summary>
/// How far the mean of a few points of noise can reach, by Chernoff's bound on the noise's own distribution. Heavy
/// tails and skew make false episodes that are short, and the variance alone does not foresee them.
/// </summary>
internal sealed class Tails
{
    // The bound looks about this far into the tail, whatever the length of the series.
    private const int MostPoints = 1 << 16;

    private readonly List<(int Column, int Length, double Reach)> _reaches = [];

    /// <param name="likelihood">The series.</param>
    /// <param name="shortest">The least length of an episode.</param>
    /// <param name="threshold">The gain that noise should seldom reach.</param>
    /// <param name="largest">The size, in standard deviations of the noise, at which spikes are cut off.</param>
    public Tails(Likelihood likelihood, int shortest, double threshold, double largest)
    {
        for (int c = 0; c < likelihood.Values.Length; c++)
        {
            var (values, shares) = Distribution(likelihood, c, largest);
            double widest = Math.Max(-values[0], values[^1]);
            foreach (int sign in widest > 0 ? (int[])[-1, 1] : [])
            {
                double[] reaches = [Infinity, Infinity, Infinity];
                for (double slope = 0.25 / widest; slope < 100 / widest; slope *= 1.25)
                {
                    double cumulant = Special.Ln(Generating(values, shares, sign * slope));
                    for (int k = 0; k < reaches.Length; k++)
                    {
                        reaches[k] = Math.Min(
                            reaches[k],
                            (cumulant + (threshold / (2.0 * shortest * (1 << k)))) / slope
                        );
                    }
                }

                for (int k = 0; k < reaches.Length; k++)
                    _reaches.Add((c, (int)Math.Min(int.MaxValue, (long)shortest << k), sign * reaches[k]));
            }
        }
    }

    /// <summary>The factor by which the threshold must rise, or 1 without clear need.</summary>
    public double Factor(Problem problem, NormalState state, double threshold)
    {
        double[] spreads = problem.Fit(new(0, 1, false), state).Spreads;
        double gain = 0;
        foreach (var (column, length, reach) in _reaches)
            gain = Math.Max(gain, problem.Likelihood.Gain(state, length, reach / spreads[column]) ?? 0);

        // A median of five has noise of its own, so Gaussian data comes out above 1 too, but seldom above this.
        double clear = 1.3 + (7 / Math.Sqrt(problem.Likelihood.Data.Count));
        return gain > clear * threshold ? gain / threshold : 1;
    }

    [MethodImpl(Hot)]
    private static double Generating(double[] values, double[] shares, double slope)
    {
        Vec sum = Vec.Zero;
        for (int i = 0; i < values.Length; i += Width)
            sum += Load(shares, i) * Special.Exp(Load(values, i) * All(slope));
        return Total(sum);
    }

    /// <summary>A histogram of the centred spikes of unit weight.</summary>
    [MethodImpl(Hot)]
    private static (double[] Values, double[] Shares) Distribution(Likelihood likelihood, int column, double largest)
    {
        const int Bins = 256;
        var series = likelihood.Values[column].Span;
        double[] spikes = new double[Math.Min(series.Length, MostPoints)];
        int count = 0;
        foreach (var run in Sample.Of(series.Length, MostPoints))
            Spikes.Fill(spikes.AsSpan(count..(count += run.Length)), run.Start, series, likelihood);

        // Larger spikes that are no outliers belong to a volatile spell, and should not blind the rest of the series.
        Huber.ClipAbout(spikes, 0, largest * Steps.Scale(series, likelihood.Weights.Span));
        double low = 0,
            high = 0;
        foreach (double spike in spikes)
            (low, high) = (double.MinNative(low, spike), double.MaxNative(high, spike));

        double[] values = new double[Bins],
            shares = new double[Bins];
        double step = (high - low) / (Bins - 1),
            mean = 0;
        for (int i = 0; i < count && step > 0; i++)
        {
            int bin = (int)Math.Round((spikes[i] - low) / step);
            (shares[bin], mean) = (shares[bin] + (1.0 / count), mean + (bin * step / count));
        }

        for (int bin = 0; bin < Bins; bin++)
            values[bin] = (bin * step) - mean;
        return (values, shares);
    }
}
