namespace Apelt.Models;

/// <summary>How far each column lies from its normal state in an episode, and which of them that changes.</summary>
internal sealed class Departure
{
    // The columns that do not stand alone hold more than noise if their sum is as rare as this.
    private const double Rare = 0.001;

    // The share of wrong names that is accepted among those.
    private const double FalseShare = 0.1;

    // The median of a squared standard normal value.
    private const double MedianSquare = 0.455;

    // A column is rough if sums of this many points vary this many times as much as its sigma says.
    private const int RoughLength = 32;
    private const double Rough = 1.5;

    // For each column: its shift in sigmas, and the variance that its noise gives that.
    private readonly double[] _shifts, _variances;
    private readonly ColumnTerms _terms;

    /// <param name="points">Each column's points in the episode.</param>
    /// <param name="length">The episode's length.</param>
    /// <param name="state">The normal state.</param>
    public Departure(Moments[] points, int length, NormalState state)
    {
        double[][] factors = (_terms = state.Terms!).Factors;
        _shifts = [.. points.Select((own, c) => own.Count > 0 ? (own.Mean - state.Baseline[c]) / state.Sigma[c] : 0)];
        _variances = [.. points.Select((own, c) => Doublings.At(factors[c], length) / own.Weight)];
        double[] gains = [.. _shifts.Zip(_variances, (shift, variance) => shift * shift / variance)];
        (Moved, IsStrong) = (Choose(gains), gains.Max() > SubsetModel.Strong);
        Evidence = Moved.Sum(c => _shifts[c] * _shifts[c] * points[c].Weight);
        Distance = Math.Sqrt(Moved.Sum(c => _shifts[c] * _shifts[c]));
        IsRough = Moved.Any(c => Doublings.At(factors[c], RoughLength) > Rough);
    }

    /// <summary>The columns that the episode changes, the clearest first; at least one.</summary>
    public int[] Moved { get; }

    /// <summary>Twice the log-likelihood ratio of their shifts.</summary>
    public double Evidence { get; }

    /// <summary>The size of their shifts together, in sigmas.</summary>
    public double Distance { get; }

    /// <summary>Whether any of them has dependent or heavy-tailed noise.</summary>
    public bool IsRough { get; }

    /// <summary>Whether any of them lies far beyond its own noise.</summary>
    public bool IsStrong { get; }

    /// <summary>
    /// What the columns that leave or regain their normal state between two episodes, or change sides, gain by that
    /// step beyond their penalties.
    /// </summary>
    public double StepTo(Departure other)
    {
        var kept = Moved.Intersect(other.Moved).Where(c => _shifts[c] * other._shifts[c] > 0);
        double Gain(int c) =>
            (_shifts[c] - other._shifts[c]) * (_shifts[c] - other._shifts[c]) / (_variances[c] + other._variances[c]);
        double[] gains = [.. Enumerable.Range(0, _shifts.Length).Except(kept).Select(Gain)];
        return Math.Max(gains.Sum(gain => Math.Max(0, gain - _terms.ForEach)), gains.Sum() - _terms.ForAll);
    }

    /// <summary>
    /// The columns that are clear by themselves. Where the others together are still no noise, the episode is faint and
    /// wide, and Benjamini and Hochberg's rule names more, with Storey's estimate of how many did not move.
    /// </summary>
    private int[] Choose(double[] gains)
    {
        int[] order = [.. Enumerable.Range(0, gains.Length).OrderByDescending(c => gains[c])];

        // Noise reaches this in some column in about one episode of 35.
        double clear = 4 + (2 * Special.Ln(gains.Length));
        int count = gains.Count(gain => gain > clear), others = gains.Length - count;
        double rest = gains.Where(gain => gain <= clear).Sum();
        if (count == 0 || (rest > others * Math.Max(1, _terms.ForAll / gains.Length)
            && Special.LogChiSquaredTail(others, rest) < Special.Ln(Rare)))
        {
            double unmoved = Math.Min(gains.Length, 2.0 * (1 + gains.Count(gain => gain < MedianSquare)));
            for (int k = count + 1; k <= order.Length; k++)
                count = Special.TwoSidedTail(Math.Sqrt(gains[order[k - 1]])) <= FalseShare * k / unmoved ? k : count;
        }

        return order[..Math.Max(1, count)];
    }
}
