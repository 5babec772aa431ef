using Apelt.Cli.Input.Cells;
using Apelt.Cli.Input.Roles;
using Apelt.Cli.Input.Tables;

namespace Apelt.Cli.Input.Columns;

/// <summary>
/// A reader for each column that has a role. Once the rows are read, they hold the data in file order.
/// </summary>
internal sealed class TableData
{
    private readonly Table _table;
    private readonly InputOptions _options;
    private readonly Remarks _remarks;
    private readonly List<ColumnReader> _readers = [];
    private readonly Dictionary<Column, TextColumn> _texts = [];
    private readonly int _capacity;

    public TableData(Table table, ColumnRoles roles, InputOptions options, Remarks remarks)
    {
        (_table, _options, _remarks) = (table, options, remarks);

        // Somewhat more than expected, since growing would copy every column.
        long mostRows = Math.Min(options.Limits.Rows, options.Limits.Cells / table.Columns.Count);
        _capacity = (int)Math.Clamp(table.Rest.ExpectedRows * 9 / 8, 0, mostRows);
        bool logRatios = options.Preset == Preset.Cnv || roles.Signal is Quantity.LogRatio or Quantity.Track;
        Values = roles.Values.ConvertAll(column => Numbers(column, isLogRatio: logRatios)!);
        Weights = Numbers(roles.Weight);
        Trials = Numbers(roles.Trials);
        Depths = Numbers(roles.Depth, isOptional: true);
        Genes = Text(roles.Gene);
        Samples = roles.Sample is null ? null : Keep(new LabelColumn(roles.Sample));
        Groups = roles.Group is null ? null : Keep(new LabelColumn(roles.Group));
        if (roles.Axis is { } axis)
        {
            bool isNumeric = axis.Column.Kind is CellKind.Number or CellKind.Missing;
            Coordinates = isNumeric ? Numbers(axis.Column, isOptional: !axis.Sorts) : null;
            Ends = Numbers(axis.End);
            Dates = axis.Column.Kind is CellKind.Date or CellKind.Clock ? Times(axis.Column, axis) : null;
            Clocks = axis.Clock is null ? null : Times(axis.Clock, axis);
            PositionText = isNumeric ? null : Text(axis.Column);
            ClockText = Text(axis.Clock);
        }

        Cells = options.KeepRows ? table.Columns.ConvertAll(column => Text(column)!) : null;
    }

    public ColumnReader[] Readers => [.. _readers];

    public List<NumberColumn> Values { get; }

    public NumberColumn? Weights { get; }

    public NumberColumn? Trials { get; }

    public NumberColumn? Depths { get; }

    public TextColumn? Genes { get; }

    public LabelColumn? Samples { get; }

    public LabelColumn? Groups { get; }

    public NumberColumn? Coordinates { get; }

    public NumberColumn? Ends { get; }

    public TimeColumn? Dates { get; }

    /// <summary>Times of day that are in a column apart from their dates.</summary>
    public TimeColumn? Clocks { get; }

    public TextColumn? PositionText { get; }

    public TextColumn? ClockText { get; }

    /// <summary>Every column's text, if the rows are to be kept.</summary>
    public List<TextColumn>? Cells { get; }

    private NumberColumn? Numbers(Column? column, bool isLogRatio = false, bool isOptional = false)
    {
        if (column is null)
            return null;
        var mark = DecimalMark.Find(column, _table, _options.DecimalMark, _remarks);
        return Keep(new NumberColumn(column, mark, _capacity) { IsLogRatio = isLogRatio, IsOptional = isOptional });
    }

    private TimeColumn Times(Column column, Axis axis) =>
        Keep(new TimeColumn(column, _options.DayFirst, _capacity) { IsOptional = !axis.Sorts });

    private TextColumn? Text(Column? column) =>
        column is null ? null : _texts.GetValueOrDefault(column) ?? (_texts[column] = Keep(new TextColumn(column)));

    private T Keep<T>(T reader)
        where T : ColumnReader
    {
        _readers.Add(reader);
        return reader;
    }
}
