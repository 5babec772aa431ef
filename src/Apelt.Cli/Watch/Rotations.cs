using System.Globalization;

namespace Apelt.Cli.Watch;

/// <summary>Finds where the rest of a file has gone, and the files that have had its name since.</summary>
/// <param name="path">The full name that is watched.</param>
internal sealed class Rotations(string path)
{
    // A longer number in a name is a date, which rises, and a shorter one a count, which falls.
    private const int LongestCount = 4;

    private readonly string _folder = Path.GetDirectoryName(path)!;

    public static FileStream Open(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    /// <summary>The file that now has the name, if a place is in it.</summary>
    public FileStream? Named(Bookmark place) => TryOpen(path, place.IsIn);

    /// <summary>The file that a place is in, under any like name.</summary>
    public FileStream? Holding(Bookmark place) =>
        Directory.GetFiles(_folder, $"{Path.GetFileNameWithoutExtension(path)}*")
        .Order().Select(name => TryOpen(name, place.IsIn)).FirstOrDefault(file => file is not null);

    /// <summary>The first file with a row after that of a place, and those before it that cannot be read.</summary>
    /// <param name="place">The place.</param>
    /// <param name="since">When it was reached, which tells the later files if its own cannot be found.</param>
    public (FileStream? File, List<string> Skipped) After(Bookmark place, DateTime since)
    {
        var numbered = Numbered();
        int own = !place.HasRows ? -1 : numbered.FindLastIndex(one =>
        {
            using var file = TryOpen(one.File, place.IsIn);
            return file is not null;
        });
        List<string> skipped = [];
        var later =
            own >= 0 ? numbered[(own + 1)..] : numbered.Where(one => File.GetLastWriteTimeUtc(one.File) >= since);
        foreach (var (name, isPacked, _) in later)
        {
            if (!isPacked && TryOpen(name, place.IsFollowedBy) is { } next)
                return (next, skipped);

            // A file of one line has lost nothing if that is the header.
            using var header = isPacked ? null : TryOpen(name, file => !place.HasRows || place.BeginsWith(file));
            if (header is null && new FileInfo(name) is { Exists: true, Length: > 0 })
                skipped.Add(name);
        }

        return (TryOpen(path, place.IsFollowedBy), skipped);
    }

    private static FileStream? TryOpen(string name, Func<FileStream, bool> isWanted)
    {
        try
        {
            // A pipe or a device has no length, and opening one could block.
            var file = new FileInfo(name).Length > 0 ? Open(name) : null;
            if (file is null || isWanted(file))
                return file;
            file.Dispose();
            return null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>
    /// The files that logrotate has named, oldest first. Others, such as m-2.csv, may be of another stream.
    /// </summary>
    private List<Rotated> Numbered()
    {
        string name = Path.GetFileName(path);
        Rotated? Parsed(string file) => Path.GetFileName(file)[name.Length..] is ['.' or '-', .. var rest]
            && rest.Split('.') is [[>= '0' and <= '9', ..] number, .. { Length: < 2 } packing]
            && number.All(c => c is (>= '0' and <= '9') or '_' or '-')
                ? new(file, packing is not [], Order(number))
                : null;
        return [.. Directory.GetFiles(_folder, $"{name}*").Where(file => Path.GetFileName(file).Length > name.Length)
            .Select(Parsed).OfType<Rotated>().OrderBy(one => one.Order, StringComparer.Ordinal)];
    }

    private static string Order(string number) =>
        number.Length <= LongestCount && int.TryParse(number, CultureInfo.InvariantCulture, out int count)
            ? (9999 - count).ToString("D4", CultureInfo.InvariantCulture)
            : number;

    private sealed record Rotated(string File, bool IsPacked, string Order);
}
