using Apelt.Cli.Report.Layout;
using Apelt.Cli.Report.Svg;
using Apelt.Cli.Views;

namespace Apelt.Cli.Report;

/// <summary>The figure of <c>--plot</c>: a panel for each column of each series, or a lane each for a cohort.</summary>
internal static class SeriesPlot
{
    // More panels than this do not fit on a page.
    private const int MaxSeries = 12;
    private const double Lane = 16, MaxLanesHeight = 1600;

    public static void Write(IReadOnlyList<Analysis> analyses, Stream output)
    {
        var figure = new Figure();
        if (analyses.Count > MaxSeries)
            AddLanes(figure, analyses);
        else
            AddPanels(figure, analyses);
        figure.Save(output);
    }

    private static void AddPanels(Figure figure, IReadOnlyList<Analysis> analyses)
    {
        var scenes = analyses.Select(analysis => new Scene(analysis.Input, analysis.Detection)).ToList();
        int panels = scenes.Sum(scene => scene.Tracks.Length);
        Panel? above = null;
        foreach (var (analysis, scene) in analyses.Zip(scenes))
        {
            string heading = analyses.Count == 1 ? Captions.Heading(analysis.Name, analysis.Input) : analysis.Name;
            foreach (var (index, track) in scene.Tracks.Index())
            {
                var panel = new TrackPanel(figure, scene, track, panels).Draw();
                above?.SharesAxis = above.X.LooksLike(panel.X);
                figure.Add(above = panel, index == 0 ? heading : null, Captions.Tally(analysis.Detection));
            }
        }
    }

    private static void AddLanes(Figure figure, IReadOnlyList<Analysis> analyses)
    {
        var ruler = new Ruler([.. analyses.Select(analysis => analysis.Input)]);
        double lane = Math.Min(Lane, MaxLanesHeight / analyses.Count);
        var names = analyses.Select((analysis, i) => new Tick(-i, analysis.Name)).Chunk((int)Math.Ceiling(Lane / lane));
        var lanes = new Scale(new(0.5 - analyses.Count, 0.5), [.. names.Select(chunk => chunk[0])]);
        var panel = new Panel(Scale.Along(ruler, analyses[0].Input), lanes, lane * analyses.Count);
        panel.Boxes(analyses.Select((one, i) => (Extent(ruler, one), Interval.Around(-i, 0.4))), Ink.Lane);
        figure.Explain(Symbol.Box, Ink.Lane, "normal");
        panel.Divide(ruler);
        foreach (var (i, analysis) in analyses.Index())
        {
            foreach (var (mark, spans) in ruler.Shades(analysis.Input, analysis.Detection, TrackPanel.ThinnestShare))
            {
                panel.Boxes(spans.Select(span => (span, Interval.Around(-i, 0.4))), mark.Solid());
                figure.Explain(Symbol.Box, mark.Solid(), mark.Name(analysis.Detection));
            }
        }

        int episodes = analyses.Sum(analysis => analysis.Detection.Episodes.Count);
        figure.Add(panel, $"{Captions.Whole(analyses.Count)} series", Text.Count(episodes, "episode"));
    }

    private static Interval Extent(Ruler ruler, Analysis analysis) =>
        analysis.Detection.Segments.Select(segment => ruler.Cover(analysis.Input, segment))
            .Aggregate((all, cover) => all.With(cover.Low).With(cover.High));
}
