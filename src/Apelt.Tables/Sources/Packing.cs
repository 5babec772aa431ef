using System.Diagnostics.CodeAnalysis;
using System.IO.Compression;
using System.Runtime.CompilerServices;

namespace Apelt.Tables.Sources;

/// <summary>Unpacks gzip, bgzip and zstd, for every file that is read.</summary>
[SuppressMessage("Performance", "CA1859", Justification = "A plain file must not load the codecs' assemblies.")]
internal static class Packing
{
    /// <summary>The file's contents: the stream itself, unless it is packed. That stays open.</summary>
    /// <param name="file">The file, at its start.</param>
    /// <param name="limit">The most bytes to give.</param>
    /// <param name="warn">Reports bytes that were not read.</param>
    /// <param name="ct">Stops the work.</param>
    public static PeekStream Unpack(PeekStream file, long limit, Action<string> warn, CancellationToken ct)
    {
        if (file.Peek(4) is [0x28, 0xB5, 0x2F, 0xFD] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18])
            return new(Zstd(file), limit, ct) { IsUnpacking = true };
        if (!file.DetectGzip())
            return file;
        return new(Gzip(file), limit, ct)
        {
            IsUnpacking = true,

            // GZipStream stops without a word at anything that is no further member.
            AtEnd = () =>
            {
                if (!file.HasEnded)
                    warn("Bytes follow the end of the gzip data, and were not read. They may be further rows.");
            },
        };
    }

    // Without this switch, a gzip file that is cut short reads as a shorter file. The runtime looks at it only once.
    [ModuleInitializer]
    [SuppressMessage("Usage", "CA2255", Justification = "Only Apelt's own programs load this assembly.")]
    internal static void RefuseTruncatedGzip() =>
        AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Stream Gzip(Stream file) => new GZipStream(file, CompressionMode.Decompress, leaveOpen: true);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Stream Zstd(Stream file) => new ZstdSharp.DecompressionStream(file, leaveOpen: true);
}
