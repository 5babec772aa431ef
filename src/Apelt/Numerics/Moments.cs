namespace Apelt.Numerics;

/// <summary>The weight, mean and sum of squares about the mean of some values.</summary>
internal readonly record struct Moments(double Weight, double Mean, double Scatter)
{
    /// <summary>
    /// From this many values on, sums are taken in the order that is quickest. Shorter series keep the order of release
    /// 1.0, since rounding settles the ties between segmentations of counts.
    /// </summary>
    public const int Long = 1 << 17;

    // A part that is still in the first cache for its second pass.
    private const int Part = 1 << 11;

    /// <summary>The number of values.</summary>
    public int Count { get; init; }

    /// <summary>Takes two passes, so that a large mean does not spoil the scatter.</summary>
    /// <param name="values">One value or more.</param>
    /// <param name="weights">Their weights, or empty for all ones.</param>
    public static Moments Of(ReadOnlySpan<double> values, ReadOnlySpan<double> weights = default)
    {
        if (values.Length >= Long)
            return InParts(values, weights);
        double weight = weights.IsEmpty ? values.Length : SumsAbout(weights, [], 0).Sum;
        double mean = values[0] + (SumsAbout(values, weights, values[0]).Sum / weight);
        return new(weight, mean, SumsAbout(values, weights, mean).Squares) { Count = values.Length };
    }

    /// <summary>The plain mean, in one pass.</summary>
    public static double MeanOf(ReadOnlySpan<double> values) => SumsAbout(values, [], 0).Sum / values.Length;

    /// <summary>The sum of the products of two equally long spans.</summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => SumsAbout(a, b, 0).Sum;

    /// <summary>The sum of squares about another centre.</summary>
    public double SquaresAbout(double centre) => Scatter + (Weight * (Mean - centre) * (Mean - centre));

    [MethodImpl(Hot)]
    private static Moments InParts(ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        Moments all = default;
        for (int start = 0; start < values.Length; start += Part)
        {
            int length = Math.Min(Part, values.Length - start);
            var part = Of(values.Slice(start, length), weights.IsEmpty ? [] : weights.Slice(start, length));
            if (part.Weight == 0)
                continue;
            double weight = all.Weight + part.Weight, step = part.Mean - all.Mean, share = part.Weight / weight;
            all = new(
                weight, all.Mean + (step * share), all.Scatter + part.Scatter + (step * step * all.Weight * share));
        }

        return all with { Count = values.Length };
    }

    [MethodImpl(Hot)]
    private static (double Sum, double Squares) SumsAbout(
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> weights,
        double centre
    )
    {
        Vec sums = Vec.Zero,
            squares = Vec.Zero;
        int i = 0;
        for (; i + Width <= values.Length; i += Width)
        {
            Vec offset = Load(values, i) - All(centre),
                weighted = weights.IsEmpty ? offset : offset * Load(weights, i);
            (sums, squares) = (sums + weighted, squares + (weighted * offset));
        }

        double sum = Total(sums),
            square = Total(squares);
        for (; i < values.Length; i++)
        {
            double offset = values[i] - centre,
                weighted = weights.IsEmpty ? offset : offset * weights[i];
            (sum, square) = (sum + weighted, square + (weighted * offset));
        }

        return (sum, square);
    }
}
