namespace Apelt.Search;

/// <summary>A cost that depends on a segment only through its weight and one or two sums.</summary>
internal interface IEnclosable
{
    static abstract bool UsesSecondSum { get; }

    /// <summary>A value near the segments' mean, about which sums keep their digits; zero if they do anyway.</summary>
    double CentreOf(Spans spans);

    void Sums(in Spans spans, double centre, out Vec weight, out Vec first, out Vec second);

    /// <summary>See <see cref="ILoss.Of"/>.</summary>
    Vec Of(Vec weight, Vec first, Vec second, double centre);

    /// <summary>The same, or a close lower bound that is quicker.</summary>
    Vec AtLeast(Vec weight, Vec first, Vec second, double centre);
}

/// <summary>
/// Encloses a block's prefix sums in a box. The cost is concave in those sums, so no start beats every corner.
/// </summary>
internal sealed class Boxes<TCost>(TCost cost) : Enclosures<Boxes<TCost>.Box>
    where TCost : struct, IEnclosable
{
    [MethodImpl(Hot), SkipLocalsInit]
    protected override Vec Bound(in Box box, int last, int firstEnd)
    {
        cost.Sums(Spans.From(last, firstEnd), box.Centre, out Vec weight, out Vec a, out Vec b);
        Vec least = All(Infinity);
        for (int corner = 0; corner < (TCost.UsesSecondSum ? 4 : 2); corner++)
        {
            double x = corner % 2 == 0 ? box.First.Low : box.First.High,
                y = corner < 2 ? box.Second.Low : box.Second.High;
            Vec atCorner = cost.AtLeast(weight, a + All(x), b + All(y), box.Centre);
            least = Min(least, atCorner - All((box.First.Slope * x) + (box.Second.Slope * y)));
        }

        return least + All(box.Value);
    }

    /// <summary>
    /// Measures each start against a segment with the same sums per weight as the one after the block.
    /// </summary>
    [MethodImpl(Hot)]
    protected override Box Build(ReadOnlySpan<double> values, int first, int firstEnd)
    {
        int last = first + values.Length - 1;
        double centre = cost.CentreOf(Spans.From(last, firstEnd));
        cost.Sums(Spans.From(last, firstEnd), centre, out Vec weight, out Vec a, out Vec b);
        double meanA = a[0] / weight[0], meanB = b[0] / weight[0];

        // Any slopes give a valid bound, and the cost's own give the tightest, so finite differences will do.
        double stepA = 1e-6 * (1 + Math.Abs(meanA) + Math.Sqrt(Math.Abs(meanB))),
            stepB = 1e-6 * (1 + Math.Abs(meanB));
        Vec near = CostOf(
            All(1),
            All(meanA) + (All(stepA) * Load([0, 1, -1, 0, 0, 0, 0, 0], 0)),
            All(meanB) + (All(stepB) * Load([0, 0, 0, 1, -1, 0, 0, 0], 0)),
            centre);
        double slopeA = (near[1] - near[2]) / (2 * stepA), slopeB = (near[3] - near[4]) / (2 * stepB);
        if (!double.IsFinite(slopeA + slopeB))
            slopeA = slopeB = 0;

        Vec least = All(Infinity), lowA = Vec.Zero, highA = Vec.Zero, lowB = Vec.Zero, highB = Vec.Zero;
        for (int i = 0; i < values.Length; i += Width)
        {
            cost.Sums(Spans.To(first + i, last), centre, out weight, out a, out b);
            a -= weight * All(meanA);
            Vec value = Load(values, i) + (weight * All(near[0])) + (a * All(slopeA));
            (lowA, highA) = (Min(lowA, a), Max(highA, a));
            if (TCost.UsesSecondSum)
            {
                b -= weight * All(meanB);
                (value, lowB, highB) = (value + (b * All(slopeB)), Min(lowB, b), Max(highB, b));
            }

            least = Min(least, value);
        }

        return new(
            Least(least), centre, new(Least(lowA), Greatest(highA), slopeA), new(Least(lowB), Greatest(highB), slopeB));
    }

    [MethodImpl(Hot)]
    private Vec CostOf(in Vec weight, in Vec first, in Vec second, double centre) =>
        cost.Of(weight, first, second, centre);

    internal readonly record struct Side(double Low, double High, double Slope);

    internal readonly record struct Box(double Value, double Centre, Side First, Side Second);
}
