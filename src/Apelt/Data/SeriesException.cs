namespace Apelt;

/// <summary>The data cannot be analysed: a value is outside the model's domain, or there are too few.</summary>
public sealed class SeriesException : ArgumentException
{
    internal SeriesException(string reason, int? row = null, int? column = null)
        : base(Describe(reason, row, column), "series") => (Reason, Row, Column) = (reason, row, column);

    /// <summary>The cause, as a phrase that does not name the place.</summary>
    public string Reason { get; }

    /// <summary>The 0-based row at fault, if there is one.</summary>
    public int? Row { get; }

    /// <summary>The 0-based column at fault, if there is one.</summary>
    public int? Column { get; }

    private static string Describe(string reason, int? row, int? column) =>
        $"Cannot use the series{(row is null ? "" : $" at index {row}")}"
        + $"{(column is null ? "" : $" in column {column}")}: {reason}.";
}
