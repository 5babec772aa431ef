using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Apelt.Bench;

/// <summary>Draws time against n for the mean model.</summary>
internal static class TimePlot
{
    public static void Write(string path)
    {
        var plot = new PlotModel { Background = OxyColors.White, DefaultFont = "sans-serif" };
        plot.Axes.Add(new LogarithmicAxis { Position = AxisPosition.Bottom, Title = "points", StringFormat = "N0" });
        plot.Axes.Add(new LogarithmicAxis { Title = "milliseconds", MajorGridlineStyle = LineStyle.Dot });
        plot.Legends.Add(new Legend { LegendPosition = LegendPosition.RightBottom, LegendLineSpacing = 6 });
        plot.Padding = new(8, 8, 40, 8);

        static double Ours(Series series, SearchMethod search) =>
            Timing.Seconds(() => Detector.Detect(series, Draws.Known(Model.Mean) with { Search = search }), 0.3);
        (string Name, string Colour, int[] Lengths, Func<Series, double> Time)[] solvers =
        [
            ("Apelt", "#0072B2", [1000, 10_000, 100_000, 1_000_000, 10_000_000], s => Ours(s, SearchMethod.Auto)),
            ("pruned", "#D55E00", [1000, 10_000, 30_000], s => Ours(s, SearchMethod.Pruned)),
            ("fpopw", "#009E73", [30_000, 100_000, 1_000_000], s => Peers.Solver("fpopw", s)),
        ];
        foreach (var (name, colour, lengths, time) in solvers)
        {
            foreach (var (design, style) in new[] { ("quiet", LineStyle.Solid), ("dense", LineStyle.Dash) })
            {
                // The exporter guesses the width of text too low and clips it; unbreakable spaces make room.
                string title = $"{name}, {design}{new string('\u00A0', 18)}";
                var line = new LineSeries { Title = title, Color = OxyColor.Parse(colour) };
                line.Points.AddRange(lengths.Select(n => new DataPoint(n, 1000 * time(Designs.Series(design, n)))));
                line.LineStyle = style;
                plot.Series.Add(line);
            }
        }

        using var file = File.Create(path);
        SvgExporter.Export(plot, file, 720, 420, isDocument: true);
    }
}
