using Apelt.Tables.Calendars;
using Apelt.Tables.Columns;

namespace Apelt.Tables.Streams;

/// <summary>Makes the library's series of a stream's batches, with the known events.</summary>
internal sealed class StreamSeries(RowReader reader, Calendar calendar, bool hasZone)
{
    private const double HalfYear = 183 * 86_400;

    private List<KnownEvent> _events = [];
    private double _first = double.NaN, _listedTo = double.NaN;

    public StreamRoles Roles => reader.Roles!;

    /// <summary>How far the stream has come, or NaN.</summary>
    public double Now => reader.Clock.Now;

    /// <summary>Lists the events well past the rows at hand, which then can be made series on any thread.</summary>
    /// <exception cref="InputException">There are events, and the rows have no times.</exception>
    public void Prepare()
    {
        if (!calendar.HasEvents)
            return;
        var time = Roles.Time is { AreSeconds: true } own ? own : throw new InputException(
            "--events and --holidays need the times of the rows. --position names their column.");
        double now = double.MaxNumber(Now, _first = double.MinNumber(_first, time.First));
        if (!(now + HalfYear < _listedTo))
            _events = calendar.Of(time.ClockAt, _first, _listedTo = now + (2 * HalfYear));
    }

    public Series Of(StreamBatch batch, Range rows)
    {
        ReadOnlyMemory<double> Part(Buffer<double> column) => column.Count == 0 ? default : column.Memory[rows];
        Covariate Covariate(List<(double Number, string? Class)> cells, int k) =>
            cells[rows] is var own && own.Exists(cell => cell.Class is not null)
            ? new(Roles.Covariates[k].Name, own.Select(cell => cell.Class))
            : new(Roles.Covariates[k].Name, own.Select(cell => cell.Number).ToArray());
        return new(Array.ConvertAll(batch.Values, Part))
        {
            ColumnNames = batch.Columns > 1 ? Roles.Names : [],
            Times = Part(batch.Times),
            TimesAreLocal = hasZone,
            Weights = Part(batch.Weights),
            Trials = Part(batch.Trials),
            Covariates = batch.Covariates is [] ? [] : [.. batch.Covariates.Select(Covariate)],
            Events = _events,
        };
    }
}
