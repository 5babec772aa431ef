using Apelt.Numerics;
using Apelt.Simulation;

namespace Apelt.Bench;

/// <summary>Episodes that choose their columns: how often they are found, falsely too, and how fast.</summary>
internal static class SubsetStudy
{
    private const int Rows = 5000, Columns = 100, Length = 30, Runs = 300;

    public static void Run(string[] parts) => Parts.Run(
        parts,
        ("power", Power),
        ("alpha", FalseAlarms),
        ("noise", HardNoise),
        ("pumps", Pumps),
        ("machines", Machines),
        ("speed", SubsetSpeed.Scaling),
        ("peer", SubsetSpeed.AgainstPeer));

    private static void Power()
    {
        var table = new Table(
            $"A shift for {Length} rows in some of {Columns} columns of {Rows:N0} rows",
            "Columns moved", "Shift", "Noise", "Found", "With exactly its columns", "Columns named");
        void Row(int count, double size, string noise, int runs, Func<SeededRandom, double[][]> draw)
        {
            var found = Each(runs, random =>
            {
                // The first six of every ten are plain in each kind of noise.
                int[] moved =
                    [.. Enumerable.Range(0, Columns).OrderBy(c => (c % 10 > 5, random.Uniform())).Take(count)];
                var (columns, start) = (draw(random), random.Integer(0, Rows - Length));
                Sensors.Shift(columns, moved, new(start, start + Length), size, random);
                var named = Detector.Detect(Sensors.Of(columns), Sensors.Subsets).Episodes.FirstOrDefault(episode =>
                    Math.Min(episode.End, start + Length) - Math.Max(episode.Start, start)
                        >= Math.Max(Length, episode.End - episode.Start) / 3.0)?.MovedColumns ?? [];
                return (Named: named.Count, Right: named.Intersect(moved).Count());
            }).FindAll(run => run.Named > 0);
            table.Row(
                $"{count}",
                $"{size}",
                noise,
                $"{found.Count / (double)runs:0%}",
                $"{found.Count(run => run == (count, count)) / (double)runs:0%}",
                $"{found.Select(run => run.Named).DefaultIfEmpty().Average():0}");
        }

        static double[][] Plain(SeededRandom random) => Sensors.Quiet(Rows, Columns, random);
        Row(2, 1.2, "independent", Runs, Plain);
        Row(2, 1.2, "40 others wander or are rough or seasonal", Runs / 4,
            random => Sensors.Mixed(Rows, Columns, random));
        Row(2, 1.2, "correlation 0.5", Runs / 4, random => Sensors.Correlated(Rows, Columns, Columns, 0.5, random));
        Row(2, 1.2, "a common load", Runs / 4, random => Sensors.Loaded(Rows, Columns, random));
        Ablation.Off = Rule.Peers;
        Row(2, 1.2, "the same, with no contrasts searched", Runs / 10, random => Sensors.Loaded(Rows, Columns, random));
        Ablation.Off = null;
        Row(30, 2, "independent", Runs / 4, Plain);
        Row(100, 0.25, "independent", Runs / 4, Plain);
        table.Publish("subsets");
    }

    private static void FalseAlarms()
    {
        static double[] Quiet(int runs, int rows, int columns) =>
            Shares(runs, rows, (n, random) => Sensors.Quiet(n, columns, random));
        double[] shares =
            [.. Quiet(Runs, Rows, Columns), .. Quiet(2 * Runs, 400, Columns), .. Quiet(10 * Runs, 400, 8)];
        Docs.Write("subsets-alpha", Docs.Range(shares, "0%"));
    }

    private static void HardNoise()
    {
        const int D = 30;
        static string Most(params Func<int, SeededRandom, double[][]>[] draws) =>
            $"{draws.Max(draw => Shares(Runs, 2000, draw).Max()):0%}";
        Docs.Write("subsets-dependent", Most(
            (n, random) => Sensors.Correlated(n, D, D, 0.1, random),
            (n, random) => Sensors.Correlated(n, D, D, 0.5, random),
            (n, random) => Sensors.Correlated(n, D, 5, 0.9, random),
            (n, random) => Sensors.Loaded(n, D, random),
            (n, random) => [.. new int[D].Select(_ => Draws.Autoregressive(n, 0.8, random))]));
        Docs.Write("subsets-heavy", Most((n, random) => [.. new int[D].Select(_ => Draws.StudentT(n, 3, random))]));
        Docs.Write("subsets-mixed", Most((n, random) => Sensors.Mixed(n, D, random)));
    }

    private static void Pumps()
    {
        foreach (var (name, rows) in (ReadOnlySpan<(string, int)>)[("pumps", 400), ("pumps-short", 200)])
        {
            var (f1, alarms) = new RealData(RealData.Folder).PumpsByFit(rows);
            Docs.Write(name, $"{f1:.00} and {alarms:0%}");
        }
    }

    private static void Machines()
    {
        var table = new Table(
            "Servers", "Set", "Event F1", "Incidents", "False alarms", "Rows flagged", "Blamed columns named",
            "Named columns blamed");
        foreach (string family in Machine.Families)
        {
            var machines = Machine.Read(Path.Combine(RealData.Folder, "machines"), family);
            var (score, named, blamed) = Machine.Score(machines);
            table.Row(
                $"`{family}`, {machines.Count} servers", $"{score.PooledF1:.00}", $"{score.Hits} of {score.Of}",
                $"{score.FalseAlarms}", $"{score.ShareFlagged:0.0%}", $"{named:0%}", $"{blamed:0%}");
        }

        table.Publish("machines");
    }

    /// <summary>How often the first rows of a table have an episode, and how often as many after them.</summary>
    private static double[] Shares(int runs, int rows, Func<int, SeededRandom, double[][]> draw)
    {
        var found = Each(runs, random =>
        {
            double[][] table = draw(2 * rows, random);
            Series Part(Range part) => Sensors.Of(Array.ConvertAll(table, column => column[part]));
            var own = Detector.Detect(Part(..rows), Sensors.Subsets);
            var later = Detector.Detect(Part(rows..), new() { Fit = own.Fit, MaxThreads = 1 });
            return (Own: own.Episodes.Count > 0, Later: later.Episodes.Count > 0);
        });
        return [found.Count(run => run.Own) / (double)runs, found.Count(run => run.Later) / (double)runs];
    }

    private static List<T> Each<T>(int runs, Func<SeededRandom, T> run) =>
        [.. Enumerable.Range(0, runs).AsParallel().AsOrdered().Select(seed => run(new(seed)))];
}
