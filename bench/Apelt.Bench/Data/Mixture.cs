using Apelt.Simulation;

namespace Apelt.Bench;

/// <summary>A generated series that mixes the traits of real ones, with the truth about it.</summary>
/// <param name="Traits">Its traits.</param>
/// <param name="Series">Its values and times.</param>
/// <param name="Planted">Its episodes, and the first row after a level shift, in order.</param>
/// <param name="Normal">The true normal value of each row.</param>
/// <param name="Spread">The true standard deviation of each row.</param>
internal sealed record Mixture(Traits Traits, Series Series, List<RowRange> Planted, double[] Normal, double[] Spread)
{
    // A finding may miss a planted span by this many rows.
    private const int Slack = 3;

    /// <param name="seed">Draws the traits and the series.</param>
    /// <param name="change">Sets some of the traits that were drawn.</param>
    public static Mixture Draw(long seed, Func<Traits, Traits>? change = null)
    {
        var random = new SeededRandom(seed);
        var traits = Traits.Draw(random);
        return new Mixer(change?.Invoke(traits) ?? traits, random).Draw();
    }

    /// <summary>Those of the seeds from 1 on.</summary>
    public static List<Mixture> First(int count) => [.. Enumerable.Range(1, count).Select(seed => Draw(seed))];

    /// <summary>The score of some options on each series.</summary>
    public static MixtureScore[] Score(IEnumerable<Mixture> mixtures, DetectionOptions options) =>
    [
        .. mixtures.AsParallel().AsOrdered()
            .Select(one => one.Score(Detector.Detect(one.Series, options with { MaxThreads = 1 }))),
    ];

    /// <summary>
    /// A finding hits the spans that it touches, unless it is far longer. Outliers can hit but are never false, since
    /// heavy tails make some.
    /// </summary>
    public MixtureScore Score(Detection detection)
    {
        static RowRange Row(int row) => new(row, row + 1);
        static bool Hits(RowRange finding, RowRange span) =>
            finding.Start < span.End + Slack && finding.End > span.Start - Slack
            && finding.Length <= 20 + (3 * span.Length);
        RowRange[] findings =
        [
            .. detection.Episodes.Select(episode => new RowRange(episode.Start, episode.End)),
            .. detection.LevelShifts.Select(shift => Row(shift.Index)),
        ];
        RowRange[] all = [.. findings, .. detection.Outliers.Select(outlier => Row(outlier.Index))];
        return new(
            Planted.Count(span => !all.Any(finding => Hits(finding, span))),
            findings.Count(finding => !Planted.Exists(span => Hits(finding, span))));
    }
}

/// <summary>The planted spans that were missed, and the episodes and level shifts that hit none.</summary>
internal sealed record MixtureScore(int Missed, int False)
{
    public bool IsRight => Missed + False == 0;

    public static double ShareRight(IEnumerable<MixtureScore> scores) => scores.Average(one => one.IsRight ? 1.0 : 0);
}
