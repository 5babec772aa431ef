using Apelt.Tables.Layout;

namespace Apelt.Tables.Formats;

/// <summary>Rows that a format has beside its measurements, and which are left out.</summary>
/// <param name="Column">The column that tells them.</param>
/// <param name="Text">
/// Their cell there. With <paramref name="Keeps"/>, that of all other rows; if the first rows lack it, the first row's.
/// </param>
/// <param name="Keeps">Whether the text marks the rows to keep.</param>
/// <param name="What">What the others are, for the note.</param>
internal sealed record RowFilter(string Column, string Text, bool Keeps, string What);

/// <summary>
/// What a tool's table means. Whatever it leaves out is inferred, as for any table. Columns are given by their
/// <see cref="Column.Key"/>, with * for any text and | between choices.
/// </summary>
/// <param name="Name">What notes call it.</param>
/// <param name="Header">The columns by which it is recognised.</param>
internal sealed record Format(string Name, params string[] Header)
{
    /// <summary>Further evidence that the table must give.</summary>
    public Predicate<Table>? Also { get; init; }

    /// <summary>The columns that are read if the user names none; each is a series.</summary>
    public string? Values { get; init; }

    /// <summary>What those columns hold.</summary>
    public Quantity Quantity { get; init; }

    public string? Sample { get; init; }

    public string? Weight { get; init; }

    /// <summary>The part of a value column's key, and what takes its place in that of its allele fractions.</summary>
    public (string Values, string Fractions)? Fractions { get; init; }

    public string? Gene { get; init; }

    /// <summary>The first base's number: 0 with open ends, or 1 with closed ones. Null if its files differ.</summary>
    public int? CountsFrom { get; init; } = 1;

    /// <summary>The number that marks a missing value.</summary>
    public double? Missing { get; init; }

    public IReadOnlyList<RowFilter> Filters { get; init; } = [];

    /// <summary>Whether its rows are segments, and not the bins or probes that a search wants.</summary>
    public bool IsSegmented { get; init; }

    /// <summary>Whether it applies even where the paper's preset takes other tables as they stand.</summary>
    public bool HoldsUnderPaper { get; init; }

    /// <summary>The other way in which this file could be read, as a sentence.</summary>
    public string? Doubt { get; init; }

    public bool Fits(Table table) =>
        Array.TrueForAll(Header, keys => table.Columns.Exists(column => column.Fits(keys)))
        && Also?.Invoke(table) != false;
}
