namespace Apelt;

/// <summary>The length of a seasonal pattern to take out of the values, or the way to find it.</summary>
public sealed record Period
{
    private Period() { }

    /// <summary>A day or a week, where <see cref="Series.Times"/> shows a clear pattern; otherwise none.</summary>
    public static Period Auto { get; } = new() { IsAuto = true };

    /// <summary>No pattern is taken out.</summary>
    public static Period None { get; } = new();

    /// <summary>The length in rows, or null for another kind of period.</summary>
    public int? Rows { get; private init; }

    /// <summary>The length in time, or null for another kind of period.</summary>
    public TimeSpan? Duration { get; private init; }

    internal bool IsAuto { get; init; }

    /// <summary>A pattern that repeats after a number of rows.</summary>
    /// <param name="rows">Two or more.</param>
    /// <exception cref="ArgumentException"><paramref name="rows"/> is below 2.</exception>
    public static Period Of(int rows) =>
        rows >= 2
            ? new() { Rows = rows }
            : throw new ArgumentException("A period needs two rows or more.", nameof(rows));

    /// <summary>A pattern that repeats after a time. The series needs <see cref="Series.Times"/>.</summary>
    /// <param name="duration">A positive duration.</param>
    /// <exception cref="ArgumentException"><paramref name="duration"/> is not positive.</exception>
    public static Period Of(TimeSpan duration) =>
        duration > TimeSpan.Zero
            ? new() { Duration = duration }
            : throw new ArgumentException("A period must be longer than zero.", nameof(duration));
}
