using Apelt.Search;

namespace Apelt.Models;

/// <summary>The cost of a fitted mean vector and covariance, measured from the normal state's.</summary>
/// <param name="weights">The prefix sums of the weights, if there are any.</param>
/// <param name="sums">Those of each standardised column.</param>
/// <param name="products">Those of their products, as a lower triangle row by row.</param>
/// <param name="normal">Those of the normal cost.</param>
/// <param name="floors">What is added to each column's variance.</param>
/// <param name="precisions">Whether a point counts once, whatever its weight.</param>
internal readonly struct JointMeanVarianceCost(
    double[]? weights, double[][] sums, double[][] products, double[] normal, double[] floors, bool precisions)
    : ISegmentCost, ICurvedCost
{
    // The vectors that the stack may hold.
    private const int MostOnStack = 384;

    // The product of this many pivots stays within the doubles.
    private const int PerLogarithm = 4;

    // With fewer points a covariance fits so well that a block's bound says nothing.
    public int ShortPiece => (2 * sums.Length) + 2;

    // The rough logarithm errs once for every few columns, but the penalties grow faster than that.
    public static int RoughLength => GaussianLoss.RoughLength;

    private int Room => products.Length + (3 * sums.Length);

    [MethodImpl(Inline)]
    public Vec Of(Spans spans) => CostOf(spans, rough: false);

    [MethodImpl(Inline)]
    public Vec Rough(Spans spans) => CostOf(spans, rough: true);

    [MethodImpl(Hot), SkipLocalsInit]
    private Vec CostOf(in Spans spans, bool rough) =>
        (Count(spans) * Factor(spans, Room <= MostOnStack ? stackalloc Vec[Room] : new Vec[Room], rough))
            - spans.Sum(normal);

    // The count is one more sum, in which the cost is not curved alike.
    public Enclosures NewEnclosures() =>
        precisions ? new LateAnchors<JointMeanVarianceCost>(this) : new Balls<JointMeanVarianceCost>(this);

    /// <summary>The means, then the lower triangle that whitens the covariance, then its log-determinant.</summary>
    [MethodImpl(Hot)]
    public double[] Tangent(Spans spans)
    {
        int size = sums.Length;
        Span<Vec> room = Room <= MostOnStack ? stackalloc Vec[Room] : new Vec[Room];
        double[] tangent = new double[size + products.Length + 1];
        tangent[^1] = Factor(spans, room, rough: false)[0];
        Span<double> inverse = tangent.AsSpan(size);
        for (int i = 0, at = 0; i < size; at += ++i)
        {
            (tangent[i], inverse[at + i]) = (room[i][0], 1);
            for (int k = 0, row = 0; k < i; row += ++k)
            {
                for (int j = 0; j <= k; j++)
                    inverse[at + j] -= room[(3 * size) + at + k][0] * inverse[row + j];
            }
        }

        for (int i = 0, at = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
                inverse[at++] *= Math.Sqrt(room[size + i][0]);
        }

        return tangent;
    }

    /// <summary>
    /// The distance is the Frobenius norm of the sum of (1, z)(1, z)ᵀ − I, for the whitened points z.
    /// </summary>
    [MethodImpl(Hot), SkipLocalsInit]
    public Vec Loss(in Spans spans, double[] tangent, out Vec weight, out Vec distance)
    {
        int size = sums.Length, needed = size * (size + 2);
        Span<Vec> room = needed <= MostOnStack ? stackalloc Vec[needed] : new Vec[needed];
        Span<Vec> centred = room[..size], row = room.Slice(size, size), scatter = room[(2 * size)..];
        ReadOnlySpan<double> whiten = tangent.AsSpan(size);
        Vec total = spans.Weight(weights), trace = Vec.Zero, squares = Vec.Zero;
        for (int i = 0, at = 0; i < size; i++)
        {
            Vec sum = spans.Sum(sums[i]);
            centred[i] = sum - (total * All(tangent[i]));
            for (int j = 0; j <= i; j++, at++)
            {
                scatter[(i * size) + j] = scatter[(j * size) + i] =
                    spans.Sum(products[at]) - (sum * All(tangent[j])) - (centred[j] * All(tangent[i]));
            }

            scatter[(i * size) + i] += total * All(floors[i]);
        }

        for (int i = 0, at = 0; i < size; at += ++i)
        {
            Vec mean = Dot(whiten.Slice(at, i + 1), centred);
            for (int k = 0; k <= i; k++)
                row[k] = Dot(whiten.Slice(at, i + 1), scatter[(k * size)..]);
            Vec others = mean * mean, own = Dot(whiten.Slice(at, i + 1), row) - total;
            for (int j = 0, first = 0; j < i; first += ++j)
            {
                Vec entry = Dot(whiten.Slice(first, j + 1), row);
                others += entry * entry;
            }

            (trace, squares) = (trace + own, squares + others + others + (own * own));
        }

        (weight, distance) = (total, Sqrt(squares));
        return (total * All(tangent[^1])) + trace - spans.Sum(normal);
    }

    /// <summary>For each eigenvalue e of that sum over the weight, e − log(1 + e) ≤ e² / (2 − 2|e|).</summary>
    [MethodImpl(Inline)]
    public Vec Gain(Vec weight, Vec distance) =>
        Choose(Below(distance, weight), distance * distance / (All(2) * (weight - distance)), All(Infinity));

    [MethodImpl(Inline)]
    private static Vec Dot(ReadOnlySpan<double> factors, ReadOnlySpan<Vec> values)
    {
        Vec sum = Vec.Zero;
        for (int k = 0; k < factors.Length; k++)
            sum += All(factors[k]) * values[k];
        return sum;
    }

    [MethodImpl(Inline)]
    private Vec Count(Spans spans) => precisions ? spans.Length : spans.Weight(weights);

    /// <summary>
    /// The log-determinant of the covariance, from its factors L·D·Lᵀ. Leaves the means, 1 / D, a spare row and L.
    /// </summary>
    [MethodImpl(Hot), SkipLocalsInit]
    private Vec Factor(in Spans spans, Span<Vec> room, bool rough)
    {
        int size = sums.Length;
        Span<Vec> means = room[..size], inversePivots = room.Slice(size, size);
        Span<Vec> row = room.Slice(2 * size, size), lower = room[(3 * size)..];
        Vec weight = spans.Weight(weights), inverse = All(1) / weight;
        Vec precision = precisions ? weight / spans.Length : All(1), logDeterminant = Vec.Zero, product = All(1);
        for (int i = 0, at = 0; i < size; i++)
        {
            means[i] = spans.Sum(sums[i]) * inverse;
            for (int j = 0; j <= i; j++, at++)
            {
                Vec entry = ((spans.Sum(products[at]) * inverse) - (means[i] * means[j])) * precision;
                for (int k = 0, first = j * (j + 1) / 2; k < j; k++)
                    entry -= row[k] * lower[first + k];
                row[j] = entry;
                if (j < i)
                    lower[at] = entry * inversePivots[j];
            }

            Vec pivot = Max(row[i], Vec.Zero) + All(floors[i]);
            inversePivots[i] = All(1) / pivot;
            product *= pivot;
            if (i % PerLogarithm == PerLogarithm - 1 || i == size - 1)
                (logDeterminant, product) = (logDeterminant + (rough ? LogBelow(product) : Log(product)), All(1));
        }

        return logDeterminant;
    }
}
