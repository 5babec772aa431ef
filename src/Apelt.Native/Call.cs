using System.Runtime.InteropServices;
using Apelt.Service.Calls;
using Apelt.Service.Options;
using Apelt.Tables.Frames;

namespace Apelt.Native;

/// <summary>apelt_call of c/engine.h: a request in the caller's memory, and room for its reply.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct Call
{
    private readonly byte* _verb;
    private readonly byte** _options;
    private readonly RawColumn* _columns;
    private readonly nuint _columnCount, _rows;
    private Status _status;
    private byte* _text;
    private double* _numbers;
    private nuint _numberCount;

    public static string Text(byte* utf8) => Marshal.PtrToStringUTF8((nint)utf8) ?? "";

    public readonly Request Read(CancellationToken ct)
    {
        if (_rows > (nuint)Array.MaxLength)
            throw new InputException($"there are more than {Array.MaxLength:N0} rows.");
        var columns = new DataColumn[_columnCount];
        for (int i = 0; i < columns.Length; i++)
        {
            var raw = _columns[i];
            if (!Enum.IsDefined(raw.Kind) || (raw.Values is null && _rows > 0))
                throw new UsageException($"column {i} has no kind or no values.");
            columns[i] = new(Text(raw.Name), raw.Kind, Borrow(raw.Values), Borrow(raw.Offsets), Texts(raw.Labels));
        }

        string[] words = Texts(_options);
        return words.Length % 2 == 0
            ? new(Text(_verb), words.Chunk(2).ToLookup(pair => pair[0], pair => pair[1]), columns, ct)
            : throw new UsageException($"the option '{words[^1]}' has no value.");
    }

    /// <summary>Copies the reply into memory that C frees.</summary>
    public void Write(
        Status status, ReadOnlySpan<byte> text, List<ArraySegment<byte>> documents, List<double[]> columns)
    {
        const byte Separator = 0x1E;
        _numberCount = (nuint)columns.Sum(column => (long)column.Length);
        double* next = _numbers = (double*)NativeMemory.Alloc(_numberCount, sizeof(double));
        foreach (double[] column in columns)
        {
            column.CopyTo(new Span<double>(next, column.Length));
            next += column.Length;
        }

        byte* end = _text = (byte*)NativeMemory.Alloc((nuint)(text.Length + 1 + documents.Sum(one => one.Count + 1L)));
        text.CopyTo(new(end, text.Length));
        end += text.Length;
        foreach (var document in documents)
        {
            *end++ = Separator;
            document.AsSpan().CopyTo(new(end, document.Count));
            end += document.Count;
        }

        *end = 0;
        _status = status;
    }

    private static string[] Texts(byte** list)
    {
        List<string> texts = [];
        while (list is not null && *list is not null)
            texts.Add(Text(*list++));
        return [.. texts];
    }

    private readonly ReadOnlyMemory<double> Borrow(double* first) =>
        first is null ? default : new Data.PinnedMemory(first, (int)_rows).Memory;

    /// <summary>apelt_column.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly struct RawColumn
    {
        public readonly byte* Name;
        public readonly ColumnKind Kind;
        public readonly double* Values, Offsets;
        public readonly byte** Labels;
    }
}
