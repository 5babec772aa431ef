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

/// <summary>A segment, in positions that count only the points searched.</summary>
internal readonly record struct Piece(int Start, int End, bool IsEpisode)
{
    public int Length => End - Start;

    public static int Points(List<Piece> pieces)
    {
        int points = 0;
        foreach (var piece in pieces)
            points += piece.Length;
        return points;
    }
}

/// <summary>The state in which a stretch must begin.</summary>
internal enum Opening
{
    Any,
    Normal,
    Episode,
}

/// <summary>Points that are searched together. A closed end runs on into a normal segment, so it is normal.</summary>
internal readonly record struct Stretch(int Start, int End, Opening Opening = Opening.Any, bool ClosedEnd = false)
{
    public int Length => End - Start;

    /// <summary>The number of vectors that its ends fill.</summary>
    public int Batches => (Length + Width - 1) / Width;
}
