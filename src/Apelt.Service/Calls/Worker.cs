using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Apelt.Numerics;
using Apelt.Tables.Frames;

namespace Apelt.Service.Calls;

/// <summary>
/// Answers the calls of Python or R, one after another. Both ends ship together, so this exchange may change.
/// </summary>
/// <remarks>
/// A call is a line of JSON, and then the doubles of each column and of its offsets. Its answer is a line of JSON,
/// text, and the doubles of each column. A line may instead name a file with the call, which the answer replaces.
/// </remarks>
internal static class Worker
{
    // A column is sent as runs of one value if they are this long on average.
    private const int LeastRun = 8;

    /// <summary>Returns when the input ends, also during a call, so that no worker outlives its parent.</summary>
    public static void Serve(Stream input, Stream output)
    {
        var (reader, calls) = (new BufferedStream(input, 1 << 16), new BlockingCollection<Call>());
        new Thread(() => Answer(calls, output)) { IsBackground = true }.Start();
        try
        {
            while (ReadLine(reader) is [_, ..] line)
            {
                string? path = line[0] == '{' ? null : Encoding.UTF8.GetString(line).TrimEnd('\r');
                using var file = path is null ? null : File.OpenRead(path);
                calls.Add(file is null ? Read(line, reader) : Read(ReadLine(file), file) with { File = path });
            }
        }
        catch (EndOfStreamException)
        {
        }
    }

    private static byte[] ReadLine(Stream stream)
    {
        List<byte> line = [];
        for (int next; (next = stream.ReadByte()) is not (-1 or '\n');)
            line.Add((byte)next);
        return [.. line];
    }

    private static Call Read(byte[] line, Stream stream)
    {
        var head = JsonElement.Parse(line);
        static string[] Texts(JsonElement list) => [.. list.EnumerateArray().Select(text => text.GetString() ?? "")];
        int rows = head.GetProperty("rows").GetInt32();
        bool lacksMemory = false;
        double[] Numbers()
        {
            try
            {
                double[] numbers = GC.AllocateUninitializedArray<double>(rows);
                foreach (var part in Parts(numbers))
                    stream.ReadExactly(MemoryMarshal.AsBytes(part.Span));
                return numbers;
            }
            catch (OutOfMemoryException)
            {
                // The caller is still writing, and must be heard out.
                lacksMemory = true;
                Span<byte> unused = new byte[4096];
                for (long left = 8L * rows; left > 0; left -= unused.Length)
                    stream.ReadExactly(unused[..(int)Math.Min(left, unused.Length)]);
                return [];
            }
        }

        DataColumn[] columns = [.. head.GetProperty("columns").EnumerateArray().Select(column => new DataColumn(
            column.GetProperty("name").GetString() ?? "",
            (ColumnKind)column.GetProperty("kind").GetInt32(),
            Numbers(),
            column.GetProperty("offsets").GetBoolean() ? Numbers() : default,
            Texts(column.GetProperty("labels"))))];
        var options = Texts(head.GetProperty("options")).Chunk(2).ToLookup(pair => pair[0], pair => pair[1]);
        var request = new Request(head.GetProperty("verb").GetString() ?? "", options, columns, default);
        return new(lacksMemory ? null : request, head.GetProperty("folder").GetString() ?? "");
    }

    /// <summary>A span of bytes cannot hold all of a long column.</summary>
    private static IEnumerable<Memory<double>> Parts(double[] numbers)
    {
        for (long at = 0; at < numbers.Length; at += 1 << 24)
            yield return numbers.AsMemory((int)at, (int)Math.Min(numbers.Length - at, 1 << 24));
    }

    private static void Answer(BlockingCollection<Call> calls, Stream output)
    {
        try
        {
            while (true)
                Answer(calls.Take(), output);
        }
        catch (IOException e)
        {
            Console.Error.WriteLine($"apelt: cannot answer: {e.Message}");
            Environment.Exit(1);
        }
    }

    private static void Answer(Call call, Stream output)
    {
        using var reply = new Reply();
        var (status, text) = Run(call, reply);
        var (documents, columns) = status == Status.Ok ? (reply.Documents, reply.Numbers) : ([], []);
        double[][] sent = [.. columns.AsParallel().AsOrdered().Select(Packed)];
        using var head = new Reply();
        head.Json.WriteNumber("status", (int)status);
        head.Json.Numbers("texts", [text.Length, .. documents.Select(document => (double)document.Count)]);
        head.Json.Numbers("numbers", [.. sent.Select(numbers => (double)numbers.Length)]);
        head.Json.Numbers("rows", [.. columns.Select(numbers => (double)numbers.Length)]);
        using (var file = call.File is null ? null : File.Create(call.File))
        {
            var stream = new BufferedStream(file ?? output, 1 << 14);
            stream.Write([.. head.Finish(), (byte)'\n']);
            stream.Write(text);
            documents.ForEach(document => stream.Write(document));
            foreach (var part in sent.SelectMany(Parts))
                stream.Write(MemoryMarshal.AsBytes(part.Span));
            stream.Flush();
        }

        if (call.File is not null)
            output.Write("done\n"u8);
        output.Flush();
    }

    private static (Status, byte[]) Run(Call call, Reply reply)
    {
        try
        {
            // The caller's relative paths must mean the same here. Windows would keep a folder that is in use.
            if (Directory.Exists(call.Folder))
                Environment.CurrentDirectory = call.Folder;
            if (call.Request is { } request)
                return Verbs.Answer(() => request, reply);
        }
        catch (OutOfMemoryException)
        {
        }
        finally
        {
            Environment.CurrentDirectory = Path.GetPathRoot(AppContext.BaseDirectory) is [_, ..] root ? root : "/";
        }

        return (Status.Memory, [.. "there is not enough memory."u8]);
    }

    /// <summary>A column, or, where that is much shorter, the value and the length of each of its runs.</summary>
    private static double[] Packed(double[] column)
    {
        List<double> runs = [];
        for (var rest = MemoryMarshal.Cast<double, long>(column.AsSpan()); !rest.IsEmpty;)
        {
            if (runs.Count >= column.Length / LeastRun)
                return column;
            int length = rest.IndexOfAnyExcept(rest[0]) is >= 0 and int other ? other : rest.Length;
            runs.AddRange(BitConverter.Int64BitsToDouble(rest[0]), length);
            rest = rest[length..];
        }

        return [.. runs];
    }

    /// <summary>A request, unless there was no memory for it, with its caller's folder.</summary>
    private sealed record Call(Request? Request, string Folder)
    {
        public string? File { get; init; }
    }
}
