namespace Apelt.Service.Views;

/// <summary>The kinds of segment that pictures tell apart.</summary>
internal enum Mark
{
    Up,
    Down,

    /// <summary>An episode with no one direction: of several columns, or of p-values.</summary>
    Other,

    /// <summary>A loss of heterozygosity, with no change of copies.</summary>
    Loh,

    /// <summary>A normal segment, or any of a classical fit.</summary>
    Plain,
}

/// <summary>The colour and name of each <see cref="Mark"/>, the same in every picture.</summary>
internal static class Marks
{
    public static Mark MarkOf(this Detection detection, Segment segment) =>
        !segment.IsEpisode || detection.Settings.Classical ? Mark.Plain
        : segment.Change is Change.None ? Mark.Other
        : segment.Change is Change.Loh ? Mark.Loh
        : segment.Change is Change.Down or Change.Loss ? Mark.Down
        : Mark.Up;

    /// <summary>The segments that follow another in their group.</summary>
    public static IEnumerable<Segment> Changes(this Detection detection) =>
        detection.Segments.Where((segment, i) => i > 0 && detection.Segments[i - 1].Group == segment.Group);

    /// <summary>Okabe and Ito's colours, which colour-blind readers can tell apart.</summary>
    public static string Colour(this Mark mark) => mark switch
    {
        Mark.Up or Mark.Other => "#d55e00",
        Mark.Down => "#0072b2",
        Mark.Loh => "#cc79a7",
        _ => "#009e73",
    };

    public static string Name(this Mark mark, Detection detection) =>
        (mark, detection.Settings.Model, detection.Settings.Preset) switch
        {
            (Mark.Plain, _, _) => "change point",
            (Mark.Other, _, _) => "episode",
            (Mark.Loh, _, _) => "loss of heterozygosity",
            (_, Model.Variance, _) => mark == Mark.Up ? "more variable" : "less variable",
            (_, _, Preset.Cnv) => mark == Mark.Up ? "gain" : "loss",
            _ => mark == Mark.Up ? "episode above" : "episode below",
        };
}
