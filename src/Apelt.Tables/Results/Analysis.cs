namespace Apelt.Tables.Results;

/// <summary>A series with its result: what every writer and picture is made from.</summary>
/// <param name="Source">The series' name, unique in the run, and what the reader said about it.</param>
/// <param name="Input">The series.</param>
/// <param name="Detection">The result.</param>
internal sealed record Analysis(SeriesSource Source, InputSeries Input, Detection Detection)
{
    public string Name => Source.Name;

    /// <summary>What was chosen, estimated and applied, as a few short sentences.</summary>
    public IReadOnlyList<string> Summary => [.. Source.Notes, .. Detection.Summary];

    /// <summary>The file's and the result's warnings, each with what to try.</summary>
    public IReadOnlyList<string> Warnings =>
        [.. Source.Warnings, .. Detection.Warnings.Select(warning => warning.Text)];

    /// <summary>Whether whole copies were asked for, even if no episode has any.</summary>
    public bool HasCopies => Detection.Settings.Purity is not null || !Input.Series.AlleleFractions.IsEmpty;
}

/// <summary>A series with its optimal segmentations, by ascending scale of the penalties.</summary>
internal sealed record SeriesPath(SeriesSource Source, InputSeries Input, IReadOnlyList<PathStep> Steps)
{
    public Analysis Central => new(Source, Input, Steps.Central().Detection);
}

/// <summary>A series with its least objective at each baseline.</summary>
internal sealed record SeriesProfile(SeriesSource Source, InputSeries Input, BaselineProfile Profile);
