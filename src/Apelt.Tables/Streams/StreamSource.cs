using System.Text;
using Apelt.Tables.Cells;
using Apelt.Tables.Columns;
using Apelt.Tables.Layout;
using Apelt.Tables.Sources;

namespace Apelt.Tables.Streams;

/// <summary>Turns lines into a typed batch for each series that they name.</summary>
internal sealed class StreamSource(InputOptions options, Rejects rejects, Action<string> note)
{
    // The lines of text that may stand above the first row.
    private const int MostAbove = 32;

    private readonly StringBuilder _name = new();
    private readonly Remarks _remarks = new();
    private readonly Dictionary<string, StreamBatch> _byName = [];
    private readonly List<StreamBatch> _batches = [];

    // The readers of a column's numbers, with a point and with a comma.
    private (NumberColumn Point, NumberColumn Comma)?[] _numbers = [];
    private Encoding? _encoding;
    private char[] _spelled = new char[64];
    private LineCells? _cells;
    private byte[] _header = [];

    /// <summary>The header, if any, and the first row. Given to <see cref="Recall"/>, they restore the roles.</summary>
    public List<string> Opening { get; private set; } = [];

    public StreamRoles? Roles { get; private set; }

    public void Recall(IEnumerable<string> opening)
    {
        foreach (var (index, line) in opening.Index())
            IsRow(Encoding.UTF8.GetBytes(line), index + 1);
    }

    /// <summary>The batches, in the order of their first rows. The list is valid until the next call.</summary>
    /// <exception cref="InputException">The first row does not show which columns to watch.</exception>
    public List<StreamBatch> Read(ReadOnlySpan<byte> lines, long before)
    {
        _batches.Clear();
        _byName.Clear();
        if (!TextEncoding.IsUtf8(lines, _encoding ??= TextEncoding.Of([], options.Encoding, _remarks)))
            lines = ToUtf8(lines, _encoding);
        lines = lines is [.., (byte)'\n'] ? lines[..^1] : lines;
        foreach (var range in lines.Split((byte)'\n'))
        {
            var line = lines[range].TrimEnd((byte)'\r');
            if (IsRow(line.StartsWith("\uFEFF"u8) ? line[3..] : line, ++before))
                Take(Roles!, _cells!, before);
        }

        return _batches;
    }

    private byte[] ToUtf8(ReadOnlySpan<byte> lines, Encoding encoding)
    {
        if (encoding.GetBytes("\n") is not [(byte)'\n'])
            throw new InputException($"a stream cannot be in {encoding.WebName}. Convert it to UTF-8, as with iconv.");
        byte[] text = TextEncoding.ToUtf8(lines, encoding);
        foreach (List<string> said in (ReadOnlySpan<List<string>>)[_remarks.Notes, _remarks.Warnings])
        {
            said.ForEach(note);
            said.Clear();
        }

        return text;
    }

    private bool IsRow(ReadOnlySpan<byte> line, long number)
    {
        // An empty line is a missing value only in a named column that stands alone.
        if (line.Trim(" \t"u8).IsEmpty)
            return Roles is { Width: 1 } && _header.Length > 0 && _cells!.Split([], false);
        if (line.SequenceEqual(_header) || (line[0] is (byte)'#' or (byte)'/' or (byte)'`' && IsComment(line)))
            return false;
        if (number == 1 && Roles is not null && IsNewHeader(Encoding.UTF8.GetString(line)))
        {
            (Roles, _header) = (null, []);
            Opening.Clear();
        }

        if (Roles is null)
            return IsFirstRow(line, number);
        return Splits(_cells!, line, number) && (_cells!.Count == Roles.Width
            || rejects.Bad(number, $"it has {Text.Count(_cells.Count, "cell")}, not {Roles.Width}"));
    }

    /// <summary>As in a file, a row of full width under a column of names is data, whatever its first name.</summary>
    private bool IsComment(ReadOnlySpan<byte> line)
    {
        string text = Encoding.UTF8.GetString(line);
        if (!CellText.IsComment(text))
            return false;
        return Roles is null
            ? Opening.Count == 0 || StreamHeader.Of(Opening, text, options) is not { Line: not null, Cells: var cells }
                || !cells.Split(line, setsKeys: false) || !CellText.IsRowOfName(cells.Copy())
            : !(Roles.StartsWithText && _cells!.Split(line, setsKeys: false) && _cells.Count == Roles.Width);
    }

    private bool Splits(LineCells cells, ReadOnlySpan<byte> line, long number) =>
        cells.Split(line, setsKeys: Roles is null)
        || rejects.Bad(number, cells.IsJson ? "it is no JSON object" : "a quote is not closed");

    /// <summary>A rotated file may reorder the columns. It may also go on without a header, with a bad row.</summary>
    private bool IsNewHeader(string line) =>
        _header.Length > 0 && Roles!.Width > 1 && StreamHeader.IsWords(line, options)
        && Roles.Values.TrueForAll(column => line.Contains(column.Name, StringComparison.Ordinal));

