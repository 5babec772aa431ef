using Apelt.Simulation;

namespace Apelt.Tests.Results;

public class ResidualChecksTests
{
    private static readonly double[] Shocks = Scenarios.Quiet(50_000, 1).Values;

    [Fact]
    public void Independent_normal_noise_passes()
    {
        var checks = ResidualChecks.Of(Shocks, []);

        Assert.All(checks.Histogram, bin => Assert.Equal(bin.NormalDensity, bin.Density, 0.015));
        Assert.Equal(0.0027, checks.TailShare, 0.001);
        Assert.False(checks.HasHeavyTails || checks.IsDependent);
    }

    [Fact]
    public void Autoregressive_noise_has_its_known_autocorrelation()
    {
        double state = 0;
        var checks = ResidualChecks.Of([.. Shocks.Select(shock => state = 0.8 * state + shock)], []);

        Assert.All(checks.Autocorrelation.Index(), lag => Assert.Equal(Math.Pow(0.8, lag.Index + 1), lag.Item, 0.03));
        Assert.True(checks.HasHeavyTails && checks.IsDependent);
    }

    [Fact]
    public void A_faint_slow_wave_counts_as_dependence_and_differences_alternate()
    {
        Assert.True(ResidualChecks.Of([.. Shocks.Select((e, row) => e + 0.3 * Math.Sin(row / 200.0))], []).IsDependent);
        Assert.True(
            ResidualChecks.Of([.. Shocks.Zip(Shocks.Skip(1), (before, after) => after - before)], []).Alternates);
    }

    [Fact]
    public void Missing_rows_and_the_borders_of_groups_make_no_pairs()
    {
        var checks = ResidualChecks.Of([1, 1, double.NaN, -1, -1], [0, 1]);

        Assert.Equal(4, checks.Count);
        Assert.Equal([0.25], checks.Autocorrelation);
    }

    [Fact]
    public void Constant_or_absent_residuals_have_no_autocorrelation()
    {
        Assert.Empty(ResidualChecks.Of(new double[100], []).Autocorrelation);
        Assert.Empty(ResidualChecks.Of([double.NaN], []).Autocorrelation);
    }
}
