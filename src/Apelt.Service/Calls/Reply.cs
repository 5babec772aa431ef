using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using Apelt.Numerics;

namespace Apelt.Service.Calls;

/// <summary>A JSON object, and any long documents and columns of numbers that go beside it.</summary>
internal sealed class Reply : IDisposable
{
    private readonly ArrayBufferWriter<byte> _text = new();

    public Reply()
    {
        Json = new(_text, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        Json.WriteStartObject();
    }

    public Utf8JsonWriter Json { get; }

    /// <summary>These stand apart, so that a caller need parse only those that it looks at.</summary>
    public List<ArraySegment<byte>> Documents { get; } = [];

    public List<double[]> Numbers { get; } = [];

    /// <summary>The bytes that one of the library's or the command's writers gives.</summary>
    public static ArraySegment<byte> Capture(Action<Stream> write, int capacity = 0)
    {
        using var stream = new MemoryStream(capacity);
        write(stream);
        return new(stream.GetBuffer(), 0, (int)stream.Length);
    }

    public void Write(IEnumerable<ReplyColumn> columns) => Json.Objects("columns", columns, column =>
    {
        Json.WriteString("name", column.Name);
        Json.WriteString("kind", column.Labels.Count > 0 ? "labels" : column.AreFlags ? "flags" : "numbers");
        Json.Strings("labels", column.Labels);
        Numbers.Add(column.Values);
    });

    public ReadOnlySpan<byte> Finish()
    {
        Json.WriteEndObject();
        Json.Flush();
        return _text.WrittenSpan;
    }

    public void Dispose() => Json.Dispose();
}

/// <summary>A number for each analysed row, which may stand for a flag or a label.</summary>
internal sealed record ReplyColumn(string Name, double[] Values)
{
    public List<string> Labels { get; init; } = [];

    public bool AreFlags { get; init; }

    public static ReplyColumn Of(string name, int rows, Func<int, double> cell)
    {
        double[] values = GC.AllocateUninitializedArray<double>(rows);
        for (int row = 0; row < rows; row++)
            values[row] = cell(row);
        return new(name, values);
    }

    /// <summary>Each row's index in the caller's table.</summary>
    public static ReplyColumn Sources(InputSeries input) => Of("row", input.Series.Length, row => input.Line(row) - 1);
}
