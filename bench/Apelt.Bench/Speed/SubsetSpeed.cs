using Apelt.Simulation;

namespace Apelt.Bench;

/// <summary>The time of the defaults where episodes choose their columns, learning included, on one thread.</summary>
internal static class SubsetSpeed
{
    private static readonly string[] Kinds =
        ["quiet", "an episode in every 500 rows", "one over a quarter of the rows"];

    public static void Scaling()
    {
        static List<double> Microseconds(params (int Rows, int Columns)[] sizes) =>
        [
            .. sizes.SelectMany(size => Kinds.Select(kind => Design(kind, size.Rows, size.Columns)))
                .Select(series => 1e6 * Timing.Of(series, Sensors.Subsets, 0.5) / series.Length / series.Columns.Count),
        ];
        Docs.Write(
            "subsets-value", Docs.Range(Microseconds((5000, 10), (5000, 100), (50_000, 10), (500_000, 10)), "0.0"));
        Docs.Write("subsets-wide-value", Docs.Range(Microseconds((5000, 1000)), "0.0"));
    }

    /// <summary>The peer's episodes are limited in length, without which it outlasts the time allowed.</summary>
    public static void AgainstPeer()
    {
        double[] ratios = [.. Kinds[..2].Select(kind => Design(kind, 5000, 100)).Select(series =>
            Peers.Solver("anomaly", series, longest: "100") / Timing.Of(series, Sensors.Subsets, budget: 2))];
        if (double.IsNaN(ratios[0]))
            Console.WriteLine("R's anomaly is not installed.");
        else
            Docs.Write("subsets-peer", Docs.Range(ratios, "0"));
    }

    private static Series Design(string kind, int rows, int columns)
    {
        var random = new SeededRandom(1);
        double[][] table = Sensors.Quiet(rows, columns, random);
        for (int k = 0, start = 200; kind == Kinds[1] && start < rows; k++, start += 500)
            Sensors.Shift(table, [k % columns, (k + 3) % columns], new(start, start + 30), 1.2, random);
        if (kind == Kinds[2])
            Sensors.Shift(table, [0, 1], new(rows / 2, 3 * rows / 4), 3, random);
        return Sensors.Of(table);
    }
}
