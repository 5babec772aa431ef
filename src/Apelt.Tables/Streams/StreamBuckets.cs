using System.Text.Json;
using Apelt.Numerics;

namespace Apelt.Tables.Streams;

/// <summary>
/// Puts a stream's raw rows into buckets. All series share them, so that one that falls silent gets empty ones.
/// </summary>
internal sealed class StreamBuckets(TimeSpan width, Aggregate aggregate, Rejects rejects)
{
    // A longer run of empty buckets is a gap, and is left out.
    private const int MostEmpty = 10_000;

    // For each bucket and series: every column's count, then every column's sum or greatest value.
    private readonly SortedDictionary<double, Dictionary<string, double[]>> _open = [];
    private readonly OrderedDictionary<string, int> _columns = [];
    private double _next = double.NegativeInfinity;

    /// <summary>Takes a row.</summary>
    /// <param name="name">Its series.</param>
    /// <param name="line">Its line.</param>
    /// <param name="time">Its time.</param>
    /// <param name="values">Its values.</param>
    public void Add(string name, long line, double time, ReadOnlySpan<double> values)
    {
        double start = new Buckets(width, time, time).Times.Span[0];
        if (start < _next)
        {
            rejects.Add(0, 1, 0, $"line {line} belongs to a bucket that is closed");
            return;
        }

        _columns.TryAdd(name, values.Length);
        var bucket = _open.GetValueOrDefault(start) ?? (_open[start] = []);
        double[] own = bucket.GetValueOrDefault(name) ?? (bucket[name] = new double[2 * values.Length]);
        for (int c = 0; c < values.Length; c++)
        {
            ref double total = ref own[values.Length + c];
            total = double.IsNaN(values[c]) ? total
                : own[c]++ == 0 ? values[c]
                : aggregate == Aggregate.Max ? Math.Max(total, values[c])
                : total + values[c];
        }
    }

    /// <summary>Gives each series a row for each bucket that has ended by some time.</summary>
    /// <param name="clock">The time. Infinity ends the input, and so the last bucket too.</param>
    /// <param name="line">The line that has shown it.</param>
    /// <param name="batchOf">The batch of a series.</param>
    public void Close(double clock, long line, Func<string, StreamBatch> batchOf)
    {
        double step = width.TotalSeconds;
        clock = double.IsPositiveInfinity(clock) ? _open.Keys.DefaultIfEmpty(double.NaN).Last() + step : clock;
        while (_next + step <= clock)
        {
            double first = _open.Count > 0 ? _open.Keys.First() : clock;
            if (first - _next > MostEmpty * step)
            {
                if (first + step > clock)
                    return;
                _next = first;
            }

            _open.Remove(_next, out var bucket);
            foreach (var (name, columns) in _columns)
            {
                var (batch, own) = (batchOf(name), bucket?.GetValueOrDefault(name) ?? new double[2 * columns]);
                batch.Lines.Add(line);
                batch.Times.Add(_next);
                for (int c = 0; c < columns; c++)
                    batch.Values[c].Add(ValueOf(own[c], own[columns + c]));
            }

            _next = new Buckets(width, _next + (1.5 * step), _next + (1.5 * step)).Times.Span[0];
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject("buckets");
        json.Number("next", _next);
        json.Objects("series", _columns, series =>
        {
            json.WriteString("name", series.Key);
            json.Objects("open", _open.Where(bucket => bucket.Value.ContainsKey(series.Key)), bucket =>
            {
                json.Number("start", bucket.Key);
                json.Numbers("sums", bucket.Value[series.Key]);
            });
        });
        json.WriteEndObject();
    }

    /// <exception cref="FormatException">The state is damaged.</exception>
    public void Read(JsonElement state, int columns)
    {
        var stored = state.GetProperty("buckets");
        _next = stored.TryGetProperty("next", out var next) && next.ValueKind == JsonValueKind.Number
            ? next.GetDouble()
            : _next;
        foreach (var series in stored.GetProperty("series").EnumerateArray())
        {
            string name = series.GetProperty("name").GetString() ?? throw new FormatException();
            _columns[name] = columns;
            foreach (var bucket in series.GetProperty("open").EnumerateArray())
            {
                double start = bucket.GetProperty("start").GetDouble();
                double[] sums = [.. bucket.GetProperty("sums").EnumerateArray().Select(sum => sum.GetDouble())];
                _open.TryAdd(start, []);
                _open[start][name] = sums.Length == 2 * columns && start >= _next ? sums : throw new FormatException();
            }
        }
    }

    private double ValueOf(double count, double total) => aggregate switch
    {
        Aggregate.Count => count,
        Aggregate.Sum => total,
        _ => count == 0 ? double.NaN : aggregate == Aggregate.Mean ? total / count : total,
    };
}
