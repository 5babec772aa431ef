using System.Globalization;

namespace Apelt.Bench;

/// <summary>The mean model at each vector width, against the peers that are installed.</summary>
internal static class PeerSpeed
{
    /// <summary>The name under which a child process runs <see cref="PrintTimes"/>.</summary>
    public const string OwnTimes = "own-times";

    private const int N = 1_000_000, Rounds = 3;

    public static void Run()
    {
        var series = Array.ConvertAll(Designs.Usual, design => Designs.Series(design, N));
        double[] Peer(string name) => Array.ConvertAll(series, one => Peers.Solver(name, one));
        double[] fpopw = Peer("fpopw");
        string Cell(double seconds, int design) =>
            (seconds < 0.1 ? $"{1000 * seconds:F1} ms" : $"{1000 * seconds:N0} ms")
            + (double.IsFinite(fpopw[design]) ? $" ({Ratio(fpopw[design] / seconds)}×)" : "");

        Table.Begin(
            $"A million points under `mean` on {Processor()}. In brackets: fpopw's time over this one.",
            ["Solver", .. Designs.Usual]);

        // The widths take turns, so that a busy spell on the machine does not fall on one of them alone.
        var rounds = Enumerable.Repeat(Vectors.Available(), Rounds).SelectMany(widths => widths).ToLookup(
            vectors => vectors,
            vectors => SpeedReport.InChild(OwnTimes, vectors).Split(' ')
                .Select(time => double.Parse(time, CultureInfo.InvariantCulture)));
        foreach (var vectors in Vectors.Available())
        {
            double[] times = [.. rounds[vectors].Aggregate((a, b) => a.Zip(b, Math.Min))];
            Table.Row([$"Apelt, {vectors.Name}", .. times[..series.Length].Select(Cell)]);
            Table.Row([$"Apelt, {vectors.Name}, defaults", .. times[series.Length..].Select(Cell)]);
        }

        foreach (string name in (string[])["fpopw", "gfpop", "anomaly", "dust"])
        {
            double[] times = name == "fpopw" ? fpopw : Peer(name);
            if (double.IsNaN(times[0]) && name != "fpopw")
                continue;
            Table.Row([name, .. times.Select((t, d) => double.IsFinite(t) ? Cell(t, d) : SpeedReport.Against(t, 1))]);
        }
    }

    /// <summary>Each design's seconds with the normal state given, then each one's with the defaults.</summary>
    public static void PrintTimes()
    {
        var times = new[] { Draws.Known(Model.Mean), Timing.Defaults(Model.Mean) }.SelectMany(options =>
            Designs.Usual.Select(design => Timing.Of(Designs.Series(design, N), options, budget: 1.2)));
        Console.WriteLine(string.Join(' ', times.Select(time => time.ToString(CultureInfo.InvariantCulture))));
    }

    private static string Ratio(double ratio) =>
        ratio >= 20 ? $"{ratio:F0}" : ratio >= 1 ? $"{ratio:0.#}" : $"{ratio:F2}";

    public static string Processor()
    {
        const string Linux = "/proc/cpuinfo";
        string? Field(string name) => File.ReadLines(Linux)
            .Select(line => line.Split(':', StringSplitOptions.TrimEntries))
            .FirstOrDefault(parts => parts[0] == name)?[1];
        return File.Exists(Linux) && Field("model name") is { } model
            ? $"{model} (family {Field("cpu family")})"
            : Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER")
                ?? $"{System.Runtime.InteropServices.RuntimeInformation.ProcessArchitecture}";
    }
}
