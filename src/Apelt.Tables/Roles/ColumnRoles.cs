using Apelt.Tables.Layout;

namespace Apelt.Tables.Roles;

/// <summary>The columns that place the rows.</summary>
/// <param name="Column">The positions, or the starts of intervals.</param>
/// <param name="Sorts">Whether rows are put in this order. If not, the column is used only if they already are.</param>
internal sealed record Axis(Column Column, bool Sorts)
{
    public Column? End { get; init; }

    /// <summary>The times of day, where <see cref="Column"/> holds only their dates.</summary>
    public Column? Clock { get; init; }

    public bool IsInferred { get; init; }

    public bool IsGenomic { get; init; }

    public bool IsZeroBased { get; init; }
}

/// <summary>Leaves out the rows that have, or that lack, a text in a column.</summary>
/// <param name="Column">The column.</param>
/// <param name="Text">The text.</param>
/// <param name="Keeps">Whether it marks the rows to keep.</param>
/// <param name="What">What the rows left out are, for the note.</param>
internal sealed record Filter(Column Column, string Text, bool Keeps, string What);

/// <summary>The part that each column plays.</summary>
internal sealed record ColumnRoles
{
    public required List<Column> Values { get; init; }

    /// <summary>
    /// The roles that were inferred, as the options that would give them. The axis is not yet among them.
    /// </summary>
    public required List<string> Chosen { get; init; }

    /// <summary>Columns that join the values if they turn out to hold numbers.</summary>
    public List<Column> Late { get; init; } = [];

    public Quantity Quantity { get; init; }

    public Axis? Axis { get; init; }

    public Column? Sample { get; init; }

    /// <summary>Labels that may part the rows into series, the likeliest first. The positions will show.</summary>
    public List<Column> Tags { get; init; } = [];

    public List<Filter> Filters { get; init; } = [];

    /// <summary>The number that marks a missing value.</summary>
    public double? Missing { get; init; }

    /// <summary>Whether there are groups, and they are not chromosomes.</summary>
    public bool HasOtherGroups { get; init; }

    public Column? Group { get; init; }

    public Column? Weight { get; init; }

    public Column? Trials { get; init; }

    /// <summary>The trials of every row, where the user gave a number.</summary>
    public double? FixedTrials { get; init; }

    public List<Column> Covariates { get; init; } = [];

    public List<Column> Normals { get; init; } = [];

    /// <summary>For each column of values, that of its allele fractions; or none.</summary>
    public List<Column> Fractions { get; init; } = [];

    /// <summary>The same for the signs of its tests.</summary>
    public List<Column> Signs { get; init; } = [];

    public bool IsSegmented { get; init; }

    public Column? Labels { get; init; }

    public Column? Gene { get; init; }

    public Column? Depth { get; init; }
}
