using Apelt.Search;
using Apelt.Simulation;
using static Apelt.Tests.Samples;

namespace Apelt.Tests.Search;

/// <summary>Exactness where only long series reach. The test script runs these again at every vector width.</summary>
public class LongSeriesTests
{
    /// <summary>With legs so short that 20,000 points have several.</summary>
    [Theory, MemberData(nameof(Samples.Models), MemberType = typeof(Samples))]
    public void Legs_join_into_the_optimum(Model model, int columns)
    {
        int split = 0;
        for (int seed = 0; seed < Math.Max(5, Cases(model == Model.Mean && columns == 1 ? 100 : 12)); seed++)
        {
            var random = new SeededRandom(seed);
            double[] effects = new double[random.Integer(15_000, 25_000)];
            int gap = seed % 4 == 0 ? 90 : 20;
            for (int at = 0, length; at < effects.Length - 20; at += length + random.Integer(0, gap))
                effects.AsSpan(at, length = random.Integer(4, 20)).Fill(random.Sign() * random.Uniform(1, 4));
            var series = Draws.Series(model, columns, effects, random);
            var options = Samples.Options(random, model, columns, n: 12);
            options = options.Penalty is { Normal: > 100 } or { Episode: > 100 } ? options with { Penalty = null }
                : options;

            Work legs = new() { FirstLeg = 16 }, whole = new();
            double objective = series.Detect(options, legs).Objective;
            double expected = series.Detect(options, whole).Objective;
            Assert.True(Math.Abs(objective - expected) < 1e-5, $"seed {seed}: {objective}, not {expected}");
            split += legs.Passes > whole.Passes + 1 ? 1 : 0;
        }

        Assert.True(split > 0, "No series was cut into legs.");
    }

    [Theory, InlineData(Model.Mean), InlineData(Model.Poisson)]
    public void A_long_series_has_the_pruned_optimum_and_the_same_segments_on_any_number_of_threads(Model model)
    {
        var (series, options) = (Designs.Series("dense", 150_000, model), Draws.Known(model));
        var one = series.Detect(options);
        Assert.Equal(series.Detect(options with { Search = SearchMethod.Pruned }).Objective, one.Objective, 1e-6);
        var many = series.Detect(options with { MaxThreads = 4 });
        Assert.Equal(one.Spans(), many.Spans());
        Assert.Equal(one.Objective, many.Objective);
    }

    /// <summary>Enough starts tie for the search to stop following them.</summary>
    [Theory, InlineData(Model.Mean, null), InlineData(Model.Mean, 2600), InlineData(Model.MeanHetero, 2600)]
    public void Thousands_of_exact_ties_leave_the_optimum_as_it_is(Model model, int? longest)
    {
        var series =
            new Series(Enumerable.Range(0, 7000).Select(i => i is < 300 or > 6800 ? 0.3 * (i % 3) : 1).ToArray());
        var options =
            Draws.Known(model) with { MaxLength = longest, Penalty = longest is null ? Penalty.Of(0, 0) : null };
        double full = series.Detect(options with { Search = SearchMethod.Full }).Objective;
        Assert.Equal(full, series.Detect(options).Objective, 1e-5);
    }

    [Fact]
    public void The_defaults_short_cuts_keep_the_estimates_the_spikes_and_the_settings()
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
}
