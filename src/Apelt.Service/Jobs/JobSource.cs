using Apelt.Service.Options;
using Apelt.Tables.Annotations;
using Apelt.Tables.Calendars;
using Apelt.Tables.Files;

namespace Apelt.Service.Jobs;

/// <summary>The files of a request, and the jobs that their series make.</summary>
internal sealed class JobSource
{
    private readonly Reader _read;
    private readonly DetectionOptions _options;
    private readonly Arguments _arguments;
    private readonly StoredFits? _fits;
    private readonly Overlays _overlays;
    private SeriesNames? _names;

    /// <exception cref="UsageException">The files or the options are wrong.</exception>
    public JobSource(IReadOnlyList<string> files, Arguments given, StoredFits? fits, Reader read, CancellationToken ct)
    {
        (_read, _fits) = (read, fits?.Panel is null ? fits : null);
        _arguments = fits?.Complete(given) ?? given;
        _options = OptionReader.Detection(_arguments, isWhole: _fits is null);
        Threads = Math.Min(_options.MaxThreads ?? int.MaxValue, Environment.ProcessorCount);
        Input = OptionReader.Input(_arguments) with
        {
            CovariatesAreStored = !given.Has(Flags.Covariate),
            Panel = fits?.Panel,
            Learned = _fits?.Conventions,
            Baseline = (_options.Baseline ?? _fits?.First.Settings.Baseline)?.Values?[0],
            Segmented = _options.Segmented || _fits?.First.Settings.Segmented == true,
            MayLackColumns = !given.Has(Flags.Column) && fits?.First.Settings.Subsets == true,

            // A fit that names no zone was learned on the clock as written.
            TakesFileZone = fits is null || _arguments.Has(Flags.Zone),
        };
        Files = files;
        if (Files.Count == 0 || Files.Contains(""))
            throw new UsageException("name a file to read, or - for standard input.");
        if (Files.Count(file => file == "-") > 1)
            throw new UsageException("standard input (-) can be read only once.");
        Flag[] calendars = [Flags.Events, Flags.Exclude];
        var calendar = new Calendar(_arguments.Text(Flags.Events), OptionReader.Country(_arguments), Input, ct)
        {
            Stored = [.. calendars.Where(flag => !given.Has(flag)).SelectMany(_arguments.All)],
        };
        _overlays = new(_arguments.Text(Flags.Exclude), _arguments.Text(Flags.Genes), calendar, ct)
        {
            Alleles = _arguments.Text(Flags.Baf) is string path && AlleleFile.IsOne(path) ? new(path, ct) : null,
        };
    }

    public delegate IReadOnlyList<InputSeries> Reader(string file, InputOptions input, CancellationToken ct);

    public IReadOnlyList<string> Files { get; }

    /// <summary>All files that the run reads, which no output may replace.</summary>
    public IReadOnlyList<string> Sources =>
        [.. Files, .. new[] { Flags.Fit, Flags.Exclude, Flags.Genes, Flags.Events, Flags.Baf }.SelectMany(
            _arguments.All)];

    public int Threads { get; }

    public InputOptions Input { get; set; }

    /// <summary>Whether even a lone file names its series, as a sample's file does.</summary>
    public bool NamesByFile { get; set; }

    /// <exception cref="InputException">The file cannot be used.</exception>
    public IReadOnlyList<InputSeries> Read(string file, CancellationToken ct) => _overlays.Over(_read(file, Input, ct));

    /// <summary>What to say, once all files are read, of the fit's series that none had.</summary>
    public string? Absent => _fits?.Absent;

    /// <summary>The job of one of a file's series. Call it in the input's order, which settles the names.</summary>
    /// <exception cref="InputException">It has too many columns, or the stored fit has no such series.</exception>
    public Job Next(InputSeries series, int inFile)
    {
        _names ??= new(
            Files,
            _arguments.Choice(Flags.NameBy) is int choice
                ? choice == 0
                : Input.Sample is null && (Files.Count > 1 || NamesByFile));
        string file = SeriesReader.Title(series.File), label = inFile > 1 ? $"{file}, series '{series.Name}'" : file;
        if (series.ColumnNames.Count > Limits.JointColumns && !_options.Subsets && _fits is null)
        {
            throw new InputException($"{label}: too many columns: --joint is past its limit of "
                + $"{Limits.JointColumns:N0} columns. Add --subsets, or choose fewer with --column.");
        }

        var source = new SeriesSource(_names.Next(series, inFile > 1), series.File)
        {
            Notes = series.Notes,
            Warnings =
                _fits?.Doubt(series.Conventions.Subjects) is { } doubt ? [.. series.Warnings, doubt] : series.Warnings,
            Arguments = OptionReader.InputArguments(_arguments, series, inFile > 1),
        };
        bool asksForCopies =
            _options.Purity is not null || _options.Segmented || !series.Series.AlleleFractions.IsEmpty;
        var options = _options with
        {
            Preset = Input.Preset ?? (_fits is null ? series.Preset : null)
                ?? (_fits is null && asksForCopies ? Preset.Cnv : _options.Preset),
            Segmented = _options.Segmented || series.IsSegmented,
            Model = Input.Model ?? (_fits is null ? series.Model : null) ?? _options.Model,
            Fit = _fits?.For(series, source.Name, label),
            MaxThreads = Math.Max(1, Threads / (Files.Count * inFile)),
        };
        series = series with { Series = options.Fit?.Align(series.Series) ?? series.Series };
        return new(source, label, series, options, Files.Count * inFile);
    }
}
