namespace Apelt;

/// <summary>What the positions of a series stand for.</summary>
public enum PositionKind
{
    /// <summary>Plain numbers.</summary>
    Number,

    /// <summary>Coordinates on chromosomes, which are the groups.</summary>
    Genomic,

    /// <summary>Dates or times; the values are seconds since 1970.</summary>
    Time,

    /// <summary>Labels with no order of their own; the values are the rows' ranks.</summary>
    Text,
}

/// <summary>Where each row of a series lies.</summary>
public sealed record Positions
{
    /// <summary>What the positions are called.</summary>
    public required string Column { get; init; }

    /// <summary>What they stand for.</summary>
    public required PositionKind Kind { get; init; }

    /// <summary>Each row's position. For an interval this is its start, as the source gives it.</summary>
    public required ReadOnlyMemory<double> Values { get; init; }

    /// <summary>Each row's end as the source gives it, where rows are intervals; else empty.</summary>
    public ReadOnlyMemory<double> Ends { get; init; }

    /// <summary>Whether the source counts from 0 with open ends, as BED does, and not from 1.</summary>
    public bool ZeroBased { get; init; }

    /// <summary>The bases in one unit of a coordinate, such as 1000 for kb. NaN for a genetic map.</summary>
    public double BasesPerUnit { get; init; } = 1;

    /// <summary>Gives a row's position as the source spells it. Null for numbers that a double holds exactly.</summary>
    public Func<int, string>? Text { get; init; }
}
