using Apelt.Search;

namespace Apelt.Models;

/// <summary>A Gaussian cost from sums of twice the usual precision, which survive a huge value.</summary>
internal readonly struct PreciseCost(PreciseSums sums, GaussianLoss loss) : ISegmentCost, IEnclosable
{
    public static bool UsesSecondSum => true;

    public int ShortPiece => loss.HasUnitVariance ? 1 : Width;

    [MethodImpl(Hot)]
    public Vec Of(Spans spans)
    {
        sums.Moments(spans, out Vec weight, out Vec mean, out Vec variance);
        return weight * loss.PerPoint(mean, variance);
    }

    public Enclosures NewEnclosures() => new Enclosures<PreciseCost>(this);

    public double CentreOf(Spans spans) => (spans.Sum(sums.First.High) / spans.Sum(sums.Weight.High))[0];

    [MethodImpl(Hot)]
    public void Sums(Spans spans, double centre, out Vec weight, out Vec first, out Vec second)
    {
        sums.Moments(spans, out weight, out Vec mean, out Vec variance);
        Vec filled = Below(Vec.Zero, weight),
            offset = mean - All(centre);
        (first, second) = (filled & (weight * offset), filled & (weight * (variance + (offset * offset))));
    }

    [MethodImpl(Hot)]
    public Vec Of(Vec weight, Vec first, Vec second, double centre)
    {
        Vec offset = first / weight;
        return weight * loss.PerPoint(All(centre) + offset, (second / weight) - (offset * offset));
    }
}

/// <summary>The prefix sums of the weights, and of the centred and scaled values and their squares.</summary>
internal sealed class PreciseSums
{
    [MethodImpl(Hot)]
    public PreciseSums(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double centre, double unit)
    {
        int size = values.Length + 1 + PrefixSums.Padding;
        (Weight, First, Second) = (new(size), new(size), new(size));

        // The three totals ride in three lanes.
        Wide totals = default;
        for (int i = 1; i < size; i++)
        {
            int point = Math.Min(i, values.Length) - 1;
            double z = (values[point] - centre) / unit;
            Wide powers = new Wide(All(z).WithElement(0, 1), default) * new Wide(All(1).WithElement(2, z), default);
            totals += powers * new Wide(All(weights.IsEmpty ? 1 : weights[point]), default);
            Weight.Set(i, totals, 0);
            First.Set(i, totals, 1);
            Second.Set(i, totals, 2);
        }
    }

    public Prefix Weight { get; }

    public Prefix First { get; }

    public Prefix Second { get; }

    [MethodImpl(Hot)]
    public void Moments(Spans spans, out Vec weight, out Vec mean, out Vec variance)
    {
        Wide total = Weight.Of(spans),
            first = First.Of(spans);
        Wide scatter = (total * Second.Of(spans)) + -(first * first);
        (weight, mean, variance) = (total.High, first.High / total.High, scatter.High / (total.High * total.High));
    }

    internal sealed class Prefix(int size)
    {
        private readonly double[] _low = new double[size];

        public double[] High { get; } = new double[size];

        public void Set(int index, Wide totals, int lane) =>
            (High[index], _low[index]) = (totals.High[lane], totals.Low[lane]);

        [MethodImpl(Inline)]
        public Wide Of(Spans spans) =>
            new Wide(spans.AtEnd(High), spans.AtEnd(_low)) + -new Wide(spans.AtStart(High), spans.AtStart(_low));
    }
}

/// <summary>Numbers held as the sum of two doubles, after Dekker and Knuth.</summary>
internal readonly record struct Wide(Vec High, Vec Low)
{
    [MethodImpl(Inline)]
    public static Wide operator -(Wide x) => new(-x.High, -x.Low);

    [MethodImpl(Inline)]
    public static Wide operator +(Wide x, Wide y)
    {
        Wide sum = Sum(x.High, y.High);
        return Sum(sum.High, sum.Low + (x.Low + y.Low));
    }

    [MethodImpl(Inline)]
    public static Wide operator *(Wide x, Wide y)
    {
        Vec product = x.High * y.High;
        return new(
            product,
            Vector512.FusedMultiplyAdd(x.High, y.High, -product) + ((x.High * y.Low) + (x.Low * y.High))
        );
    }

    [MethodImpl(Inline)]
    private static Wide Sum(Vec a, Vec b)
    {
        Vec sum = a + b,
            fromB = sum - a;
        return new(sum, (a - (sum - fromB)) + (b - fromB));
    }
}
