using Apelt.Normal;
using Apelt.Simulation;

namespace Apelt.Bench;

/// <summary>Normal states that move, in units of the noise that is added to them.</summary>
internal static class Wanderings
{
    public static readonly string[] Kinds = ["random walk", "trend", "cycle", "curve", "growth", "walk and cycle"];

    /// <summary>Unit noise on a moving level, whose size and shape are drawn too.</summary>
    public static double[] Draw(string kind, int n, SeededRandom random)
    {
        double size = Math.Exp(random.Uniform(Math.Log(3), Math.Log(40))), phase = random.Uniform(0, 2);
        double period = random.Uniform(8, n / 5.0), cycles = random.Uniform(0.3, 2.5), walk = 0;
        double Walk() => walk += size / Math.Sqrt(n) * random.Normal();
        double Cycle(int row) => size / 2 * double.SinPi((2 * row / period) + phase);
        return
        [
            .. Enumerable.Range(0, n).Select(row => random.Normal() + kind switch
            {
                "random walk" => Walk(),
                "trend" => size * row / n,
                "cycle" => Cycle(row),
                "curve" => size / 2 * double.SinPi((2 * cycles * row / n) + phase),
                "growth" => size * Math.Exp(3.0 * (row - n) / n),
                _ => Walk() + Cycle(row),
            }),
        ];
    }
}
