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
    public bool IsIn(FileStream file)
    {
        bool Has(byte[] bytes, long at)
        {
            Span<byte> own = stackalloc byte[bytes.Length];
            return own[..RandomAccess.Read(file.SafeFileHandle, own, at)].SequenceEqual(bytes);
        }

        return RandomAccess.GetLength(file.SafeFileHandle) >= Offset && Has(Head, 0) && Has(Tail, Offset - Tail.Length);
    }

    private static ReadOnlySpan<byte> Last(ReadOnlySpan<byte> bytes, int count) =>
        bytes[^Math.Clamp(count, 0, bytes.Length)..];
}
