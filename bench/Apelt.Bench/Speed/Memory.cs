using System.Diagnostics;
using Apelt.Simulation;

namespace Apelt.Bench;

/// <summary>The peak memory of a process that holds 100 million points and segments them once.</summary>
internal static class Memory
{
    private const int N = 100_000_000;

    public static void Compare()
    {
        var table = new Table(
            "Time and peak memory for 100 million points, whose values take 0.8 GB:", "Data", "Given", "Defaults");
        foreach (string design in (string[])["quiet", "dense"])
        {
            table.Row(
                design,
                Processes.Self(["memory", design], Vectors.Avx2),
                Processes.Self(["memory", design, "defaults"], Vectors.Avx2));
        }

        table.Row(
            "minutes with drift, day and week", "", Processes.Self(["memory", "minutes", "defaults"], Vectors.Avx2));
        table.Publish("memory");
    }

    public static void Run(string design, bool defaults)
    {
        var series = design == "minutes"
            ? Designs.Minutes(N, moves: true)
            : new((design == "dense" ? Scenarios.Dense(N, 1) : Scenarios.Quiet(N, 1)).Values);
        var clock = Stopwatch.StartNew();
        Detector.Detect(series, defaults ? null : Draws.Known(Model.Mean) with { MaxThreads = null });
        double peak = Process.GetCurrentProcess().PeakWorkingSet64 / 1e9;
        Console.WriteLine($"{clock.Elapsed.TotalSeconds:F1} s, {peak:F1} GB");
    }
}
