using Apelt.Normal;
using Apelt.Regression;

namespace Apelt.Watching;

/// <summary>Each row's normal value, from a fit's terms and from the level of earlier rows alone.</summary>
/// <param name="model">The fit's terms.</param>
/// <param name="window">The points over which a drifting level bends.</param>
internal sealed class Forecast(NormalModel model, int window)
{
    // Without times, a pattern's phase first shows in this many cycles.
    private const int CyclesToAlign = 2;

    // A value of zero has no logarithm, and pulls the level as one this far below it does.
    private const double DeepestLog = 3;

    private readonly NormalCurve _blank = NormalCurve.Blank(model);
    private readonly bool _hasPatternInRows = model.Columns.SelectMany(shape => shape.Cycles).Any(IsInRows);
    private readonly double[] _wander = Array.ConvertAll(model.Columns, shape => shape.Level.Wander(model.Step));

    /// <summary>
    /// Each column's origins of its seasons, in the stream's own rows where they are patterns in rows.
    /// </summary>
    public double[] Origins { get; set; } = [];

    /// <summary>The row of the stream that would be the first of the fit's.</summary>
    public long FirstLearned { get; set; }

    /// <summary>The place up to which the level is the fit's own.</summary>
    public double KnownTo { get; set; } = -Infinity;

    /// <summary>Each column's level from block to block. The first also holds for all rows before it.</summary>
    public List<Trend>[] Trends { get; set; } = [];

    /// <summary>The rows before this one have gone into the trends.</summary>
    public long Followed { get; set; }

    public int Seasons => model.Columns.Sum(shape => shape.Cycles.Count());

    public bool Drifts => _blank.Drifts;

    private int Block => Math.Max(1, window / Trend.BlocksPerWindow);

    /// <summary>The rows that must be seen before any can be judged.</summary>
    /// <param name="hasTimes">Whether the rows have times.</param>
    /// <param name="gap">The rows between the fit's last and their first; null if they do not follow it.</param>
    public int RowsNeeded(bool hasTimes, double? gap) =>
        (int)Math.Max(CyclesToAlign * UnplacedCycle(hasTimes), HasLostLevel(gap) ? window / 2 : 1);

    /// <summary>The length of the longest pattern whose phase only the values can show, or 0.</summary>
    public double UnplacedCycle(bool hasTimes) => hasTimes && model.Extent.First is not null
        ? 0
        : model.Columns.SelectMany(shape => shape.Cycles).Max(cycle => cycle.Period.Length) ?? 0;

    /// <summary>Takes up the seasons and the level in the rows that the fit was learned from.</summary>
    public void BeginLearned(Rows rows, long first)
    {
        Origins = [.. model.Columns.SelectMany(shape => OriginsOf(shape, first))];
        (FirstLearned, KnownTo) = (first, PlaceOf(rows, rows.Points.Count - 1));

        // The last rows show the filter its noise.
        int point = Math.Max(0, rows.Points.Count - (2 * window));
        var clock = Later(rows).Of([point]);
        double At(Level level) => Drifts ? Term.Sum([level.Term!], clock)[0] : level.Last;
        Start(rows.RowOf(point), PlaceOf(rows, point), c => At(model.Columns[c].Level));
        if (!Drifts)
            return;
        Follow(rows with { Points = rows.Points.Without([.. Enumerable.Range(0, point)]) });
        foreach (var (own, shape) in Trends.Zip(model.Columns))
        {
            var last = own[^1].Ahead(KnownTo, 0) with { Level = shape.Level.Last, Held = 0 };
            own.Clear();
            own.Add(last);
        }
    }

    /// <summary>Takes them up in other rows.</summary>
    /// <param name="rows">The first of those.</param>
    /// <param name="gap">The rows between the fit's last and their first; null if they do not follow it.</param>
    public void Begin(Rows rows, double? gap)
    {
        Origins = [.. model.Columns.SelectMany((shape, c) =>
            OriginsOf(Continuation.Aligned(shape, model.Extent, Linked(shape, rows, c), rows.Clock), rows.First))];
        FirstLearned = rows.First - model.Extent.Count;
        double end = IsInTime(rows) ? model.Extent.Last!.Value / model.Step : rows.First - 1;
        KnownTo = IsInTime(rows) && model.Columns.All(shape => shape.Level.Term is not null) ? end : -Infinity;
        Start(rows.First, end, c => model.Columns[c].Level.Last);
        if (HasLostLevel(gap))
            FindLevel(rows);
    }

    /// <summary>Starts a drifting level at the median of the first of some rows.</summary>
    public void FindLevel(Rows rows)
    {
        var (shapes, clock) = (Shapes(rows), Later(rows));
        double Median(int c) => Order.Median([.. Linked(shapes[c], rows, c).ToArray()
            .Zip(Term.Sum(shapes[c].Terms, clock), (x, terms) => x - terms).Take(Math.Max(1, window / 2))]);
        Start(rows.First, PlaceOf(rows, 0), c => shapes[c].Drifts(model.Extent) ? Median(c) : shapes[c].Level.Last);
    }

    /// <summary>The rows up to which whole blocks wait to be followed, in a tail that ends with some row.</summary>
    public long Due(long end) => Drifts ? end - ((end - Followed) % Block) : Followed;

