using Apelt.Simulation;
using static Apelt.Tests.Planted;

namespace Apelt.Tests.Judging;

/// <summary>Noise that is not what the model assumes makes no episodes, and hides none.</summary>
public class JudgeTests
{
    private static Planted WithBurst(Planted planted, Func<double> value) =>
        planted.With((row, old) => row is >= 40 and < 47 ? value() : old) with { Slack = 10 };

    [Fact]
    public void A_ragged_burst_is_one_episode_and_hides_no_other() => AreFound(random =>
    {
        var planted = WithBurst(Spell(random, 400, 40, 2, _ => 0), () => random.Uniform(15, 45));
        return planted with { Episodes = [new(40, 47), .. planted.Episodes] };
    });

    [Fact]
    public void A_burst_that_swings_both_ways_hides_no_episode() => AreFound(random =>
        WithBurst(Spell(random, 400, 40, -2, _ => 0), () => 30 * random.Normal()) with { Others = 2 });

    [Fact]
    public void Such_a_burst_is_an_episode_of_variance() => AreFound(random =>
        WithBurst(new(Draws.Each(800, random.Normal), new RowRange(40, 47)), () => 20 * random.Normal()) with
        {
            Options = new() { Model = Model.Variance },
        });

    [Fact]
    public void Heavy_tails_are_no_episodes_of_variance() =>
        AreFound(random => new(Draws.StudentT(2000, 3, random)) { Options = new() { Model = Model.Variance } });

    [Fact]
    public void A_second_mode_is_no_episode() => AreFound(random =>
    {
        int run = 0;
        double Level(int row) => (run = run < 2 && random.Uniform() < 0.12 ? run + 1 : 0) > 0 ? 20 : 0;
        return Spell(random, 600, 60, 6, Level) with { Slack = 15 };
    });

    [Fact]
    public void Stray_counts_are_no_episodes() => AreFound(random =>
    {
        double Count(int row) => Draws.Poisson(row is >= 800 and < 825 ? 6 : 0.08, random);
        return new([.. Enumerable.Range(0, 1500).Select(Count)], new RowRange(800, 825));
    });

    [Fact]
    public void An_incident_that_fades_is_one_episode() => Assert.InRange(
        Enumerable.Range(1, 30).Count(seed =>
            Spell(new(seed), 1000, 0, 0, row => row >= 420 ? 40 * Math.Exp((420 - row) / 25.0) : 0).Detect()
                is { Episodes: [{ Start: 420 }], LevelShifts: [] }),
        26,
        30);

    [Fact]
    public void A_spiky_series_has_few_outliers_but_its_worst_spike()
    {
        var random = new SeededRandom(1);
        double[] values = Draws.Each(20_000, () =>
            random.Normal() + (random.Uniform() < 0.01 ? random.Uniform(8, 20) : 0));
        values[7000] = 80;
        Assert.Equal([7000], values.Detect().Outliers.Select(outlier => outlier.Index));
    }

    [Theory, InlineData(Model.MeanVariance), InlineData(Model.MeanHetero), InlineData(Model.Variance),
        InlineData(Model.Mean)]
    public void Weights_are_precisions_in_every_gaussian_model(Model model) => AreFound(random =>
    {
        double[] weights = [.. Enumerable.Range(0, 800).Select(row => row / 100 % 2 == 0 ? 1.0 : 16)];
        return new([.. weights.Select(weight => random.Normal() / Math.Sqrt(weight))])
        {
            Weights = weights,
            Options = new() { Model = model },
        };
    });

    [Theory, InlineData(12_000, 119), InlineData(50_000, 499)]
    public void Many_episodes_are_not_taken_for_dependence(int n, int changes)
    {
        var data = Scenarios.B(n, changes, 1);
        var unjudged = data.Values.Detect(new() { Thresholds = Thresholds.None });
        Assert.InRange(unjudged.Episodes.Count, data.Episodes.Count / 2, data.Episodes.Count);
        Assert.InRange(data.Values.Detect().Episodes.Count, 0.75 * unjudged.Episodes.Count, data.Episodes.Count);
    }

    [Fact]
    public void A_long_episode_stands_in_dependent_noise() => AreFound(random =>
        new Planted(Draws.Autoregressive(3000, 0.8, random), new RowRange(1000, 1200)) { Slack = 25 }
            .With((row, value) => row is >= 1000 and < 1200 ? value + 4 : value));

    [Fact]
    public void A_threshold_that_makes_every_point_an_outlier_ends_in_no_fault()
    {
        var options = new DetectionOptions { OutlierThreshold = 1e-9 };
        var errors = Enumerable.Range(0, 400)
            .Select(seed => Record.Exception(() => Scenarios.Quiet(5 + (seed % 20), seed).Values.Detect(options)));
        Assert.All(errors.OfType<Exception>(), e => Assert.Contains("raise --outliers", e.Message));
        Assert.NotEmpty(Scenarios.Quiet(300, 1).Values.Detect(options).Outliers);
    }
}
