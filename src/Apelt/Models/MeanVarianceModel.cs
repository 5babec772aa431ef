using Apelt.Data;

namespace Apelt.Models;

/// <summary>Normal segments share a mean and a variance; an episode has its own of both.</summary>
internal sealed class MeanVarianceModel(Observations data) : FreeVarianceLikelihood(data), IModel
{
    public static ModelInfo Info { get; } = new("mean-variance", data => new MeanVarianceModel(data))
    {
        EpisodeParameters = 2,
        SharedParameters = 2,
        AlphaDivisor = 1.4,
        FreeVariances = 1,
        Floors = 2,
        MinEpisode = 5,
        FixesSigma = true,
        Joint = JointMeanVarianceModel.Info,
    };

    public override (double Natural, double Convex)? Canonical(double baseline, NormalState state) =>
        MeanModel.Gaussian.At(baseline, state).Canonical;

    protected override GaussianScale Scale(NormalState state) => new(this, state.Baseline[0], state.Sigma[0]);

    protected override GaussianLoss Normal(GaussianScale scale, Relaxation? relaxation) =>
        new(scale.NormalMeans(relaxation), GaussianLoss.UnitVariance);

    // Where most values tie, the noise between neighbours says little, and a run of ties must not undercut sigma.
    protected override GaussianLoss Episode(GaussianScale scale, Allowed episodes) =>
        new(scale.Means(episodes), new(Math.Max(AnyVariance(scale).Low, FloorShare >= 1 ? 1 : LeastFloor), Infinity));
}
