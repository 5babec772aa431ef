namespace Apelt.Normal;

/// <summary>One column's normal value as a sum of terms: all that is learned about it, and none of its rows.</summary>
/// <param name="Level">Its level.</param>
/// <param name="Terms">Its seasons and the effects of covariates.</param>
/// <param name="Centre">The normal value at which the baseline is stated.</param>
internal sealed record NormalShape(Level Level, Term[] Terms, double Centre)
{
    // The noise's standard deviation stays within this many factors of e below its usual size.
    private const double Quietest = 3;

    /// <summary>Whether the sum is the logarithm of the normal value, so that swings grow with the level.</summary>
    public bool Multiplies { get; init; }

    /// <summary>The terms of the logarithm of the noise's variance, over that which sigma states.</summary>
    public Term[] Spread { get; init; } = [];

    /// <summary>Whether the spread follows the level alone, as it does in fit files of version 1.</summary>
    public bool SpreadIgnoresSeasons { get; init; }

    public IEnumerable<Cycle> Cycles =>
        Terms.Concat(Spread).Select(term => term.Along).OfType<Cycle>().DistinctBy(cycle => cycle.Period);

    /// <summary>The standard deviations that the logarithms of some variances stand for.</summary>
    public static double[] Deviations(double[] logs) =>
        Special.Map(logs, [MethodImpl(Hot)] (x) => Special.Exp(Clamp(x * All(0.5), -Quietest, 100)));

    /// <summary>Sums of terms in the values' own units.</summary>
    public static double[] Plain(double[] sums, bool multiplies) =>
        multiplies ? Special.Map(sums, [MethodImpl(Hot)] (x) => Special.Exp(Clamp(x, -300, 300))) : sums;

    /// <summary>Whether its level moves between its shifts. A window of all the points stands for none.</summary>
    public bool Drifts(Extent extent) => Level.Window < extent.Count || Level.Slope != 0;

    /// <summary>The same with other origins of its <see cref="Cycles"/>.</summary>
    public NormalShape WithOrigins(IEnumerable<double> origins)
    {
        var moves = Cycles.Zip(origins).ToDictionary(one => one.First.Period, one => one.Second - one.First.Origin);
        Term Moved(Term term) => term.Along is Cycle cycle
            ? term with { Along = cycle with { Origin = cycle.Origin + moves[cycle.Period] } }
            : term;
        return this with { Terms = Array.ConvertAll(Terms, Moved), Spread = Array.ConvertAll(Spread, Moved) };
    }

    /// <summary>Each point's normal value less the centre, and its noise over sigma where that varies.</summary>
    /// <param name="level">Each point's level.</param>
    /// <param name="sums">Its other terms. They are overwritten.</param>
    /// <param name="clock">The points.</param>
    [MethodImpl(Hot)]
    public (double[] Offsets, double[]? Spreads) Combine(double[] level, double[] sums, Clock clock)
    {
        double[] expected = Multiplies || Spread is not [] ? new double[sums.Length] : [];
        for (int i = 0; i < expected.Length; i++)
            expected[i] = level[i] + sums[i];
        expected = Plain(expected, Multiplies);
        for (int i = 0; i < sums.Length; i++)
            sums[i] = Multiplies ? expected[i] - Centre : sums[i] + (level[i] - Centre);
        clock = clock with { Expected = SpreadIgnoresSeasons ? Plain(level, Multiplies) : expected };
        return (sums, Spread is [] ? null : Deviations(Term.Sum(Spread, clock)));
    }

    /// <summary>
    /// What the terms' own errors add to the variance of a sum of points that they were not fitted to, as a share of
    /// what is measured in those that they were. The part of the noise that a term took up is missing from the one and
    /// added to the other. An event's error touches too few points to count.
    /// </summary>
    public double Error(double length) => Terms.Append(Level.Term).OfType<Term>()
        .Where(term => term.Along is not EventAxis)
        .Sum(term => 2 * term.Leverage / Math.Max(0.5, 2 - (2 * term.Leverage)) * Math.Min(1, length / term.Span));
}

/// <summary>How a series' normal value moves.</summary>
/// <param name="Columns">Each column's shape; none if the normal value is the baseline throughout.</param>
/// <param name="Extent">The rows that it was learned on.</param>
internal sealed record NormalModel(NormalShape[] Columns, Extent Extent)
{
    /// <summary>The periods that were chosen. A column need not have them all.</summary>
    public Period Period { get; init; } = Period.None;

    /// <summary>Whether its terms lie along the times, and not the rows.</summary>
    public bool IsInTime { get; init; }

    /// <summary>What a term's axis of time gains from row to row.</summary>
    public double Step => IsInTime ? Extent.Step ?? 1 : 1;

    /// <summary>Whether the level of any column is more than one number.</summary>
    public bool Moves => Array.Exists(Columns, shape => shape.Level.Drifts || shape.Level.Shifts.Any());

    /// <summary>The fewest points over which a level bends: all if none drifts, and one less for a line.</summary>
    public int Window => Math.Max(Level.LeastWindow, Columns.Select(shape => shape.Level.Window
        ?? (Extent.Count - (shape.Level.Drifts ? 1 : 0))).DefaultIfEmpty(Extent.Count).Min());

    /// <summary>The names of the events whose effects it has.</summary>
    public IEnumerable<string> Events => Columns.SelectMany(shape => shape.Terms).Select(term => term.Along)
        .OfType<EventAxis>().Select(axis => axis.Name).Distinct();

    public IEnumerable<CovariateAxis> Covariates =>
        Columns.SelectMany(shape => shape.Terms).Select(term => term.Along as CovariateAxis ?? term.By)
            .OfType<CovariateAxis>().DistinctBy(axis => axis.Name);
}
