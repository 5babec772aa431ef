namespace Apelt.Search;

/// <summary>
/// Bounds a block of starts under a <see cref="SubsetCost"/>. For any mean m, a column's gain S²/W is its tangent
/// 2mS − m²W plus (S − mW)²/W. The tangent adds up over points, so the block's share of it goes into its least
/// value. What is left lies in a box where each column pays for itself, and in a ball where all pay together.
/// </summary>
internal sealed class SubsetBounds(SubsetCost cost) : Enclosures
{
    // With thousands of columns, this many blocks of one size are in use at a time.
    private const int PerSize = 256;

    private readonly Region?[]?[] _regions = new Region?[]?[32];

    // For each start of the block that is being enclosed: its value under either penalty, and its squared radius.
    private double[] _few = [], _all = [], _squares = [];

    /// <summary>Vectors of costs that the regions took to build.</summary>
    public long Evaluations { get; private set; }

    /// <remarks>The ends of one block must not move back from call to call.</remarks>
    [MethodImpl(Hot), SkipLocalsInit]
    public override Vec Bound(ReadOnlySpan<double> values, int first, int firstEnd, in Vec needed)
    {
        int level = int.Log2(values.Length), last = first + values.Length - 1;
        var slots = _regions[level] ??= new Region?[PerSize];
        var region = slots[(first >> level) % PerSize] ??= new(cost.Columns.Length);
        if (region.Last == last)
        {
            // A region is tilted to the fit of its day. Waiting as long as it takes to renew keeps that cheap.
            Vec bound = Bound(region, firstEnd);
            if (!AnyBelow(bound, needed) || firstEnd - region.BuiltAt < values.Length)
                return bound;
        }

        Build(region, values, first, firstEnd);
        return Bound(region, firstEnd);
    }

    [MethodImpl(Hot), SkipLocalsInit]
    private Vec Bound(Region region, int firstEnd)
    {
        var spans = Spans.From(region.Last, firstEnd);
        Vec weights = spans.Weight(cost.Weights), shared = All(1) / weights, each = All(cost.ForEach);
        Vec few = Vec.Zero, all = Vec.Zero, squares = Vec.Zero;
        var (columns, tilts, length) = (cost.Columns, region.Tilts, firstEnd - region.Last);
        for (int c = 0; c < columns.Length; c++)
        {
            ref readonly var column = ref columns[c];
            ref readonly var tilt = ref tilts[c];
            Vec sum = spans.Sum(column.Sums), weight = weights, perWeight = shared;
            if (column.Weights is not null)
                (weight, perWeight) = (spans.Sum(column.Weights), cost.PerWeight(spans, column.Weights));
            Vec excess = sum - (weight * All(tilt.Mean)), tangent = All(tilt.Mean) * (sum + excess);
            Vec rest = tilt.HasMoved ? excess : sum, far = Max(rest + All(tilt.High), All(-tilt.Low) - rest);
            Vec box = far * far * perWeight, ball = excess * excess * perWeight, more = Vec.Zero;
            if (tilt.IsStrong)
            {
                more = -Withheld(tilt, tangent, column.Scales!.Ceilings(length));
            }
            else if (column.Scales is not null)
            {
                Vec scale = column.Scales.Ceilings(length);
                Vec most = scale * (tilt.HasMoved ? box + tangent + All(tilt.Most) : box);
                more = AnyBelow(All(cost.Strong), most) ? cost.Beyond(most, scale) : more;

                // The block's share of the tangent was counted at the scale of its day, which is no smaller.
                tangent = (scale * tangent) + ((scale - All(tilt.Scale)) * All(tilt.Least));
                (box, ball) = (box * scale, ball * scale);
            }

            (all, squares, box) = (all + tangent + more, squares + ball, box + more - each);
            few += tilt.HasMoved ? Max(box + tangent, All(tilt.Rise - (tilt.Scale * tilt.Least))) : Max(box, Vec.Zero);
        }

        all += squares + (Sqrt(squares) * All(2 * region.Radius));
        Vec rounding = (Abs(all) + few) * All(1e-13);
        return Min(All(region.Few) - few, All(region.All + cost.ForAll) - all) - rounding;
    }

    /// <summary>
    /// The least that the scale takes off a strong column's gain, beyond what the block's values hold of that already.
    /// </summary>
    [MethodImpl(Hot), SkipLocalsInit]
    private Vec Withheld(in Tilt tilt, in Vec tangent, in Vec scale) => Min(
        (Max(tangent + All(tilt.Least), Vec.Zero) * (All(1) - scale)) - All(tilt.Rise),
        All(cost.Strong) * ((All(1) / scale) - All(1)));

