using Apelt.Data;
using Apelt.Models;
using Apelt.Simulation;

namespace Apelt.Bench;

/// <summary>The series on which speed is measured.</summary>
internal static class Designs
{
    public static readonly string[] Usual = ["quiet", "sparse", "dense"];
    public static readonly string[] Hard = ["faint", "trend", "ramp", "sine", "constant"];

    public static Series Series(string design, int n, Model model = Model.Mean, int columns = 1)
    {
        double[] Curve(Func<double, double> at) => [.. Enumerable.Range(0, n).Select(i => at((double)i / n))];
        double[] effects = design switch
        {
            "quiet" => new double[n],
            "sparse" => Scenarios.Sparse(n, 1).Means(),
            "dense" => Scenarios.Dense(n, 1).Means(),
            "faint" => Scenarios.Faint(n, 1).Means(),
            "trend" => Curve(x => (2 * x) - 1),
            "ramp" => Curve(x => 3 * x),
            "sine" => Curve(x => 2 * Math.Sin(2 * Math.PI * 50 * x)),
            "constant" => Curve(_ => 1),
            _ => throw new ArgumentOutOfRangeException(nameof(design)),
        };

        // Ramps, sines and constants are hardest without noise, which only the Gaussian models can do without.
        bool bare =
            design is "ramp" or "sine" or "constant" && ModelInfo.Of(model).Domain == Domain.Real && columns == 1;
        return bare ? new(effects) : Draws.Series(model, columns, effects, new(1));
    }

    /// <summary>A metric with an episode in every 50,000 minutes, and a few spikes.</summary>
    /// <param name="n">The minutes.</param>
    /// <param name="moves">Whether it has a daily wave, low weekends, and a level that rises and wanders.</param>
    public static Series Minutes(int n, bool moves)
    {
        const int Day = 24 * 60, Monday = 1_609_718_400;
        var (random, values, times, level) = (new SeededRandom(1), new double[n], new double[n], 0.0);
        for (int i = 0; i < n; i++)
        {
            level += (0.002 * random.Normal()) + (5.0 / n);
            double normal = level + (10 * Math.Sin(Math.Tau * i / Day)) - (i / Day % 7 >= 5 ? 5 : 0);
            double planted = (i % 50_000 is >= 30_000 and < 30_040 ? 4 : 0) + (i % 400_000 == 1000 ? 30 : 0);
            (times[i], values[i]) = (Monday + (60.0 * i), 100 + (moves ? normal : 0) + planted + random.Normal());
        }

        return new(values) { Times = times };
    }
}
