namespace Apelt.Tables;

/// <summary>
/// The largest input that is read. Each is far above real use and keeps a mistake from filling memory.
/// </summary>
internal sealed record Limits
{
    /// <summary>Characters in a line of text, which is what Sep can hold, and so in a cell of any format.</summary>
    public const int LineLength = 16_000_000;

    /// <summary>Levels of JSON or of a Parquet schema.</summary>
    public const int Nesting = 200;

    /// <summary>Columns of a joint series without subsets, whose time grows with the cube of their number.</summary>
    public const int JointColumns = 5000;

    /// <summary>Buckets of all the series of a file.</summary>
    public const int Buckets = 200_000_000;

    /// <summary>Each sample adds records, and a genotype to every record.</summary>
    public const int VcfSamples = 1000;

    public const int StreamSeries = 100_000;

    /// <summary>The scale of a stored decimal.</summary>
    public const int DecimalPlaces = 1000;

    /// <summary>Empty lines and comments before the first row of data.</summary>
    public const int IdleRows = 1_000_000;

    /// <summary>Rows, empty ones included. A human genome in 100-base bins has 31 million.</summary>
    public int Rows { get; init; } = 200_000_000;

    public int Columns { get; init; } = 100_000;

    /// <summary>Series of one file.</summary>
    public int Series { get; init; } = 1_000_000;

    /// <summary>Names, values and brackets in one JSON value, each of which takes 12 bytes once parsed.</summary>
    public int JsonTokens { get; init; } = 150_000_000;

    /// <summary>Rows times the columns that are kept.</summary>
    public long Cells { get; init; } = 1_000_000_000;

    /// <summary>Bytes after unpacking, for the formats that are read piece by piece.</summary>
    public long Bytes { get; init; } = 16L << 30;

    /// <summary>Bytes after unpacking, for what must be held whole: JSON, a workbook, piped Parquet.</summary>
    public long WholeBytes { get; init; } = 1L << 30;

    /// <summary>The rows that may be read of so many columns.</summary>
    public long RowsOf(int columns) => Math.Min(Rows, Cells / columns);

    /// <summary>The refusal of more rows than <see cref="RowsOf"/>.</summary>
    public InputException TooManyRows(int columns) =>
        RowsOf(columns) == Rows ? Exceeded(Rows, "rows") : Exceeded(Cells, "cells");

    public static InputException Exceeded(long limit, string unit) =>
        new($"the input is past the limit of {limit:N0} {unit}. Split it into smaller files.");

    public static InputException CellTooLong() => new($"a cell is past the limit of {LineLength:N0} characters.");

    public static InputException TooDeep() =>
        new($"the input is nested past the limit of {Nesting} levels. Extract the table from it.");

    public static InputException PageTooLarge(Limits limits) =>
        new($"a column of one row group is past the limit of {limits.WholeBytes:N0} bytes. Write smaller row groups.");
}
