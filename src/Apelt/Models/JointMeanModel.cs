using Apelt.Data;
using Apelt.Search;

namespace Apelt.Models;

/// <summary>Several columns whose mean vector changes.</summary>
internal sealed class JointMeanModel(Observations data) : JointLikelihood(data)
{
    public static ModelInfo Info(int columns) =>
        new("mean", data => new JointMeanModel(data))
        {
            EpisodeParameters = columns,
            SharedParameters = columns + (columns * (columns + 1) / 2),
            FixesSigma = true,
        };

    protected override Costs Costs(Scaled points, NormalState state, double offset)
    {
        var memory = new Scratch();
        var sums = Array.ConvertAll(points.White, column => PrefixSums.Accumulate(memory, column, Weights.Span));
        return new Costs<ZeroCost, Cost>(default, new(PrefixSums.OfWeights(memory, Weights.Span), sums))
        {
            Offset = offset,
            Memory = memory,
        };
    }

    private readonly struct Cost(double[]? weights, double[][] sums) : ISegmentCost, ICurvedCost
    {
        public int ShortPiece => 1;

        [MethodImpl(Inline)]
        public Vec Of(Spans spans)
        {
            Vec squares = Vec.Zero;
            foreach (double[] prefix in sums)
            {
                Vec sum = spans.Sum(prefix);
                squares += sum * sum;
            }

            return -squares / spans.Weight(weights);
        }

        public Enclosures NewEnclosures() => new Balls<Cost>(this);

        public double[] Tangent(Spans spans)
        {
            double weight = spans.Weight(weights)[0];
            return Array.ConvertAll(sums, prefix => spans.Sum(prefix)[0] / weight);
        }

        [MethodImpl(Inline)]
        public Vec Loss(in Spans spans, double[] tangent, out Vec weight, out Vec distance)
        {
            Vec total = spans.Weight(weights), loss = Vec.Zero, squares = Vec.Zero;
            for (int c = 0; c < sums.Length; c++)
            {
                Vec sum = spans.Sum(sums[c]), excess = sum - (total * All(tangent[c]));
                (loss, squares) = (loss - (All(tangent[c]) * (sum + excess)), squares + (excess * excess));
            }

            (weight, distance) = (total, Sqrt(squares));
            return loss;
        }

        [MethodImpl(Inline)]
        public Vec Gain(Vec weight, Vec distance) => distance * distance / weight;
    }
}
