using System.Globalization;
using Apelt.Cli.Input.Cells;
using Apelt.Cli.Input.Tables;

namespace Apelt.Cli.Input.Roles;

/// <summary>Gives columns their roles: first those that the user named, then those that are evident.</summary>
internal sealed class RoleFinder
{
    private readonly Table _table;
    private readonly string _path;
    private readonly InputOptions _options;
    private readonly bool _isBed, _isSeg;

    // The columns that have no role yet.
    private readonly List<Column> _free;
    private readonly List<string> _chosen = [];

    private RoleFinder(Table table, string path, InputOptions options)
    {
        (_table, _path, _options) = (table, path, options);
        _isBed = BedLayout.TryName(table, path);
        _isSeg = table.Columns.Exists(KnownNames.IsSegmentMean);
        _free = [.. table.Columns];
    }

    public static ColumnRoles Find(Table table, string path, InputOptions options, Remarks remarks) =>
        new RoleFinder(table, path, options).Find(remarks);

    private ColumnRoles Find(Remarks remarks)
    {
        double? fixedTrials = FixedTrials();
        Column? sample = Named(_options.Sample, "--sample"), group = Named(_options.Group, "--group");
        Column? position = Named(_options.Position, "--position"), weight = Named(_options.Weight, "--weight");
        Column? trials = fixedTrials is null ? Named(_options.Trials, "--trials") : null;
        foreach (string name in _options.Columns)
        {
            if (!_table.IsPattern(name) && Named(name, "--column") is { } value && (value == sample || value == group))
                throw new InputException($"column {value} cannot both hold the values and divide the rows.");
        }

        // Whoever names the published method and the columns of a plain table gets the rows as they stand.
        bool isCnvkit = BedLayout.IsCnvkit(_table);
        bool literal = _options is { Preset: Preset.Paper, Columns.Count: > 0 } && !_isBed && !isCnvkit
            && !_table.Columns.Exists(column => column.IsArrayLogRatio() || column.Is("log2copyratio"));
        Column? chromosome = _table.Columns.Find(column => column.IsChromosome())
            ?? _table.Columns.Find(column => column.Is("ch") && _table.Columns.Exists(KnownNames.MayBeCoordinate));
        if (!literal)
        {
            sample ??= Infer(
                _options.Sample,
                "--sample",
                c => (c.IsSample() || (_isSeg && c.Is("id"))) && c.Kind == CellKind.Text && c.Repeats);
            group ??= Infer(_options.Group, "--group", c => c == chromosome);
        }

        Axis? axis = FindAxis(position, chromosome, group, literal);
        if (_options.Model == Model.Binomial && fixedTrials is null)
            trials ??= Infer(_options.Trials, "--trials", c => c.Is("trials"));
        _free.Remove(chromosome!);
        var picker = new ValuePicker(_table, _free, _options, isGenomic: chromosome is not null, remarks);
        List<Column> values = picker.Pick();
        Quantity signal = _isBed ? BedLayout.SignalOf(values, _path) : picker.SignalOf(values, literal);
        bool takesWeights = _options is { Preset: not Preset.Paper, Model: null or Model.Mean };
        if (isCnvkit && signal == Quantity.LogRatio && takesWeights)
            weight ??= Infer(_options.Weight, "--weight", c => c.Is("weight"));

        if (_options.Columns.Count == 0 && _table.Columns.Count > 1)
            _chosen.Insert(0, $"--column {values.Names()}");
        Advise(remarks, chromosome, group, signal, isCnvkit);
        return new()
        {
            Values = values,
            Signal = signal,
            Chosen = _chosen,
            Axis = axis,
            Sample = sample,
            Group = group,
            Weight = weight,
            Trials = trials,
            FixedTrials = fixedTrials,
            Gene = chromosome is null ? null : _free.Find(c => c.Is("gene") || (_isBed && c.Is("name"))),
            Depth = signal == Quantity.LogRatio ? _free.Find(c => c.Is("depth")) : null,
        };
    }

