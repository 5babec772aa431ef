using Apelt.Data;
using Apelt.Search;

namespace Apelt.Judging;

/// <summary>Completes a list of episodes.</summary>
internal static class Tiling
{
    /// <summary>The episodes, with a normal segment wherever a group has none of them.</summary>
    public static List<Piece> Around(List<Piece> episodes, Observations points)
    {
        List<Piece> pieces = [];
        int next = 0;
        foreach (var (start, end) in points.Groups)
        {
            for (int at = start; at < end; at = pieces[^1].End)
            {
                int upcoming = next < episodes.Count ? Math.Min(end, episodes[next].Start) : end;
                pieces.Add(upcoming == at ? episodes[next++] : new(at, upcoming, false));
            }
        }

        return pieces;
    }
}
