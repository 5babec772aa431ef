using Apelt.Data;
using Apelt.Search;

namespace Apelt.Models;

/// <summary>Gaussian values of one variance, whose mean changes: the paper's aPELT_H.</summary>
internal sealed class MeanModel(Observations data) : OneParameterLikelihood<MeanModel.Gaussian>(data, "mean"), IModel
{
    public static ModelInfo Info { get; } =
        new("mean", data => new MeanModel(data))
        {
            SharedParameters = 2,
            AlphaDivisor = 1.05,
            FixesSigma = true,
            Joint = JointMeanModel.Info,
        };

    public override Costs Costs(NormalState state, Allowed episodes, Relaxation? relaxation = null)
    {
        var scale = new GaussianScale(this, state.Baseline[0], state.Sigma[0]);
        if (scale.PlainSumsSuffice(leastVariance: 1))
            return base.Costs(state, episodes, relaxation);
        return scale.Costs(
            new(scale.NormalMeans(relaxation), GaussianLoss.UnitVariance),
            new(scale.Means(episodes), GaussianLoss.UnitVariance));
    }

    internal readonly struct Gaussian(double baseline, double sigma, double origin) : IDistribution<Gaussian>
    {
        public static (double Low, double High) Support => (-Infinity, Infinity);

        public double Unit => sigma;

        // Measured from zero, the square of a large baseline would swamp the bound that uses it.
        public (double Natural, double Convex) Canonical =>
            ((baseline - origin) / sigma, (baseline - origin) * (baseline - origin) / (sigma * sigma));

        public static Gaussian At(double baseline, NormalState state) =>
            new(baseline, state.Sigma[0], state.Baseline[0]);

        [MethodImpl(Inline)]
        public Vec Loss(Vec weight, Vec sum, Vec shift) => shift * ((weight * shift) - (sum + sum));

        public double NormalCost(Moments points) =>
            (points.SquaresAbout(baseline) / (sigma * sigma))
            + (points.Weight * (Special.LogTwoPi + (2 * Special.Ln(sigma))));

        public double Spread(double mean) => sigma;
    }
}
