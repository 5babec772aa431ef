using Apelt.Tables.Cells;
using Apelt.Tables.Layout;
using Apelt.Tables.Roles;

namespace Apelt.Tables.Columns;

/// <summary>
/// A reader for each column that has a role. Once the rows are read, they hold the data in file order.
/// </summary>
internal sealed class TableData
{
    // A column with more names than this is free text.
    private const int MostTags = 100_000;

    private readonly Table _table;
    private readonly InputOptions _options;
    private readonly Remarks _remarks;
    private readonly List<ColumnReader> _readers = [];
    private readonly Dictionary<Column, TextColumn> _texts = [];
    private readonly List<NumberColumn> _late;
    private readonly int _capacity;

    public TableData(Table table, ColumnRoles roles, InputOptions options, Remarks remarks)
    {
        (_table, _options, _remarks) = (table, options, remarks);
        Offsets = new(options.Zone);
        int kept = options.KeepRows ? table.Columns.Count : roles.Values.Count;
        if (table.Rest.HasMoreRowsThan(options.Limits.RowsOf(kept)))
            throw options.Limits.TooManyRows(kept);

        // Somewhat more than expected, since growing would copy every column.
        _capacity = (int)Math.Clamp(table.Rest.ExpectedRows * 9 / 8, 0, options.Limits.RowsOf(table.Columns.Count));
        bool logRatios = options.Preset == Preset.Cnv
            || roles.Quantity is Quantity.LogRatio or Quantity.Track or Quantity.SignalTrack;
        Values = roles.Values.ConvertAll(column => Numbers(column, logRatios, options.CountsRows, roles.Missing)!);
        _late = roles.Late.ConvertAll(column => Numbers(column, logRatios, isOptional: true, roles.Missing)!);

        // A column may be both a sample and one of its normals, or serve several series.
        var read = roles.Values.Zip(Values).DistinctBy(one => one.First).ToDictionary();
        NumberColumn Once(Column column) =>
            read.GetValueOrDefault(column) ?? (read[column] = Numbers(column, logRatios)!);
        (Normals, Fractions, Signs) =
            (roles.Normals.ConvertAll(Once), roles.Fractions.ConvertAll(Once), roles.Signs.ConvertAll(Once));
        Weights = Numbers(roles.Weight);
        Trials = Numbers(roles.Trials);
        CovariateColumn Either(Column column) =>
            Keep(new CovariateColumn(column, table.Rest.TypeOf(column.Index), () => NewNumbers(column), _capacity));
        Covariates = roles.Covariates.ConvertAll(Either);
        Incidents = roles.Labels is null ? null : Either(roles.Labels);
        Depths = Numbers(roles.Depth, isOptional: true);
        Genes = Text(roles.Gene);
        Samples = Labels(roles.Sample, options.Limits.Series);
        Groups = Labels(roles.Group);
        Tags = roles.Tags.ConvertAll(column => Labels(column, MostTags)!);
        Parts = table.Rest.PartNoun is null || options.Sample == "none" ? null : new(_capacity);
        if (roles.Axis is { } axis)
        {
            bool isNumeric = axis.Column.Kind is CellKind.Number or CellKind.Missing;
            Coordinates = isNumeric ? Numbers(axis.Column, isOptional: !axis.Sorts) : null;
            Ends = Numbers(axis.End);
            Dates = axis.Column.Kind is CellKind.Date or CellKind.Clock ? Times(axis.Column, axis) : null;
            Clocks = axis.Clock is null ? null : Times(axis.Clock, axis);

            // A double would round nanoseconds since 1970.
            bool isExact = isNumeric && !axis.Column.IsWithin(1L << 53, double.MaxValue);
            PositionText = isExact ? null : Text(axis.Column);
            ClockText = Text(axis.Clock);
        }

        Cells = options.KeepRows ? table.Columns.ConvertAll(column => Text(column)!) : null;
    }

    public ColumnReader[] Readers => [.. _readers];

    public List<NumberColumn> Values { get; }

    public List<NumberColumn> Normals { get; }

    public List<NumberColumn> Fractions { get; }

    public List<NumberColumn> Signs { get; }

    public NumberColumn? Weights { get; }

    public NumberColumn? Trials { get; }

    public List<CovariateColumn> Covariates { get; }

    public CovariateColumn? Incidents { get; }

    public NumberColumn? Depths { get; }

    public TextColumn? Genes { get; }

    public LabelColumn? Samples { get; }

    public LabelColumn? Groups { get; }

    public ReadOnlySpan<int> GroupCodes => Groups is null ? [] : Groups.Labels.Codes;

    /// <summary>The columns that may part the rows into series.</summary>
    public List<LabelColumn> Tags { get; }

    /// <summary>The table that each row belongs to, in a file that may hold several.</summary>
    public Labels? Parts { get; }

    public NumberColumn? Coordinates { get; }

    public NumberColumn? Ends { get; }

    public Offsets Offsets { get; }

    public TimeColumn? Dates { get; }

    /// <summary>Times of day that are in a column apart from their dates.</summary>
    public TimeColumn? Clocks { get; }

    public TextColumn? PositionText { get; }

    public TextColumn? ClockText { get; }

    /// <summary>Every column's text, if the rows are to be kept.</summary>
    public List<TextColumn>? Cells { get; }

    /// <summary>Once the rows are read, adds to the values those late columns that mostly hold numbers.</summary>
    public void SettleLateColumns()
    {
        static int Filled(NumberColumn column) => column.Values.Length - column.Values.Span.Count(double.NaN);
        var joins = _late.ToLookup(column => Filled(column) > column.BadCells);
        string Names(bool joined) => Remarks.List(joins[joined].Select(column => column.Column.Name));
        if (joins.Contains(false))
            _remarks.Notes.Add($"Left out {Names(false)}, taken for empty columns or text; --column overrides this.");
        if (!joins.Contains(true))
            return;
        _remarks.Notes.Add($"Also took {Names(true)}, whose numbers begin after the first rows.");
        foreach (NumberColumn column in joins[true].Where(column => column.BadCells > 0))
            _remarks.Warnings.Add($"Skipped {Tables.Text.Count(column.BadCells, "bad cell")} in {column.Column}.");
        Values.AddRange(joins[true]);
        Values.Sort((one, other) => one.Index - other.Index);
    }

    private NumberColumn? Numbers(
        Column? column, bool isLogRatio = false, bool isOptional = false, double? missing = null) =>
        column is null ? null : Keep(NewNumbers(column, isLogRatio, isOptional, missing));

    private NumberColumn NewNumbers(
        Column column, bool isLogRatio = false, bool isOptional = false, double? missing = null) =>
        new(column, DecimalMark.Find(column, _table, _options.DecimalMark, _remarks), _capacity, _options.Learned)
        {
            IsLogRatio = isLogRatio,
            SkipsInfinities = _table.Rest.HasInfinities,
            IsOptional = isOptional,
            Missing = missing ?? double.NaN,
        };

    private LabelColumn? Labels(Column? column, int mostNames = int.MaxValue) =>
        column is null ? null : Keep(new LabelColumn(column, new(_capacity), mostNames));

    private TimeColumn Times(Column column, Axis axis) =>
        Keep(new TimeColumn(column, _options.DayFirst, Offsets, _capacity) { IsOptional = !axis.Sorts });

    private TextColumn? Text(Column? column) =>
        column is null ? null : _texts.GetValueOrDefault(column) ?? (_texts[column] = Keep(new TextColumn(column)));

    private T Keep<T>(T reader)
        where T : ColumnReader
    {
        _readers.Add(reader);
        return reader;
    }
}
