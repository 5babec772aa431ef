using Apelt.Data;

namespace Apelt.Noise;

/// <summary>Maps values to the standard normal ones of the same rank, by lines between some quantiles.</summary>
/// <param name="Values">The quantiles, ascending and distinct.</param>
/// <param name="Scores">What each maps to.</param>
internal sealed record Ranks(double[] Values, double[] Scores)
{
    private const double Step = 0.25, Furthest = 4;

    public static Ranks Of(ReadOnlySpan<double> values)
    {
        double[] sorted = Sample.Strided(values);
        Array.Sort(sorted);
        List<(double Value, double Score, double Density)> grid = [];
        for (double z = -Furthest; z <= Furthest; z += Step)
        {
            double beyond = Special.TwoSidedTail(z) / 2 * sorted.Length;
            if (beyond >= 0.5)
                grid.Add((sorted[z < 0 ? (int)beyond : sorted.Length - 1 - (int)beyond], z, Special.Exp(-z * z / 2)));
        }

        // Values that tie get the mean of their scores.
        var knots = grid.GroupBy(knot => knot.Value).OrderBy(tied => tied.Key).ToList();
        return new(
            [.. knots.Select(tied => tied.Key)],
            [.. knots.Select(tied => tied.Sum(knot => knot.Score * knot.Density) / tied.Sum(knot => knot.Density))]);
    }

    /// <summary>Replaces values by their scores.</summary>
    [MethodImpl(Hot)]
    public void Apply(Span<double> values)
    {
        foreach (ref double value in values)
        {
            int k = 0;
            for (int half, left = Values.Length; left > 1; left -= half)
                k += Values[k + (half = left / 2)] <= value ? half : 0;
            value = k + 1 == Values.Length || value <= Values[0]
                ? Scores[k]
                : Scores[k] + ((Scores[k + 1] - Scores[k]) * (value - Values[k]) / (Values[k + 1] - Values[k]));
        }
    }
}
