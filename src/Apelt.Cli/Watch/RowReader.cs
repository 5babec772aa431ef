using System.Text;
using Apelt.Cli.Input;
using Apelt.Cli.Input.Cells;
using Apelt.Cli.Input.Tables;

namespace Apelt.Cli.Watch;

/// <summary>Turns lines into rows of the series that they name.</summary>
internal sealed class RowReader(InputOptions options, Roster roster, Tally tally, Action<string> note)
{
    private readonly StringBuilder _name = new();
    private char[] _spelled = new char[64];
    private LineCells? _cells;
    private string[]? _names;
    private byte[] _header = [];

    /// <summary>The header, if any, and the first row. Given to <see cref="Recall"/>, they restore the roles.</summary>
    public List<string> Opening { get; } = [];

    public StreamRoles? Roles { get; private set; }

    public void Recall(IEnumerable<string> opening)
    {
        foreach (var (index, line) in opening.Index())
            IsRow(Encoding.UTF8.GetBytes(line), index + 1);
    }

    /// <exception cref="InputException">The first row does not show which columns to watch.</exception>
    public void Read(ReadOnlySpan<byte> lines, long before)
    {
        lines = lines is [.., (byte)'\n'] ? lines[..^1] : lines;
        foreach (var range in lines.Split((byte)'\n'))
        {
            var line = lines[range].TrimEnd((byte)'\r');
            if (IsRow(line.StartsWith("\uFEFF"u8) ? line[3..] : line, ++before))
                Take(Roles!, _cells!, before);
        }
    }

    private bool IsRow(ReadOnlySpan<byte> line, long number)
    {
        // An empty line is a missing value only in a named column that stands alone.
        if (line.Trim(" \t"u8).IsEmpty)
            return Roles is { Width: 1 } && _names is not null && !_cells!.IsJson && _cells.Split([], false);
        if (line.SequenceEqual(_header) || (line[0] is (byte)'#' or (byte)'/'
            && CellText.IsComment(Encoding.UTF8.GetString(line))))
        {
            return false;
        }

        if ((number == 1 || Opening.Count == 0 || (Roles is null && line[0] == '{')) && Begins(line))
            return false;
        if (!_cells!.Split(line, setsKeys: Roles is null))
            return tally.Bad(number, _cells.IsJson ? "it is no JSON object" : "a quote is not closed");
        int width = Roles?.Width ?? (_cells.IsJson ? null : _names?.Length) ?? Math.Max(1, _cells.Count);
        if (_cells.Count != width)
            return tally.Bad(number, $"it has {Text.Count(_cells.Count, "cell")}, not {width}");
        if (Roles is not null)
            return true;
        var roles = new StreamRoles(_cells.IsJson ? _cells.Keys : _names, _cells.Copy(), options);
        if (!roles.IsUsable)
            return tally.Bad(number, "it has no time");
        Opening.Add(Encoding.UTF8.GetString(line));
        note($"{Roles = roles}");
        return true;
    }

    /// <summary>Takes the format from a file's first line, and says whether that is a header.</summary>
    private bool Begins(ReadOnlySpan<byte> line)
    {
        string text = Encoding.UTF8.GetString(line).Trim();
        if (text.Contains('\0') || text is ['\u001F' or '[', ..])
        {
            return _cells is not null ? false
                : throw new InputException("a stream must be CSV, JSON Lines or bare numbers, in plain UTF-8.");
        }

        var cells = new LineCells(text, options);
        bool isHeader = !cells.IsJson && cells.Split(line, false) && (options.Header ?? (
            cells.Copy().Select(cell => CellText.Classify(cell)).ToArray() is var kinds
            && kinds.Contains(CellKind.Text) && kinds.All(kind => kind is CellKind.Text or CellKind.Missing)));

        // A rotated file may go on without a header, and a bad row there is none.
        if (Roles is not null && !(isHeader && _header.Length > 0 && cells.Count > 1
            && Roles.Values.TrueForAll(column => cells.Copy().Contains(column.Name))))
        {
            return false;
        }

        (_cells, Roles) = (cells, null);
        (_names, _header) = isHeader ? (cells.Copy(), line.ToArray()) : (null, []);
        Opening.Clear();
        if (isHeader)
            Opening.Add(Encoding.UTF8.GetString(line));
        return isHeader;
    }

    private void Take(StreamRoles roles, LineCells cells, long line)
    {
        double time = roles.Time?.Seconds(cells[roles.Time.Column.Index]) ?? 0;
        if (!double.IsFinite(time))
        {
            tally.Bad(line, $"{Remarks.Quote(cells[roles.Time!.Column.Index])} is no time");
            return;
        }

        double weight = Number(roles.Weight, line), trials = roles.FixedTrials ?? Number(roles.Trials, line);
        foreach (var column in roles.Values)
        {
            var name = roles.Samples.Count == 0 ? column.Name
                : roles is { Samples: [var only], Values.Count: 1 } ? cells[only.Index]
                : Name(roles, cells, column);
            if (name.IsEmpty)
                tally.Bad(line, "it names no series");
            else if (roster.Find(name, roles.Samples.Count > 0) is { } series)
                roster.Add(series, new(line, Number(column, line), time, weight, trials));
            else
                tally.Bad(line, $"it begins a series beyond the limit of {Roster.MostSeries:N0}");
        }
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
        var cell = column is null ? [] : _cells![column.Index];
        if (!cell.IsEmpty && NumberText.TryParse(cell, options.DecimalMark ?? '.', out double number))
            return number;
        if (!CellText.IsMissing(cell))
            tally.Bad(line, $"{Remarks.Quote(cell)} is not a number");
        return double.NaN;
    }
}
