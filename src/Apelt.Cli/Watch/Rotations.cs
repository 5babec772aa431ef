using System.Globalization;
using System.Text.RegularExpressions;

namespace Apelt.Cli.Watch;

/// <summary>Finds where the rest of a file has gone, and the files that had its name in between.</summary>
/// <param name="path">The name that is watched.</param>
/// <param name="warn">Told of files whose rows cannot be read.</param>
internal sealed class Rotations(string path, Action<string> warn)
{
    // A longer number in a name is a date, which rises, and a shorter one a count, which falls.
    private const int LongestCount = 4;

    private readonly string _folder = Path.GetDirectoryName(Path.GetFullPath(path))!;

    // As logrotate names them. Others, such as m-2.csv, may be of another stream.
    private readonly Regex _numbered = new($@"^{Regex.Escape(Path.GetFileName(path))}[.\-]([0-9][0-9_\-]*)(\.\w+)?$");

    public static FileStream Open(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    public static FileStream? TryOpen(string path)
    {
        try
        {
            // A pipe or a device has no length, and opening one could block.
            return new FileInfo(path).Length > 0 ? Open(path) : null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>
    /// The file that a place is in under another name, and then those rotated after it. Empty if none is.
    /// </summary>
    /// <param name="place">The place.</param>
    /// <param name="since">
    /// When it was reached. A header alone is in any file, but an older one has no later rows.
    /// </param>
    public List<FileStream> From(Bookmark place, DateTime since)
    {
        var numbered = Directory.GetFiles(_folder)
            .Select(file => (File: file, Name: _numbered.Match(Path.GetFileName(file))))
            .Where(one => one.Name.Success).OrderBy(one => Order(one.Name.Groups[1].Value), StringComparer.Ordinal)
            .Select(one => (one.File, IsPacked: one.Name.Groups[2].Success)).ToList();
        var candidates = place.HasRows
            ? Directory.GetFiles(_folder, $"{Path.GetFileNameWithoutExtension(path)}*").Order().AsEnumerable()
            : numbered.Select(one => one.File).Where(file => File.GetLastWriteTimeUtc(file) >= since);
        foreach (string candidate in candidates.Where(file => Path.GetFileName(file) != Path.GetFileName(path)))
        {
            var file = TryOpen(candidate);
            if (file is null || !place.IsIn(file))
            {
                file?.Dispose();
                continue;
            }

            List<FileStream> files = [file];
            foreach (var (later, isPacked) in numbered.SkipWhile(one => one.File != candidate).Skip(1))
            {
                if (!isPacked && TryOpen(later) is { } next)
                    files.Add(next);
                else if (new FileInfo(later) is { Exists: true, Length: > 0 })
                    warn($"The rows of {later} are lost, since it is packed or cannot be read.");
            }

            return files;
        }

        return [];
    }

    private static string Order(string number) =>
        number.Length <= LongestCount && int.TryParse(number, CultureInfo.InvariantCulture, out int count)
            ? (9999 - count).ToString("D4", CultureInfo.InvariantCulture)
            : number;
}
