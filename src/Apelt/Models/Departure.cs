namespace Apelt.Models;

/// <summary>How far each column lies from its normal state in an episode, and which of them that changes.</summary>
internal sealed record Departure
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

    // For each column and contrast: its mean, its shift in sigmas, the variance that its noise gives that, and its
    // weight.
    private readonly double[] _means, _shifts, _variances, _weights, _gains;
    private readonly NormalState _state;
    private readonly ColumnTerms _terms;

    // For each column, the one of itself and its contrast that shows its shift.
    private readonly int[] _signals;

    /// <param name="signals">
    /// The points in the episode and the normal state, of each column and then each contrast.
    /// </param>
    /// <param name="length">The episode's length.</param>
    /// <param name="state">The normal state.</param>
    public Departure((Moments Points, double Baseline, double Sigma)[] signals, int length, NormalState state)
    {
        (_state, _terms) = (state, state.Terms!);
        _means = Array.ConvertAll(signals, one => one.Points.Count > 0 ? one.Points.Mean : one.Baseline);
        _shifts = [.. signals.Select(
            (one, k) => Math.Clamp((_means[k] - one.Baseline) / one.Sigma, -_terms.Farthest, _terms.Farthest))];
        _weights = Array.ConvertAll(signals, one => one.Points.Weight);
        _variances = [.. _weights.Select((weight, k) => Doublings.At(_terms.Factors[k], length) / weight)];
        _gains = [.. _shifts.Zip(_variances, (shift, variance) => shift * shift / variance)];
        _signals = [.. Enumerable.Range(0, state.Baseline.Length)];
        Moved = Choose();
        IsRough = Signals.Any(k => Doublings.At(_terms.Factors[k], RoughLength) > Rough);
    }

    /// <summary>The columns that the episode changes, the clearest first; at least one.</summary>
    public int[] Moved { get; init; }

    /// <summary>The columns or contrasts that show those changes.</summary>
    public int[] Signals => Array.ConvertAll(Moved, c => _signals[c]);

    /// <summary>Twice the log-likelihood ratio of their shifts.</summary>
    public double Evidence => Signals.Sum(k => _shifts[k] * _shifts[k] * _weights[k]);

    /// <summary>The size of their shifts together, in sigmas.</summary>
    public double Distance =>
        Math.Sqrt(Moved.Select(c => Math.Min(Math.Abs(Shift(c)) / _state.Sigma[c], _terms.Farthest)).Sum(z => z * z));

    /// <summary>Whether any of them has dependent or heavy-tailed noise.</summary>
    public bool IsRough { get; }

    /// <summary>Whether any of them lies far beyond its own noise.</summary>
    public bool IsStrong => _gains.Max() > SubsetModel.Strong;

    // Noise reaches this in some column in about one episode of 35.
    private double Clear => 4 + (2 * Special.Ln(_gains.Length));

    public static SegmentFit Fit(NormalState state, double[] means)
    {
        double[] spreads = [.. state.Sigma];
        return new(means, spreads, ("mean", means), ("sd", spreads));
    }

    /// <summary>The episode's fit, in which all other columns are normal.</summary>
    public SegmentFit Fit()
    {
        double[] means = [.. _state.Baseline];
        Array.ForEach(Moved, c => means[c] = _means[c]);
        return Fit(_state, means) with { Departure = this };
    }

    /// <summary>
    /// A column's shift in its own units: from its peers if that is clearer, or else from its normal value.
    /// </summary>
    public double Shift(int column) => _signals[column] is var k && k == column
        ? _means[k] - _state.Baseline[k]
        : _means[k] - _terms.Contrasts[k - _signals.Length].Baseline;

    /// <summary>What some of the columns and contrasts gain beyond their penalties.</summary>
    public double Gain(Func<int, bool> counts) =>
        Beyond([.. _gains.Where((_, signal) => counts(signal))]);

    /// <summary>
    /// What the columns that leave or regain their normal state between two episodes, or change sides, gain by that
    /// step beyond their penalties.
    /// </summary>
    public double StepTo(Departure other)
    {
        var kept = Signals.Intersect(other.Signals).Where(c => _shifts[c] * other._shifts[c] > 0);
        double Gain(int c) =>
            (_shifts[c] - other._shifts[c]) * (_shifts[c] - other._shifts[c]) / (_variances[c] + other._variances[c]);
        return Beyond([.. Enumerable.Range(0, _shifts.Length).Except(kept).Select(Gain)]);
    }

    private double Beyond(double[] gains) =>
        Math.Max(gains.Sum(gain => Math.Max(0, gain - _terms.ForEach)), gains.Sum() - _terms.ForAll);

    private int[] Choose()
    {
        double[] own = _gains[.._signals.Length];
        int[] clear = [.. Enumerable.Range(0, own.Length).Where(c => own[c] > Clear)], leaving = Leaving(clear);
        return [.. (leaving.Except(clear).Any() ? clear.Union(leaving) : Choose(own)).OrderByDescending(
            c => _gains[_signals[c]])];
    }

    /// <summary>
    /// The columns that leave their peers, while most of those stay. A shift in one leaks into the contrasts of the
    /// others, so the factors are fitted again without the clearest, until no further one stands out.
    /// </summary>
    private int[] Leaving(int[] clear)
    {
        var (all, d) = (_terms.Contrasts, _signals.Length);
        int[] absent = [.. Enumerable.Range(0, all.Length).Where(k => _weights[d + k] == 0)];
        int[] members = [.. Enumerable.Range(0, all.Length).Except(absent)];
        int[] away = Array.FindAll(members, k => Array.BinarySearch(clear, all[k].Column) >= 0);
        double[] shifts = [.. all.Select((one, k) => _means[d + k] - one.Baseline)], left = shifts;
        double Gain(int k) => left[k] / all[k].Sigma * left[k] / all[k].Sigma / _variances[d + k];
        for (int before = -1; before < away.Length && 2 * away.Length <= members.Length && members is not [];)
        {
            (before, left) = (away.Length, Contrast.Left(all, shifts, [.. away, .. absent]));
            double least = Math.Max(Clear, members.Except(away).Max(Gain) / 2);
            away = [.. away.Union(members.Where(k => Gain(k) > least))];
        }

        // Of two peers, either may have left the other.
        if (2 * away.Length > Math.Max(4, members.Length))
            return [];
        foreach (int k in away.Where(k => Gain(k) > _gains[all[k].Column] && _gains[d + k] > _gains[all[k].Column]))
            (_signals[all[k].Column], _means[d + k]) = (d + k, all[k].Baseline + left[k]);
        return Array.ConvertAll(away, k => all[k].Column);
    }

    /// <summary>
    /// The columns that are clear by themselves. Where the others together are still no noise, the episode is faint and
    /// wide, and Benjamini and Hochberg's rule names more, with Storey's estimate of how many did not move.
    /// </summary>
    private int[] Choose(double[] gains)
    {
        int[] order = [.. Enumerable.Range(0, gains.Length).OrderByDescending(c => gains[c])];
        double clear = Clear;
        int count = gains.Count(gain => gain > clear), others = gains.Length - count;
        double rest = gains.Where(gain => gain <= clear).Sum();
        if (count == 0 || (rest > others * Math.Max(1, _terms.ForAll / _gains.Length)
            && Special.LogChiSquaredTail(others, rest) < Special.Ln(Rare)))
        {
            double unmoved = Math.Min(gains.Length, 2.0 * (1 + gains.Count(gain => gain < MedianSquare)));
            for (int k = count + 1; k <= order.Length; k++)
                count = Special.TwoSidedTail(Math.Sqrt(gains[order[k - 1]])) <= FalseShare * k / unmoved ? k : count;
        }

        return order[..Math.Max(1, count)];
    }
}
