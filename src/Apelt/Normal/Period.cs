namespace Apelt;

/// <summary>The length of a seasonal pattern to take out of the values, or the way to find it.</summary>
public sealed record Period
{
    private Period()
    {
    }

    /// <summary>Every period that the values clearly have: those of the calendar, and any other.</summary>
    public static Period Auto { get; } = new() { IsAuto = true };

    /// <summary>No pattern is taken out.</summary>
    public static Period None { get; } = new();

    /// <summary>A pattern in the days of the calendar month. The series needs <see cref="Series.Times"/>.</summary>
    public static Period Month { get; } = new() { Months = 1 };

    /// <summary>A pattern in the dates of the calendar year. The series needs <see cref="Series.Times"/>.</summary>
    public static Period Year { get; } = new() { Months = 12 };

    /// <summary>The length in rows, to the nearest one, or null for another kind of period.</summary>
    public int? Rows => Length is double rows ? (int)Math.Round(rows) : null;

    /// <summary>The length in time, or null for another kind of period.</summary>
    public TimeSpan? Duration { get; private init; }

    internal bool IsAuto { get; init; }

    internal double? Length { get; private init; }

    internal int? Months { get; private init; }

    /// <summary>Each single period of one that joins several; none for the others.</summary>
    internal IEnumerable<Period> Parts =>
        IsAuto || this == None ? [] : [this with { Rest = null }, .. Rest?.Parts ?? []];

    private Period? Rest { get; init; }

    /// <summary>
    /// Several patterns at once. <see cref="Rows"/> and <see cref="Duration"/> are those of the first.
    /// </summary>
    /// <param name="periods">The periods.</param>
    /// <exception cref="ArgumentException">One is <see cref="Auto"/>.</exception>
    public static Period All(params IEnumerable<Period> periods) =>
        periods.SelectMany(period => period.IsAuto
                ? throw new ArgumentException("An automatic period cannot go with others.", nameof(periods))
                : period.Parts)
            .Distinct().Reverse()
            .Aggregate(None, (rest, period) => rest == None ? period : period with { Rest = rest });

    /// <summary>A pattern that repeats after a number of rows.</summary>
    /// <param name="rows">Two or more.</param>
    /// <exception cref="ArgumentException"><paramref name="rows"/> is below 2.</exception>
    public static Period Of(int rows) => Of((double)rows);

    /// <summary>A pattern that repeats after a number of rows, which need not be whole.</summary>
    /// <inheritdoc cref="Of(int)"/>
    public static Period Of(double rows) =>
        rows is >= 2 and <= int.MaxValue
            ? new() { Length = rows }
            : throw new ArgumentException("A period needs two rows or more.", nameof(rows));

    /// <summary>A pattern that repeats after a time. The series needs <see cref="Series.Times"/>.</summary>
    /// <param name="duration">A positive duration.</param>
    /// <exception cref="ArgumentException"><paramref name="duration"/> is not positive.</exception>
    public static Period Of(TimeSpan duration) =>
        duration > TimeSpan.Zero
            ? new() { Duration = duration }
            : throw new ArgumentException("A period must be longer than zero.", nameof(duration));
}
