namespace Apelt.Service.Views;

/// <summary>Chooses the columns that a picture has room for.</summary>
internal static class Spotlight
{
    /// <summary>More panels than this do not fit on a page.</summary>
    public const int MaxPanels = 12;

    // Where no column has moved, this many show what the data is like.
    private const int Samples = 4;

    /// <summary>
    /// The columns in which something was found. Each episode's clearest comes first, the strongest episode's before
    /// the others', then their next clearest, and so on.
    /// </summary>
    public static IEnumerable<int> Ranked(Detection detection) =>
        detection.Episodes.OrderByDescending(episode => episode.Evidence)
            .SelectMany(episode => episode.MovedColumns.Index()).OrderBy(moved => moved.Index)
            .Select(moved => moved.Item).Union(detection.LevelShifts.Select(shift => shift.Column));

    /// <summary>All tracks if they fit on a page, else some of those in which something was found.</summary>
    public static Track[] Of(Track[] tracks, Detection detection, int most) => tracks.Length <= MaxPanels ? tracks
        : Ranked(detection).Take(most).Select(column => tracks[column]).ToArray() is [_, ..] found ? found
        : tracks[..Samples];
}
