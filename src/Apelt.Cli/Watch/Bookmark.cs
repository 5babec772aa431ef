namespace Apelt.Cli.Watch;

/// <summary>How far a file or a pipe has been read.</summary>
/// <param name="Head">Its first bytes, by which it is known again under any name.</param>
/// <param name="Offset">The bytes of its whole lines so far.</param>
/// <param name="Line">The number of those lines.</param>
internal sealed record Bookmark(byte[] Head, long Offset, long Line)
{
    public const int HeadLength = 1024;

    public static Bookmark Start { get; } = new([], 0, 0);

    public Bookmark After(ReadOnlySpan<byte> lines) => new(
        Head.Length == HeadLength ? Head : [.. Head, .. lines[..Math.Min(lines.Length, HeadLength - Head.Length)]],
        Offset + lines.Length,
        Line + lines.Count((byte)'\n'));

    /// <summary>Whether a file begins as the one that was read, and is no shorter.</summary>
    public bool IsIn(FileStream file)
    {
        Span<byte> head = stackalloc byte[Head.Length];
        return RandomAccess.GetLength(file.SafeFileHandle) >= Offset
            && head[..RandomAccess.Read(file.SafeFileHandle, head, 0)].SequenceEqual(Head);
    }
}
