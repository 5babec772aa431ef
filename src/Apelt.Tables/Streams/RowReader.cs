using System.Text;
using Apelt.Tables.Cells;
using Apelt.Tables.Columns;
using Apelt.Tables.Layout;

namespace Apelt.Tables.Streams;

/// <summary>Reads the cells of a stream's rows into a typed batch for each series that they name.</summary>
internal sealed class RowReader(InputOptions options, Rejects rejects)
{
    private const int LongestKept = 128;

    private readonly StringBuilder _name = new();
    private readonly Dictionary<string, StreamBatch> _byName = [];

    // The readers of a column's numbers, with a point and with a comma.
    private (NumberColumn Point, NumberColumn Comma)?[] _numbers = [];

    // Whether each covariate has classes, once a cell has shown it.
    private bool?[] _hasClasses = [];
    private char[] _spelled = new char[64];
    private double[] _values = [];
    private LineCells _cells = null!;
    private long _line;

    /// <summary>Null until a row has shown them.</summary>
    public StreamRoles? Roles { get; private set; }

    /// <summary>In the order of their first rows since <see cref="Clear"/>.</summary>
    public List<StreamBatch> Batches { get; } = [];

    public StreamClock Clock { get; } = new();

    public StreamBuckets? Buckets { get; } = options.Every is var (width, way) ? new(width, way, rejects) : null;

    public void Begin(StreamRoles roles, LineCells cells)
    {
        _byName.Clear();
        (Roles, _cells, _values) = (roles, cells, new double[roles.ColumnsEach]);
        (_numbers, _hasClasses) = (new (NumberColumn, NumberColumn)?[roles.Width], new bool?[roles.Covariates.Count]);
    }

    /// <summary>Short batches are used again. Thousands of them would else grow old, and be collected late.</summary>
    public void Clear()
    {
        foreach (var batch in Batches)
        {
            if (batch.Lines.Count > LongestKept || _byName.Count > Limits.StreamSeries)
                _byName.Remove(batch.Name);
            batch.Clear();
        }

        Batches.Clear();
    }

    /// <summary>Closes the buckets that have ended by some time.</summary>
    public void Pass(double clock) => Buckets?.Close(clock, _line, name => BatchOf(name));

    /// <summary>Takes the row that the cells now hold.</summary>
    public void Take(long line)
    {
        var (roles, cells) = (Roles!, _cells);
        var when = roles.Time is null ? [] : cells[roles.Time.Column.Index];
        when = roles.Clock is null ? when : string.Concat(when, " ", cells[roles.Clock.Index]);
        double time = roles.Time?.Seconds(when) ?? double.NaN;
        _line = line;
        if (roles.Time is not null && !double.IsFinite(time))
        {
            rejects.Bad(line, Remarks.Quote(when) + " is no time");
            return;
        }

        Clock.Add(time);
        double weight = roles.Weight is null ? 0 : Number(roles.Weight);
        double trials = roles.Trials is null ? roles.FixedTrials ?? 0 : Number(roles.Trials);
        for (int first = 0; first < roles.Names.Length; first += _values.Length)
        {
            var name = roles.Samples.Count == 0 ? roles.NameAt(first)
                : roles is { Samples: [var only], IsOneSeries: true } ? cells[only.Index]
                : Name(roles.NameAt(first));
            if (name.IsEmpty)
            {
                rejects.Bad(line, "it names no series");
                continue;
            }

            for (int c = 0; c < _values.Length; c++)
                _values[c] = options.CountsRows ? 1 : Number(roles.Values[first + c]);
            if (Buckets is not null)
                Buckets.Add(name.ToString(), line, time, _values);
            else
                Add(BatchOf(name), time, weight, trials);
        }

        if (Buckets is not null)
            Pass(Clock.Now);
    }

    private void Add(StreamBatch batch, double time, double weight, double trials)
    {
        var roles = Roles!;
        batch.Lines.Add(_line);
        for (int c = 0; c < _values.Length; c++)
            batch.Values[c].Add(_values[c]);
        if (roles.Time is not null)
            batch.Times.Add(time);
        if (roles.Weight is not null)
            batch.Weights.Add(weight);
        if (roles.Trials is not null || roles.FixedTrials is not null)
            batch.Trials.Add(trials);
        for (int k = 0; k < _hasClasses.Length; k++)
        {
            var cell = _cells[roles.Covariates[k].Index];
            bool isClass = !CellText.IsMissing(cell) && (_hasClasses[k] ??= CellText.Classify(cell) != CellKind.Number);
            batch.Covariates[k].Add(
                isClass ? (double.NaN, CovariateColumn.ClassOf(cell).ToString()) : (Number(roles.Covariates[k]), null));
        }
    }

    private StreamBatch BatchOf(ReadOnlySpan<char> name)
    {
        if (Batches is [var only] && name.SequenceEqual(only.Name))
            return only;
        if (!_byName.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var batch))
        {
            batch = new(name.ToString(), _values.Length, _hasClasses.Length);
            _byName[batch.Name] = batch;
        }

        if (batch.Lines.Count == 0)
            Batches.Add(batch);
        return batch;
    }

    private ReadOnlySpan<char> Name(string values)
    {
        _name.Clear();
        foreach (var sample in Roles!.Samples)
            _name.Append(_name.Length > 0 ? " " : "").Append(_cells[sample.Index]);
        if (!Roles.IsOneSeries)
            _name.Append('/').Append(values);
        _spelled = _spelled.Length < _name.Length ? new char[2 * _name.Length] : _spelled;
        _name.CopyTo(0, _spelled, _name.Length);
        return _spelled.AsSpan(0, _name.Length);
    }

    /// <summary>A cell that is no number is missing, so that the rows keep their count.</summary>
    private double Number(Column column)
    {
        var cell = _cells[column.Index];
        char mark = _cells.MarkOf(cell);
        var (point, comma) = _numbers[column.Index] ??=
            (new(column, new('.', true), 0, options.Learned), new(column, new(',', true), 0, options.Learned));
        if ((mark == '.' ? point : comma).Parse(cell, out double number) is not { } problem)
            return number;
        rejects.Bad(_line, Remarks.Quote(cell) + " " + problem);
        return double.NaN;
    }
}
