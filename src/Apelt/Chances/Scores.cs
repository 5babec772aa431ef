using Apelt.Models;
using Apelt.Noise;

namespace Apelt.Chances;

/// <summary>
/// The points as the chain sees them. A score is (value − centre) / scale, and the log-likelihood ratio of an episode
/// against the normal state is weight × (slope × score − cost).
/// </summary>
internal abstract record Scores(
    ReadOnlyMemory<double> Values, ReadOnlyMemory<double> Weights, double Centre, double Scale)
{
    /// <summary>The mean of the weights.</summary>
    public virtual double Weight => 1;

    public static Scores Of(Likelihood likelihood, NormalState state, Prior prior) => prior.Roughness is { } rough
        ? RankScores.Of(likelihood, state, rough)
        : ModelScores.Of(likelihood, state);

    /// <summary>The level nearest to a given one that an episode can have.</summary>
    public virtual double Possible(double level) => level;

    /// <summary>The terms of the ratio, for an episode whose scores have a given mean.</summary>
    public abstract (double Slope, double Cost) Tilt(double level);

    /// <summary>Twice the log-likelihood ratio that a point of such an episode has on average.</summary>
    public double Evidence(double level) =>
        Tilt(level) is var (slope, cost) ? 2 * Weight * ((slope * level) - cost) : 0;
}

/// <summary>The model's own likelihood.</summary>
internal sealed record ModelScores(Likelihood Likelihood, NormalState State, double Centre, double Scale)
    : Scores(Likelihood.Values[0], Likelihood.Weights, Centre, Scale)
{
    // An episode at the very edge of the support could hold no other value at all.
    private const double MostOfRoom = 0.99;

    public override double Weight => Likelihood.Overall.Weight / Likelihood.Data.Count;

    public static ModelScores Of(Likelihood likelihood, NormalState state)
    {
        var normal = likelihood.Fit(new(0, 1, false), state, Allowed.Any);
        return new(likelihood, state, normal.Means[0], normal.Spreads[0]);
    }

    public override double Possible(double level)
    {
        var (low, high) = Likelihood.BaselineLimits;
        return Math.Max(MostOfRoom * (low - Centre) / Scale, Math.Min(level, MostOfRoom * (high - Centre) / Scale));
    }

    public override (double Slope, double Cost) Tilt(double level)
    {
        var (slope, cost) = ((ITilted)Likelihood).Tilt(State, Centre, Possible(level) * Scale);
        return (slope * Scale, cost);
    }

    /// <summary>Each point's standardised residual in some range.</summary>
    [MethodImpl(Hot)]
    public double[] Residuals(RowRange range)
    {
        var values = Values.Span[range.Start..range.End];
        var weights = Weights.IsEmpty ? [] : Weights.Span[range.Start..range.End];
        double[] residuals = new double[values.Length];
        for (int i = 0; i < residuals.Length; i++)
        {
            double residual = Likelihood.Normalised((values[i] - Centre) / Scale);
            residuals[i] = weights.IsEmpty ? residual : residual * Math.Sqrt(weights[i]);
        }

        return residuals;
    }
}

/// <summary>
/// The normal scores of the residuals' ranks, without their AR(1) part. They are taken to be Gaussian.
/// </summary>
internal sealed record RankScores(ReadOnlyMemory<double> Values, Roughness Roughness)
    : Scores(Values, default, Roughness.Centre, Roughness.Scale)
{
    public static RankScores Of(Likelihood likelihood, NormalState state, Roughness roughness)
    {
        double[] scores = ModelScores.Of(likelihood, state).Residuals(new(0, likelihood.Data.Count));
        roughness.Ranks.Apply(scores);
        foreach (var group in likelihood.Data.Groups.Where(group => group.Length > 0))
            Whiten(scores.AsSpan(group.Start..group.End), roughness.Phi);
        return new(scores, roughness);
    }

    public override (double Slope, double Cost) Tilt(double level) => (level, level * level / 2);

    [MethodImpl(Hot)]
    private static void Whiten(Span<double> scores, double phi)
    {
        for (int i = scores.Length - 1; i > 0; i--)
            scores[i] -= phi * scores[i - 1];
        scores[0] *= Math.Sqrt(1 - (phi * phi));
    }
}
