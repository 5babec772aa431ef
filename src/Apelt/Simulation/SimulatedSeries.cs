namespace Apelt.Simulation;

/// <summary>Generated values with the truth behind them.</summary>
public sealed class SimulatedSeries
{
    internal SimulatedSeries(double[] values, IReadOnlyList<Regime> regimes) =>
        (Values, Regimes, Episodes) = (values, regimes, Join(regimes));

    /// <summary>The values.</summary>
    public double[] Values { get; }

    /// <summary>Runs of one distribution, which tile the rows. An episode may hold several.</summary>
    public IReadOnlyList<Regime> Regimes { get; }

    /// <summary>The true episodes, in order.</summary>
    public IReadOnlyList<RowRange> Episodes { get; }

    /// <summary>The true mean of each row; for p-values, that of the test statistic.</summary>
    internal double[] Means() => Expand(regime => regime.Mean);

    /// <summary>The true standard deviation of each row.</summary>
    internal double[] Deviations() => Expand(regime => regime.Deviation);

    private double[] Expand(Func<Regime, double> parameter)
    {
        double[] rows = new double[Values.Length];
        foreach (var regime in Regimes)
            rows.AsSpan(regime.Start..regime.End).Fill(parameter(regime));
        return rows;
    }

    private static List<RowRange> Join(IReadOnlyList<Regime> regimes)
    {
        List<RowRange> episodes = [];
        foreach (var regime in regimes.Where(regime => regime.IsEpisode))
        {
            if (episodes.Count > 0 && episodes[^1].End == regime.Start)
                episodes[^1] = episodes[^1] with { End = regime.End };
            else
                episodes.Add(new(regime.Start, regime.End));
        }

        return episodes;
    }
}

/// <summary>Rows that are drawn from one Gaussian.</summary>
/// <param name="Start">The first row, 0-based.</param>
/// <param name="End">The row after the last.</param>
/// <param name="Mean">The true mean.</param>
/// <param name="Deviation">The true standard deviation.</param>
/// <param name="IsEpisode">Whether the rows belong to an episode.</param>
public readonly record struct Regime(int Start, int End, double Mean, double Deviation = 1, bool IsEpisode = true);
