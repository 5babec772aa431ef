using Apelt.Tables.Cells;
using Apelt.Tables.Layout;
using Apelt.Tables.Roles;
using Apelt.Tables.Sources;

namespace Apelt.Tables.Streams;

/// <summary>The part that each column of a stream plays, from its names and its first row alone.</summary>
internal sealed class StreamRoles
{
    private readonly string _joined;

    /// <exception cref="InputException">A column is missing, or the choice is not clear.</exception>
    public StreamRoles(string[]? names, string[] first, InputOptions options)
    {
        // Bare numbers are the column that was asked for, perhaps by a fit.
        string bare = options.Columns is [var asked] && !asked.Contains('*') && asked != "1" ? asked : "value";
        List<Column> columns = [.. first.Select((cell, i) => new Column(
            i, names?[i] is [_, ..] name ? name : first.Length == 1 ? bare : $"column{i + 1}", [cell]))];
        using var none = new ListSource([]);
        var (table, free) = (new Table(columns, names is not null, [], none), columns.ToList());
        Column? Named(string? name, string option) =>
            name is null or "none" ? null : table.Single(name, option) is var one && free.Remove(one) ? one : null;
        bool IsAskedFor(Column column) => options.Columns.Contains(column.Name);

        Covariates = [.. options.Covariates.Select(name => Named(name, "--covariate")).OfType<Column>()];
        FixedTrials = NumberText.TryParse(options.Trials, '.', out double trials) ? trials : null;
        Trials = FixedTrials is null ? Named(options.Trials, "--trials") : null;
        Weight = Named(options.Weight, "--weight");
        Samples = Named(options.Sample, "--sample") is { } sample ? [sample] : [];
        Axis? axis = Named(options.Position, "--position") is { } position
            ? new AxisFinder(table, null, "", free, options, new()).Find(position, null, null, literal: false)
            : null;
        if (options.Position is null && (columns.Count > 1 || options.CountsRows))
        {
            // A late row is dropped, so of a file's axes only one that is surely a time will do.
            List<Column> open = free.FindAll(c => !IsAskedFor(c));
            axis = new AxisFinder(table, null, "", [.. open], options, new()).Find(null, null, null, literal: false);
            if (axis is null || (axis.Column.Kind != CellKind.Date && !axis.Sorts))
                axis = open.Find(KnownNames.IsTime) is { } named ? new(named, Sorts: true) : null;
        }

        Column? time = axis?.Column;
        free.RemoveAll(c => c == time || c == axis?.Clock);
        Clock = axis?.Clock;
        if (options is { Sample: null, Every: null } && columns.Count > 1)
        {
            // A sensor may go by a number, if another column is plainly its reading.
            bool hasReading = time is not null && (options.Columns.Count > 0 || free.Exists(KnownNames.IsValue));
            Samples = free.FindAll(c => !IsAskedFor(c) && (c.Kind == CellKind.Text
                ? names is null || c.IsSubject() || c.Is("name", "id", "key")
                : hasReading && c is { Kind: CellKind.Number, IsWhole: true } && c.IsSubject() && !c.IsSample()
                    && !c.Has("measurement")));
            free.RemoveAll(Samples.Contains);
        }

        IsUsable = time is null or { Kind: CellKind.Number or CellKind.Date or CellKind.Clock };
        Time = time is null || !IsUsable ? null : new(Joined(time), options);
        if (options.Every is not null && IsUsable && Time?.AreSeconds != true)
            throw new InputException(InputOptions.NoTimes);
        if (options.Every is not null && (Covariates is not [] || (options.Weight ?? options.Trials) is not null))
            throw new InputException(InputOptions.NotInBuckets);
        Values = options.CountsRows ? []
            : columns.Count == 1 && options.Columns.Count == 0 ? columns
            : new ValuePicker(table, null, free, options, isGenomic: false, new()).Pick();
        Names = options.CountsRows ? ["count"] : [.. Values.Select(column => column.Name)];
        ColumnsEach = options.Joint ? Names.Length : 1;
        _joined = InputSeries.NameOf(Names);
        (Width, StartsWithText) = (columns.Count, columns is [{ Kind: CellKind.Text }, _, ..]);

        Column Joined(Column date) =>
            Clock is null ? date : new(date.Index, date.Name, [$"{date.Sample[0]} {Clock.Sample[0]}"]);
    }

    /// <summary>False if the row has no time where one belongs, so that a later row must show the roles.</summary>
    public bool IsUsable { get; }

    public int Width { get; }

    public bool StartsWithText { get; }

    public List<Column> Values { get; }

    /// <summary>The names of the values. Rows that are only counted have no column of them.</summary>
    public string[] Names { get; }

    /// <summary>How many of them make one series.</summary>
    public int ColumnsEach { get; }

    /// <summary>Whether a row belongs to only one series.</summary>
    public bool IsOneSeries => ColumnsEach == Names.Length;

    public List<Column> Covariates { get; }

    /// <summary>The columns whose cells together name a row's series.</summary>
    public List<Column> Samples { get; }

    public TimeAxis? Time { get; }

    /// <summary>The times of day, where the column of <see cref="Time"/> holds only their dates.</summary>
    public Column? Clock { get; }

    public Column? Weight { get; }

    public Column? Trials { get; }

    public double? FixedTrials { get; }

    /// <summary>The name of the series that begins with one of the values.</summary>
    public string NameAt(int value) => ColumnsEach > 1 ? _joined : Names[value];

    public override string ToString() =>
        $"Watching {(Values is [] ? "the number of rows" : Values.Names())}"
        + $"{(Samples.Count > 0 ? $" for each {Samples.Names()}" : "")}"
        + $"{(Time is null ? "" : $", by {Time.Column}")}.";
}
