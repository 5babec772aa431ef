using Apelt.Numerics;
using Apelt.Simulation;
using static Apelt.Numerics.Vec;

namespace Apelt.Tests.Numerics;

/// <summary>Vectors against plain arithmetic, bit for bit. The test script runs these at every width.</summary>
public class VecTests
{
    private static readonly double[] X = Scenarios.Quiet(8, 1).Values, Y = Scenarios.Quiet(8, 2).Values;

    [Fact]
    public void Each_lane_is_what_scalars_give()
    {
        Vec x = Load(X, 0), y = Load(Y, 0);
        void Check(Vec actual, Func<double, double, double> expected) => Assert.Equal(X.Zip(Y, expected), Of(actual));
        Check((x + y) * -x / (x - y), (a, b) => (a + b) * -a / (a - b));
        Check(Min(x, y) - Max(x, y), (a, b) => Math.Min(a, b) - Math.Max(a, b));
        Check(Sqrt(Abs(x)) + Floor(y), (a, b) => Math.Sqrt(Math.Abs(a)) + Math.Floor(b));
        Check(Fused(x, y, x), (a, b) => Math.FusedMultiplyAdd(a, b, a));
        Check(Choose(Below(x, y) | Same(x, y), x, All(9)), (a, b) => a <= b ? a : 9);
        Assert.Equal(Enumerable.Range(0, 8).Sum(i => X[i] <= Y[i] ? 1 << i : 0), Bits(AtMost(x, y)));
        Assert.Equal(X.Reverse(), Of(Gather(X, All(7) - Indices)));
        Assert.Equal((X.Min(), X[7]), (Least(x), Last(x)));
    }

    [Fact]
    public void Sums_across_lanes_keep_one_order()
    {
        double[] x = [.. X.Select((value, i) => value * Math.Pow(7, i % 3))];
        Assert.Equal(x[0] + x[4] + (x[2] + x[6]) + (x[1] + x[5] + (x[3] + x[7])), Total(Load(x, 0)));

        double[] Half(int i) =>
            [x[i], x[i] + x[i + 1], x[i] + x[i + 1] + x[i + 2], x[i] + x[i + 1] + (x[i + 2] + x[i + 3])];
        Assert.Equal([.. Half(0), .. Half(4).Select(sum => sum + Half(0)[3])], Of(Running(Load(x, 0))));
    }

    private static double[] Of(Vec lanes)
    {
        double[] values = new double[8];
        lanes.CopyTo(values);
        return values;
    }
}