    /// <summary>Holds the lines of words until a row comes, and takes the format and the roles from that.</summary>
    private bool IsFirstRow(ReadOnlySpan<byte> line, long number)
    {
        string text = Encoding.UTF8.GetString(line);
        if (number == 1 && (text.AsSpan().ContainsAny('\0', '\r') || text is ['\u001F', ..]
            || (text is ['[', ..] && (text is not [_, var next, ..] || !char.IsLetter(next)))))
        {
            throw new InputException(
                "a stream must be lines of CSV, JSON Lines or bare numbers, neither packed nor in UTF-16.");
        }

        if (options.Header is bool hasHeader ? hasHeader && Opening.Count == 0 && text is not ['{', ..]
            : StreamHeader.IsWords(text, options))
        {
            if (Opening.Count == MostAbove)
                return rejects.Bad(number, "it has no number");
            Opening.Add(text);
            return false;
        }

        if (StreamHeader.Of(Opening, text, options) is not var (cells, header, names))
            return rejects.Bad(number, "its cells do not match the header's");
        if (!Splits(cells, line, number))
            return false;
        if (cells.Count == 0)
            return rejects.Bad(number, "it is empty");
        var roles = new StreamRoles(cells.IsJson ? cells.Keys : names, cells.Copy(), options);
        if (!roles.IsUsable)
            return rejects.Bad(number, "it has no time");
        if (Opening.Count - (header is null ? 0 : 1) is > 0 and int others)
            note($"Passed over {Text.Count(others, "line")} of text above the first row.");
        (_cells, _header) = (cells, Encoding.UTF8.GetBytes(header ?? ""));
        _numbers = new (NumberColumn, NumberColumn)?[roles.Width];
        Opening = header is null ? [text] : [header, text];
        note($"{Roles = roles}");
        if (roles.Time?.Doubt is { } doubt)
            note(doubt);
        return true;
    }

    private void Take(StreamRoles roles, LineCells cells, long line)
    {
        var when = roles.Time is null ? [] : cells[roles.Time.Column.Index];
        when = roles.Clock is null ? when : $"{when} {cells[roles.Clock.Index]}";
        double time = roles.Time?.Seconds(when) ?? 0;
        if (!double.IsFinite(time))
        {
            rejects.Bad(line, $"{Remarks.Quote(when)} is no time");
            return;
        }

        double weight = Number(roles.Weight, line), trials = roles.FixedTrials ?? Number(roles.Trials, line);
        foreach (var column in roles.Values)
        {
            var name = roles.Samples.Count == 0 ? column.Name
                : roles is { Samples: [var only], Values.Count: 1 } ? cells[only.Index]
                : Name(roles, cells, column);
            if (name.IsEmpty)
            {
                rejects.Bad(line, "it names no series");
                continue;
            }

            var batch = BatchOf(name, roles.Samples.Count > 0);
            batch.Lines.Add(line);
            batch.Values.Add(Number(column, line));
            if (roles.Time is not null)
                batch.Times.Add(time);
            if (roles.Weight is not null)
                batch.Weights.Add(weight);
            if (roles.Trials is not null || roles.FixedTrials is not null)
                batch.Trials.Add(trials);
        }
    }

    private StreamBatch BatchOf(ReadOnlySpan<char> name, bool isSample)
    {
        if (_batches is [var only] && name.SequenceEqual(only.Name))
            return only;
        if (!_byName.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var batch))
        {
            _batches.Add(batch = new(name.ToString(), isSample));
            _byName[batch.Name] = batch;
        }

        return batch;
    }

    private ReadOnlySpan<char> Name(StreamRoles roles, LineCells cells, Column value)
    {
        _name.Clear();
        foreach (var sample in roles.Samples)
            _name.Append(_name.Length > 0 ? " " : "").Append(cells[sample.Index]);
        if (roles.Values.Count > 1)
            _name.Append('/').Append(value.Name);
        _spelled = _spelled.Length < _name.Length ? new char[2 * _name.Length] : _spelled;
        _name.CopyTo(0, _spelled, _name.Length);
        return _spelled.AsSpan(0, _name.Length);
    }

    /// <summary>A cell that is no number is missing, so that the rows keep their count.</summary>
    private double Number(Column? column, long line)
    {
        if (column is null)
            return double.NaN;
        var cell = _cells![column.Index];
        char mark = _cells.MarkOf(cell);
        var (point, comma) = _numbers[column.Index] ??=
            (new(column, new('.', true), 0), new(column, new(',', true), 0));
        if ((mark == '.' ? point : comma).Parse(cell, out double number) is not { } problem)
            return number;
        rejects.Bad(line, $"{Remarks.Quote(cell)} {problem}");
        return double.NaN;
    }
}
