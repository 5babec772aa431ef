using Apelt.Data;
using Apelt.Models;

namespace Apelt.Outliers;

/// <summary>A point that stands out from its neighbours.</summary>
/// <param name="Point">Its index among the points that were scanned.</param>
/// <param name="Column">The column in which it stands out most.</param>
/// <param name="Size">Its distance from the median of five, in standard deviations of the noise around it.</param>
internal sealed record Suspect(int Point, int Column, double Size)
{
    /// <summary>The size of that distance against the noise of the whole series.</summary>
    public double Height { get; init; }
}

/// <summary>Finds single points and pairs that are far from their neighbours.</summary>
internal static class Suspects
{
    /// <summary>The number of later points on which it can depend whether a point is a suspect.</summary>
    public const int LookAhead = Neighbours + 2;

    private const int Neighbours = 15;
    private const int Chunk = 1024;
    private const double Alike = 0.6;

    // The points of a burst lie at least this share as far out as its spike.
    private const double BurstShare = 0.3;

    // The median of the absolute differences of standard normal values.
    private const double MedianStep = 0.9539;

    /// <summary>
    /// The size that Gaussian noise seldom reaches in a series this long; twice that where variances change.
    /// </summary>
    public static double RareSize(ModelInfo info, Observations data) =>
        Math.Sqrt((2 * Special.Ln(data.Count * (double)data.Columns.Length)) + 12) * (info.FitsSpread ? 2 : 1);

    /// <summary>Each column's noise between neighbours, on the scale on which its spikes are measured.</summary>
    public static double[] Noise(Likelihood likelihood) => likelihood is SubsetModel subsets
        ? [.. subsets.Alone.SelectMany(Noise)]
        : NoiseOfColumns(likelihood);

    private static double[] NoiseOfColumns(Likelihood likelihood) =>
    [
        .. Enumerable.Range(0, likelihood.Values.Length).Select(c =>
            likelihood.Stabilised(c) is not var (values, least) ? 1
            : least > 0 ? Math.Max(least, Steps.Noise(values.Span, likelihood.Weights.Span))
            : Steps.Scale(values.Span, likelihood.Weights.Span)),
    ];

    /// <summary>The points whose size exceeds a threshold, in order.</summary>
    /// <param name="likelihood">The series.</param>
    /// <param name="noise">The result of <see cref="Noise"/>, for this series or for a fit's.</param>
    /// <param name="threshold">The size.</param>
    /// <param name="sparesBursts">Whether the points of a burst stay, to be found as an episode.</param>
    public static List<Suspect> Find(Likelihood likelihood, double[] noise, double threshold, bool sparesBursts)
    {
        if (likelihood is SubsetModel subsets)
            return FindInEach(subsets, noise, threshold, sparesBursts);
        sparesBursts &= Ablation.Keeps(Rule.Bursts);
        var found = new List<Suspect>();
        for (int c = 0; c < likelihood.Values.Length && threshold < Infinity; c++)
        {
            if (likelihood.Stabilised(c) is var (values, _))
                Scan(values.Span, likelihood, c, noise[c], threshold, sparesBursts, found);
        }

        // A point that is found twice keeps its greater size.
        found.Sort(
            (a, b) =>
                a.Point != b.Point
                    ? a.Point - b.Point
                    : (Math.Abs(b.Size), a.Column).CompareTo((Math.Abs(a.Size), b.Column)));
        var distinct = new List<Suspect>();
        foreach (var suspect in found)
        {
            if (distinct.Count == 0 || distinct[^1].Point != suspect.Point)
                distinct.Add(suspect);
        }

        return distinct;
    }

    /// <summary>Where columns are apart, a point is a suspect once for each column in which it stands out.</summary>
    private static List<Suspect> FindInEach(SubsetModel model, double[] noise, double threshold, bool sparesBursts) =>
    [
        .. model.Alone.Where(_ => threshold < Infinity)
            .SelectMany((own, c) => Find(own, [noise[c]], threshold, sparesBursts)
                .Select(found => found with { Point = model.Data.PointAt(own.Data.Row(found.Point)), Column = c }))
            .OrderBy(suspect => suspect.Point),
    ];

