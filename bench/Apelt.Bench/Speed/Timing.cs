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
        double seconds = Elapsed(2, () => Detector.Detect(series, options))[0];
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
    /// The least of each time that some measurements return. They take turns, so that a busy spell on the machine does
    /// not fall on one of them alone.
    /// </summary>
    /// <param name="goesOn">Whether another round follows, after so many.</param>
    /// <param name="measurements">Each returns as many times at every call.</param>
    public static double[][] InTurns(Func<int, bool> goesOn, Func<double[]>[] measurements)
    {
        double[][] least = Array.ConvertAll(measurements, measure => measure());
        for (int rounds = 1; goesOn(rounds); rounds++)
        {
            foreach (var (i, measure) in measurements.Index())
                least[i] = [.. least[i].Zip(measure(), Math.Min)];
        }

        return least;
    }

    /// <summary>The least elapsed time of each of some actions, which take turns.</summary>
    public static double[] Elapsed(double budget, params Action[] actions)
    {
        static double Once(Action action)
        {
            long start = Stopwatch.GetTimestamp();
            action();
            return Stopwatch.GetElapsedTime(start).TotalSeconds;
        }

        var total = Stopwatch.StartNew();
        return InTurns(_ => total.Elapsed.TotalSeconds < budget, [() => Array.ConvertAll(actions, Once)])[0];
    }
}
