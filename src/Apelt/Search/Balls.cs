namespace Apelt.Search;

/// <summary>A cost whose distance below its tangent is bounded by one norm of the segment's sums.</summary>
internal interface ICurvedCost
{
    /// <summary>The parameters that fit the first of the segments, in any form.</summary>
    double[] Tangent(Spans spans);

    /// <summary>The segments' loss at those parameters.</summary>
    /// <param name="spans">The segments.</param>
    /// <param name="tangent">The parameters.</param>
    /// <param name="weight">The segments' weights.</param>
    /// <param name="distance">The norm of their sums, less those that the parameters expect.</param>
    Vec Loss(in Spans spans, double[] tangent, out Vec weight, out Vec distance);

    /// <summary>The most that refitting gains, for at least a weight and at most a distance.</summary>
    Vec Gain(Vec weight, Vec distance);
}

/// <summary>
/// The enclosure for costs with many sums, whose boxes would have too many corners: a ball around the sums that the
/// fit of the segment after the block expects.
/// </summary>
internal sealed class Balls<TCost>(TCost cost) : Enclosures<Balls<TCost>.Ball>
    where TCost : struct, ICurvedCost
{
    [MethodImpl(Hot)]
    protected override Vec Bound(in Ball ball, int last, int firstEnd)
    {
        Vec loss = cost.Loss(Spans.From(last, firstEnd), ball.Tangent, out Vec weight, out Vec distance);
        return All(ball.Value) + loss - cost.Gain(weight, distance + All(ball.Radius));
    }

    [MethodImpl(Hot)]
    protected override Ball Build(ReadOnlySpan<double> values, int first, int firstEnd)
    {
        int last = first + values.Length - 1;
        double[] tangent = cost.Tangent(Spans.From(last, firstEnd));
        Vec least = All(Infinity), radius = Vec.Zero;
        for (int i = 0; i < values.Length; i += Width)
        {
            Vec loss = cost.Loss(Spans.To(first + i, last), tangent, out _, out Vec distance);
            (least, radius) = (Min(least, Load(values, i) + loss), Max(radius, distance));
        }

        return new(Least(least), Greatest(radius), tangent);
    }

    internal readonly record struct Ball(double Value, double Radius, double[] Tangent);
}
