using Apelt.Simulation;

namespace Apelt.Tests.Learning;

/// <summary>The defaults on series so long that they learn from a sample first.</summary>
public class SampleTests
{
    [Fact]
    public void The_short_cuts_keep_the_estimates_the_spikes_and_the_settings()
    {
        double[] values = Scenarios.Sparse(300_000, 1).Values;
        int[] spikes = [7, 1023, 1032, 299_999];
        Array.ForEach(spikes, row => values[row] = 30);
        var detection = values.Detect();
        Assert.Equal(spikes, detection.Outliers.Select(outlier => outlier.Index));
        Assert.Equal(5, detection.Episodes.Count);
        Assert.Equal(1, detection.Sigma[0], 0.005);
        Assert.Equal(detection.Objective, values.Detect(detection.Settings).Objective);
    }

    [Theory, InlineData(Model.Mean, "dense", 1.3), InlineData(Model.PValue, "dense", 1.3)]
    [InlineData(Model.MeanVariance, "quiet", 1.4), InlineData(Model.Binomial, "sine", 1.8)]
    public void The_defaults_search_little_more_than_one_solve_does(Model model, string design, double most)
    {
        var series = Designs.Series(design, 1_000_000, model);
        var options = new DetectionOptions { Model = model };
        Assert.InRange(series.WorkPerPoint(options) / series.WorkPerPoint(series.Detect(options).Settings), 1, most);
    }

    /// <summary>A sample's sigma is so far off, for all the rows together, that they would be one episode.</summary>
    [Theory, InlineData(1), InlineData(2)]
    public void A_sigma_that_episodes_refit_comes_from_all_the_normal_rows(int columns)
    {
        var series = Designs.Series("quiet", 600_000, Model.MeanVariance, columns);
        var detection = series.Detect(new() { Model = Model.MeanVariance });
        double[] values = series.Columns[0].ToArray();
        Assert.Empty(detection.Episodes);
        Assert.Equal(Math.Sqrt(values.Average(x => Math.Pow(x - detection.Baseline[0], 2))), detection.Sigma[0], 1e-5);
    }

    [Fact]
    public void Dependent_noise_hides_no_episode_that_the_sample_lacks_and_makes_none()
    {
        double[] values = Draws.Autoregressive(400_000, 0.8, new(1));
        for (int row = 8000; row < 8300; row++)
            values[row] += 5;
        var episode = Assert.Single(values.Detect().Episodes);
        Assert.Equal(8000, episode.Start, 10.0);
        Assert.Equal(8300, episode.End, 10.0);
    }

    [Fact]
    public void Long_faint_spells_do_not_hold_the_normal_spread_at_the_overall_one()
    {
        var series = Draws.Series(Model.Variance, 1, Scenarios.Faint(400_000, 1).Means(), new(110));
        var detection = series.Detect(new() { Model = Model.Variance });
        Assert.Equal(5, detection.Episodes.Count);
        Assert.Equal(1, detection.Baseline[0], 0.004);
    }
}
