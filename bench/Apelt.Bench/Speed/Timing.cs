using System.Diagnostics;

namespace Apelt.Bench;

internal static class Timing
{
    public static DetectionOptions Defaults(Model model) => new() { Model = model, MaxThreads = 1 };

    public static double Of(Series series, DetectionOptions options, double budget) =>
        Seconds(() => Detector.Detect(series, options), budget);

    /// <summary>The least time of several calls, since other work on the machine only ever adds to it.</summary>
    public static double Seconds(Action action, double budget = 0.5)
    {
        var total = Stopwatch.StartNew();
        double least = double.PositiveInfinity;
        for (int call = 0; total.Elapsed.TotalSeconds < budget || (call < 3 && total.Elapsed.TotalSeconds < 1); call++)
        {
            long start = Stopwatch.GetTimestamp();
            action();
            least = Math.Min(least, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return least;
    }
}
