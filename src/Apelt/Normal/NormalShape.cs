namespace Apelt.Normal;

/// <summary>How one column's normal value moves: all that is learned about it, and none of its rows.</summary>
/// <param name="Seasons">Its patterns, which add up.</param>
/// <param name="Centre">The level at which the baseline is stated.</param>
internal sealed record NormalShape(Season[] Seasons, double Centre)
{
    /// <summary>Whether level and seasons are those of the logarithm, so that swings grow with the level.</summary>
    public bool Multiplies { get; init; }

    /// <summary>The points over which this column's level moves, or null if it does not.</summary>
    public int? Window { get; init; }

    /// <summary>The noise is in proportion to this power of the level, from 0 to 1.</summary>
    public double NoisePower { get; init; }

    /// <summary>The level at the last point, and its usual rise from point to point.</summary>
    public (double Level, double Slope) Last { get; init; }

    /// <summary>
    /// The span of a level that drifted, where that limits how far it is followed in later rows; otherwise null.
    /// </summary>
    public double? Range { get; init; }

    /// <summary>Whether it has any of the series' seasons.</summary>
    public bool HasSeasons => Array.Exists(Seasons, season => season.Pattern.AsSpan().ContainsAnyExcept(0));

    /// <summary>
    /// How much more the noise varies about the seasons in other rows than in those that they were learned on.
    /// </summary>
    public double Unseen => (1 + Leverage) / (1 - Leverage);

    private double Leverage => Math.Min(0.5, Seasons.Sum(season => season.Leverage));

    /// <summary>A level in the values' own units.</summary>
    public double Plain(double level) => Multiplies ? Special.Exp(level) : level;
}

/// <summary>How a series' normal value moves.</summary>
/// <param name="Columns">Each column's shape; none if the normal value is the baseline throughout.</param>
/// <param name="Window">The points over which the level of any column moves, or null if none does.</param>
/// <param name="Extent">The rows that it was learned on.</param>
internal sealed record NormalModel(NormalShape[] Columns, int? Window, Extent Extent)
{
    /// <summary>The greatest <see cref="NormalShape.Unseen"/> of any column.</summary>
    public double Unseen => Columns.Select(shape => shape.Unseen).DefaultIfEmpty(1).Max();

    /// <summary>The periods of the seasons.</summary>
    public Period Period =>
        Period.All(Columns.Length == 0 ? [] : Columns[0].Seasons.Select(season => season.Cycle.Period));
}
