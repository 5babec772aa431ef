using System.Globalization;
using Apelt.Tables.Cells;
using Apelt.Tables.Formats;
using Apelt.Tables.Layout;

namespace Apelt.Tables.Roles;

/// <summary>
/// Gives columns their roles: those that the user named, then those of a known format, then those that are evident.
/// </summary>
internal sealed class RoleFinder
{
    private const int MostTags = 8;

    private readonly Table _whole;
    private readonly List<Column> _covariates;
    private readonly Column? _labels;

    // The table without its covariates and labels, so that every other role is inferred as if they were not there.
    private readonly Table _table;
    private readonly InputOptions _options;
    private readonly Remarks _remarks;
    private readonly Format? _format;
    private readonly bool _literal;

    // The columns that have no role yet.
    private readonly List<Column> _free;
    private readonly List<string> _chosen = [];

    private RoleFinder(Table table, Format? format, InputOptions options, Remarks remarks)
    {
        // Whoever names the published method and the columns of a plain table gets the rows as they stand.
        _literal = options is { Preset: Preset.Paper, Columns.Count: > 0 } && format is not { HoldsUnderPaper: true };
        (_whole, _format, _options, _remarks) = (table, _literal ? null : format, options, remarks);
        string option = options.CovariatesAreStored ? "the fit's --covariate" : "--covariate";
        _covariates = [.. options.Covariates.Select(name => table.Single(name, option)).Distinct()];
        _labels = options.Labels is null ? null : table.Single(options.Labels, "--labels");
        _table = table with { Columns = [.. table.Columns.Except(_covariates).Where(column => column != _labels)] };
        _free = [.. _table.Columns];
    }