    /// <summary>Takes the whole blocks of some rows into each drifting level.</summary>
    public void Follow(Rows rows)
    {
        var (shapes, clock, end) = (Shapes(rows), Later(rows), Due(rows.End));
        foreach (var (c, shape) in shapes.Index().Where(one => one.Item.Drifts(model.Extent)))
        {
            double[] terms = Term.Sum(shape.Terms, clock);
            var values = rows.Points.Columns[c].Span;
            var holes = rows.Points.Holes?[c] ?? [];
            for (long point = 0, next = Followed + Block; next <= end; next += Block)
            {
                var (trend, sum, places, count) = (Trends[c][^1], 0.0, 0.0, 0);
                for (int i; point < values.Length && rows.RowOf(i = (int)point) < next; point++)
                {
                    if (Array.BinarySearch(holes, rows.Points.Row(i)) >= 0)
                        continue;
                    double place = PlaceOf(rows, i);
                    sum += !shape.Multiplies ? values[i] - terms[i]
                        : Math.Max(Special.Ln(Math.Max(values[i], 1e-300)) - terms[i], trend.At(place) - DeepestLog);
                    (places, count) = (places + (place - trend.Place), count + 1);
                }

                double middle = trend.Place + (places / count);
                if (count > 0)
                    Trends[c].Add(trend.After(middle, sum / count, _wander[c], window) with { Row = next });
            }
        }

        Followed = end;
    }

    /// <summary>Forgets the levels of the rows before one.</summary>
    public void DropBefore(long row)
    {
        foreach (var own in Trends)
            own.RemoveRange(0, Math.Max(0, own.FindLastIndex(trend => trend.Row <= row)));
    }

    /// <summary>Moves each level, from a row on. Any later rows must be followed again.</summary>
    public void Move(long row, double[] by)
    {
        foreach (var (c, own) in Trends.Index())
        {
            var last = own[Math.Max(0, own.FindLastIndex(trend => trend.Row <= row))];
            own.Clear();
            own.Add(last with { Row = row, Level = last.Level + by[c], Held = 0, Errors = default });
        }

        (KnownTo, Followed) = (-Infinity, row);
    }

    /// <summary>The normal value of some rows.</summary>
    [MethodImpl(Hot)]
    public NormalCurve Lay(Rows rows)
    {
        if (model.Columns is [])
            return _blank;
        var (shapes, clock) = (Shapes(rows), Later(rows));
        var curve = _blank with { Offsets = new double[shapes.Length][] };
        int known = 0;
        while (known < rows.Points.Count && PlaceOf(rows, known) <= KnownTo)
            known++;
        for (int c = 0; c < shapes.Length; c++)
        {
            var (shape, own) = (shapes[c], Trends[c]);
            double[] level = new double[rows.Points.Count - known];
            if (own is [{ Slope: 0 } flat])
                Array.Fill(level, flat.Level);
            for (int i = known, k = 0; i < rows.Points.Count && own is not [{ Slope: 0 }]; i++)
            {
                while (k + 1 < own.Count && own[k + 1].Row <= rows.RowOf(i))
                    k++;
                level[i - known] = own[k].At(PlaceOf(rows, i));
            }

            (curve.Offsets[c], var spreads) = shape.Combine(level, null, clock);
            curve = shapes.Length == 1 ? curve with { Spreads = spreads } : curve;
        }

        return curve;
    }

    private static bool IsInRows(Cycle cycle) => cycle.Period.Length is not null;

    private static IEnumerable<double> OriginsOf(NormalShape shape, long first) =>
        shape.Cycles.Select(cycle => cycle.Origin + (IsInRows(cycle) ? first : 0));

    private static ReadOnlyMemory<double> Linked(NormalShape shape, Rows rows, int column) =>
        shape.Multiplies ? Column.Logarithms(rows.Points.Columns[column].Span) : rows.Points.Columns[column];

    private void Start(long row, double place, Func<int, double> level)
    {
        Followed = row;
        Trends =
            [.. model.Columns.Select((shape, c) => new List<Trend> { new(row, place, level(c), shape.Level.Slope) })];
    }

    private bool HasLostLevel(double? gap) => Drifts && !(gap <= window);

    private bool IsInTime(Rows rows) => model.IsInTime && !rows.Series.Times.IsEmpty;

    private Clock Later(Rows rows) =>
        new(rows.Series, rows.Points, model.Extent.Step ?? Infinity)
        {
            IsInTime = IsInTime(rows),
            Lead = rows.First - FirstLearned,
        };

    [MethodImpl(Inline)]
    private double PlaceOf(Rows rows, int point) =>
        IsInTime(rows) ? rows.Series.Times.Span[rows.Points.Row(point)] / model.Step : rows.RowOf(point);

    private NormalShape[] Shapes(Rows rows)
    {
        if (!_hasPatternInRows)
            return model.Columns;
        int next = 0;
        double Origin(Cycle cycle) => Origins[next++] - (IsInRows(cycle) ? rows.First : 0);
        return Array.ConvertAll(model.Columns, shape => shape.WithOrigins([.. shape.Cycles.Select(Origin)]));
    }
}
