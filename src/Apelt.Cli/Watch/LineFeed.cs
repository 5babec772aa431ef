namespace Apelt.Cli.Watch;

/// <summary>Gives the whole lines of a pipe or a growing file as soon as they are there.</summary>
internal abstract class LineFeed : IDisposable
{
    /// <summary>A longer line is cut into pieces, which are bad rows.</summary>
    public const int LongestLine = 1 << 22;

    /// <summary>Whether a later run goes on from here, so that a file's unfinished last line is left to that.</summary>
    public bool IsResumed { get; set; }

    /// <summary>The place after the lines that were last given.</summary>
    public Bookmark Place { get; protected set; } = Bookmark.Start;

    /// <summary>The most bytes to read at once.</summary>
    public int ReadSize { get; set; } = Backlog.Piece;

    protected byte[] Buffer { get; } = new byte[LongestLine];

    /// <summary>Goes on after a place, which was reached at some time.</summary>
    public abstract void Resume(Bookmark place, DateTime reached);

    /// <summary>Waits for more lines. They are valid until the next call, and empty at the end of the input.</summary>
    /// <param name="before">The number of lines that precede them in their file.</param>
    public ReadOnlySpan<byte> Read(out long before)
    {
        var lines = Buffer.AsSpan(0, Wait());
        (before, Place) = (Place.Line, Place.After(lines));
        return lines;
    }

    public abstract void Dispose();

    /// <summary>Puts the next lines at the start of the buffer, and gives their length.</summary>
    protected abstract int Wait();

    /// <summary>The length of the whole lines among the buffer's first bytes.</summary>
    protected int Whole(int filled) => Buffer.AsSpan(0, filled).LastIndexOf((byte)'\n') is var end
        && end < 0 && filled == LongestLine ? filled : end + 1;
}
