namespace Apelt.Search;

/// <summary>A model's cost as a function of a segment's weight and one or two sums.</summary>
internal interface ILoss
{
    static abstract bool UsesSecondSum { get; }

    /// <summary>
    /// Must be a least value of linear functions of its arguments, also at sums that no data can have; minus infinity
    /// where there is none.
    /// </summary>
    Vec Of(Vec weight, Vec first, Vec second);

    /// <inheritdoc cref="ISegmentCost.RoughLength"/>
    static virtual int RoughLength => 0;

    /// <inheritdoc cref="ISegmentCost.Rough"/>
    Vec Rough(Vec weight, Vec first, Vec second) => Of(weight, first, second);
}

/// <summary>Running totals of a series' weights and statistics. Entry i covers the first i points.</summary>
internal sealed record PrefixSums(double[]? Weight, double[] First, double[]? Second)
{
    /// <summary>Spare entries, so that the last batch of ends needs no special case.</summary>
    public const int Padding = 2 * Width;

    /// <summary>
    /// From this many values on, sums are taken in the order that is quickest. Shorter series keep the order of release
    /// 1.0, since rounding settles the ties between segmentations of counts.
    /// </summary>
    public const int Long = 1 << 17;

    /// <summary>Totals of weight × (value − centre) × scale, raised to the power 1 or 2.</summary>
    [MethodImpl(Hot)]
    public static double[] Accumulate(
        Scratch memory,
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> weights,
        double centre = 0,
        double scale = 1,
        int power = 1)
    {
        double[] prefix = memory.Rent(values.Length + 1 + Padding);
        Span<double> totals = prefix.AsSpan(1, values.Length);
        double total = prefix[0] = 0, term = 0;
        int i = 0;
        for (; values.Length >= Long && i + Width < values.Length; i += Width)
        {
            Vec terms = (Load(values, i) - All(centre)) * All(scale);
            terms = power == 2 ? terms * terms : terms;
            terms = Running(weights.IsEmpty ? terms : terms * Load(weights, i));
            (terms + All(total)).CopyTo(totals, i);
            total += Last(terms);
        }

        for (; i < values.Length; i++)
        {
            term = (values[i] - centre) * scale;
            term *= power == 2 ? term : 1;
            totals[i] = total += term *= weights.IsEmpty ? 1 : weights[i];
        }

        // The padding repeats the last point, so it looks like data to every cost.
        for (i++; i <= values.Length + Padding; i++)
            prefix[i] = total += term;
        return prefix;
    }

    public static double[]? OfWeights(Scratch memory, ReadOnlySpan<double> weights) =>
        weights.IsEmpty ? null : Accumulate(memory, weights, []);
}

/// <summary>An <see cref="ILoss"/> applied to differences of prefix sums.</summary>
/// <remarks>Not readonly, so that the loss is not copied before each call.</remarks>
internal struct SumCost<TLoss>(PrefixSums sums, TLoss loss) : ISegmentCost, IEnclosable
    where TLoss : struct, ILoss
{
    private readonly double[]? _weight = sums.Weight,
        _second = sums.Second;
    private readonly double[] _first = sums.First;

    public static bool UsesSecondSum => TLoss.UsesSecondSum;

    public static int RoughLength => TLoss.RoughLength;

    public int ShortPiece => TLoss.UsesSecondSum ? Width : 1;

    [MethodImpl(Inline)]
    public Vec Of(Spans spans) =>
        loss.Of(spans.Weight(_weight), spans.Sum(_first), TLoss.UsesSecondSum ? spans.Sum(_second!) : Vec.Zero);

    [MethodImpl(Inline)]
    public Vec Rough(Spans spans) =>
        loss.Rough(spans.Weight(_weight), spans.Sum(_first), TLoss.UsesSecondSum ? spans.Sum(_second!) : Vec.Zero);

    public Enclosures NewEnclosures() => new Boxes<SumCost<TLoss>>(this);

    public double CentreOf(Spans spans) => 0;

    [MethodImpl(Inline)]
    public void Sums(in Spans spans, double centre, out Vec weight, out Vec first, out Vec second) =>
        (weight, first, second) = (
            spans.Weight(_weight), spans.Sum(_first), UsesSecondSum ? spans.Sum(_second!) : Vec.Zero);

    [MethodImpl(Inline)]
    public Vec Of(Vec weight, Vec first, Vec second, double centre) => loss.Of(weight, first, second);

    [MethodImpl(Inline)]
    public Vec AtLeast(Vec weight, Vec first, Vec second, double centre) =>
        RoughLength == Rules.Unlimited ? loss.Rough(weight, first, second) : loss.Of(weight, first, second);
}
