namespace Apelt.Bench;

/// <summary>Every model on every shape of data, and how its time grows.</summary>
internal static class ShapeSpeed
{
    private const int N = 1_000_000, Rounds = 2;

    public static void Run()
    {
        string[] designs = [.. Designs.Usual, .. Designs.Hard];
        (Model Model, int Columns, string Design)[] cells =
            [.. Draws.Models.SelectMany(row => designs.Select(design => (row.Model, row.Columns, design)))];
        Func<double[]>[] measurements =
            Array.ConvertAll(cells, cell => (Func<double[]>)(() => Times(cell.Model, cell.Columns, cell.Design)));
        double[][] least =
            [.. Timing.InTurns(Rounds, measurements).Select(cell => Array.ConvertAll(cell, times => times.Least))];
        double[] unit = least[Array.IndexOf(cells, (Model.Mean, 1, "dense"))];
        double[] Ratios(double[] times) => [times[0] / unit[0], times[1] / unit[1]];

        var table = new Table("Time over that of dense `mean`, given/defaults", ["Model", .. designs, "Growth"]);
        foreach (var ((model, columns), row) in Draws.Models.Zip(least.Chunk(designs.Length)))
        {
            var (growth, steepest) = row.Select((times, d) => (times[0] / times[2], designs[d])).Max();
            var ratios = row.Select(times => string.Join('/', Ratios(times).Select(Ratio)));
            table.Row([Draws.Name(model, columns), .. ratios, $"{growth:F0} ({steepest})"]);
        }

        table.Publish("shapes");
        Docs.Write("worst-shape", $"{least.Max(times => Ratios(times)[1]):0}");
    }

    /// <summary>Seconds given, with the defaults, and given for a tenth of the points.</summary>
    private static double[] Times(Model model, int columns, string design)
    {
        static double Of(Series series, DetectionOptions options) =>
            Timing.Elapsed(() => Detector.Detect(series, options), budget: 0.2);
        var (all, tenth) = (Designs.Series(design, N, model, columns), Designs.Series(design, N / 10, model, columns));
        return [Of(all, Draws.Known(model)), Of(all, Timing.Defaults(model)), Of(tenth, Draws.Known(model))];
    }

    private static string Ratio(double ratio) => ratio < 0.95 ? $"{ratio:F1}" : $"{ratio:F0}";
}
