using Apelt.Data;

namespace Apelt.Models;

/// <summary>Normal segments share a mean; every segment has its own variance.</summary>
internal sealed class MeanHeteroModel(Observations data) : FreeVarianceLikelihood(data), IModel
{
    public static ModelInfo Info { get; } =
        new("mean-hetero", data => new MeanHeteroModel(data))
        {
            NormalParameters = 1,
            EpisodeParameters = 2,
            FreeVariances = 1,
            Floors = 2,
            AlphaDivisor = 0.9,
            MinNormal = 5,
            MinEpisode = 5,
        };

    /// <summary>
    /// Alternates the segments' variances and their precision-weighted mean; each step lowers the cost.
    /// </summary>
    public override double Refit(IReadOnlyList<Moments> normal, double current)
    {
        var weighted = new Moments[normal.Count];
        for (int step = 0; step < 20; step++)
        {
            for (int i = 0; i < weighted.Length; i++)
            {
                double variance = Math.Max(Floor, normal[i].SquaresAbout(current) / Replicates(normal[i]));
                weighted[i] = normal[i] with { Weight = normal[i].Weight / variance };
            }

            current = base.Refit(weighted, current);
        }

        return current;
    }

    protected override GaussianScale Scale(NormalState state) => new(this, state.Baseline[0], NoiseScale);

    protected override GaussianLoss Normal(GaussianScale scale, Relaxation? relaxation) =>
        new(scale.NormalMeans(relaxation), AnyVariance(scale))
        {
            Discount = (relaxation?.Discount ?? 0) / (scale.Unit * scale.Unit),
        };
}
