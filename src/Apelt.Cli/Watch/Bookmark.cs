namespace Apelt.Cli.Watch;

/// <summary>How far a file or a pipe has been read.</summary>
/// <param name="Head">Its first bytes, by which it is known again under any name.</param>
/// <param name="Tail">
/// The last bytes read, since a wide header fills the head. Empty in the states of release 1.1.
/// </param>
/// <param name="Offset">The bytes of its whole lines so far.</param>
/// <param name="Line">The number of those lines.</param>
internal sealed record Bookmark(byte[] Head, byte[] Tail, long Offset, long Line)
{
    public const int HeadLength = 1024;

    public static Bookmark Start { get; } = new([], [], 0, 0);

    /// <summary>Whether it lies past what may be only a header, and so tells one file from the next.</summary>
    public bool HasRows => Line > 1;

    public Bookmark After(ReadOnlySpan<byte> lines) => new(
        Head.Length == HeadLength ? Head : [.. Head, .. lines[..Math.Min(lines.Length, HeadLength - Head.Length)]],
        [.. Last(Tail, HeadLength - lines.Length), .. Last(lines, HeadLength)],
        Offset + lines.Length,
        Line + lines.Count((byte)'\n'));

    /// <summary>Whether a file has what was read, at its start and before this place.</summary>
    public bool IsIn(FileStream file) => RandomAccess.GetLength(file.SafeFileHandle) >= Offset
        && Has(file, Head, 0) && Has(file, Tail, Offset - Tail.Length);

    public bool BeginsWith(FileStream file) => Has(file, Head.AsSpan(0, (int)Math.Min(Head.Length, file.Length)), 0);

    /// <summary>Whether a file is another one, and has two lines, so that it can be told from any later one.</summary>
    public bool IsFollowedBy(FileStream file)
    {
        if (HasRows && IsIn(file))
            return false;
        Span<byte> piece = stackalloc byte[4096];
        int lines = 0;
        for (long at = 0, count = 1; lines < 2 && count > 0; at += count)
        {
            count = RandomAccess.Read(file.SafeFileHandle, piece, at);
            lines += at >= LineFeed.LongestLine ? 2 : piece[..(int)count].Count((byte)'\n');
        }

        return lines >= 2;
    }

    private static bool Has(FileStream file, ReadOnlySpan<byte> bytes, long at)
    {
        Span<byte> own = stackalloc byte[bytes.Length];
        return own[..RandomAccess.Read(file.SafeFileHandle, own, at)].SequenceEqual(bytes);
    }

    private static ReadOnlySpan<byte> Last(ReadOnlySpan<byte> bytes, int count) =>
        bytes[^Math.Clamp(count, 0, bytes.Length)..];
}
