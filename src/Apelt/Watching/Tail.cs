namespace Apelt.Watching;

/// <summary>
/// The latest rows of a stream, as fields: times, weights, trials, each column's values after any transform, and each
/// covariate. A field that the stream lacks is empty.
/// </summary>
internal sealed class Tail(long first)
{
    public const int Times = 0, Weights = 1, Trials = 2, Values = 3;

    private const int Few = 32;

    private double[][] _fields = [[], [], [], []];

    // It stands for the field of times, until those prove uneven.
    private EvenTimes? _even = new();

    /// <summary>Null until there has been a row.</summary>
    public Form? Form { get; set; }

    /// <summary>The known events, as they last came.</summary>
    public IReadOnlyList<KnownEvent> Events { get; set; } = [];

    public bool TimesAreLocal { get; set; }

    public long First { get; private set; } = first;

    public int Count { get; private set; }

    public long End => First + Count;

    /// <summary>A field of all rows. The times may be a copy.</summary>
    public Span<double> this[int field] => Of(field, First, End).Span;

    public Series Part(long from, long to)
    {
        ReadOnlyMemory<double> Of(int field) => this.Of(field, from, to);
        var form = Form!;
        var covariates = new Covariate[form.Covariates.Length];
        for (int k = 0; k < covariates.Length; k++)
            covariates[k] = new(form.Covariates[k].Name, Of(Values + form.Columns + k), form.Covariates[k].Classes);
        return new(form.Columns == 1 ? [Of(Values)] : Enumerable.Range(Values, form.Columns).Select(Of))
        {
            Times = Of(Times),
            TimesAreLocal = TimesAreLocal,
            Weights = Of(Weights),
            Trials = Of(Trials),
            Covariates = covariates,
            Events = Events,
            ColumnNames = form.Names,
        };
    }

    /// <summary>Thousands of tails may grow together, so they take few steps, and leave little garbage.</summary>
    /// <param name="rows">The fields of the next rows.</param>
    /// <param name="room">The rows that it will usually come to hold.</param>
    public void Append(double[][] rows, int room)
    {
        int count = Count + rows[Values].Length;
        if (_fields.Length < rows.Length)
            _fields = Array.ConvertAll(rows, _ => Array.Empty<double>());
        if (_even?.TryAdd(End, rows[Times]) == false)
            (_fields[Times], _even) = (_even.Of(First, End), null);
        for (int f = 0; f < rows.Length; f++)
        {
            if (rows[f] is [] || (f == Times && _even is not null))
                continue;
            if (_fields[f].Length < count)
                Array.Resize(ref _fields[f], count <= Few ? Few : count <= room ? room : count + (count / 2));
            rows[f].CopyTo(_fields[f], Count);
        }

        Count = count;
    }

    /// <summary>Forgets the rows before one, and gives back any room beyond a number of rows.</summary>
    public void DropBefore(long row, int room)
    {
        int dropped = (int)Math.Clamp(row - First, 0, Count);
        for (int f = 0; f < _fields.Length && dropped > 0; f++)
        {
            _fields[f].AsSpan(_fields[f] is [] ? ..0 : dropped..Count).CopyTo(_fields[f]);
            if (_fields[f].Length > Math.Max(room, 2 * (Count - dropped)))
                Array.Resize(ref _fields[f], Math.Max(room, Count - dropped));
        }

        (First, Count) = (First + dropped, Count - dropped);
        if (dropped > 0)
            _even?.DropBefore(First);
    }

    private Memory<double> Of(int field, long from, long to) =>
        field == Times && _even is not null && Form?.Times == true ? _even.Of(from, to)
        : _fields[field] is [] ? default
        : _fields[field].AsMemory((int)(from - First), (int)(to - from));
}
