using System.Diagnostics;
using Apelt.Simulation;

namespace Apelt.Bench;

/// <summary>The speed and memory of watching, beside detecting the same rows by the same fit.</summary>
internal static class WatchSpeed
{
    private const int Rows = 2_000_000, Learned = 5000;

    public static void Rates()
    {
        string folder = Directory.CreateTempSubdirectory("apelt").FullName;
        string tool = typeof(Cli.Commands.App).Assembly.Location;
        var (data, stored) = (Path.Combine(folder, "rows.csv"), Path.Combine(folder, "fit.json"));
        var options = new DetectionOptions { Fit = Fit(), MaxThreads = 1 };
        using (var file = File.Create(stored))
            new FitFile([new("value", options.Fit)]).Write(file);

        Table.Begin(
            $"Million rows a second, of {Rows}", "Episodes", "Library", "Row by row", "Batch", "watch", "detect");
        foreach (int every in (int[])[0, 10_000, 1000])
        {
            double[] values = Values(Rows, every, new(2));
            var (series, few) = (new Series(values), new Series(values.AsMemory(0, Rows / 10)));
            File.WriteAllLines(data, values.Select(x => $"{x:F5}").Prepend("value"));
            double Command(params string[] words) => Enumerable.Range(0, 3)
                .Min(_ => Processes.Run("dotnet", [tool, .. words, data, "--fit", stored]).Seconds);
            double[] seconds =
            [
                Timing.Seconds(() => series.Watch(options, () => 4096), budget: 2),
                10 * Timing.Seconds(() => few.Watch(options, () => 1)),
                Timing.Of(series, options, 0.5),
                Command("watch", "--no-follow"),
                Command("detect", "--format", "json", "--threads", "1"),
            ];
            Table.Row([every == 0 ? "none" : $"one in {every} rows", .. seconds.Select(s => $"{Rows / s / 1e6:F2}")]);
        }

        Directory.Delete(folder, recursive: true);
    }

    public static void Memory()
    {
        Table.Begin("Memory", "Stream", "Live heap, MB", "Peak of the process, MB");
        void Row(string name) => Table.Row(
            name, $"{GC.GetTotalMemory(true) / 1e6:F1}", $"{Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:F0}");
        var watcher = new Watcher(new() { Fit = Fit() });
        double[] values = Values(1_000_000, 10_000, new(2));
        for (int millions = 1; millions <= 100; millions++)
        {
            watcher.Push(values);
            if (millions is 1 or 10 or 100)
                Row($"{millions} million rows");
        }

        // With times and a season, which each take as much room as the values.
        const int Many = 10_000, Each = 2500, Turn = 50;
        double[] times = [.. Enumerable.Range(0, Learned + Each).Select(row => row * 3600.0)];
        double Seasonal(double value, int row) => value + (3 * Math.Sin(row * Math.Tau / 24));
        var fit = Detector.Learn(
            new Series(Values(Learned, 0, new(1)).Select(Seasonal).ToArray()) { Times = times.AsMemory(0, Learned) });
        Watcher[] all = [.. Enumerable.Range(0, Many).Select(_ => new Watcher(new() { Fit = fit }))];
        var random = new SeededRandom(3);
        for (int row = Learned; row < times.Length; row += Turn)
        {
            foreach (var one in all)
            {
                double[] next = [.. Enumerable.Range(row, Turn).Select(i => Seasonal(random.Normal(), i))];
                one.Push(next, times.AsSpan(row, Turn));
            }
        }

        Row($"{Many} series of {Each} rows");
        GC.KeepAlive(all);
    }

    private static Fit Fit() => Detector.Learn(new Series(Values(Learned, 0, new(1))));

    /// <summary>Unit noise, with 30 rows shifted by 3 in every so many.</summary>
    private static double[] Values(int n, int every, SeededRandom random) =>
        [.. Enumerable.Range(0, n).Select(i => random.Normal() + (every > 0 && i % every >= every - 30 ? 3 : 0))];
}
