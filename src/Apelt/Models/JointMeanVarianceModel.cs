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
        double[] product = new double[Data.Count], floors = new double[Dimension];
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
            memory,
            HasPrecisions ? product : points.Distances,
            HasPrecisions ? [] : weights,
            Dimension - points.LogDeterminant);
        return new Costs<ZeroCost, JointMeanVarianceCost>(
            default, new(PrefixSums.OfWeights(memory, weights), sums, [.. products], normal, floors, HasPrecisions))
        {
            Offset = offset,
            Memory = memory,
        };
    }

    protected override double EpisodeSpread(Moments points, double sigma, int column) =>
        Math.Sqrt((points.Scatter / Replicates(points)) + Floors[column]);
}
