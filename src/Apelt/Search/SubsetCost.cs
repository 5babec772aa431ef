namespace Apelt.Search;

/// <summary>One column of a <see cref="SubsetCost"/>.</summary>
/// <param name="Sums">Its prefix sums, in sigmas from its baseline.</param>
/// <param name="Weights">The prefix of its weights, where it lacks values that others have.</param>
/// <param name="Scales">The factor on its gain, where that is not 1.</param>
internal readonly record struct SubsetColumn(double[] Sums, double[]? Weights, LengthScales? Scales);

/// <summary>
/// The cost of an episode that chooses its columns. It pays a penalty for each one that it changes, or one for them
/// all, whichever leaves more of the gain. Splitting can raise such a cost, so only <see cref="SubsetStarts"/> and the
/// unpruned recursion may search it.
/// </summary>
/// <param name="Columns">The columns.</param>
/// <param name="Weights">The prefix of the points' weights, or null if all are 1.</param>
/// <param name="LeastWeight">Less than that of any point. It stands in for the weight of no values.</param>
/// <param name="ForEach">The penalty of each column.</param>
/// <param name="ForAll">The penalty of all of them together.</param>
internal readonly record struct SubsetCost(
    SubsetColumn[] Columns, double[]? Weights, double LeastWeight, double ForEach, double ForAll) : ISegmentCost
{
    public int ShortPiece => 1;

    /// <summary>
    /// The scaled gain beyond which a column's further gain counts in full. Scaled throughout, a strong episode would
    /// gain by being cut into many short ones, in which no other column could show.
    /// </summary>
    public double Strong { get; init; } = Infinity;

    [MethodImpl(Hot), SkipLocalsInit]
    public Vec Of(Spans spans)
    {
        Vec lengths = spans.Length, shared = All(1) / spans.Weight(Weights), each = All(ForEach);
        Vec few = Vec.Zero, all = Vec.Zero;
        int length = double.ConvertToIntegerNative<int>(First(lengths));
        bool lengthens = Last(lengths) > length;
        foreach (ref readonly var column in Columns.AsSpan())
        {
            Vec sum = spans.Sum(column.Sums);
            Vec gain = sum * sum * (column.Weights is null ? shared : PerWeight(spans, column.Weights));
            if (column.Scales is { } scales)
            {
                Vec scale = lengthens ? scales.From(length) : scales.At(spans.Length);
                gain *= scale;
                if (AnyBelow(All(Strong), gain))
                    gain += Beyond(gain, scale);
            }

            (few, all) = (few + Max(gain - each, Vec.Zero), all + gain);
        }

        return -Max(few, all - All(ForAll));
    }

    /// <summary>One over the segments' weights in a column that may have no values in them.</summary>
    [MethodImpl(Inline)]
    public Vec PerWeight(Spans spans, double[] weights) => All(1) / Max(spans.Sum(weights), All(LeastWeight));

    /// <summary>What a scaled gain has lost of its part beyond <see cref="Strong"/>.</summary>
    [MethodImpl(Inline)]
    public Vec Beyond(Vec gain, Vec scale) => Max(gain - All(Strong), Vec.Zero) * ((All(1) / scale) - All(1));

    public Enclosures NewEnclosures() => new SubsetBounds(this);
}
