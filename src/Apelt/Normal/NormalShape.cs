using Apelt.Search;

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

    /// <summary>How far rounding alone can take values from a normal value that they follow exactly.</summary>
    public double Rounding => 1e-12 * (Multiplies ? Centre : 1)
        * Terms.Append(Level.Term).Sum(term => term is { Values: [_, ..] all } ? all.Max() - all.Min() : 0);

    /// <summary>The standard deviations that the logarithms of some variances stand for.</summary>
    [MethodImpl(Inline)]
    public static Vec Deviations(Vec logs) => Special.Exp(Clamp(logs * All(0.5), -Quietest, 100));

    /// <summary>Sums of terms in the values' own units.</summary>
    [MethodImpl(Inline)]
    public static Vec Plain(Vec sums, bool multiplies) => multiplies ? Special.Exp(Clamp(sums, -300, 300)) : sums;

    /// <inheritdoc cref="Plain(Vec, bool)"/>
    public static double[] Plain(double[] sums, bool multiplies) =>
        multiplies ? Special.Map(sums, [MethodImpl(Hot)] (x) => Plain(x, true)) : sums;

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
    /// <param name="level">The level of the last points. Those before them have its own course.</param>
    /// <param name="sums">Each point's other terms, if they are known. They are overwritten.</param>
    /// <param name="clock">The points.</param>
    /// <param name="work">The threads.</param>
    public (double[] Offsets, double[]? Spreads) Combine(double[] level, double[]? sums, Clock clock, Work? work = null)
    {
        double[] offsets = sums ?? GC.AllocateUninitializedArray<double>(clock.Count);
        double[] spreads = Spread is [] ? [] : GC.AllocateUninitializedArray<double>(clock.Count);
        int known = clock.Count - level.Length;

        // The spreads' places first hold the normal values, on which they depend.
        clock = clock with { Expected = spreads };
        (work ?? new()).ForPoints(clock.Count, (first, end) =>
        {
            using var scratch = new Scratch();
            Span<double> own = scratch.Rent(end - first).AsSpan(0, end - first), terms = offsets.AsSpan(first..end);
            int later = Math.Clamp(known, first, end);
            own.Clear();
            Level.Term?.AddTo(own[..(later - first)], clock, first);
            level.AsSpan(Math.Max(0, later - known), end - later).CopyTo(own[(later - first)..]);
            if (sums is null)
                Term.Sum(Terms, clock, first, terms);
            Combine(own, terms, Spread is [] ? [] : spreads.AsSpan(first..end));
            if (Spread is [])
                return;
            Term.Sum(Spread, clock, first, own);
            Special.Map(own, spreads.AsSpan(first), [MethodImpl(Hot)] (x) => Deviations(x));
        });
        return (offsets, Spread is [] ? null : spreads);
    }

    /// <summary>
    /// What the terms' own errors add to the variance of a sum of points that they were not fitted to, as a share of
    /// what is measured in those that they were. The part of the noise that a term took up is missing from the one and
    /// added to the other. An event's error touches too few points to count.
    /// </summary>
    public double Error(double length) => Terms.Append(Level.Term).OfType<Term>()
        .Where(term => term.Along is not EventAxis)
        .Sum(term => 2 * term.Leverage / Math.Max(0.5, 2 - (2 * term.Leverage)) * Math.Min(1, length / term.Span));

    /// <summary>Turns sums of terms into offsets, and gives the values that the spread follows.</summary>
    [MethodImpl(Hot)]
    private void Combine(ReadOnlySpan<double> levels, Span<double> sums, Span<double> expected)
    {
        for (int i = 0; i < sums.Length; i += Width)
        {
            Vec level = Some(levels, i), terms = Some(sums, i), normal = Plain(level + terms, Multiplies);
            Put(sums, i, Multiplies ? normal - All(Centre) : terms + (level - All(Centre)));
            if (!expected.IsEmpty)
                Put(expected, i, SpreadIgnoresSeasons ? Plain(level, Multiplies) : normal);
        }
    }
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
