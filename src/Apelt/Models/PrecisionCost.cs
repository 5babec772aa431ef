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
