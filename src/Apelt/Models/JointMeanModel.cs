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

    public override double? Gain(NormalState state, int length, double deviations) => length * deviations * deviations;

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

    private readonly struct Cost(double[]? weights, double[][] sums) : ISegmentCost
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

        public Enclosures NewEnclosures() => new LateAnchors<Cost>(this);
    }
}
