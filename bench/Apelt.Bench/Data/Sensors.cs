using Apelt.Simulation;

namespace Apelt.Bench;

/// <summary>Seeded tables of many columns.</summary>
internal static class Sensors
{
    public static DetectionOptions Subsets { get; } = new() { Subsets = true, MaxThreads = 1 };

    public static double[][] Quiet(int rows, int columns, SeededRandom random) =>
        [.. Enumerable.Range(0, columns).Select(_ => Draws.Each(rows, random.Normal))];

    /// <summary>Unit noise in which the columns of each block have a given correlation.</summary>
    public static double[][] Correlated(int rows, int columns, int block, double rho, SeededRandom random)
    {
        double[][] shared = Quiet(rows, (columns + block - 1) / block, random);
        double[] Column(int c) =>
            Array.ConvertAll(shared[c / block], x => (Math.Sqrt(rho) * x) + (Math.Sqrt(1 - rho) * random.Normal()));
        return [.. Enumerable.Range(0, columns).Select(Column)];
    }

    /// <summary>
    /// Unit noise on a slow load, which each column has to a degree of its own, and ten times as strongly.
    /// </summary>
    public static double[][] Loaded(int rows, int columns, SeededRandom random)
    {
        double[] load = Draws.Autoregressive(rows, 0.98, random);
        double scale = 10 / Math.Sqrt(load.Average(x => x * x));
        double[] Column(double share) => Array.ConvertAll(load, x => (share * scale * x) + random.Normal());
        return [.. Enumerable.Range(0, columns).Select(_ => Column(random.Uniform(0.5, 1.5)))];
    }

    /// <summary>Of every ten columns, the last four wander, are slow, have spikes and have a season.</summary>
    public static double[][] Mixed(int rows, int columns, SeededRandom random)
    {
        double[] Column(int c)
        {
            double level = 0;
            return (c % 10) switch
            {
                6 => Draws.Each(rows, () => (level += 0.1 * random.Normal()) + random.Normal()),
                7 => Draws.Autoregressive(rows, 0.8, random),
                8 => Draws.StudentT(rows, 3, random),
                9 => Draws.Each(rows, () => (3 * Math.Sin(level += Math.Tau / 50)) + random.Normal()),
                _ => Draws.Each(rows, random.Normal),
            };
        }

        return [.. Enumerable.Range(0, columns).Select(Column)];
    }

    /// <summary>Shifts some rows of some columns, each to a side of its own.</summary>
    public static void Shift(
        double[][] table, IEnumerable<int> columns, RowRange rows, double size, SeededRandom random)
    {
        foreach (int c in columns)
        {
            double shift = size * random.Sign();
            foreach (ref double value in table[c].AsSpan(rows.Start..rows.End))
                value += shift;
        }
    }

    public static Series Of(double[][] table) => Draws.Of(Model.Mean, table);
}
