using Apelt.Data;

namespace Apelt.Genome;

/// <summary>A stretch's level, as a vote for the most common one.</summary>
/// <param name="Level">Its level.</param>
/// <param name="Error">The standard error of that.</param>
/// <param name="Weight">How much of the genome it is.</param>
internal sealed record Vote(double Level, double Error, double Weight)
{
    // Segments of one copy number scatter by about this much.
    private const double OfSegments = 0.03;

    /// <summary>That of a point which is a segment, with its probes as its weight.</summary>
    public static Vote OfSegment(double level, Observations points, int point) =>
        new(level, OfSegments, points.Weights.IsEmpty ? 1 : points.Weights.Span[point]);
}

/// <summary>
/// The most common level of copy number. In a heavily altered tumour the median lies among the gains or the losses.
/// </summary>
internal static class NeutralLevel
{
    // A vote counts for levels within this many of its errors, the nearer the more.
    private const double Reach = 4;

    // The peak is sought beside the heaviest votes only, which keeps the time linear.
    private const int MostStarts = 256;

    private const int Climbs = 4;

    public static double Of(List<Vote> votes)
    {
        var starts = votes.Count <= MostStarts ? votes : votes.OrderByDescending(vote => vote.Weight).Take(MostStarts);
        double level = 0, most = -1;
        foreach (var start in starts)
        {
            if (Around(votes, start.Level, out _) is var weight && weight > most)
                (most, level) = (weight, start.Level);
        }

        for (int climb = 0; climb < Climbs; climb++)
            Around(votes, level, out level);
        return level;
    }

    /// <summary>The weight of the votes near a level, and their mean.</summary>
    private static double Around(List<Vote> votes, double level, out double mean)
    {
        double weight = 0, sum = 0;
        foreach (var vote in votes)
        {
            double distance = (vote.Level - level) / (Reach * vote.Error);
            double share = Math.Abs(distance) < 1 ? vote.Weight * (1 - (distance * distance)) : 0;
            (weight, sum) = (weight + share, sum + (share * (vote.Level - level)));
        }

        mean = weight > 0 ? level + (sum / weight) : level;
        return weight;
    }
}
