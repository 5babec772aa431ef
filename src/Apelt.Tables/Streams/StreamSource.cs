using System.Text;
using Apelt.Tables.Cells;
using Apelt.Tables.Sources;

namespace Apelt.Tables.Streams;

/// <summary>Finds the header and the rows among the lines of a stream, and has the rows read.</summary>
internal sealed class StreamSource(InputOptions options, Rejects rejects, Action<string> note, Action<string> warn)
{
    // The lines of text that may stand above the first row.
    private const int MostAbove = 32;

    private readonly Remarks _remarks = new();
    private Encoding? _encoding;
    private LineCells? _cells;
    private byte[] _header = [];

    /// <summary>The header, if any, and the first row. Given to <see cref="Recall"/>, they restore the roles.</summary>
    public List<string> Opening { get; private set; } = [];

    public RowReader Rows { get; } = new(options, rejects);

    /// <summary>Null while a header waits for its first row.</summary>
    private StreamRoles? Roles { get; set; }

    public void Recall(IEnumerable<string> opening)
    {
        foreach (var (index, line) in opening.Index())
            IsRow(Encoding.UTF8.GetBytes(line), index + 1);
    }

    /// <summary>The batches, in the order of their first rows. The list is valid until the next call.</summary>
    /// <exception cref="InputException">The first row does not show which columns to watch.</exception>
    public List<StreamBatch> Read(ReadOnlySpan<byte> lines, long before)
    {
        Rows.Clear();
        if (!TextEncoding.IsUtf8(lines, _encoding ??= TextEncoding.Of([], options.Encoding, _remarks)))
            lines = ToUtf8(lines, _encoding);
        lines = lines is [.., (byte)'\n'] ? lines[..^1] : lines;
        foreach (var range in lines.Split((byte)'\n'))
        {
            var line = lines[range].TrimEnd((byte)'\r');
            if (IsRow(line.StartsWith("\uFEFF"u8) ? line[3..] : line, ++before))
                Rows.Take(before);
        }

        return Rows.Batches;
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
        return Splits(_cells!, line, number) && (_cells!.Count == Roles.Width || HasOtherWidth(number));
    }

    private bool HasOtherWidth(long number) =>
        rejects.Bad(number, $"it has {Text.Count(_cells!.Count, "cell")}, not {Roles!.Width}");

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
        Rows.Begin(roles, cells);
        Opening = header is null ? [text] : [header, text];
        note($"{Roles = roles}");
        if (roles.Time?.Doubt is { } doubt)
            warn(doubt);
        return true;
    }
}
