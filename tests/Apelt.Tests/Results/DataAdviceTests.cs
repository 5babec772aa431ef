using Apelt.Simulation;
using static Apelt.Tests.Planted;

namespace Apelt.Tests.Results;

public class DataAdviceTests
{
    private static readonly DetectionOptions Differences = new() { Transform = Transform.Diff };

    private static Planted Counter(Func<int, int> steps)
    {
        var (random, total, time) = (new SeededRandom(1), 0.0, Monday);
        double Rate(int row) => row is >= 200 and < 240 ? 90 : 50;
        return new Planted(
            [.. Enumerable.Range(0, 600).Select(row => total += Draws.Poisson(Rate(row) * steps(row), random))])
            .At(row => time = time.AddMinutes(steps(row)));
    }

    [Fact]
    public void Ordinary_data_gets_no_warning()
    {
        Assert.Empty(new Planted(Samples.Standard()).Every(Minute).Detect().Warnings);
        Assert.Empty(Draws.Autoregressive(2000, 0.9, new(1)).Detect().Warnings);
        Assert.Empty(Counter(_ => 1).Series.Detect(Differences).Warnings);
    }

    [Fact]
    public void A_stretch_with_no_rows_is_named_unless_it_recurs()
    {
        var planted = new Planted(Samples.Standard());
        var found = planted.At(row => Monday.AddMinutes((5 * row) + (row >= 400 ? 360 : 0))).Detect();
        Assert.Equal("There is a gap of 6 hours with no rows, after row 400.", Assert.Single(found.Warnings).Message);
        Assert.Equal([(200, 240)], found.Spans());
        Assert.Empty(planted.At(row => Monday.AddDays(row / 50).AddMinutes(5 * (row % 50))).Detect().Warnings);
    }

    [Fact]
    public void A_counter_is_recognised_across_a_reset()
    {
        var counter = Counter(_ => 1);
        double lost = counter.Values[399];
        var series = counter.With((row, total) => row >= 400 ? total - lost : total).Series;
        Assert.True(series.Detect().Warns(WarningKind.Counter));

        var found = series.Detect(Differences with { Model = Model.Poisson });
        Assert.Equal([(200, 240)], found.Spans());
        Assert.Contains("reset", Assert.Single(found.Warnings).Message);
    }

    [Fact]
    public void Differences_over_longer_steps_are_explained() =>
        Assert.True(
            Counter(row => row is >= 400 and < 430 ? 2 : 1).Series.Detect(Differences).Warns(WarningKind.UnevenSteps));

    [Fact]
    public void Skewed_values_are_referred_to_their_logarithms()
    {
        double[] values = Array.ConvertAll(Spell(new(1), 800, 80, 3, _ => 0).Values, Math.Exp);
        Assert.Contains("--transform log", Assert.Single(values.Detect().Warnings).Advice);
        Assert.True(values.Detect(new() { Transform = Transform.Log }) is { Episodes.Count: 1, Warnings: [] });
    }
}
