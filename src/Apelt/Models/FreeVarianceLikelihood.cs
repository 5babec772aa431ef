using Apelt.Data;
using Apelt.Search;

namespace Apelt.Models;

/// <summary>The Gaussian models whose episodes fit a variance. Each says only what its two states may fit.</summary>
internal abstract class FreeVarianceLikelihood : Likelihood
{
    // Five continuous values have a variance this far below the noise's about once in 10^15 times.
    protected const double LeastFloor = 1e-8;

    protected FreeVarianceLikelihood(Observations data)
        : base(data)
    {
        var weights = HasPrecisions ? Weights.Span : [];
        Floors = data.Floors ?? [Steps.Scale(Values[0].Span, weights), Ties.VarianceFloor(Values[0].Span, LeastFloor)];
    }

    public override double Constant => PrecisionConstant;

    public override double LeastSpread => Math.Sqrt(Floor);

    protected double NoiseScale => Floors[0];

    /// <summary>The least variance that a segment may fit, in the data's units.</summary>
    protected double Floor => NoiseScale * NoiseScale * FloorShare;

    /// <summary>The same, over the noise's variance.</summary>
    protected double FloorShare => Floors[1];

    public override Costs Costs(NormalState state, Allowed episodes, Relaxation? relaxation = null)
    {
        var scale = Scale(state);
        return scale.Costs(Normal(scale, relaxation), Episode(scale, episodes));
    }

    public override SegmentFit Fit(Piece piece, NormalState state, Allowed episodes)
    {
        var scale = Scale(state);
        var points = MomentsOf(piece.Start, piece.End);
        var (mean, variance) = (piece.IsEpisode ? Episode(scale, episodes) : Normal(scale, null)).Best(
            (points.Mean - scale.Centre) / scale.Unit,
            points.Scatter / points.Weight / (scale.Unit * scale.Unit),
            points.Weight / Replicates(points));
        double[] means = [scale.Centre + (mean * scale.Unit)], spreads = [Math.Sqrt(variance) * scale.Unit];
        return new(means, spreads, ("mean", means), ("sd", spreads));
    }

    protected abstract GaussianScale Scale(NormalState state);

    protected abstract GaussianLoss Normal(GaussianScale scale, Relaxation? relaxation);

    protected virtual GaussianLoss Episode(GaussianScale scale, Allowed episodes) =>
        new(scale.Means(episodes), AnyVariance(scale));

    protected Allowed AnyVariance(GaussianScale scale) => new(Floor / (scale.Unit * scale.Unit), Infinity);
}