    private void Advise(Remarks remarks, Column? chromosome, Column? group, Quantity signal, bool isCnvkit)
    {
        if (chromosome is not null && group is null && _options.Group is null)
            remarks.Notes.Add($"Segments may cross chromosomes; --group {chromosome} keeps them apart.");
        if (chromosome is null && group is null && signal == Quantity.LogRatio)
        {
            remarks.Warnings.Add(
                "The file names no chromosomes, so its rows are taken as one stretch, in the file's order.");
        }

        if (_isSeg || (isCnvkit && _table.Columns.Exists(column => column.Is("probes"))))
            remarks.Warnings.Add("The rows are segments already. The file of their bins is the better input.");
    }

    private double? FixedTrials() =>
        double.TryParse(_options.Trials, NumberStyles.Float, CultureInfo.InvariantCulture, out double trials)
            ? trials
            : null;

    private Column? Named(string? name, string option)
    {
        if (name is null || (option != "--column" && name == "none"))
            return null;
        Column column = _table.Single(name, option);
        _free.Remove(column);
        return column;
    }

    /// <summary>
    /// The first free column that fits. It is no candidate for the values even if the role is switched off.
    /// </summary>
    private Column? Infer(string? given, string option, Predicate<Column> fits)
    {
        if (Take(fits) is not { } column || given is not null)
            return null;
        _chosen.Add($"{option} {column}");
        return column;
    }

    private Column? Take(Predicate<Column> fits)
    {
        Column? column = _free.Find(fits);
        _free.Remove(column!);
        return column;
    }

    private Axis? FindAxis(Column? named, Column? chromosome, Column? group, bool literal)
    {
        Axis? axis = named is not null ? new(named, Sorts: true) : chromosome is null ? FindTime() : FindCoordinate();
        if (axis is null)
            return null;
        Column column = axis.Column;
        _free.Remove(column);
        if (column.Kind == CellKind.Date && !column.Sample[^1].Contains(':'))
            axis = axis with { Clock = Take(c => c.Kind == CellKind.Clock) };
        if (chromosome is not null && column.Kind == CellKind.Number)
        {
            Column? end = column.IsEnd() ? null : Take(c => c.IsEnd() && c.Kind == CellKind.Number);
            axis = axis with
            {
                End = end,
                IsGenomic = group == chromosome,
                IsZeroBased = end is not null && (_isBed || BedLayout.IsZeroBased(_table, _path, column, end)),
            };
        }

        if (named is not null)
            return axis;
        if (_options.Position is not null)
            return null;
        bool sorts = axis.Sorts && !literal && (chromosome is null || axis.IsGenomic);
        return axis with { Sorts = sorts, IsInferred = true };
    }

    private Axis? FindCoordinate() =>
        _free.Find(c => c.IsCoordinate() && c.Kind == CellKind.Number) is { } exact ? new(exact, Sorts: true)
        : _free.Find(c => c.MayBeCoordinate() && c.Kind == CellKind.Number) is { } likely ? new(likely, Sorts: false)
        : null;

    private Axis? FindTime()
    {
        // A lone column holds the values, and there must be a column left for them.
        if (_table.Columns.Count == 1)
            return null;
        List<Column> dates = _free.FindAll(c => c.Kind == CellKind.Date);
        if (dates.Count > 0)
        {
            List<Column> named = dates.FindAll(KnownNames.IsTime);
            return new(named.Count > 0 ? named[0] : dates[0], Sorts: dates.Count == 1 || named.Count == 1);
        }

        if (_options.Columns.Count == 0 && _free.FindAll(c => c.Kind is CellKind.Number or CellKind.Missing).Count < 2)
            return _free.Find(c => c.Kind == CellKind.Clock) is { } clock ? new(clock, Sorts: false) : null;
        if (_free.Find(c => c.Kind == CellKind.Number && NumericTimes.Fits(c)) is { } epoch)
            return new(epoch, Sorts: true);

        // A count of seconds may start again in each run, so these never reorder the rows.
        Column? likely = _free.Find(c => c.Kind == CellKind.Clock)
            ?? _free.Find(c => c.Is("t") ? c.Steps(step => step >= 0, share: 0.9)
                : c.Kind == CellKind.Number && (c.IsTime() || c.Is("pos", "position")))
            ?? _free.Find(c => c.IsCalendar() && c.Steps(step => step > 0))
            ?? _free.Find(c => c.Index == 0 && !c.IsValue() && c.Numbers.Length >= 3 && c.Steps(step => step > 0));
        return likely is null ? null : new(likely, Sorts: false);
    }
}
