using Apelt.Search;

namespace Apelt.Tests.Search;

/// <summary>Guards the engine's speed by counting costs and bounds, which no machine changes.</summary>
public class WorkTests
{
    [Theory]
    [InlineData(Model.Mean, "quiet", 1), InlineData(Model.Mean, "sparse", 3), InlineData(Model.Mean, "dense", 30)]
    [InlineData(Model.Mean, "faint", 45), InlineData(Model.Mean, "trend", 70), InlineData(Model.Mean, "ramp", 200)]
    [InlineData(Model.Mean, "sine", 110), InlineData(Model.Mean, "constant", 65)]
    [InlineData(Model.Poisson, "quiet", 1), InlineData(Model.PValue, "quiet", 1), InlineData(Model.PValue, "trend", 80)]
    [
        InlineData(Model.MeanVariance, "quiet", 45),
        InlineData(Model.MeanHetero, "quiet", 115),
        InlineData(Model.MeanHetero, "faint", 130)
    ]
    public void The_engine_evaluates_few_costs_a_point(Model model, string design, int most) =>
        Assert.InRange(Designs.Series(design, 200_000, model).WorkPerPoint(Draws.Known(model)), 0, most);

    [Theory, InlineData("ramp"), InlineData("sine"), InlineData("trend")]
    public void Smooth_curves_stay_near_linear_when_sigma_is_estimated(string design)
    {
        double Work(int n) => Designs.Series(design, n).WorkPerPoint(new() { Preset = Preset.Paper });
        Assert.InRange(Work(400_000), 0, 2 * Work(40_000));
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
}
