using Apelt.Data;
using Apelt.Search;

namespace Apelt.Outliers;

/// <summary>Where episodes may be two points long, tells such an episode from two outliers.</summary>
internal static class Pairs
{
    // The expected number of pairs by chance above which a pair is no news.
    private const double Chance = 0.01;

    /// <summary>
    /// The suspects without the pairs that are alike, side by side, unlikely by chance and in a normal segment.
    /// </summary>
    /// <param name="suspects">The suspects in order.</param>
    /// <param name="pieces">The segmentation of the points without them; null if pairs count in episodes too.</param>
    /// <param name="data">The points with them.</param>
    public static List<Suspect> Without(List<Suspect> suspects, List<Piece>? pieces, Observations data)
    {
        double[] sizes = [.. suspects.ConvertAll(suspect => Math.Abs(suspect.Size))];
        Array.Sort(sizes);
        bool IsPair(Suspect one, Suspect next)
        {
            double others =
                sizes.Length - Array.BinarySearch(sizes, Math.Min(Math.Abs(one.Size), Math.Abs(next.Size))) - 2;
            return next.Point == one.Point + 1
                && !StartsGroup(next)
                && next.Size / one.Size is > 0.4 and < 2.5
                && others * others / (2.0 * data.Count) <= Chance;
        }

        bool StartsGroup(Suspect suspect) => Array.BinarySearch(data.Borders, suspect.Point) >= 0;

        var outliers = new List<Suspect>();
        for (int k = 0, piece = 0; k < suspects.Count; k++)
        {
            // The searched point that precedes the suspect, or follows it at the start of a group.
            int neighbour = suspects[k].Point - k - (StartsGroup(suspects[k]) ? 0 : 1);
            while (pieces is not null && piece < pieces.Count - 1 && pieces[piece].End <= neighbour)
                piece++;
            if (k + 1 < suspects.Count && pieces?[piece].IsEpisode != true && IsPair(suspects[k], suspects[k + 1]))
                k++;
            else
                outliers.Add(suspects[k]);
        }

        return outliers;
    }
}
