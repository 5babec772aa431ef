using System.Text;
using System.Text.Json;
using Apelt.Numerics;
using Apelt.Tables.Sources;
using Apelt.Tables.Streams;

namespace Apelt.Cli.Watch;

/// <summary>
/// The file of --state, in JSON Lines: where the input stands and the series' names, then each series' watcher. Users
/// keep these files, so fields may only be added.
/// </summary>
/// <param name="path">The file.</param>
/// <param name="arguments">The options that decide the events. A state goes on only under the same.</param>
internal sealed class StateFile(string path, IReadOnlyList<string> arguments)
{
    private const string Format = "apelt-watch";
    private const int Version = 1;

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
            if (head.TryGetProperty("time_of_day", out var latest))
                reader.Roles?.Time?.Latest = latest.GetDouble();
            Bookmark place = new(
                head.GetProperty("head").GetBytesFromBase64(),
                head.GetProperty("offset").GetInt64(),
                head.GetProperty("line").GetInt64());
            return place.Head.Length == Math.Min(place.Offset, Bookmark.HeadLength)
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
        json.WriteNumber("offset", place.Offset);
        json.WriteNumber("line", place.Line);
        json.Strings("opening", reader.Opening);
        if (reader.Roles?.Time?.Latest is double latest)
            json.WriteNumber("time_of_day", latest);
        json.Strings("series", roster.All.Select(series => series.Name));
        json.WriteEndObject();
        json.Flush();
        buffer.Write("\n"u8);
        roster.All.ForEach(series => series.Watcher.Write(buffer));
        buffer.Flush();
        file.Commit(waitsForDisk: true);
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
