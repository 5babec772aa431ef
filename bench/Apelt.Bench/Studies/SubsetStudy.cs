using System.Globalization;
using Apelt.Simulation;

namespace Apelt.Bench;

/// <summary>Episodes that choose their columns: how often they are found, falsely too, and how fast.</summary>
internal static class SubsetStudy
{
    private const int Rows = 5000, Columns = 100, Length = 30;

    public static void Run(string[] arguments)
    {
        int runs = arguments.Length > 1 ? int.Parse(arguments[1], CultureInfo.InvariantCulture) : 300;
        Parts.Run(
            [.. arguments.Take(1)],
            ("power", () => Power(runs)),
            ("alpha", () => FalseAlarms(runs)),
            ("noise", () => HardNoise(runs)),
            ("pumps", () => Pumps("../shared/data")),
            ("speed", SubsetSpeed.Scaling),
            ("peer", SubsetSpeed.AgainstPeer));
    }

    private static void Power(int runs)
    {
        Table.Begin(
            $"A shift for {Length} rows in some of {Columns} columns of {Rows:N0} rows",
            "Columns", "Shift", "Noise", "Runs", "Found", "Exact columns", "Columns named", "Of those, right");
        void Row(int count, double size, string noise, int runs, Func<SeededRandom, double[][]> draw)
        {
            var found = Each(runs, random =>
            {
                // The first six of every ten are plain in each kind of noise.
                int[] moved =
                    [.. Enumerable.Range(0, Columns).OrderBy(c => (c % 10 > 5, random.Uniform())).Take(count)];
                var (table, start) = (draw(random), random.Integer(0, Rows - Length));
                Sensors.Shift(table, moved, new(start, start + Length), size, random);
                var named = Detector.Detect(Sensors.Of(table), Sensors.Subsets).Episodes.FirstOrDefault(episode =>
                    Math.Min(episode.End, start + Length) - Math.Max(episode.Start, start)
                        >= Math.Max(Length, episode.End - episode.Start) / 3.0)?.MovedColumns ?? [];
                return (Named: named.Count, Right: named.Intersect(moved).Count());
            }).FindAll(run => run.Named > 0);
            Table.Row(
                $"{count}",
                $"{size}",
                noise,
                $"{runs}",
                $"{found.Count / (double)runs:0.0%}",
                $"{found.Count(run => run == (count, count)) / (double)runs:0.0%}",
                $"{found.Sum(run => run.Named) / (double)found.Count:0.0}",
                $"{found.Sum(run => run.Right) / (double)found.Sum(run => run.Named):0%}");
        }

        Row(2, 1.2, "independent", runs, random => Sensors.Quiet(Rows, Columns, random));
        foreach (var (count, size) in new[] { (10, 0.7), (30, 2.0), (100, 0.25) })
            Row(count, size, "independent", runs / 4, random => Sensors.Quiet(Rows, Columns, random));
        Row(2, 1.2, "mixed", runs / 4, random => Sensors.Mixed(Rows, Columns, random));
        Row(2, 1.2, "correlation 0.5", runs / 4, random => Sensors.Correlated(Rows, Columns, Columns, 0.5, random));
    }

    private static void FalseAlarms(int runs)
    {
        Table.Begin(
            "Quiet tables with any episode, at alpha = 0.05",
            "Rows", "Columns", "Runs", "Share", "On as many later rows, by the fit");
        foreach (var (rows, columns, times) in new[] { (Rows, Columns, 1), (400, Columns, 2), (400, 8, 10) })
        {
            string[] shares = Shares(times * runs, rows, (n, random) => Sensors.Quiet(n, columns, random));
            Table.Row([$"{rows:N0}", $"{columns:N0}", $"{times * runs:N0}", .. shares]);
        }
    }

    private static void HardNoise(int runs)
    {
        const int N = 2000, D = 30;
        Table.Begin(
            $"The same for {N:N0} rows of {D} columns of other noise", "Noise", "Share", "On as many later rows");
        (string Name, Func<int, SeededRandom, double[][]> Draw)[] kinds =
        [
            ("all with correlation 0.1", (n, random) => Sensors.Correlated(n, D, D, 0.1, random)),
            ("all with correlation 0.5", (n, random) => Sensors.Correlated(n, D, D, 0.5, random)),
            ("fives with correlation 0.9", (n, random) => Sensors.Correlated(n, D, 5, 0.9, random)),
            ("AR(1), ρ = 0.8", (n, random) => [.. new int[D].Select(_ => Draws.Autoregressive(n, 0.8, random))]),
            ("t3", (n, random) => [.. new int[D].Select(_ => Draws.StudentT(n, 3, random))]),
            ("mixed", (n, random) => Sensors.Mixed(n, D, random)),
        ];
        foreach (var (name, draw) in kinds)
            Table.Row([name, .. Shares(runs, N, draw)]);
    }

    private static void Pumps(string folder)
    {
        Table.Begin(
            "Pumps: a fit on each run's first 400 rows judges the rest", "Runs", "F1", "Recall", "Normal rows flagged");
        (string Name, Func<int, bool> Has)[] splits =
            [("even", int.IsEvenInteger), ("odd", int.IsOddInteger), ("all", _ => true)];
        foreach (var (name, has) in splits)
        {
            var (f1, recall, alarms) = new RealData(folder).PumpsByFit(has);
            Table.Row(name, $"{f1:.000}", $"{recall:0.0%}", $"{alarms:0.0%}");
        }
    }

    /// <summary>How often the first rows of a table have an episode, and how often as many after them.</summary>
    private static string[] Shares(int runs, int rows, Func<int, SeededRandom, double[][]> draw)
    {
        var found = Each(runs, random =>
        {
            double[][] table = draw(2 * rows, random);
            Series Part(Range part) => Sensors.Of(Array.ConvertAll(table, column => column[part]));
            var own = Detector.Detect(Part(..rows), Sensors.Subsets);
            var later = Detector.Detect(Part(rows..), new() { Fit = own.Fit, MaxThreads = 1 });
            return (Own: own.Episodes.Count > 0, Later: later.Episodes.Count > 0);
        });
        double own = found.Count(run => run.Own), later = found.Count(run => run.Later);
        return [$"{own / runs:.000}", $"{later / runs:.000}"];
    }

    private static List<T> Each<T>(int runs, Func<SeededRandom, T> run) =>
        [.. Enumerable.Range(0, runs).AsParallel().AsOrdered().Select(seed => run(new(seed)))];
}
