using Apelt.Data;
using Apelt.Models;
using Apelt.Noise;
using Apelt.Proposing;

namespace Apelt.Scoring;

/// <summary>
/// How far a lone column's points lie from normal in their own units, as a person sees them in a chart.
/// </summary>
internal sealed class Swings(Proposal proposal)
{
    /// <summary>A jump is a change over this many rows, since a row may hold some of both levels.</summary>
    public const int JumpRows = 2;

    // Enough points for the 99.9th percentile.
    private const int MostPoints = 1 << 14;

    private readonly Likelihood _all = proposal.Adjusted.All;
    private readonly bool _hasExposures = proposal.Problem.Plan.Info.Seasonality == Seasonality.Exposure;
    private readonly double _baseline = proposal.Solved.Baseline;

    // No yardstick is smaller, so that all ratios are finite.
    private readonly double _least = 1e-3 * proposal.Spreads[0];

    private ReadOnlySpan<double> Observed => (_hasExposures ? _all.Data.Columns[0]
        : _all.Data.Trials.IsEmpty ? proposal.Adjusted.Observed.Columns[0]
        : _all.Values[0]).Span;

    /// <summary>The size of the series' own swings.</summary>
    /// <param name="findings">The points of its episodes and outliers.</param>
    public Yardsticks Yardsticks(List<RowRange> findings)
    {
        double[] values = Sample.Strided(Observed, Sample.Few);
        double range = Order.Quantile(values, 0.95) - Order.Quantile(values, 0.05);
        var (_, squares, peak) = Sizes(new(0, _all.Data.Count));
        return new(range + _least, peak + _least, Math.Sqrt(squares) + _least, Calm(findings));
    }

    /// <summary>That of some of all the points.</summary>
    [MethodImpl(Hot)]
    public Swing Of(RowRange points)
    {
        ReadOnlySpan<double> observed = Observed, values = _all.Values[0].Span, weights = Exposures;
        var (sum, squares, peak) = Sizes(points);
        double jump = 0, net = 0, deepest = 0, there = 0, low = Infinity, high = -Infinity;
        double earlier = double.NaN, last = double.NaN;
        for (int i = Math.Max(0, points.Start - JumpRows); i < Math.Min(points.End + JumpRows, values.Length); i++)
        {
            double residual = (values[i] - _baseline) * (weights.IsEmpty ? 1 : weights[i]);
            jump = Math.Abs(residual - earlier) > jump ? Math.Abs(residual - earlier) : jump;
            (earlier, last) = (last, residual);
            if (i < points.Start || i >= points.End)
                continue;
            net += residual;
            (deepest, there) = residual < deepest ? (residual, observed[i]) : (deepest, there);
            (low, high) = (double.MinNative(low, observed[i]), double.MaxNative(high, observed[i]));
        }

        double left = net < 0 && low >= 0 ? there / (there - deepest) : 1;
        return new(peak, sum / points.Length, Math.Sqrt(squares), jump, net > 0, net > 0 ? high : low, left);
    }

    /// <summary>A lasting shift counts as one jump, and a brief episode of its size.</summary>
    public Swing Of(int point, double shift) => new(
        Math.Abs(shift), Math.Abs(shift), Math.Abs(shift) * Math.Sqrt(Finding.Brief), Math.Abs(shift), shift > 0,
        Observed[point], 1);

    private ReadOnlySpan<double> Exposures => _hasExposures ? _all.Weights.Span : [];

    /// <summary>The sum of the residuals' sizes, that of their squares, and the greatest.</summary>
    [MethodImpl(Hot)]
    private (double Sum, double Squares, double Peak) Sizes(RowRange points)
    {
        ReadOnlySpan<double> values = _all.Values[0].Span, weights = Exposures;
        Vec sums = Vec.Zero, squares = Vec.Zero, peaks = Vec.Zero;
        int i = points.Start;
        for (; i + Width <= points.End; i += Width)
        {
            var size = Abs(Load(values, i) - All(_baseline)) * (weights.IsEmpty ? All(1) : Load(weights, i));
            (sums, squares, peaks) = (sums + size, squares + (size * size), Max(peaks, size));
        }

        var (sum, square, peak) = (Total(sums), Total(squares), Greatest(peaks));
        for (; i < points.End; i++)
        {
            double size = Math.Abs(values[i] - _baseline) * (weights.IsEmpty ? 1 : weights[i]);
            (sum, square, peak) = (sum + size, square + (size * size), Math.Max(peak, size));
        }

        return (sum, square, peak);
    }

    [MethodImpl(Hot)]
    private Calm Calm(List<RowRange> findings)
    {
        ReadOnlySpan<double> observed = Observed, values = _all.Values[0].Span, weights = _all.Weights.Span;
        int n = values.Length, stride = (n / MostPoints) | 1, count = 0, next = 0;
        findings = [.. findings.OrderBy(rows => rows.Start)];
        int most = (n / stride) + 1;
        double[] own = new double[most], jumps = new double[most], steps = new double[most];
        double squares = 0;
        for (int i = 2; i < n; i += stride)
        {
            while (next < findings.Count && findings[next].End <= i - 2)
                next++;
            if (next < findings.Count && findings[next].Start <= i)
                continue;
            var (first, second, third) = (values[i - 2] - _baseline, values[i - 1] - _baseline, values[i] - _baseline);
            steps[count] = Math.Abs(
                weights.IsEmpty
                    ? third - second
                    : (third * Math.Sqrt(weights[i])) - (second * Math.Sqrt(weights[i - 1])));
            if (_hasExposures && !weights.IsEmpty)
                (first, third) = (first * weights[i - 2], third * weights[i]);
            (own[count], jumps[count++], squares) = (observed[i], Math.Abs(third - first), squares + (third * third));
        }

        // Where findings leave hardly a point, all count.
        if (10 * count < most && findings is not [])
            return Calm([]);
        count = Math.Max(1, count);
        double Quantile(double[] all, double share) => Order.Quantile(all.AsSpan(0, count), share);
        double low = Quantile(own, 0.002), high = Quantile(own, 0.998) + _least;
        return new(
            Math.Sqrt(squares / count) + _least,
            Order.MeanBetween(jumps.AsSpan(0, count), 0.985, 0.995) + _least,
            (Quantile(steps, 0.999) + (1e-3 * _least)) / (Quantile(steps, 0.8) + (1e-3 * _least)),
            low,
            Math.Max(high, Math.BitIncrement(low)));
    }
}

/// <summary>How far some points lie from normal, in the values' units.</summary>
/// <param name="Peak">The greatest residual.</param>
/// <param name="Mean">The residuals' mean size.</param>
/// <param name="Norm">The root of the sum of their squares.</param>
/// <param name="Jump">Their greatest change over two rows, into, among or out of the points.</param>
/// <param name="IsUp">Whether they lie above normal on the whole.</param>
/// <param name="Extreme">The value that lies furthest to that side.</param>
/// <param name="Left">
/// The share of the normal value that is left where positive values fall furthest; otherwise 1.
/// </param>
internal readonly record struct Swing(
    double Peak, double Mean, double Norm, double Jump, bool IsUp, double Extreme, double Left);
