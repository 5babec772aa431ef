using Apelt.Simulation;

namespace Apelt.Tests.Search;

/// <summary>Guards the speed of the search for episodes that choose their columns, by counting costs.</summary>
public class SubsetWorkTests
{
    [Theory]
    [InlineData("quiet", false), InlineData("dense", false), InlineData("faint", false), InlineData("ramp", false)]
    [InlineData("stuck", false), InlineData("stuck", true), InlineData("quiet", true)]
    public void Ten_times_the_rows_cost_about_ten_times_the_work(string design, bool isLater)
    {
        var random = new SeededRandom(1);
        var known = Draws.Known(Model.Mean) with { Subsets = true, Penalty = Penalty.Of(12, 24), AllowAdjacent = true };
        var options = isLater ? new() { Fit = Learn(Sensors.Mixed(400, 7, random)) } : known;
        double Work(int n)
        {
            double[][] table = Sensors.Quiet(n, 7, random);
            table[0] = design == "stuck" ? Draws.Each(n, () => 20 + random.Normal())
                : Designs.Series(design, n).Columns[0].ToArray();
            return Sensors.Of(table).WorkPerPoint(options);
        }

        var (few, many) = (Work(3000), Work(30_000));
        Assert.True(few > 10 && many < 400 && many < 2 * few, $"{few:F0} and {many:F0} costs a row");
    }

    [Fact]
    public void Ten_times_the_columns_need_less_than_twice_the_costs()
    {
        var options = Sensors.Subsets with { Baseline = 0, Sigma = 1 };
        double Work(int columns) => Sensors.Of(Sensors.Quiet(2000, columns, new(1))).WorkPerPoint(options);
        Assert.InRange(Work(300) / Work(30), 1, 2);
    }

    private static Fit Learn(double[][] table) => Sensors.Of(table).Detect(Sensors.Subsets).Fit;
}
