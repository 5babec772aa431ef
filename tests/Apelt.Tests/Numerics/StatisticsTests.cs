using Apelt.Numerics;
using Apelt.Simulation;

namespace Apelt.Tests.Numerics;

/// <summary>The quick ways to moments and quantiles, against the plain ones.</summary>
public class StatisticsTests
{
    [Fact]
    public void The_tree_gives_the_moments_of_any_range()
    {
        var random = new SeededRandom(1);
        double[] values = [.. Scenarios.Quiet(23_456, 3).Values.Select((x, i) => 1e6 + x + (i / 1e3))];
        double[] weights = Draws.Each(values.Length, () => random.Uniform(0.2, 3));
        var tree = new MomentsTree(values, weights);
        for (int i = 0; i < 200; i++)
        {
            int start = i % 3 == 0 ? 1024 * (i % 5) : random.Integer(0, values.Length - MomentsTree.Shortest);
            int end = i % 4 == 0 ? values.Length : random.Integer(start + MomentsTree.Shortest, values.Length);
            var (plain, quick) =
                (Moments.Of(values.AsSpan(start..end), weights.AsSpan(start..end)), tree.Of(start, end));
            Assert.Equal(plain.Count, quick.Count);
            Assert.Equal(plain.Mean, quick.Mean, 1e-8);
            Assert.Equal(1, quick.Scatter / plain.Scatter, 1e-9);
        }
    }

    [Theory, InlineData(0), InlineData(2), InlineData(15), InlineData(90)]
    public void A_running_median_is_that_of_each_window(int half)
    {
        double[] values = [.. Scenarios.Quiet(80, 1).Values.Select(x => Math.Round(x, 1))];
        Assert.Equal(
            values.Select((_, i) => Order.Median([.. values.Take(Math.Max(0, i - half)..(i + half + 1))])),
            Knots.RunningMedian(values, half));
    }

    [Theory, InlineData(1), InlineData(3), InlineData(1_000_000)]
    public void A_quantile_is_that_of_the_sorted_values_however_many_tie(int distinct)
    {
        var random = new SeededRandom(distinct);
        for (int n = 2; n < 5000; n += 1 + (n / 100))
        {
            double[] values = Draws.Each(n, () => random.Integer(1, distinct) - 2), sorted = [.. values.Order()];
            int rank = random.Integer(0, n - 1);
            Assert.Equal(sorted[rank], Order.Quantile(values, rank / (n - 1.0)), 1e-6);
            Assert.Equal(sorted, values.Order());
        }
    }

    [Fact]
    public void A_partition_keeps_the_order_on_each_side()
    {
        double[] values = Scenarios.Quiet(103, 1).Values, stable = [.. values.OrderBy(x => x >= 0.3)];
        Assert.Equal(values.Count(x => x < 0.3), Partition.Below(values, 0.3, new double[values.Length]));
        Assert.Equal(stable, values);
    }

    [Theory, InlineData(1), InlineData(2), InlineData(7)]
    public void A_curve_through_blocks_is_added_as_it_reads_point_by_point(int blocks)
    {
        var knots = Knots.OfMeans(Scenarios.Quiet(100, 1).Values, blocks);
        double[] sums = new double[110];
        knots.AddTo(sums, -2);
        Assert.All(sums, (sum, i) => Assert.Equal(-2 * knots.At(i), sum, 1e-12));
    }
}
