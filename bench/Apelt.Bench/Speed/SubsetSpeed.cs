using Apelt.Search;
using Apelt.Simulation;

namespace Apelt.Bench;

/// <summary>The time of the defaults where episodes choose their columns, learning included, on one thread.</summary>
internal static class SubsetSpeed
{
    private static readonly string[] Kinds =
        ["quiet", "an episode in every 500 rows", "one over a quarter of the rows"];

    public static void Scaling()
    {
        Table.Begin("Nanoseconds for each value, and in brackets costs for each row", ["Rows", "Columns", .. Kinds]);
        foreach (var (rows, columns) in new[] { (5000, 10), (5000, 100), (5000, 1000), (50_000, 10), (500_000, 10) })
        {
            string Cell(string kind)
            {
                var (series, work) = (Design(kind, rows, columns), new Work());
                using (var run = new Run(series, Sensors.Subsets, work))
                    run.Detect();
                double seconds = Timing.Of(series, Sensors.Subsets, budget: 0.5);
                return $"{1e9 * seconds / rows / columns:N0} ({work.Evaluations / rows / work.Solves})";
            }

            Table.Row([$"{rows:N0}", $"{columns:N0}", .. Kinds.Select(Cell)]);
        }
    }

    public static void AgainstPeer()
    {
        Table.Begin(
            "5,000 rows of 100 columns. In brackets: anomaly's time over Apelt's.",
            "Design", "Apelt", "anomaly", "anomaly, episodes up to 100 rows");
        foreach (string kind in Kinds[..2])
        {
            var series = Design(kind, 5000, 100);
            double own = Timing.Of(series, Sensors.Subsets, budget: 2);
            string Peer(string longest) => Peers.Solver("anomaly", series, longest) switch
            {
                double.NaN => "not installed",
                double.PositiveInfinity => $"over {Peers.LimitSeconds} s (over {Peers.LimitSeconds / own:F0}×)",
                var seconds => $"{seconds:F2} s ({seconds / own:F0}×)",
            };
            Table.Row(kind, $"{own:F2} s", Peer("Inf"), Peer("100"));
        }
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