    public static ColumnRoles Find(Table table, string path, InputOptions options, Remarks remarks)
    {
        bool IsPresent(string name) => table.IsPattern(name) || int.TryParse(name, out _)
            || table.Columns.Exists(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (options.MayLackColumns && options.Columns.Any(IsPresent))
            options = options with { Columns = [.. options.Columns.Where(IsPresent)] };
        return new RoleFinder(table, KnownFormats.Of(table, path), options, remarks).Find(path);
    }

    private ColumnRoles Find(string path)
    {
        CheckCovariates();
        double? fixedTrials = FixedTrials();
        Column? sample = Named(_options.Sample, "--sample"), group = Named(_options.Group, "--group");
        Column? position = Named(_options.Position, "--position"), weight = Named(_options.Weight, "--weight");
        Column? trials = fixedTrials is null ? Named(_options.Trials, "--trials") : null;
        foreach (string name in _options.Columns)
        {
            if (!_table.IsPattern(name) && Named(name, "--column") is { } value && (value == sample || value == group))
                throw new InputException($"column {value} cannot both hold the values and divide the rows.");
        }

        Column? chromosome = FindChromosome(position);
        if (!_literal)
        {
            sample ??= Infer(_options.Sample, "--sample", IsSample);
            group ??= Infer(_options.Group, "--group", c => c == chromosome);
        }

        Axis? axis = new AxisFinder(_table, _format, path, _free, _options, _remarks)
            .Find(position, chromosome, group, _literal);

        // Labels that are named like hosts need less evidence, and are left to all the rows.
        bool mayPart = !_literal && _options.Every is null && (group ?? chromosome) is null;
        if (mayPart && axis is not null && !_free.Exists(KnownNames.IsSubject))
            sample ??= Infer(_options.Sample, "--sample", c => Rounds.AreMadeBy(c, axis.Column));
        if (_options.Model == Model.Binomial && fixedTrials is null)
            trials ??= Infer(_options.Trials, "--trials", c => c.Is("trials"));
        _free.Remove(chromosome!);
        var genomic = new GenomicRoles(_table, _format, _options);
        genomic.Reserve(_free);
        var picker = new ValuePicker(_table, _format, _free, _options, isGenomic: chromosome is not null, _remarks);
        List<Column> values = !_options.CountsRows ? picker.Pick()
            : [axis?.Column ?? throw new InputException(InputOptions.NoTimes)];
        Quantity quantity = _options.CountsRows ? Quantity.Plain : picker.QuantityOf(values, _literal);
        bool isSegmented = _options.Segmented || (_format is { IsSegmented: true } && quantity == Quantity.LogRatio
            && _options is { Baseline: null, Preset: null or Preset.Cnv, Model: null or Model.Mean, Joint: false });
        if (isSegmented)
            weight ??= Infer(_options.Weight, "--weight", c => c.Fits("numprobes|nummark|probes|numpointscopyratio"));
        if (quantity == Quantity.LogRatio && _options is { Preset: not Preset.Paper, Model: null or Model.Mean })
            weight ??= Infer(_options.Weight, "--weight", c => c.Fits(_format?.Weight));

        if (_options is { Columns.Count: 0, CountsRows: false } && _whole.Columns.Count > 1)
            _chosen.Insert(0, $"--column {values.Names()}");
        Advise(chromosome, group, quantity, isSegmented);
        return new()
        {
            Values = values,
            Late = picker.Late,
            Quantity = quantity,
            Chosen = _chosen,
            Axis = axis,
            Sample = sample,
            Group = group,
            HasOtherGroups = group is not null && group != chromosome && !group.HoldsChromosomes()
                && !(chromosome is null && axis?.Column.IsCoordinate() == true),
            Weight = weight,
            Trials = trials,
            FixedTrials = fixedTrials,
            Covariates = _covariates,
            Normals = genomic.Normals,
            Fractions = genomic.FractionsOf(values),
            Signs = genomic.SignsOf(values),
            IsSegmented = isSegmented,
            Labels = _labels,
            Gene = chromosome is null ? null : _free.Take(c => c.Is("gene") || c.Fits(_format?.Gene)),
            Depth = quantity == Quantity.LogRatio ? _free.Concat(_covariates).FirstOrDefault(IsDepth) : null,
            Tags = FindTags(axis, values),
            Filters = FindFilters(sample),
            Missing = _format?.Missing,
        };
    }

    private static bool IsDepth(Column column) => column.Is("depth");

    private void CheckCovariates()
    {
        if (_covariates.Count == 0 && _labels is null)
            return;
        foreach (string name in _options.Columns)
        {
            var named = _whole.Matching(name, "--column");
            if (named.TrueForAll(_covariates.Contains))
                throw new InputException($"column {named[0]} cannot both hold the values and be a covariate.");
            if (named is [var only] && only == _labels)
                throw new InputException($"column {only} cannot hold both the values and the labels.");
        }

        string taken = _labels is null ? "is a covariate" : "has another role";
        if (_table.Columns.Count == 0)
            throw new InputException($"every column {taken}, so none is left to hold the values.");
    }

    private Column? FindChromosome(Column? position) =>
        _table.Columns.Find(KnownNames.IsChromosome)
        ?? (_table.Columns.Exists(c => c.Kind == CellKind.Number && (c.IsCoordinate() || c.MayBeCoordinate()))
            ? _table.Columns.Find(c => c != position && (c.Kind == CellKind.Text || c.IsWhole) && c.MayBeChromosome())
            : null);

    // Numbers under "sample" may also count the rows.
    private bool IsSample(Column column) =>
        (column.IsSample() || column.Fits(_format?.Sample)) && column.Repeats
        && (column.Kind == CellKind.Text || (column.IsWhole && _table.Columns.Count > 1 && column.Sample.Length > 1));

    /// <summary>
    /// The first rows may hold only one host of many, or one time of many hosts, so only all rows show what parts them.
    /// </summary>
    private List<Column> FindTags(Axis? axis, List<Column> values)
    {
        if (_literal || _options.Every is not null || _options.Sample is not null || _table.Rest.PartNoun is not null)
            return [];
        if (axis is null)
            return [.. _free.Except(values).Where(c => c.Kind == CellKind.Text && c.IsSubject()).Take(MostTags)];
        static int Changes(Column column) => column.Sample.Skip(1).Where((cell, i) => cell != column.Sample[i]).Count();
        bool sharesPositions = axis.Clock is null
            && 5 * new HashSet<string>(axis.Column.Sample).Count <= 4 * axis.Column.Sample.Length;
        bool MayPart(Column c) => c.IsSubject() || c.Fits(_format?.Sample)
            || (_format is null && (c.Kind == CellKind.Text || c.IsIdentifier() || c.MayBeKey())
                && (sharesPositions || 10 * Changes(c) < c.Sample.Length || (axis.Clock is not null && c.Repeats)));
        List<Column> tags = [.. _free.Except(values).Where(c => (c.Kind == CellKind.Text || c.IsWhole) && MayPart(c))];
        return [.. tags.Where(KnownNames.IsSubject).Union(tags).Take(MostTags)];
    }

    private List<Filter> FindFilters(Column? sample)
    {
        List<Filter> filters = [];
        foreach ((string keys, string text, bool keeps, string what) in _format?.Filters ?? [])
        {
            if (_table.Columns.Find(c => c.Fits(keys)) is not { } column || column == sample)
                continue;
            string marked = !keeps || column.Sample.Contains(text) ? text : column.Sample[0];
            string advice = $", whose {column} is not {Remarks.Quote(marked)}; --sample {column} reads all";
            filters.Add(new(column, marked, keeps, keeps ? what + advice : what));
        }

        return filters;
    }

    private void Advise(Column? chromosome, Column? group, Quantity quantity, bool isSegmented)
    {
        if (_format is not null)
            _remarks.Notes.Insert(0, $"Read the file as {_format.Name}. {_format.Doubt}".TrimEnd());
        if (chromosome is not null && group is null && _options.Group is null)
            _remarks.Notes.Add($"Segments may cross chromosomes; --group {chromosome} keeps them apart.");
        if (chromosome is null && group is null && quantity == Quantity.LogRatio)
        {
            _remarks.Warnings.Add(
                "The file names no chromosomes, so its rows are taken as one stretch, in the file's order.");
        }

        if (isSegmented)
            _remarks.Notes.Add("The rows are segments already, so each is judged as it stands, with no search.");
        else if (_format is { IsSegmented: true })
            _remarks.Warnings.Add("The rows are segments already. The file of their bins is the better input.");
    }

    private double? FixedTrials() =>
        double.TryParse(_options.Trials, NumberStyles.Float, CultureInfo.InvariantCulture, out double trials)
            ? trials
            : null;

    private Column? Named(string? name, string option)
    {
        if (name is null || (option != "--column" && name == "none"))
            return null;
        Column column = (option == "--column" ? _table : _whole).Single(name, option);
        _free.Remove(column);
        return column;
    }

    /// <summary>
    /// The first free column that fits. It is no candidate for the values even if the role is switched off.
    /// </summary>
    private Column? Infer(string? given, string option, Predicate<Column> fits)
    {
        if (_free.Take(fits) is not { } column || given is not null)
            return null;
        _chosen.Add($"{option} {column}");
        return column;
    }
}
