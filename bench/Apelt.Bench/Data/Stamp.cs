using System.Globalization;
using System.IO.Hashing;
using System.Text;
using Apelt.Simulation;

namespace Apelt.Bench;

/// <summary>
/// What ties a figure in the docs to the product that gave it: digests of its text, and of the results on seeded series
/// of every kind. Those are rounded, so that a figure goes stale only when a result really changes.
/// </summary>
internal static class Stamp
{
    /// <summary>It has a line for each figure, from the root of the checkout.</summary>
    public const string File = "bench/stamps.txt";

    private const int Rows = 3000;

    private static string Results => field ??= Digest(string.Join('\n', Probes()));

    public static string Line(string name, string text) => $"{name} {Digest(text)} {Results}";

    private static string Digest(string text) =>
        XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(text)).ToString("x8", CultureInfo.InvariantCulture);

    private static IEnumerable<string> Probes()
    {
        foreach (var mixture in Mixture.First(30))
            yield return Of(mixture.Series, new());
        foreach (var (model, columns) in Draws.Models)
            yield return Of(Designs.Series("dense", Rows, model, columns), new() { Model = model });
        var dense = Designs.Series("dense", Rows);
        yield return Of(dense, new() { Preset = Preset.Paper });
        yield return Of(dense, new() { Preset = Preset.Cnv });
        yield return Of(dense, new() { Penalty = Penalty.ForFdr(0.05) });
        yield return Of(Designs.Series("sparse", Rows, Model.Mean, 8), new() { Subsets = true });
        yield return string.Join(' ', new Watcher().Push(Scenarios.Dense(Rows, 1).Values).Select(news => news.Row));
    }

    private static string Of(Series series, DetectionOptions options)
    {
        var detection = Detector.Detect(series, options);
        var episodes = detection.Episodes.Select(one =>
            FormattableString.Invariant($"{one.Start}-{one.End} {one.Evidence:G3} {one.Score:0.00}"));
        return $"{string.Join(' ', episodes)} {detection.Outliers.Count} {detection.LevelShifts.Count}";
    }
}
