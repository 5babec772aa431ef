using Apelt.Simulation;

namespace Apelt.Bench;

/// <summary>The measures of the simulation studies, each averaged over seeded runs.</summary>
internal static class Scores
{
    /// <summary>The share of series in which there is any episode.</summary>
    public static double AnyEpisode(int runs, Func<SeededRandom, Series> draw, DetectionOptions options) =>
        Runs(runs, seed => Detector.Detect(draw(new(seed)), options).Episodes.Count > 0 ? 1.0 : 0).Average();

    /// <summary>
    /// The paper's Table 1. A detected episode is short; a true one is found when a detected one overlaps it.
    /// </summary>
    public static (double Sensitivity, double Precision) ShortEpisodes(
        int runs, int n, int length, double shift, DetectionOptions options)
    {
        var counts = Runs(runs, seed =>
        {
            var data = Scenarios.ShortEpisodes(n, length, shift, seed + (1000L * n) + (long)(1e8 * length * shift));
            var detected = Detector.Detect(data.Values, options).Episodes.Where(e => e.Count < 2 * length).ToList();
            int found = data.Episodes.Count(truth => detected.Any(e => e.Start < truth.End && truth.Start < e.End));
            return (Found: found, True: data.Episodes.Count, Detected: detected.Count);
        });
        double allFound = counts.Sum(c => c.Found);
        return (allFound / counts.Sum(c => c.True), allFound / counts.Sum(c => c.Detected));
    }

    /// <summary>
    /// The paper's Table 3, in percent: false and missed discoveries.
    /// </summary>
    public static (double Fdr, double Mdr) Discoveries(
        int runs, int n, DetectionOptions options, Func<Detection, IEnumerable<RowRange>> rejected)
    {
        var rates = Runs(runs, seed =>
        {
            var data = Scenarios.PValues(n, seed + (10_000L * n));
            var ranges = rejected(Detector.Detect(data.Values, options)).ToList();
            double rejections = ranges.Sum(r => r.End - r.Start),
                signals = data.Episodes.Sum(r => r.End - r.Start);
            double right = ranges.Sum(r =>
                data.Episodes.Sum(t => Math.Max(0, Math.Min(r.End, t.End) - Math.Max(r.Start, t.Start)))
            );
            return (Fdr: (rejections - right) / Math.Max(1, rejections), Mdr: 1 - (right / signals));
        });
        return (100 * rates.Average(r => r.Fdr), 100 * rates.Average(r => r.Mdr));
    }

    public static IEnumerable<RowRange> WholeEpisodes(Detection detection) =>
        detection.Episodes.Select(e => new RowRange(e.Start, e.End));

    public static IEnumerable<RowRange> Decisions(Detection detection) =>
        detection.Episodes.Select(e => e.Rejected!.Value);

    /// <summary>
    /// The paper's Figure 1: the share of true change points with an estimate within 10 rows, and the share of
    /// estimates beyond those.
    /// </summary>
    public static (double Tpr, double Fpr) ChangePoints(
        int runs, Func<long, SimulatedSeries> draw, DetectionOptions options)
    {
        var scores = Runs(runs, seed =>
        {
            var data = draw(seed);
            var segments = Detector.Detect(data.Values, options).Segments;
            int[] changes = [.. data.Regimes.Skip(1).Select(piece => piece.Start)];
            double found = changes.Count(change => segments.Skip(1).Any(s => Math.Abs(s.Start - change) <= 10)),
                estimates = segments.Count - 1;
            return (Tpr: found / changes.Length, Fpr: Math.Max(0, estimates - found) / Math.Max(1, estimates));
        });
        return (scores.Average(s => s.Tpr), scores.Average(s => s.Fpr));
    }

    /// <summary>
    /// Of the ends of one true episode that was found as one episode: the share inside their intervals, and the mean
    /// width.
    /// </summary>
    public static (double Coverage, double Width) Intervals(
        int runs, RowRange truth, Func<SeededRandom, Series> draw, DetectionOptions options)
    {
        var ends = Runs(runs, seed =>
            {
                var found = Detector
                    .Detect(draw(new(seed)), options)
                    .Episodes.Where(e => e.Start < truth.End && truth.Start < e.End)
                    .ToList();
                return found is [var e]
                    ? [(e.StartInterval!.Value, truth.Start), (e.EndInterval!.Value, truth.End - 1)]
                    : Array.Empty<(RowRange Rows, int True)>();
            })
            .SelectMany(pair => pair)
            .ToList();
        return (
            ends.Average(e => e.Rows.Start <= e.True && e.True < e.Rows.End ? 1.0 : 0),
            ends.Average(e => e.Rows.End - e.Rows.Start));
    }

    private static T[] Runs<T>(int runs, Func<long, T> run) =>
        [.. Enumerable.Range(1, runs).AsParallel().AsOrdered().Select(seed => run(seed))];
}
