namespace Apelt.Watching;

/// <summary>When a stream learns again: sooner once it has reported something, since that may be false.</summary>
/// <param name="Since">The rows before this one were of another normal state, and teach nothing.</param>
/// <param name="Soonest">The row from which on it learns if it has reported anything.</param>
/// <param name="Latest">The row from which on it learns in any case.</param>
/// <param name="LastId">The last that it had reported when it learned.</param>
internal sealed record Lesson(long Since, long Soonest, long Latest, long LastId)
{
    /// <summary>It learns from at most this many times its first rows.</summary>
    public const int Histories = 4;

    // The waits grow with the rows, up to this many times the first ones. A quiet stream waits for this many times
    // more.
    private const int Rest = 256, Quiet = 15;

    public static Lesson At(long since, long row) => new(since, row, row, 0);

    /// <summary>The next one, when the rows up to some end have been learned.</summary>
    public static Lesson After(long since, long end, int firstRows, long lastId)
    {
        long wait = Math.Clamp(end - since, firstRows, (long)Rest * firstRows);
        return new(since, end + (wait / 2), end + (Quiet * wait), lastId);
    }

    public bool IsDue(long now, long lastId) => now >= (lastId > LastId ? Soonest : Latest);
}