    [MethodImpl(Hot)]
    private static void Scan(
        ReadOnlySpan<double> values,
        Likelihood likelihood,
        int column,
        double noise,
        double threshold,
        bool sparesBursts,
        List<Suspect> found)
    {
        var weights = likelihood.Weights.Span;
        Span<double> buffer = stackalloc double[Chunk + 2];
        for (int chunk = 0; chunk < values.Length; chunk += Chunk)
        {
            // With one more point on each side, for the neighbours.
            int first = Math.Max(0, chunk - 1), end = Math.Min(values.Length, chunk + Chunk);
            var spikes = buffer[..(Math.Min(values.Length, end + 1) - first)];
            Spikes.Fill(spikes, first, values, likelihood);
            for (int i = chunk - first; (i = NextBeyond(spikes, i, threshold * noise)) < end - first; i++)
            {
                double size = spikes[i] / Math.Max(noise, NoiseAround(values, weights, first + i));
                if (sparesBursts && Math.Abs(size) > threshold && IsInBurst(values, first + i))
                    continue;

                // A neighbour that is nearly as far out shares the point's size, so that no threshold parts a pair.
                int last = Math.Min(i + 1, spikes.Length - 1);
                for (int j = Math.Max(0, i - 1); j <= last && Math.Abs(size) > threshold; j++)
                {
                    if (spikes[j] / spikes[i] >= Alike)
                        found.Add(new(first + j, column, size) { Height = Math.Abs(spikes[i]) / noise });
                }
            }
        }
    }

    /// <summary>The first place from a given one on whose size exceeds a limit, or the number of places.</summary>
    [MethodImpl(Hot)]
    private static int NextBeyond(ReadOnlySpan<double> spikes, int from, double limit)
    {
        while (from + Width <= spikes.Length && Bits(AtMost(Abs(Load(spikes, from)), All(limit))) == AllLanes)
            from += Width;
        while (from < spikes.Length && Math.Abs(spikes[from]) <= limit)
            from++;
        return from;
    }

    /// <summary>Whether a point is one of three in a row, or of four close together, that all lie far out.</summary>
    private static bool IsInBurst(ReadOnlySpan<double> values, int point)
    {
        var around = values[Math.Max(0, point - Neighbours)..Math.Min(values.Length, point + Neighbours + 1)];
        double level = Order.Median([.. around]);
        double far = BurstShare * Math.Abs(values[point] - level);
        int count = 0, run = 0;
        for (int i = Math.Max(0, point - 3); i <= Math.Min(values.Length - 1, point + 3); i++)
        {
            bool isFar = Math.Abs(values[i] - level) >= far;
            (count, run) = (count + (isFar ? 1 : 0), isFar ? run + 1 : 0);
            if (count >= 4 || (run >= 3 && i >= point && i - run < point))
                return far > 0;
        }

        return false;
    }

    /// <summary>
    /// The noise on the point's rougher side, so that a volatile spell is not taken for many outliers.
    /// </summary>
    [MethodImpl(Hot)]
    private static double NoiseAround(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, int point)
    {
        Span<double> steps = stackalloc double[Neighbours];
        double rougher = 0;
        foreach (int first in (ReadOnlySpan<int>)[point - Neighbours - 1, point + 1])
        {
            if (first < 0 || first + Neighbours >= values.Length)
                continue;
            for (int k = 0; k < Neighbours; k++)
            {
                steps[k] =
                    Math.Abs(values[first + k + 1] - values[first + k])
                    * (weights.IsEmpty ? 1 : Math.Sqrt(weights[first + k]));
            }

            rougher = Math.Max(rougher, Order.Median(steps) / MedianStep);
        }

        // The greater of two medians of so few steps is typically this much too high.
        return rougher / 1.2;
    }
}
