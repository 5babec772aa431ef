using Apelt.Genome;
using Apelt.Models;
using Apelt.Noise;
using Apelt.Normal;
using Apelt.Options;

namespace Apelt;

/// <summary>
/// All that was learned from a series, and none of its rows. Give it as <see cref="DetectionOptions.Fit"/> to judge
/// other rows by it, and keep it in a <see cref="FitFile"/>. It is immutable.
/// </summary>
public sealed class Fit
{
    private DetectionOptions? _settings;

    internal Fit(DetectionOptions asked, DetectionOptions choices) => (Asked, Choices) = (asked, choices with
    {
        Baseline = null,
        Sigma = null,
        Penalty = null,
        OutlierThreshold = null,
        AllowForDependence = false,
        AllowForTails = false,
        Thresholds = null,
        ArrayNoise = null,
        EmpiricalNull = null,
        SexLevels = null,
        Period = null,
        MaxThreads = null,
    });

    /// <summary>
    /// The options with every estimate made explicit: the baseline, sigma, penalties, periods and the rest.
    /// </summary>
    public DetectionOptions Settings => _settings ??= new Plan(Choices, Columns, this).Settings;

    /// <summary>The names of the columns that it was learned from, if they had any.</summary>
    public IReadOnlyList<string> ColumnNames { get; internal init; } = [];

    /// <summary>The options as they were given, which show where each setting came from.</summary>
    internal DetectionOptions Asked { get; private set; }

    /// <summary>The model and the limits, without any option that one of the parts below stands for.</summary>
    internal DetectionOptions Choices { get; private set; }

    internal NormalModel Normal { get; init; } = new([], default);

    /// <summary>As it was learned or stored. <see cref="Plan.KnownState"/> has it for every column.</summary>
    internal NormalState State { get; init; } = new([], []);

    /// <summary>What the decider goes by.</summary>
    internal INoiseModel Noise { get; init; } = Thresholds.None;

    /// <summary>The two penalties, or a false discovery rate with its prior.</summary>
    internal Penalty Penalty { get; init; } = Penalty.Bic;

    internal GenomeChoices Genome { get; init; } = new(Sex.Off, null, Contigs.All, -Infinity, Infinity);

    internal double OutlierThreshold { get; init; } = Infinity;

    internal int Columns { get; init; }

    /// <summary>See <see cref="Likelihood.Floors"/>.</summary>
    internal double[] Floors { get; init; } = [];

    /// <summary>Each column's noise between neighbours, on the scale on which spikes are found.</summary>
    internal double[] SpikeNoise { get; init; } = [];

    /// <summary>Each column's two edges of the band, set once by the run that learns; none if it did not.</summary>
    internal double[] BandEdges { get; set; } = [];

    internal double DependenceFactor { get; init; } = 1;

    internal double TailFactor { get; init; } = 1;

    internal int Solves { get; init; }

    internal double? CertifiedGap { get; init; }

    /// <summary>
    /// Under <see cref="DetectionOptions.Subsets"/>: a series with the fit's columns, chosen by name and in the fit's
    /// order. One that the series lacks has no values, and one that the fit lacks is left out. The result warns of
    /// both.
    /// </summary>
    /// <param name="series">Any series. It is returned as it is if there is nothing to match.</param>
    public Series Align(Series series)
    {
        ArgumentNullException.ThrowIfNull(series);
        var names = series.ColumnNames;
        if (!Choices.Subsets || Columns == 1 || names.SequenceEqual(ColumnNames) || !names.Intersect(ColumnNames).Any())
            return series;
        var given = names.Zip(series.Columns).DistinctBy(one => one.First).ToDictionary();
        ReadOnlyMemory<double> none = Enumerable.Repeat(double.NaN, series.Length).ToArray();
        var aligned = series.With(
            ColumnNames.Select(name => given.GetValueOrDefault(name, none)), series.Depths, names: ColumnNames);
        aligned.UnknownColumns = [.. names.Except(ColumnNames)];
        return aligned;
    }

    /// <summary>The plan that applies this fit, with what some given options may change.</summary>
    /// <exception cref="ArgumentException">An option contradicts what was learned, or asks for an estimate.</exception>
    internal Plan Under(DetectionOptions given) => new(new Overrides(this, given).Applied(), Columns, this);

    /// <summary>The same, where the values that it was learned from had been through a transform.</summary>
    internal Fit After(Transform transform)
    {
        var copy = (Fit)MemberwiseClone();
        (copy.Asked, copy.Choices) = (Asked with { Transform = transform }, Choices with { Transform = transform });
        copy._settings = null;
        return copy;
    }

    /// <param name="series">The series.</param>
    /// <param name="mayBeFew">Whether it is only the first rows, which may all lack a covariate.</param>
    /// <exception cref="SeriesException">The fit was made for other columns.</exception>
    internal void CheckSuits(Series series, bool mayBeFew = false)
    {
        static SeriesException Other(string own, string given) => new($"the fit was made for {own}, not for {given}");
        if (ColumnNames.Count > 0 && series.ColumnNames.Count > 0 && !ColumnNames.SequenceEqual(series.ColumnNames))
        {
            string lost = Figures.Names(ColumnNames.Except(series.ColumnNames));
            throw Other(
                Figures.Names(ColumnNames),
                Figures.Names(series.ColumnNames) + (Columns == 1 || lost == "" ? ""
                    : $", in which {lost} is absent or empty. A fit with --subsets goes on without a column"));
        }

        if (Columns != series.Columns.Count)
            throw Other(Figures.Count(Columns, "column"), $"{series.Columns.Count}");
        if (series.Times.IsEmpty && Normal.Period.Parts.Any(period => period.Length is null))
            throw new SeriesException("the fit's seasons follow the clock, and these rows have no times");
        foreach (var learned in Normal.Covariates)
        {
            var own = series.Covariates.FirstOrDefault(covariate => covariate.Name == learned.Name)
                ?? throw new SeriesException($"the fit needs the covariate '{learned.Name}'");
            if (learned.Values is not [] && own.Classes.Count > 0)
                throw Other($"numbers in '{own.Name}'", "text");
            if (learned.Values is not [] && !own.HasNumbers && series.Length > 0 && !mayBeFew)
                throw new SeriesException($"the fit needs the covariate '{learned.Name}', which has no values");
        }
    }
}
