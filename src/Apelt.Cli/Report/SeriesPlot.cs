using Apelt.Cli.Report.Layout;
using Apelt.Cli.Report.Svg;
using Apelt.Service.Views;
using Apelt.Tables.Results;

namespace Apelt.Cli.Report;

/// <summary>The figure of <c>--plot</c>: a panel for each column of each series, or a lane each for a cohort.</summary>
internal static class SeriesPlot
{
    // In pixels.
    private const double Lane = 16, MaxLanesHeight = 1600, MaxOverviewHeight = 300, ThinnestMark = 4;

    public static void Write(IReadOnlyList<Analysis> analyses, Stream output)
    {
        var figure = new Figure();
        if (analyses.Count > Spotlight.MaxPanels)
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
            List<Panel> own = [.. scene.Tracks.Select(track => new TrackPanel(figure, scene, track, panels).Draw())];
            string note = Captions.Tally(analysis.Detection);
            bool isPartial = scene.Tracks.Length < scene.AllTracks.Length;
            if (isPartial)
                note += $"; panels for {scene.Tracks.Length} of {Text.Count(scene.AllTracks.Length, "column")}";
            if (isPartial && scene.Tracks[0] is { IsApart: true, Episodes.Count: > 0 })
            {
                var columns = scene.AllTracks.Select(track => (track.Name, analysis, (Track?)track));
                own.Insert(0, Lanes(figure, scene.Ruler, [.. columns], MaxOverviewHeight));
            }

            foreach (var (index, panel) in own.Index())
            {
                above?.SharesAxis = above.X.LooksLike(panel.X);
                figure.Add(above = panel, index == 0 ? heading : null, note);
            }
        }
    }

    private static void AddLanes(Figure figure, IReadOnlyList<Analysis> analyses)
    {
        var ruler = new Ruler([.. analyses.Select(analysis => analysis.Input)]);
        var lanes = analyses.Select(analysis => (analysis.Name, analysis, default(Track)));
        int episodes = analyses.Sum(analysis => analysis.Detection.Episodes.Count);
        List<Panel> panels = [Lanes(figure, ruler, [.. lanes], MaxLanesHeight)];
        if (analyses.All(analysis => analysis.Detection.Settings.Preset == Preset.Cnv))
            panels.Insert(0, FrequencyPanel.Of(ruler, analyses));
        foreach (var (index, panel) in panels.Index())
        {
            figure.Add(panel, index == 0
                ? $"{Captions.Whole(analyses.Count)} series"
                : null, Text.Count(episodes, "episode"));
        }
    }

    /// <summary>A panel with a lane for each series, or for each of its columns.</summary>
    private static Panel Lanes(
        Figure figure, Ruler ruler, List<(string Name, Analysis Analysis, Track? Track)> lanes, double maxHeight)
    {
        double lane = Math.Min(Lane, maxHeight / lanes.Count);
        var names = lanes.Select((one, i) => new Tick(-i, one.Name)).Chunk((int)Math.Ceiling(Lane / lane));
        var scale = new Scale(new(0.5 - lanes.Count, 0.5), [.. names.Select(chunk => chunk[0])]);
        var panel = new Panel(Scale.Along(ruler, lanes[0].Analysis.Input), scale, lane * lanes.Count);
        panel.Boxes(lanes.Select((one, i) => (Extent(ruler, one.Analysis), Interval.Around(-i, 0.4))), Ink.Lane);
        figure.Explain(Symbol.Box, Ink.Lane, "normal");
        panel.Divide(ruler);
        foreach (var (i, (_, analysis, track)) in lanes.Index())
        {
            var height = Interval.Around(-i, track is null ? 0.4 : Math.Max(0.4, ThinnestMark / 2 / lane));
            var (input, detection) = (analysis.Input, analysis.Detection);
            foreach (var (mark, spans) in ruler.Shades(input, detection, TrackPanel.ThinnestShare, track))
            {
                panel.Boxes(spans.Select(span => (span, height)), mark.Solid());
                figure.Explain(Symbol.Box, mark.Solid(), mark.Name(detection));
            }
        }

        return panel;
    }

    private static Interval Extent(Ruler ruler, Analysis analysis) =>
        analysis.Detection.Segments.Select(segment => ruler.Cover(analysis.Input, segment))
            .Aggregate((all, cover) => all.With(cover.Low).With(cover.High));
}
