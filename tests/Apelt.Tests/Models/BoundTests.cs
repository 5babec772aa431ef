using Apelt.Models;
using Apelt.Numerics;
using Apelt.Simulation;
using static Apelt.Numerics.Vec;

namespace Apelt.Tests.Models;

/// <summary>The quick stand-ins for costs, against the costs themselves.</summary>
public class BoundTests
{
    [Fact]
    public void The_beta_table_agrees_with_Newtons_method_and_its_rough_form_lies_below()
    {
        var (random, loss, tabulated) = (new SeededRandom(1), new BetaLoss(0), 0);
        for (int i = 0; i < 4000; i++)
        {
            double u = Math.Exp(random.Uniform(-3, 4));
            double v = -Math.Log(1 - Math.Exp(-u)) + Math.Exp(random.Uniform(-8, 3));
            var (first, second) = (All(u - 1), All(v - 1));
            double cost = loss.Of(All(1), first, second)[0], rough = loss.Rough(All(1), first, second)[0];
            Assert.Equal(BetaFit.Minimise(first + All(1), second + All(1), All(1e-12), out _, out _)[0], cost, 1e-7);
            Assert.True(rough <= cost, $"{rough} exceeds {cost} at {u}, {v}");
            Assert.True(double.IsFinite(rough));
            var weight = All(1024);
            Assert.InRange(cost - (loss.Rough(weight, weight * first, weight * second)[0] / 1024), -1e-7, 1e-3);
            tabulated += rough > cost - 1 ? 1 : 0;
        }

        Assert.InRange(tabulated, 2000, 4000);
    }

    [Fact]
    public void The_rough_logarithm_lies_just_below_the_true_one()
    {
        var random = new SeededRandom(1);
        for (int i = 0; i < 10_000; i++)
        {
            double x = i < 600 ? Math.ScaleB(1, i - 300) : Math.Exp(random.Uniform(-200, 200));
            Assert.InRange(Math.Log(x) - Lanes.LogBelow(All(x))[0], -1e-13, 0.06);
        }
    }
}
