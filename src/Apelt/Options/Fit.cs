using Apelt.Models;
using Apelt.Normal;
using Apelt.Options;

namespace Apelt;

/// <summary>
/// All that was learned from a series, and none of its rows. Give it as <see cref="DetectionOptions.Fit"/> to judge
/// other rows by it, and keep it in a <see cref="FitFile"/>. It is immutable.
/// </summary>
public sealed class Fit
{
    // What was learned holds only under these.
    private static readonly string[] Fixed =
        ["preset", "model", "transform", "classical", "subsets", "weights-are", "period", "drift", "sex"];

    internal Fit(DetectionOptions asked, DetectionOptions settings, NormalModel normal) =>
        (Asked, Settings, Normal) = (asked, settings, normal);

    /// <summary>
    /// The options with every estimate made explicit: the baseline, sigma, penalties, periods and the rest.
    /// </summary>
    public DetectionOptions Settings { get; }

    /// <summary>The names of the columns that it was learned from, if they had any.</summary>
    public IReadOnlyList<string> ColumnNames { get; internal init; } = [];

    /// <summary>The options as they were given, which show where each setting came from.</summary>
    internal DetectionOptions Asked { get; }

    internal NormalModel Normal { get; }

    internal int Columns { get; init; }

    /// <summary>See <see cref="Likelihood.Floors"/>.</summary>
    internal double[] Floors { get; init; } = [];

    /// <summary>Each column's noise between neighbours, on the scale on which spikes are found.</summary>
    internal double[] SpikeNoise { get; init; } = [];

    internal double DependenceFactor { get; init; } = 1;

    internal double TailFactor { get; init; } = 1;

    internal int Solves { get; init; }

    internal double? CertifiedGap { get; init; }

    /// <summary>The settings, with those of some given options that may change without learning again.</summary>
    /// <exception cref="ArgumentException">An option contradicts what was learned, or asks for an estimate.</exception>
    internal DetectionOptions Under(DetectionOptions given)
    {
        var (named, unset, asked) =
            (OptionTable.Format(Settings), OptionTable.Format(new()), OptionTable.Format(Asked));
        foreach (var (name, text) in OptionTable.Format(given))
        {
            string? Of(IReadOnlyDictionary<string, string> options) => options.GetValueOrDefault(name);
            string? own = Of(named);
            if (text == own || text == "auto" || text == Of(unset) || text == Of(asked))
                continue;
            string learned = string.IsNullOrEmpty(own) ? "without it" : $"as {own}";
            OptionRules.Require(
                !Fixed.Contains(name) && name is not ("dependence" or "tails")
                    && text is not ("plugin" or "local" or "profile"),
                name,
                $"the fit was learned {learned}; leave this out, or learn a new fit");
            OptionRules.Require(
                name is not ("alpha" or "penalty" or "fdr") || (name == "fdr") == named.ContainsKey("fdr"),
                name,
                $"the fit was learned with{(name == "fdr" ? "out" : "")} --fdr; leave this out, or learn a new fit");
            OptionTable.Replace(named, name, text);
        }

        OptionRules.Require(
            SpikeNoise.Length > 0 || named["outliers"] == "off", "outliers", "the fit was learned without outliers");
        return OptionTable.Parse(named) with
        {
            AllowForDependence = false,
            AllowForTails = false,
            Search = given.Search == SearchMethod.Auto ? Settings.Search : given.Search,
            MaxThreads = given.MaxThreads,
            Fit = this,
        };
    }

    /// <exception cref="SeriesException">The fit was made for other columns.</exception>
    internal void CheckSuits(Series series)
    {
        static string List(IEnumerable<string> names) => string.Join(", ", names.Select(name => $"'{name}'"));
        static SeriesException Other(string own, string given) => new($"the fit was made for {own}, not for {given}");
        if (ColumnNames.Count > 0 && series.ColumnNames.Count > 0 && !ColumnNames.SequenceEqual(series.ColumnNames))
            throw Other(List(ColumnNames), List(series.ColumnNames));
        if (Columns != series.Columns.Count)
            throw Other(Figures.Count(Columns, "column"), $"{series.Columns.Count}");
        if (series.Times.IsEmpty && Normal.Period.Parts.Any(period => period.Length is null))
            throw new SeriesException("the fit's seasons follow the clock, and these rows have no times");
    }
}
