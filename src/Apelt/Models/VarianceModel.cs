using Apelt.Data;
using Apelt.Search;

namespace Apelt.Models;

/// <summary>Normal segments share a standard deviation, the baseline; every segment has its own mean.</summary>
internal sealed class VarianceModel(Observations data) : FreeVarianceLikelihood(data), IModel
{
    // The median of a chi-squared variable with 9 degrees of freedom, over the 10 points of a window.
    private const double MedianBias = 0.83428;

    public static ModelInfo Info { get; } =
        new("variance", data => new VarianceModel(data))
        {
            NormalParameters = 1,
            EpisodeParameters = 2,
            FreeVariances = 1,
            Floors = 2,
            AlphaDivisor = 0.9,
            MinNormal = 5,
            MinEpisode = 5,
            Baselines = (0, Infinity),
        };

    public override (double Low, double High) BaselineLimits => (LeastSpread, Infinity);

    public override SegmentFit Fit(Piece piece, NormalState state, Allowed episodes)
    {
        var fit = base.Fit(piece, state, episodes);
        return fit with { BaselineParameter = fit.Spreads };
    }

    public override double WindowEstimate(Moments window) =>
        Math.Sqrt(window.Scatter / Replicates(window) / MedianBias);

    public override double Refit(IReadOnlyList<Moments> normal, double current) =>
        Math.Sqrt(normal.Sum(segment => segment.Scatter) / normal.Sum(Replicates));

    public override (double Natural, double Convex)? Canonical(double baseline, NormalState state) =>
        (-1 / (baseline * baseline), 2 * Special.Ln(baseline) * Replicates(Overall) / Overall.Weight);

    public override (double Low, double High) BaselineRange()
    {
        var (low, high) = base.BaselineRange();
        return (0, (high - low) / 2 * (HasPrecisions ? Math.Sqrt(Weights.ToArray().Max()) : 1));
    }

    protected override GaussianScale Scale(NormalState state) => new(this, Overall.Mean, state.Baseline[0]);

    protected override GaussianLoss Normal(GaussianScale scale, Relaxation? relaxation) =>
        new(
            Allowed.Any,
            relaxation is { } range ? Variances(scale, new(range.Low, range.High)) : GaussianLoss.UnitVariance);

    protected override GaussianLoss Episode(GaussianScale scale, Allowed episodes) =>
        new(Allowed.Any, Variances(scale, episodes.Within(BaselineLimits.Low, Infinity)));

    private static Allowed Variances(GaussianScale scale, Allowed deviations) =>
        deviations.Map(sd => sd * sd / (scale.Unit * scale.Unit));
}
