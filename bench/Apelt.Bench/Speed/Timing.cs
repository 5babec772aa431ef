using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Apelt.Bench;

internal static class Timing
{
    public static DetectionOptions Defaults(Model model) => new() { Model = model, MaxThreads = 1 };

    /// <summary>A detection on one thread.</summary>
    public static double Of(Series series, DetectionOptions options, double budget) =>
        Seconds(() => Detector.Detect(series, options), budget);

    public static void PrintCall(string file, string[] namesAndValues)
    {
        var series = new Series(MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(file)).ToArray());
        var options = DetectionOptions.Parse(namesAndValues.Chunk(2).ToDictionary(pair => pair[0], pair => pair[1]));
        double seconds = Elapsed(() => Detector.Detect(series, options), budget: 2);
        Console.WriteLine(FormattableString.Invariant($"{1000 * seconds}"));
    }

    /// <summary>
    /// The least time of several calls, since other work on the machine only ever adds to it. On Linux, whose clock for
    /// that is fine enough, it is the time on the processor.
    /// </summary>
    public static double Seconds(Action action, double budget = 0.5)
    {
        var total = Stopwatch.StartNew();
        double Now() => (OperatingSystem.IsLinux() ? Environment.CpuUsage.TotalTime : total.Elapsed).TotalSeconds;
        double least = double.PositiveInfinity;
        for (int call = 0; total.Elapsed.TotalSeconds < (call < 3 ? Math.Max(1, budget) : budget); call++)
        {
            double start = Now();
            action();
            least = Math.Min(least, Now() - start);
        }

        return least;
    }

    /// <summary>
    /// Each time that some measurements return. They take turns, so that a busy spell on the machine does not fall on
    /// one of them alone.
    /// </summary>
    public static Times[][] InTurns(int rounds, params Func<double[]>[] measurements)
    {
        double[][][] all =
            [.. Enumerable.Range(0, rounds).Select(_ => Array.ConvertAll(measurements, measure => measure()))];
        Times Of(int measurement, int time) => new(Array.ConvertAll(all, round => round[measurement][time]));
        return [.. all[0].Select((times, measurement) => times.Select((_, time) => Of(measurement, time)).ToArray())];
    }

    /// <summary>The least elapsed time of several calls.</summary>
    public static double Elapsed(Action action, double budget)
    {
        var total = Stopwatch.StartNew();
        double least = double.PositiveInfinity;
        do
        {
            var start = total.Elapsed;
            action();
            least = Math.Min(least, (total.Elapsed - start).TotalSeconds);
        }
        while (total.Elapsed.TotalSeconds < budget);
        return least;
    }
}