    [MethodImpl(Hot), SkipLocalsInit]
    private void Build(Region region, ReadOnlySpan<double> values, int first, int firstEnd)
    {
        if (_few.Length < values.Length)
            (_few, _all, _squares) = (new double[values.Length], new double[values.Length], new double[values.Length]);
        values.CopyTo(_few);
        values.CopyTo(_all);
        Array.Clear(_squares, 0, values.Length);
        (region.Last, region.BuiltAt) = (first + values.Length - 1, firstEnd);
        for (int c = 0; c < cost.Columns.Length; c++)
            region.Tilts[c] = Add(cost.Columns[c], first, region.Last, firstEnd);

        Vec few = All(Infinity), all = All(Infinity), squares = Vec.Zero;
        for (int i = 0; i < values.Length; i += Width)
        {
            (few, all) = (Min(few, Load(_few, i)), Min(all, Load(_all, i) - Load(_squares, i)));
            squares = Max(squares, Load(_squares, i));
        }

        (region.Few, region.All, region.Radius) = (Least(few), Least(all), Math.Sqrt(Greatest(squares)));
        Evaluations += values.Length / Width;
    }

    /// <summary>Takes one column into the block's values, at the mean of the segment after the block.</summary>
    [MethodImpl(Hot), SkipLocalsInit]
    private Tilt Add(in SubsetColumn column, int first, int last, int end)
    {
        var (sums, weights, few, all, squares) = (column.Sums, column.Weights ?? cost.Weights, _few, _all, _squares);
        double after = weights is null ? end - last : weights[end] - weights[last];
        double mean = (sums[end] - sums[last]) / Math.Max(after, cost.LeastWeight);
        double scale = column.Scales is null ? 1 : First(column.Scales.Ceilings(end - last));
        double gain = scale * mean * mean * after, growth = 0;
        bool isStrong = column.Scales is not null && gain > cost.Strong, hasMoved = isStrong || gain > cost.ForEach;
        if (isStrong)
            (scale, growth) = (1, cost.Strong * column.Scales!.Growth(end - last));
        Vec low = Vec.Zero, high = Vec.Zero, least = Vec.Zero, most = Vec.Zero;
        for (int i = 0; first + i < last; i += Width)
        {
            var spans = Spans.To(first + i, last);
            Vec sum = spans.Sum(sums), weight = spans.Weight(weights);
            Vec excess = sum - (weight * All(mean)), tangent = All(mean) * (sum + excess);
            Vec square = All(scale) * excess * excess / Max(weight + All(after), All(cost.LeastWeight));
            (Load(squares, i) + square).CopyTo(squares, i);
            Vec share = (All(scale) * tangent) - (All(growth) * spans.Length);
            (Load(all, i) - share).CopyTo(all, i);
            if (hasMoved)
                (Load(few, i) - share).CopyTo(few, i);
            Vec rest = hasMoved ? excess : sum;
            (low, high) = (Min(low, rest), Max(high, rest));
            (least, most) = (Min(least, tangent), Max(most, tangent));
        }

        double rise = growth * (last - first);
        return new(mean, scale, Least(least), Greatest(most), Least(low), Greatest(high), rise, hasMoved, isStrong);
    }

    /// <summary>One column of a region.</summary>
    /// <param name="Mean">The mean at which the tangent is taken.</param>
    /// <param name="Scale">The factor on the tangent: 1 if it is strong, else the greatest from now on.</param>
    /// <param name="Least">The least of the block's shares of the tangent.</param>
    /// <param name="Most">The greatest.</param>
    /// <param name="Low">The least of the block's sums, less what the box's tangent expects of them.</param>
    /// <param name="High">The greatest.</param>
    /// <param name="Rise">How much more the scale takes off at the block's first start than at its last.</param>
    /// <param name="HasMoved">Whether the box has that tangent too. If not, its mean is zero.</param>
    /// <param name="IsStrong">Whether its gain is bounded unscaled, less what the scale takes off.</param>
    private readonly record struct Tilt(
        double Mean,
        double Scale,
        double Least,
        double Most,
        double Low,
        double High,
        double Rise,
        bool HasMoved,
        bool IsStrong);

    private sealed class Region(int columns)
    {
        public readonly Tilt[] Tilts = new Tilt[columns];
        public int Last = -1, BuiltAt;
        public double Few, All, Radius;
    }
}
