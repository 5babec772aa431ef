namespace Apelt.Bench;

/// <summary>Every model on every shape of data, and how its time grows.</summary>
internal static class ShapeSpeed
{
    private const int N = 1_000_000;

    public static void Run()
    {
        string[] designs = [.. Designs.Usual, .. Designs.Hard];
        var dense = Designs.Series("dense", N);
        double given = Timing.Of(dense, Draws.Known(Model.Mean), budget: 2);
        double defaults = Timing.Of(dense, Timing.Defaults(Model.Mean), budget: 2);
        var table = new Table("Time over that of dense `mean`, given/defaults", ["Model", .. designs, "Growth"]);
        double worst = 0;
        foreach (var (model, columns) in Draws.Models)
        {
            var (cells, growth) = (new List<string>(), (Step: 0.0, Design: ""));
            foreach (string design in designs)
            {
                var series = Designs.Series(design, N, model, columns);
                double Time(Series points) => Timing.Of(points, Draws.Known(model), budget: 0.15);
                double time = Time(series), step = time / Time(Designs.Series(design, N / 10, model, columns));
                growth = step > growth.Step ? (step, design) : growth;
                double[] ratios = [time / given, Timing.Of(series, Timing.Defaults(model), 0.15) / defaults];
                cells.Add(string.Join('/', ratios.Select(Ratio)));
                worst = Math.Max(worst, ratios.Max());
            }

            table.Row([Draws.Name(model, columns), .. cells, $"{growth.Step:F0} ({growth.Design})"]);
        }

        table.Publish("shapes");
        Docs.Write("shapes-unit", $"{1000 * given:F0} and {1000 * defaults:F0} ms");
        Docs.Write("worst-shape", $"{worst:0}");
    }

    private static string Ratio(double ratio) => ratio < 0.95 ? $"{ratio:F1}" : $"{ratio:F0}";
}
