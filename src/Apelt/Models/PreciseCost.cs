using Apelt.Search;

namespace Apelt.Models;

/// <summary>A Gaussian cost from sums of twice the usual precision, which survive a huge value.</summary>
internal readonly struct PreciseCost(PreciseSums sums, GaussianLoss loss) : ISegmentCost, IEnclosable
{
    public static bool UsesSecondSum => true;

    public int ShortPiece => loss.HasUnitVariance ? 1 : Width;

    public static int RoughLength => GaussianLoss.RoughLength;

    [MethodImpl(Inline)]
    public Vec Rough(Spans spans)
    {
        sums.Moments(spans, out Vec weight, out Vec mean, out Vec variance);
        return weight * loss.RoughOfError(loss.Error(mean, variance));
    }

    [MethodImpl(Inline)]
    public Vec Of(Spans spans)
    {
        sums.Moments(spans, out Vec weight, out Vec mean, out Vec variance);
        return weight * loss.PerPoint(mean, variance);
    }

    public Enclosures NewEnclosures() => new Boxes<PreciseCost>(this);

    public double CentreOf(Spans spans) => (spans.Sum(sums.First.High) / spans.Weight(sums.Weight?.High))[0];

    [MethodImpl(Hot)]
    public void Sums(in Spans spans, double centre, out Vec weight, out Vec first, out Vec second)
    {
        sums.Moments(spans, out weight, out Vec mean, out Vec variance);
        Vec filled = Below(Vec.Zero, weight), offset = mean - All(centre);
        (first, second) = (filled & (weight * offset), filled & (weight * (variance + (offset * offset))));
    }

    [MethodImpl(Inline)]
    public Vec AtLeast(Vec weight, Vec first, Vec second, double centre) => Of(weight, first, second, centre);

    [MethodImpl(Inline)]
    public Vec Of(Vec weight, Vec first, Vec second, double centre)
    {
        Vec offset = first / weight;
        return weight * loss.PerPoint(All(centre) + offset, (second / weight) - (offset * offset));
    }
}
