using Apelt.Data;
using Apelt.Search;

namespace Apelt.Models;

/// <summary>
/// Several columns whose mean vector and covariance change. Each point of an episode also pays each column's variance
/// floor times its precision. That adds the floor to the fitted variance and keeps the cost a least value of sums.
/// </summary>
internal sealed class JointMeanVarianceModel : JointLikelihood
{
    private JointMeanVarianceModel(Observations data)
        : base(data) => Floors = data.Floors ?? Array.ConvertAll(data.Columns, column =>
        {
            double noise = Steps.Scale(column.Span, HasPrecisions ? Weights.Span : []);
            return noise * noise * Ties.VarianceFloor(column.Span, 1e-10);
        });

    public static ModelInfo Info(int columns) =>
        new("mean-variance", data => new JointMeanVarianceModel(data))
        {
            EpisodeParameters = columns + (columns * (columns + 1) / 2),
            SharedParameters = columns + (columns * (columns + 1) / 2),
            FreeVariances = columns,
            Floors = columns,
            MinEpisode = columns + 4,
            FixesSigma = true,
        };

    protected override Costs Costs(Scaled points, NormalState state, double offset)
    {
        var weights = Weights.ToArray();
        var memory = new Scratch();
        var products = new List<double[]>();
        double[] product = new double[Data.Count],
            floors = new double[Dimension];
        for (int i = 0; i < Dimension; i++)
        {
            floors[i] = Floors[i] / (state.Sigma[i] * state.Sigma[i]);
            for (int j = 0; j <= i; j++)
            {
                for (int k = 0; k < product.Length; k++)
                    product[k] = points.Standard[i][k] * points.Standard[j][k];
                products.Add(PrefixSums.Accumulate(memory, product, weights));
            }
        }

        var sums = Array.ConvertAll(points.Standard, column => PrefixSums.Accumulate(memory, column, weights));
        for (int k = 0; HasPrecisions && k < product.Length; k++)
            product[k] = points.Distances[k] * weights[k];
        var normal = PrefixSums.Accumulate(
            memory, HasPrecisions ? product : points.Distances, HasPrecisions ? [] : weights, Dimension - points.LogDeterminant);
        return new Costs<ZeroCost, Cost>(
            default,
            new(PrefixSums.OfWeights(memory, weights), sums, [.. products], normal, floors, HasPrecisions)
        )
        {
            Offset = offset,
            Memory = memory,
        };
    }

    protected override double EpisodeSpread(Moments points, double sigma, int column) =>
        Math.Sqrt((points.Scatter / Replicates(points)) + Floors[column]);

    private readonly struct Cost(
        double[]? weights,
        double[][] sums,
        double[][] products,
        double[] normal,
        double[] floors,
        bool precisions
    ) : ISegmentCost
    {
        // With fewer points a covariance fits so well that a block's bound says nothing.
        public int ShortPiece => 4 * sums.Length;

        /// <summary>The log-determinant of the covariance, from its factors L·D·Lᵀ.</summary>
        [MethodImpl(Hot), SkipLocalsInit]
        public Vec Of(Spans spans)
        {
            int size = sums.Length;
            Span<Vec> room =
                products.Length <= 256
                    ? stackalloc Vec[products.Length + (3 * size)]
                    : new Vec[products.Length + (3 * size)];
            Span<Vec> means = room[..size],
                inversePivots = room.Slice(size, size),
                row = room.Slice(2 * size, size),
                lower = room[(3 * size)..];
            Vec weight = spans.Weight(weights),
                inverse = All(1) / weight,
                count = precisions ? spans.Length : weight,
                precision = weight / count,
                logDeterminant = Vec.Zero;
            for (int i = 0, at = 0; i < size; i++)
            {
                means[i] = spans.Sum(sums[i]) * inverse;
                for (int j = 0; j <= i; j++, at++)
                {
                    row[j] = ((spans.Sum(products[at]) * inverse) - (means[i] * means[j])) * precision;
                    for (int k = 0, first = j * (j + 1) / 2; k < j; k++)
                        row[j] -= row[k] * lower[first + k];
                    if (j < i)
                        lower[at] = row[j] * inversePivots[j];
                }

                Vec pivot = Max(row[i], Vec.Zero) + All(floors[i]);
                inversePivots[i] = All(1) / pivot;
                logDeterminant += Log(pivot);
            }

            return (count * logDeterminant) - spans.Sum(normal);
        }

        public Enclosures NewEnclosures() => new LateAnchors<Cost>(this);
    }
}
