using Apelt.Search;

namespace Apelt.Models;

/// <summary>A Gaussian series, centred and scaled, and the choice of sums precise enough for it.</summary>
/// <param name="Likelihood">The series.</param>
/// <param name="Centre">The value that becomes 0.</param>
/// <param name="Unit">The distance that becomes 1.</param>
internal readonly record struct GaussianScale(Likelihood Likelihood, double Centre, double Unit)
{
    private double Squares => Likelihood.Overall.SquaresAbout(Centre) / (Unit * Unit);

    /// <summary>
    /// Whether rounding in plain sums stays far below a unit of cost. A small variance magnifies it.
    /// </summary>
    public bool PlainSumsSuffice(double leastVariance) =>
        Squares <= Reach(leastVariance) * (1e6 + (100 * Likelihood.Overall.Weight));

    public Allowed Means(Allowed means)
    {
        var (centre, unit) = (Centre, Unit);
        return means.Map(mean => (mean - centre) / unit);
    }

    /// <summary>The means of a normal segment when the centre is the baseline.</summary>
    public Allowed NormalMeans(Relaxation? relaxation) =>
        relaxation is { } range ? Means(new(range.Low, range.High)) : new(0, 0);

    public Costs Costs(GaussianLoss normal, GaussianLoss episode)
    {
        var values = Likelihood.Values[0].Span;
        var weights = Likelihood.Weights.Span;
        var memory = new Scratch();
        double offset = Likelihood.Replicates(Likelihood.Overall) * (Special.LogTwoPi + (2 * Special.Ln(Unit)));
        if (!PlainSumsSuffice(episode.LeastVariance) || (Likelihood.HasPrecisions && !AreAlike(weights)))
        {
            // Twice the digits reach about this far.
            if (Squares > 1e21 * Reach(episode.LeastVariance))
                throw TooExtreme.For(Likelihood, new([Centre], []));
            var precise = new PreciseSums(values, weights, Centre, Unit, memory);
            return Likelihood.HasPrecisions
                ? new Costs<PrecisionCost, PrecisionCost>(new(precise, normal), new(precise, episode))
                { Offset = offset, Memory = memory }
                : new Costs<PreciseCost, PreciseCost>(new(precise, normal), new(precise, episode))
                { Offset = offset, Memory = memory };
        }

        var sums = new PrefixSums(
            PrefixSums.OfWeights(memory, weights),
            PrefixSums.Accumulate(memory, values, weights, Centre, 1 / Unit),
            PrefixSums.Accumulate(memory, values, weights, Centre, 1 / Unit, power: 2));
        episode = episode with { Relative = normal.IsStandardNormal };
        offset += episode.Relative ? Squares : 0;
        Costs Of<T>(T ofNormal, T ofEpisode)
            where T : struct, ISegmentCost => episode.Relative
            ? new Costs<ZeroCost, T>(default, ofEpisode) { Offset = offset, Memory = memory }
            : new Costs<T, T>(ofNormal, ofEpisode) { Offset = offset, Memory = memory };
        return Likelihood.HasPrecisions
            ? Of<PlainPrecisionCost>(new(sums, normal), new(sums, episode))
            : Of<SumCost<GaussianLoss>>(new(sums, normal), new(sums, episode));
    }

    /// <summary>Whether precisions lie so near 1 that plain sums lose none of them.</summary>
    private static bool AreAlike(ReadOnlySpan<double> weights) =>
        !weights.ContainsAnyExceptInRange(1e-3, 1e3);

    private static double Reach(double leastVariance) => Math.Min(1000, leastVariance / 1e-8);
}
