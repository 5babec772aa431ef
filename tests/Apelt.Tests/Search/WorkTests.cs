using Apelt.Search;

namespace Apelt.Tests.Search;

/// <summary>Guards the engine's speed by counting costs and bounds, which no machine changes.</summary>
public class WorkTests
{
    [Theory]
    [InlineData(Model.Mean, "quiet", 0.02), InlineData(Model.Mean, "sparse", 0.5), InlineData(Model.Mean, "dense", 18)]
    [InlineData(Model.Mean, "faint", 20), InlineData(Model.Mean, "trend", 48), InlineData(Model.Mean, "ramp", 180)]
    [InlineData(Model.Mean, "sine", 80), InlineData(Model.Mean, "constant", 20)]
    [InlineData(Model.Poisson, "quiet", 0.02), InlineData(Model.PValue, "quiet", 0.02)]
    [InlineData(Model.PValue, "trend", 58), InlineData(Model.Beta, "dense", 45)]
    [InlineData(Model.MeanVariance, "quiet", 36), InlineData(Model.MeanHetero, "quiet", 72)]
    [InlineData(Model.MeanHetero, "faint", 110), InlineData(Model.MeanHetero, "ramp", 275)]
    [InlineData(Model.Mean, "trend", 70, 3), InlineData(Model.MeanVariance, "trend", 130, 3)]
    public void The_engine_evaluates_few_costs_a_point(Model model, string design, double most, int columns = 1) =>
        AssertWork(Designs.Series(design, 200_000, model, columns).WorkPerPoint(Draws.Known(model)), most);

    /// <summary>Episodes of one sign lift every long sum, so that only walls let the screen clear anything.</summary>
    [Theory, InlineData(2000, 50, 2, 2.5), InlineData(10_000, 50, 2, 0.6), InlineData(100_000, 5000, 1, 1.5)]
    public void The_screen_splits_a_series_between_strong_episodes(int every, int length, double shift, double most)
    {
        double[] effects = [.. Enumerable.Range(every / 2, 300_000).Select(row => row % every < length ? shift : 0)];
        AssertWork(Draws.Series(Model.Mean, 1, effects, new(1)).WorkPerPoint(Draws.Known(Model.Mean)), most);
    }

    [Theory, InlineData("ramp"), InlineData("sine"), InlineData("trend")]
    public void Smooth_curves_stay_near_linear_when_sigma_is_estimated(string design)
    {
        double Work(int n) => Designs.Series(design, n).WorkPerPoint(new() { Preset = Preset.Paper });
        AssertWork(Work(400_000), 2 * Work(40_000));
    }

    [Theory, InlineData(Model.Mean, false), InlineData(Model.Mean, true), InlineData(Model.MeanHetero, false)]
    public void Exact_ties_stay_near_linear(Model model, bool cutByLength)
    {
        double Work(int n) => Designs.Series("constant", n).WorkPerPoint(
            cutByLength ? Draws.Known(model) with { MaxLength = n / 7 }
                : Draws.Known(model) with { Penalty = Penalty.Of(0, 0) });
        AssertWork(Work(300_000), 1.4 * Work(30_000));
    }

    [Fact]
    public void The_papers_pruning_is_quadratic_on_quiet_data()
    {
        double Work(int n) =>
            Designs.Series("quiet", n).WorkPerPoint(Draws.Known(Model.Mean) with { Search = SearchMethod.Pruned });
        Assert.InRange(Work(4000) / Work(1000), 3, 5);
    }

    [Fact]
    public void A_solve_allocates_under_64_bytes_a_point()
    {
        var series = Designs.Series("dense", 300_000);
        long before = GC.GetAllocatedBytesForCurrentThread();
        series.Detect(Draws.Known(Model.Mean));
        Assert.InRange((GC.GetAllocatedBytesForCurrentThread() - before) / series.Length, 0, 64);
    }

    /// <summary>
    /// The lower limit fails a counter that has stopped, and a bound so slack that it guards nothing.
    /// </summary>
    private static void AssertWork(double work, double most)
    {
        Assert.True(work > 0, "No work was counted.");
        Assert.InRange(work, most / 20, most);
    }
}
