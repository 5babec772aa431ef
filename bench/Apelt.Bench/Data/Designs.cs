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
}
