namespace Apelt.Noise;

/// <summary>One kind of episode in the hidden Markov chain.</summary>
/// <param name="Level">Its shift, in standard deviations of a score.</param>
/// <param name="Length">Its mean length in points.</param>
/// <param name="Rate">The chance that it begins after a normal point.</param>
internal readonly record struct EpisodeKind(double Level, double Length, double Rate);

/// <summary>How noise that is not what the model assumes is made into scores that are nearly Gaussian.</summary>
/// <param name="Ranks">What makes the residuals' distribution normal.</param>
/// <param name="Phi">The share of the point before that is then taken out of each.</param>
/// <param name="Centre">The mean of the result in the normal state.</param>
/// <param name="Scale">Its standard deviation, or more where values tie.</param>
internal sealed record Roughness(Ranks Ranks, double Phi, double Centre, double Scale)
{
    public double[] Numbers => [Phi, Centre, Scale, .. Ranks.Values, .. Ranks.Scores];

    /// <summary>The inverse of <see cref="Numbers"/>; null for numbers that it could not give.</summary>
    public static Roughness? Of(double[] numbers) =>
        numbers is [>= 0 and < 1, _, > 1e-100, .. { Length: > 0 } knots] && knots.Length % 2 == 0
            && knots[..(knots.Length / 2)] is var values
            && values.Zip(values.Skip(1)).All(two => two.First < two.Second)
            ? new(new(values, knots[values.Length..]), numbers[0], numbers[1], numbers[2])
            : null;
}

/// <summary>How frequent, long and large episodes are: all that their probabilities need beside the model.</summary>
/// <param name="Kinds">One for each lane of a vector.</param>
/// <param name="Switching">The chance that one switches to another when it ends, with no normal point between.</param>
internal sealed record Prior(EpisodeKind[] Kinds, double Switching)
{
    /// <summary>Null where the model describes the noise.</summary>
    public Roughness? Roughness { get; init; }

    /// <summary>The chance that any episode begins after a normal point.</summary>
    public double Rate => Kinds.Sum(kind => kind.Rate);

    /// <summary>The share of the points that lie in episodes.</summary>
    public double Cover => 1 - (1 / (1 + (Kinds.Sum(kind => kind.Rate * kind.Length) / (1 - Switching))));

    public double[] Numbers =>
        [.. Kinds.SelectMany(kind => new[] { kind.Level, kind.Length, kind.Rate }), Switching, .. Roughness?.Numbers
            ?? []];

    /// <summary>The inverse of <see cref="Numbers"/>; null for numbers that it could not give.</summary>
    public static Prior? Of(double[] numbers)
    {
        if (numbers.Length < 3 * Width || numbers.Max(Math.Abs) > 1e150)
            return null;
        EpisodeKind[] kinds =
            [.. numbers.Take(3 * Width).Chunk(3).Select(own => new EpisodeKind(own[0], own[1], own[2]))];
        if (kinds.Any(kind => kind.Length is < 1 or > 1e13 || kind.Rate < 1e-15) || kinds.Sum(kind => kind.Rate) >= 1)
            return null;
        return numbers[(3 * Width)..] switch
        {
            [>= 0 and < 1 and var switching] => new(kinds, switching),
            [>= 0 and < 1 and var switching, .. var rest] when Roughness.Of(rest) is { } rough =>
                new(kinds, switching) { Roughness = rough },
            _ => null,
        };
    }
}
