using System.Runtime.InteropServices;

namespace Apelt.Service.Files;

/// <summary>The absolute path with its links followed, so that two names of one file are equal.</summary>
internal static partial class RealPath
{
    /// <summary>The file need not exist. The framework follows only a link that ends a path.</summary>
    public static string Of(string path)
    {
        var file = new FileInfo(path);
        string full = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(true)!.FullName;
        return !OperatingSystem.IsWindows() && Resolve(Path.GetDirectoryName(full) ?? full, 0) is { } folder
            ? Path.Combine(folder, Path.GetFileName(full))
            : full;
    }

    [LibraryImport("libc", EntryPoint = "realpath", StringMarshalling = StringMarshalling.Utf8)]
    private static partial string? Resolve(string path, nint buffer);
}
