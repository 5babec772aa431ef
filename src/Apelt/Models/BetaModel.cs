using Apelt.Data;
using Apelt.Search;

namespace Apelt.Models;

/// <summary>Uniform p-values with episodes from any Beta distribution, fitted by maximum likelihood.</summary>
internal sealed class BetaModel : Likelihood, IModel
{
    private readonly double[] _complements;
    private readonly BetaLoss _loss;

    private BetaModel(Observations data)
        : base(data)
    {
        var values = data.Columns[0].Span;
        double belowOne = 0.5;
        foreach (double p in values)
            belowOne = p < 1 ? Math.Max(belowOne, p) : belowOne;

        // A 1 is a rounded value, so it goes halfway to the largest other one and not to the edge of the doubles.
        double ties = Ties.Share(values);
        Floors = data.Floors
            ?? [Math.Min((1 + belowOne) / 2, Math.BitDecrement(1.0)), Math.Max(ties * ties / Math.PI, 1e-11)];
        double largest = Math.Min(Floors[0], Math.BitDecrement(1.0));
        Values = [PValues.MinusLogs(values, largest, complement: false)];
        _complements = PValues.MinusLogs(values, largest, complement: true);
        _loss = new(Floors[1]);
        Clamped = PValues.CountClamped(values);
    }

    public static ModelInfo Info { get; } =
        new("beta", data => new BetaModel(data))
        {
            EpisodeParameters = 2,
            SharedParameters = 0,
            FreeVariances = 1,
            Floors = 2,
            AlphaDivisor = 2,
            MinEpisode = 5,
            Domain = Domain.Probabilities,
            Baselines = null,
            Seasonality = null,
        };

    public override Costs Costs(NormalState state, Allowed episodes, Relaxation? relaxation = null)
    {
        var weights = Weights.Span;
        var memory = new Scratch();
        var sums = new PrefixSums(
            PrefixSums.OfWeights(memory, weights),
            PrefixSums.Accumulate(memory, Values[0].Span, weights, 1),
            PrefixSums.Accumulate(memory, _complements, weights, 1));
        return new Costs<ZeroCost, SumCost<BetaLoss>>(default, new(sums, _loss)) { Memory = memory };
    }

    public override SegmentFit Fit(Piece piece, NormalState state, Allowed episodes)
    {
        Vec a = All(1), b = All(1);
        if (piece.IsEpisode)
        {
            var weights = Weights.IsEmpty ? [] : Weights.Span[piece.Start..piece.End];
            double complement = Moments.Of(_complements.AsSpan(piece.Start..piece.End), weights).Mean;
            double mean = MomentsOf(piece.Start, piece.End).Mean;
            BetaFit.Minimise(All(mean + _loss.Tether), All(complement + _loss.Tether), All(1e-12), out a, out b);
        }

        Special.Polygamma(a, out Vec digamma, out Vec trigamma);
        Special.Polygamma(a + b, out Vec digammaOfSum, out Vec trigammaOfSum);
        double[] level = [a[0] / (a[0] + b[0])];
        double spread = Math.Sqrt(Math.Max(1e-30, (trigamma - trigammaOfSum)[0]));
        return new([(digammaOfSum - digamma)[0]], [spread], ("a", [a[0]]), ("b", [b[0]]))
        {
            Levels = level,
            BaselineParameter = level,
        };
    }

    public override (ReadOnlyMemory<double> Values, double LeastNoise)? Stabilised(int column) => null;

    public override double Normalised(double residual) => Exponential.Normalised(residual);
}
