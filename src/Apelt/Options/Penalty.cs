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

    /// <summary>The given penalty of a normal segment, or null for another kind of penalty.</summary>
    public double? Normal { get; private init; }

    /// <summary>The given penalty of an episode, or null for another kind of penalty.</summary>
    public double? Episode { get; private init; }

    /// <summary>Penalties under which a quiet series has any episode with about the given chance.</summary>
    /// <param name="alpha">A probability above 0 and below 1.</param>
    /// <exception cref="ArgumentException"><paramref name="alpha"/> is out of range.</exception>
    public static Penalty ForAlpha(double alpha) =>
        alpha is > 0 and < 1
            ? new() { Alpha = alpha }
            : throw new ArgumentException("Alpha must be above 0 and below 1.", nameof(alpha));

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
