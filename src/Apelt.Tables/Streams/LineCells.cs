using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using Apelt.Tables.Cells;
using Apelt.Tables.Columns;
using Apelt.Tables.Delimited;
using Apelt.Tables.Json;
using Apelt.Tables.Sources;

namespace Apelt.Tables.Streams;

/// <summary>Splits one line at a time, of delimited text or of JSON. Nothing may wait for the next line.</summary>
internal sealed class LineCells
{
    private const char Spaces = RowSource.Spaces, Nothing = Dialect.OneColumn;

    private readonly Dictionary<string, int> _keys = [];
    private readonly List<Range> _cells = [];
    private readonly char _delimiter;
    private readonly char? _mark;
    private char[] _text = new char[256];

    /// <summary>Takes the format from a first line.</summary>
    public LineCells(string line, InputOptions options)
    {
        (IsJson, _mark) = (line.TrimStart() is ['{', ..], options.DecimalMark);
        string bare = string.Concat(line.Split('"').Where((_, i) => i % 2 == 0));
        bool isSpaced = bare.Contains(' ') && CellText.Classify(line) is CellKind.Text or CellKind.Number
            && Array.Exists(line.Split(' '), word => CellText.Classify(word) == CellKind.Number);
        string marks = options.DecimalMark == ',' ? "\t;|" : "\t;|,";
        _delimiter = options.Delimiter ?? marks.FirstOrDefault(bare.Contains, isSpaced ? Spaces : Nothing);
    }

    public bool IsJson { get; }

    /// <summary>The keys of the first record of JSON. Those of nested objects are joined by points.</summary>
    public string[] Keys => [.. _keys.Keys];

    public int Count => _cells.Count;

    public ReadOnlySpan<char> this[int column] =>
        (IsJson ? _text.AsSpan(_cells[column]) : DelimitedSource.Bare(_text.AsSpan(_cells[column]))).Trim();

    public string[] Copy() => [.. Enumerable.Range(0, Count).Select(column => this[column].ToString())];

    /// <summary>
    /// A number's decimal mark. No later row can be asked, so each cell shows its own. In 1,234 it is the comma only
    /// between semicolons, as in a file. A bare 1,5 may be two cells, and is not read.
    /// </summary>
    public char MarkOf(ReadOnlySpan<char> cell)
    {
        if (_mark is not null || _delimiter == Nothing || (!cell.Contains(',') && cell.Count('.') < 2))
            return _mark ?? '.';
        char usual = _delimiter == ';' ? ',' : '.';
        return DecimalMark.IsNumber(cell, usual) ? usual : DecimalMark.Other(usual);
    }

    /// <summary>Splits a line, and says whether it is well-formed.</summary>
    /// <param name="line">The line.</param>
    /// <param name="setsKeys">Whether its keys become the columns.</param>
    public bool Split(ReadOnlySpan<byte> line, bool setsKeys)
    {
        // A nested key is spelled out behind the cells, so it may need the line's length once more.
        if (_text.Length < 2 * line.Length)
            _text = new char[4 * line.Length];
        _cells.Clear();
        return IsJson ? SplitJson(line, setsKeys) : SplitText(_text.AsSpan(0, Encoding.UTF8.GetChars(line, _text)));
    }

    private bool SplitJson(ReadOnlySpan<byte> line, bool setsKeys)
    {
        if (setsKeys)
            _keys.Clear();
        for (int column = 0; column < _keys.Count; column++)
            _cells.Add(..0);
        try
        {
            var reader = new Utf8JsonReader(line);
            int used = 0;
            if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
                return false;
            SplitObject(ref reader, _text.AsSpan(line.Length), 0, ref used, setsKeys);
            return !reader.Read();
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            var quoted = JsonText.QuoteNonFinite(line.ToArray());
            return quoted.Length > line.Length && Split(quoted.Span, setsKeys);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SplitText(Span<char> text)
    {
        if (_delimiter == Spaces)
        {
            DelimitedSource.SplitAtSpaces(text, _cells);
        }
        else
        {
            foreach (Range cell in ((ReadOnlySpan<char>)text).Split(_delimiter))
                _cells.Add(cell);
        }

        return !text.Contains('"') || !_cells.Exists(IsOpen) || SplitQuoted(text);
    }

    private bool SplitQuoted(Span<char> text)
    {
        if (_delimiter is Spaces or Nothing || text.Count('"') % 2 == 1)
            return false;

        // A delimiter lies between quotes, which is worth starting Sep for.
        using var line = new DelimitedSource(new StringReader(new(text)), new(_delimiter, true, 0, 1), _ => false);
        line.MoveNext();
        _cells.Clear();
        for (int column = 0, start = 0; column < line.Count; start += line.Length(column++) + 1)
            _cells.Add(start..(start + line.Length(column)));
        return true;
    }

    private bool IsOpen(Range cell) => _text.AsSpan(cell).TrimStart() is ['"', ..] text && text.Count('"') % 2 == 1;

    private void SplitObject(ref Utf8JsonReader reader, Span<char> key, int prefix, ref int used, bool setsKeys)
    {
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            int length = prefix + reader.CopyString(key[prefix..]), start = used;
            reader.Read();
            if (reader.TokenType == JsonTokenType.StartObject)
            {
                key[length] = '.';
                SplitObject(ref reader, key, length + 1, ref used, setsKeys);
                continue;
            }

            if (setsKeys && _keys.TryAdd(key[..length].ToString(), _keys.Count))
                _cells.Add(..0);
            if (reader.TokenType == JsonTokenType.StartArray)
            {
                reader.Skip();
            }
            else if (_keys.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(key[..length], out int column))
            {
                used += reader.TokenType == JsonTokenType.String
                    ? reader.CopyString(_text.AsSpan(used))
                    : Encoding.UTF8.GetChars(reader.ValueSpan, _text.AsSpan(used));
                _cells[column] = start..used;
            }
        }
    }
}
