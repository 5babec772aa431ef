using Apelt.Cli.Report.Layout;
using Apelt.Cli.Report.Svg;
using Apelt.Service.Views;
using Apelt.Tables.Results;

namespace Apelt.Cli.Report;

/// <summary>The share of a cohort with a gain, above the axis, and with a loss, below it.</summary>
internal static class FrequencyPanel
{
    private const int Slices = 1600;

    public static Panel Of(Ruler ruler, IReadOnlyList<Analysis> analyses)
    {
        double width = ruler.Range.Length / Slices;
        int Slice(double x) => Math.Clamp((int)((x - ruler.Range.Low) / width), 0, Slices - 1);
        double[] Percents(Change change)
        {
            double[] percents = new double[Slices];
            foreach (var (_, input, detection) in analyses)
            {
                var touched = detection.Episodes.Where(episode => episode.Change == change)
                    .Select(episode => ruler.Cover(input, episode))
                    .SelectMany(span => Enumerable.Range(Slice(span.Low), Slice(span.High) - Slice(span.Low) + 1));
                foreach (int slice in touched.Distinct())
                    percents[slice] += 100.0 / analyses.Count;
            }

            return percents;
        }

        var (gains, losses) = (Percents(Change.Gain), Percents(Change.Loss));
        double top = 1.05 * Math.Max(1, Math.Max(gains.Max(), losses.Max()));
        var panel = new Panel(
            Scale.Along(ruler, analyses[0].Input), Scale.Linear(new(-top, top), 6, "% lost (−), gained (+)"), 200)
        {
            SharesAxis = true,
        };
        panel.Divide(ruler);
        IEnumerable<(Interval, Interval)> Bars(double[] percents, int side) =>
            percents.Index().Where(one => one.Item > 0).Select(one =>
            (Interval.Around(ruler.Range.Low + ((one.Index + 0.5) * width), width / 2),
                Interval.Around(side * one.Item / 2, one.Item / 2)));
        panel.Boxes(Bars(gains, 1), Mark.Up.Solid());
        panel.Boxes(Bars(losses, -1), Mark.Down.Solid());
        return panel;
    }
}
