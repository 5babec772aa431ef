using System.Text;
using System.Text.Json;
using Apelt.Numerics;
using Apelt.Tables.Sources;
using Apelt.Tables.Streams;

namespace Apelt.Cli.Watch;

/// <summary>
/// The file of --state, in JSON Lines: where the input stands and the series' names, then each series' watcher. Users
/// keep these files, so it reads every earlier version.
/// </summary>
/// <param name="path">The file.</param>
/// <param name="arguments">The options that decide the events. A state goes on only under the same.</param>
internal sealed class StateFile(string path, IReadOnlyList<string> arguments) : IDisposable
{
    private const string Format = "apelt-watch";
    private const int Version = 2;

    private FileStream? _lock;

    /// <summary>When it was last written.</summary>
    public DateTime Saved => File.GetLastWriteTimeUtc(path);

    /// <summary>
    /// Takes the state for this run alone. The lock is a file of its own, since the state is replaced.
    /// </summary>
    /// <exception cref="IOException">Another run has it, or it is no file; the message names it.</exception>
    public void Own()
    {
        try
        {
            // Unlike reading or writing alone, opening a pipe for both does not wait for its other end.
            using var file = Path.Exists(path)
                ? File.Open(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite)
                : null;
            if (file is { CanSeek: false })
                throw new InvalidDataException("it is a pipe or a device, and no file");
            if (!OutputFile.IsDevice(path) && Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
                _lock = Lock();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            throw FileFault.Of("the state", path, e, null);
        }
    }

    public void Dispose() => _lock?.Dispose();

    /// <summary>Restores the reader and the series, and gives the place. Null if there is no file yet.</summary>
    /// <exception cref="IOException">The file cannot be used; the message names it.</exception>
    public Bookmark? Read(StreamSource reader, Roster roster)
    {
        try
        {
            if (!Path.Exists(path) || new FileInfo(path) is { Exists: true, Length: 0 })
                return null;
            using var stored = new PeekStream(File.OpenRead(path), long.MaxValue, default);
            using var file = new StreamReader(Packing.Unpack(stored, long.MaxValue, _ => { }, default));
            var head = JsonElement.Parse(file.ReadLine() ?? "");
            string[] Words(string name) => [.. head.GetProperty(name).EnumerateArray()
                .Select(word => word.GetString() ?? throw new FormatException())];
            Check(head, Words);
            foreach (string name in Words("series"))
            {
                string line = file.ReadLine() ?? throw new InvalidDataException("it is cut short");
                roster.Enrol(name, Watcher.Read(new MemoryStream(Encoding.UTF8.GetBytes(line))));
            }

            reader.Recall(Words("opening"));
            Restore(head, reader.Rows);
            Bookmark place = new(
                head.GetProperty("head").GetBytesFromBase64(),
                head.TryGetProperty("tail", out var tail) ? tail.GetBytesFromBase64() : [],
                head.GetProperty("offset").GetInt64(),
                head.GetProperty("line").GetInt64());
            return place.Head.Length == Math.Min(place.Offset, Bookmark.HeadLength)
                && place.Tail.Length <= place.Head.Length
                ? place
                : throw new FormatException();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or InvalidDataException
            or InputException or JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            bool isExplained = e is IOException or UnauthorizedAccessException or InvalidDataException;
            throw FileFault.Of("the state", path, e, isExplained ? null : "it is damaged, or no state of apelt watch");
        }
    }

    /// <summary>Replaces the file at once, when the new one is on the disk.</summary>
    /// <exception cref="IOException">It cannot be written; the message names it.</exception>
    public void Write(Bookmark place, StreamSource reader, Roster roster)
    {
        using var file = OutputFile.Open(path, CancellationToken.None, $"the state {path}", hasOneDraft: true);
        var buffer = new BufferedStream(file, 1 << 16);
        using var json = new Utf8JsonWriter(buffer);
        json.WriteStartObject();
        json.WriteString("format", Format);
        json.WriteNumber("version", Version);
        json.Strings("arguments", arguments);
        json.WriteBase64String("head", place.Head);
        json.WriteBase64String("tail", place.Tail);
        json.WriteNumber("offset", place.Offset);
        json.WriteNumber("line", place.Line);
        json.Strings("opening", reader.Opening);
        json.Numbers("clock", reader.Rows.Roles?.Time?.Memory ?? []);
        reader.Rows.Buckets?.Write(json);
        json.Strings("series", roster.All.Select(series => series.Name));
        json.WriteEndObject();
        json.Flush();
        buffer.Write("\n"u8);
        roster.All.ForEach(series => series.Watcher.Write(buffer));
        buffer.Flush();
        file.Commit(waitsForDisk: true);
    }

    private static void Restore(JsonElement head, RowReader rows)
    {
        if (rows.Roles?.Time is not { } time)
            return;
        static double Number(JsonElement x) => x.ValueKind == JsonValueKind.Null ? double.NaN : x.GetDouble();

        // Version 1 has only the latest time of day.
        double[] memory = head.TryGetProperty("clock", out var clock) ? [.. clock.EnumerateArray().Select(Number)]
            : head.TryGetProperty("time_of_day", out var latest) ? [Number(latest), .. time.Memory[1..]]
            : time.Memory;
        time.Memory = memory.Length == time.Memory.Length ? memory : throw new FormatException();
        rows.Buckets?.Read(head, rows.Roles.ColumnsEach);
    }

    private FileStream Lock()
    {
        string name = $"{path}.lock";
        try
        {
            return new(name, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (IOException) when (File.Exists(name))
        {
            throw new InvalidDataException("another apelt watch is using it; give each its own");
        }
    }

    private void Check(JsonElement head, Func<string, string[]> words)
    {
        if (!head.GetProperty("format").ValueEquals(Format))
            throw new FormatException();
        if (head.GetProperty("version").GetInt32() is > Version and int version)
        {
            throw new InvalidDataException(
                $"its format is version {version}, and this release reads up to {Version}; upgrade Apelt");
        }

        if (words("arguments") is var stored && !stored.SequenceEqual(arguments))
        {
            throw new InvalidDataException(
                $"it was made with {(stored is [] ? "no options" : string.Join(' ', stored))}; "
                    + "give the same, or remove it to start afresh");
        }
    }
}
