using Apelt.Search;

namespace Apelt.Models;

/// <summary>A Gaussian cost in which a weight divides its point's variance, and each point counts once.</summary>
internal readonly struct PrecisionCost(PreciseSums sums, GaussianLoss loss) : ISegmentCost
{
    public static int RoughLength => GaussianLoss.RoughLength;

    public int ShortPiece => Width;

    [MethodImpl(Inline)]
    public Vec Of(Spans spans)
    {
        sums.Moments(spans, out Vec weight, out Vec mean, out Vec variance);
        return spans.Length * loss.OfError(loss.Error(mean, variance) * weight / spans.Length);
    }

    [MethodImpl(Inline)]
    public Vec Rough(Spans spans)
    {
        sums.Moments(spans, out Vec weight, out Vec mean, out Vec variance);
        return spans.Length * loss.RoughOfError(loss.Error(mean, variance) * weight / spans.Length);
    }

    // The count is a third sum, which is one too many to enclose.
    public Enclosures NewEnclosures() => new LateAnchors<PrecisionCost>(this);
}

/// <summary>The same from plain sums, where those are precise enough.</summary>
internal readonly struct PlainPrecisionCost(PrefixSums sums, GaussianLoss loss) : ISegmentCost
{
    private readonly double[] _weight = sums.Weight!, _first = sums.First, _second = sums.Second!;

    public static int RoughLength => GaussianLoss.RoughLength;

    public int ShortPiece => Width;

    [MethodImpl(Inline)]
    public Vec Of(Spans spans) => Whole(spans, OfError(Error(spans)));

    [MethodImpl(Inline)]
    public Vec Rough(Spans spans) => Whole(spans, loss.RoughOfError(Error(spans)));

    public Enclosures NewEnclosures() => new LateAnchors<PlainPrecisionCost>(this);

    [MethodImpl(Hot), SkipLocalsInit]
    private Vec OfError(in Vec error) => loss.OfError(error);

    [MethodImpl(Inline)]
    private Vec Error(Spans spans)
    {
        // One division serves both the weight and the count.
        Vec weight = spans.Sum(_weight), count = spans.Length, inverse = All(1) / (weight * count);
        Vec overWeight = inverse * count, mean = spans.Sum(_first) * overWeight;
        return loss.Error(mean, (spans.Sum(_second) * overWeight) - (mean * mean)) * (weight * weight * inverse);
    }

    [MethodImpl(Inline)]
    private Vec Whole(Spans spans, Vec each) =>
        loss.Relative ? (spans.Length * each) - spans.Sum(_second) : spans.Length * each;
}
