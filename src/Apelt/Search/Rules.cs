using Apelt.Data;

namespace Apelt.Search;

/// <summary>Everything about the objective that is not a segment's cost.</summary>
internal sealed record Rules(double NormalPenalty, double EpisodePenalty, int MinNormal, int MinEpisode)
{
    public const int Unlimited = Observations.Unlimited;

    public int MaxEpisode { get; init; } = Unlimited;

    /// <summary>Whether an episode may follow an episode.</summary>
    public bool Adjacent { get; init; }

    /// <summary>
    /// With no normal segment possible and episodes adjacent, the objective is that of classical PELT.
    /// </summary>
    public bool Classical => MinNormal == Unlimited;

    public SearchMethod Method { get; init; }

    /// <summary>Groups shorter than this are not searched.</summary>
    public int ShortestGroup => Classical ? MinEpisode : Math.Max(MinNormal, MinEpisode);

    /// <summary>What an episode inside a normal segment adds.</summary>
    public double InnerPenalty => NormalPenalty + EpisodePenalty;

    public double Penalty(bool isEpisode) => isEpisode ? EpisodePenalty : NormalPenalty;

    public Rules Scaled(double scale) =>
        this with { NormalPenalty = NormalPenalty * scale, EpisodePenalty = EpisodePenalty * scale };

    /// <summary>How far a bound must exceed a value before rounding cannot explain it.</summary>
    /// <param name="value">The value.</param>
    /// <param name="slack">1, or −1 to let a bound pass that ties with the value but for rounding.</param>
    [MethodImpl(Inline)]
    public static Vec WithMargin(Vec value, double slack = 1) => value + ((Abs(value) + All(1e4)) * All(1e-13 * slack));
}
