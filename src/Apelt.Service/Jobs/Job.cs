using Apelt.Service.Options;
using Apelt.Tables.Results;

namespace Apelt.Service.Jobs;

/// <summary>One series that waits to be analysed.</summary>
/// <param name="Source">Its name, unique in the run, and what the reader said about it.</param>
/// <param name="Label">Names the series in messages: its file, and itself where the file has others.</param>
/// <param name="Input">The series.</param>
/// <param name="Options">The user's options, with the preset and model that the file's format calls for.</param>
/// <param name="Among">The number of series that the run has, if all its files are like this one.</param>
internal sealed record Job(SeriesSource Source, string Label, InputSeries Input, DetectionOptions Options, int Among)
{
    /// <summary>The input, compared with its panel if it has one.</summary>
    private InputSeries Ratios =>
        field ??= Input.Panel is { } panel ? Input with { Series = panel.Compare(Input.Series) } : Input;

    public Analysis Detect(IProgress<double>? progress, CancellationToken ct) =>
        new(Source, Ratios, Detector.Detect(Ratios.Series, Options, progress, ct));

    public Labelled Evaluate(IProgress<double>? progress, CancellationToken ct)
    {
        var detection = Detector.Detect(Ratios.Series, Evaluation.WithAllCandidates(Options), progress, ct);
        return new(detection, Input.Labels, new Analysis(Source, Ratios, detection).Warnings);
    }

    public SeriesPath Path(double least, double greatest, IProgress<double>? progress, CancellationToken ct) =>
        new(Source, Ratios, Detector.Path(Ratios.Series, least, greatest, Options, progress, ct));

    public SeriesProfile Profile(IProgress<double>? progress, CancellationToken ct) => Options.Model.TakesPValues()
        ? throw Flags.Model.Error("p-values are uniform in the normal state, so they have no baseline to vary.")
        : new(Source, Ratios, Detector.Profile(Ratios.Series, Options, progress, ct));

    /// <summary>The library's complaint about the data, with the place in the file.</summary>
    public string Explain(SeriesException e)
    {
        string row = e.Row is int index ? $"{Input.Place(index)}, " : "";
        string column = e.Row is null && e.Column is null ? "" : $"column '{Input.ColumnNames[e.Column ?? 0]}': ";
        return $"{Label}: {row}{column}{e.Reason}.";
    }
}
