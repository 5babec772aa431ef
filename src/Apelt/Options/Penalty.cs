using Apelt.Noise;

namespace Apelt;

/// <summary>What each segment adds to the objective, or the way to choose it.</summary>
public sealed record Penalty
{
    private Penalty()
    {
    }

    /// <summary>The paper's penalties: log n for a segment's place, and for each parameter it has to itself.</summary>
    public static Penalty Bic { get; } = new();

    /// <summary>The chance of any false episode in a quiet series, or null for another kind of penalty.</summary>
    public double? Alpha { get; private init; }

    /// <summary>The expected share of false episodes among those reported, or null for another kind.</summary>
    public double? Fdr { get; private init; }

    /// <summary>The given penalty of a normal segment, or null for another kind of penalty.</summary>
    public double? Normal { get; private init; }

    /// <summary>The given penalty of an episode, or null for another kind of penalty.</summary>
    public double? Episode { get; private init; }

    /// <summary>With <see cref="Fdr"/>: what was learned about the episodes.</summary>
    internal Prior? Prior { get; init; }

    /// <summary>Whether it states a rate of errors, and so has to learn how far the noise reaches.</summary>
    internal bool IsLearned => Alpha is not null || (Fdr is not null && Prior is null);

    /// <summary>Whether it holds the same for any rows.</summary>
    internal bool IsKnown => Episode is not null || Prior is not null;

    /// <summary>Penalties under which a quiet series has any episode with about the given chance.</summary>
    /// <param name="alpha">A probability above 0 and below 1.</param>
    /// <exception cref="ArgumentException"><paramref name="alpha"/> is out of range.</exception>
    public static Penalty ForAlpha(double alpha) =>
        alpha is > 0 and < 1
            ? new() { Alpha = alpha }
            : throw new ArgumentException("Alpha must be above 0 and below 1.", nameof(alpha));

    /// <summary>
    /// In the place of penalties: learn how frequent, long and large the episodes are, give each its probability, and
    /// report as many as have the given expected share of false ones. For the models with one parameter.
    /// </summary>
    /// <param name="fdr">The false discovery rate, above 0 and below 1.</param>
    /// <exception cref="ArgumentException"><paramref name="fdr"/> is out of range.</exception>
    public static Penalty ForFdr(double fdr) =>
        fdr is > 0 and < 1
            ? new() { Fdr = fdr }
            : throw new ArgumentException("The false discovery rate must be above 0 and below 1.", nameof(fdr));

    /// <summary>Given penalties, in units of twice the negative log-likelihood. They are used as they are.</summary>
    /// <param name="normal">The penalty of each normal segment.</param>
    /// <param name="episode">The penalty of each episode.</param>
    /// <exception cref="ArgumentException">A penalty is negative or not finite.</exception>
    public static Penalty Of(double normal, double episode) =>
        new() { Normal = Checked(normal, nameof(normal)), Episode = Checked(episode, nameof(episode)) };

    private static double Checked(double value, string name) =>
        value >= 0 && double.IsFinite(value)
            ? value
            : throw new ArgumentException("A penalty must be a finite number, zero or more.", name);
}
