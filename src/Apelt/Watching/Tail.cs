using Apelt.Data;

namespace Apelt.Watching;

/// <summary>What a <see cref="Tail"/> can hold about a row.</summary>
internal enum Field
{
    Value,
    Time,
    Weight,
    Trials,
    Offset,
    Spread,
}

/// <summary>Consecutive rows of a stream. A field that the stream lacks takes no memory.</summary>
internal sealed class Tail(long first, int count = 0)
{
    public const int Fields = (int)Field.Spread + 1;

    private const int Few = 32;

    private readonly double[]?[] _columns = new double[Fields][];

    public long First { get; private set; } = first;

    public int Count { get; private set; } = count;

    public long End => First + Count;

    /// <summary>A field of all rows, or nothing if they lack it.</summary>
    public Memory<double> this[Field field] => _columns[(int)field] is { } column ? column.AsMemory(0, Count) : default;

    public void Set(Field field, double[]? column) => _columns[(int)field] = column is [] ? null : column;

    public Series AsSeries() =>
        new(this[Field.Value]) { Times = this[Field.Time], Weights = this[Field.Weight], Trials = this[Field.Trials] };

    /// <param name="rows">The next rows.</param>
    /// <param name="room">The rows that it will usually come to hold.</param>
    public void Append(Tail rows, int room)
    {
        for (int f = 0; f < Fields; f++)
            _columns[f] ??= rows._columns[f] is null ? null : [];
        Reserve(Count + rows.Count, room);
        for (int f = 0; f < Fields; f++)
            rows[(Field)f].Span.CopyTo(_columns[f].AsSpan(rows._columns[f] is null ? 0 : Count));
        Count += rows.Count;
    }

    /// <summary>Thousands of tails may grow together, so they take few steps, and leave little garbage.</summary>
    /// <param name="count">The rows that it must hold now.</param>
    /// <param name="room">The rows that it will usually come to hold.</param>
    public void Reserve(int count, int room)
    {
        int least = count <= Few ? Few : Math.Max(count, room);
        for (int f = 0; f < Fields; f++)
        {
            if (_columns[f]?.Length < least)
                Array.Resize(ref _columns[f], count <= room ? least : count + (count / 2));
        }
    }

    /// <summary>Forgets the rows before one, and gives back any room beyond a number of rows.</summary>
    public void DropBefore(long row, int room)
    {
        int dropped = (int)Math.Clamp(row - First, 0, Count);
        for (int f = 0; f < Fields && dropped > 0; f++)
        {
            this[(Field)f].Span[(_columns[f] is null ? 0 : dropped)..].CopyTo(_columns[f]);
            if (_columns[f]?.Length > Math.Max(room, 2 * (Count - dropped)))
                Array.Resize(ref _columns[f], Math.Max(room, Count - dropped));
        }

        (First, Count) = (First + dropped, Count - dropped);
    }

    /// <summary>Some of the rows, without those that have no value. The columns are value, offset and spread.</summary>
    public Observations Points(long from, long to)
    {
        var (start, length) = ((int)(from - First), (int)(to - from));
        ReadOnlyMemory<double> Part(Field field) => this[field].IsEmpty ? default : this[field].Slice(start, length);
        List<int> skipped = [];
        var values = Part(Field.Value).Span;
        for (int i = 0; i < values.Length; i++)
        {
            if (double.IsNaN(values[i]))
                skipped.Add(i);
        }

        ReadOnlyMemory<double>[] columns = [Part(Field.Value), Part(Field.Offset), Part(Field.Spread)];
        return new Observations(columns, Part(Field.Weight), Part(Field.Trials), [0, length], null).Without(skipped);
    }
}
