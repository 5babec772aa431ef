using System.Diagnostics;
using System.Text;
using Apelt.Simulation;

namespace Apelt.Bench;

/// <summary>The speed and memory of watching, beside detecting the same rows by the same fit.</summary>
internal static class WatchSpeed
{
    private const int Rows = 2_000_000, Learned = 5000;

    public static void Rates()
    {
        using var scratch = new Scratch();
        string stored = scratch.PathOf("fit.json");
        var options = new DetectionOptions { Fit = Fit(), MaxThreads = 1 };
        using (var file = File.Create(stored))
            new FitFile([new("value", options.Fit)]).Write(file);

        double[] values = Values(Rows, 10_000, new(2));
        var (series, few) = (new Series(values), new Series(values.AsMemory(0, Rows / 10)));
        string data = scratch.Write("rows.csv", values.Select(x => $"{x:F5}").Prepend("value"));
        static string Rate(double seconds) => $"{Rows / seconds / 1e6:G2}";
        string Command(params string[] words) =>
            Rate(Processes.Least(3, Processes.Command(), [.. words, data, "--fit", stored]));
        Docs.Write("watch-rates", string.Join(
            ", ",
            Rate(Timing.Seconds(() => series.Watch(options, () => 4096), budget: 8)),
            Rate(10 * Timing.Seconds(() => few.Watch(options, () => 1), budget: 4)),
            $"{Rows / Timing.Of(series, options, 0.5) / 1e6:0}"));
        Docs.Write(
            "watch-command",
            $"{Command("watch", "--no-follow")}, {Command("detect", "--format", "json", "--threads", "1")}");
    }

    public static void Memory()
    {
        const int Many = 10_000, Each = 2500;
        byte[] million =
            Encoding.UTF8.GetBytes(string.Concat(Values(1_000_000, 10_000, new(2)).Select(x => $"{x:F3}\n")));
        Docs.Write("watch-memory", $"{Peak([million])} and {Peak(Enumerable.Repeat(million, 100))}");

        // With times and a season, which each take as much room as the values.
        var random = new SeededRandom(3);
        int Value(int hour) => (int)((300 * Math.Sin(hour * Math.Tau / 24)) + (100 * random.Normal()));
        byte[] Round(int hour) => Encoding.UTF8.GetBytes(string.Concat(Enumerable.Range(0, Many).Select(host =>
            $"{1_700_000_000 + (3600 * hour)},h{host},{Value(hour)}\n")));
        Docs.Write("watch-many", Peak(Enumerable.Range(0, Each).Select(Round).Prepend([.. "time,host,value\n"u8])));
    }

    /// <summary>The most memory that the command takes on a pipe, learning included.</summary>
    private static string Peak(IEnumerable<byte[]> pieces)
    {
        using var process = Process.Start(new ProcessStartInfo(Processes.Command(), ["watch", "-", "--quiet"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        })!;
        var events = process.StandardOutput.BaseStream.CopyToAsync(Stream.Null);
        foreach (byte[] piece in pieces)
            process.StandardInput.BaseStream.Write(piece);
        long peak = process.PeakWorkingSet64;
        process.StandardInput.Close();
        events.Wait();
        process.WaitForExit();
        return $"{peak / 1e6:F0} MB";
    }

    private static Fit Fit() => Detector.Learn(new Series(Values(Learned, 0, new(1))));

    /// <summary>Unit noise, with 30 rows shifted by 3 in every so many.</summary>
    private static double[] Values(int n, int every, SeededRandom random) =>
        [.. Enumerable.Range(0, n).Select(i => random.Normal() + (every > 0 && i % every >= every - 30 ? 3 : 0))];
}
