using Apelt.Data;
using Apelt.Search;

namespace Apelt.Models;

/// <summary>Several Gaussian columns with one normal mean vector and covariance.</summary>
internal abstract class JointLikelihood(Observations data) : Likelihood(data)
{
    protected int Dimension => Values.Length;

    public override double Constant => Dimension * PrecisionConstant;

    public override Costs Costs(NormalState state, Allowed episodes, Relaxation? relaxation = null)
    {
        var root = new Cholesky(state.Correlation!);
        if (root.Collinear is int column)
            throw new SeriesException("it is collinear with the other columns, so leave it out", column: column);
        using var scratch = new Scratch();
        ArraySegment<double> Column() => new(scratch.Rent(Data.Count + Width), 0, Data.Count);
        var points = new Scaled(
            Array.ConvertAll(Values, _ => Column()),
            Array.ConvertAll(Values, _ => Column()),
            Column(),
            root.LogDeterminant);
        Fill(points, state, root);
        double logScale = root.LogDeterminant + state.Sigma.Sum(sigma => Special.LogTwoPi + (2 * Special.Ln(sigma)));

        // Beyond this, rounding in plain sums exceeds a thousandth of a unit of cost.
        var normal = Moments.Of(points.Distances, Weights.Span);
        if (normal.Weight * normal.Mean > 1e13)
            throw TooExtreme.For(this, state);
        return Costs(points, state,
            (normal.Weight * (normal.Mean + logScale)) + ((Replicates(normal) - normal.Weight) * logScale));
    }

    public override SegmentFit Fit(Piece piece, NormalState state, Allowed episodes)
    {
        double[] means = [.. state.Baseline], spreads = [.. state.Sigma];
        for (int c = 0; piece.IsEpisode && c < Dimension; c++)
        {
            var points = MomentsOf(piece.Start, piece.End, c);
            (means[c], spreads[c]) = (points.Mean, EpisodeSpread(points, state.Sigma[c], c));
        }

        return new(means, spreads, ("mean", means), ("sd", spreads));
    }

    protected abstract Costs Costs(Scaled points, NormalState state, double offset);

    protected virtual double EpisodeSpread(Moments points, double sigma, int column) => sigma;

    [MethodImpl(Hot)]
    private void Fill(Scaled points, NormalState state, Cholesky root)
    {
        // The arrays have room for a last whole vector.
        for (int c = 0; c < Dimension; c++)
            Values[c].Span.CopyTo(points.Standard[c]);
        var point = new Vec[Dimension];
        for (int i = 0; i < Data.Count; i += Width)
        {
            for (int c = 0; c < point.Length; c++)
            {
                point[c] = (Load(points.Standard[c].Array, i) - All(state.Baseline[c])) / All(state.Sigma[c]);
                point[c].CopyTo(points.Standard[c].Array, i);
            }

            root.Whiten(point);
            Vec distance = Vec.Zero;
            for (int c = 0; c < point.Length; c++)
            {
                point[c].CopyTo(points.White[c].Array, i);
                distance += point[c] * point[c];
            }

            distance.CopyTo(points.Distances.Array, i);
        }
    }

    /// <summary>The points as the normal state sees them.</summary>
    /// <param name="Standard">Each column, centred and scaled.</param>
    /// <param name="White">The same, with their correlation removed.</param>
    /// <param name="Distances">Each point's squared distance from the baseline.</param>
    /// <param name="LogDeterminant">That of the correlation matrix.</param>
    protected sealed record Scaled(
        ArraySegment<double>[] Standard,
        ArraySegment<double>[] White,
        ArraySegment<double> Distances,
        double LogDeterminant);
}
