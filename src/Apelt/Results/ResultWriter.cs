using System.Text.Json;
using Apelt.Options;
using Apelt.Results;
using Apelt.Simulation;

namespace Apelt;

/// <summary>
/// Writes results as the JSON of the command: <c>{"schema": 1, "series": [...]}</c>. Rows are 0-based and half-open.
/// </summary>
public sealed class ResultWriter : IDisposable
{
    private readonly Stream _stream;
    private readonly Utf8JsonWriter _json;

    /// <summary>Starts a document.</summary>
    /// <param name="stream">Takes each series as it is written. It is left open.</param>
    public ResultWriter(Stream stream)
    {
        (_stream, _json) = (stream, JsonFields.Writer(stream));
        _json.WriteStartObject();
        _json.WriteNumber("schema", 1);
        _json.WriteStartArray("series");
    }

    /// <summary>Adds a series with its episodes.</summary>
    /// <param name="source">Where the series came from.</param>
    /// <param name="series">The series.</param>
    /// <param name="detection">Its result.</param>
    public void Write(SeriesSource source, Series series, Detection detection)
    {
        var rows = Begin(source, series);
        _json.WriteNumber("n", detection.Count);
        _json.WriteNumber("rows", series.Length);
        _json.WriteString("model", OptionTable.Text(detection.Settings, "model"));
        _json.WriteString("preset", OptionTable.Text(detection.Settings, "preset"));
        if (detection.Settings.Sex is Sex.Male or Sex.Female)
            _json.WriteString("sex", OptionTable.Text(detection.Settings, "sex"));
        Estimates(detection);
        _json.Number("dependence_factor", detection.DependenceFactor);
        _json.Number("tail_factor", detection.TailFactor);
        _json.Number("objective", detection.Objective);
        _json.Number("bic", detection.Bic);
        _json.WriteNumber("solves", detection.Solves);
        _json.Number("certified_gap", detection.CertifiedGap);
        if (detection.Purity is not null)
            _json.Number("purity", detection.Purity);
        _json.Objects("segments", detection.Segments, rows.Segment);
        _json.Objects("outliers", detection.Outliers, rows.Outlier);
        _json.Objects("level_shifts", detection.LevelShifts, rows.LevelShift);
        _json.Strings("warnings", [.. source.Warnings, .. detection.Warnings.Select(warning => warning.Text)]);
        _json.Strings("summary", [.. source.Notes, .. detection.Summary]);
        _json.Strings("arguments", [.. source.Arguments, .. detection.Settings.ToArguments()]);
        End();
    }

    /// <summary>Adds a series with its penalty path.</summary>
    /// <param name="source">Where the series came from.</param>
    /// <param name="series">The series.</param>
    /// <param name="steps">Its path.</param>
    public void Write(SeriesSource source, Series series, IReadOnlyList<PathStep> steps)
    {
        var rows = Begin(source, series);
        Penalties(steps.UnscaledPenalties());
        _json.Objects("steps", steps, step =>
        {
            Scales(step.MinScale, step.MaxScale);
            Estimates(step.Detection);
            _json.Number("objective", step.Detection.Objective);
            _json.Number("bic", step.Detection.Bic);
            _json.Objects("segments", step.Detection.Segments, rows.Segment);
            _json.Strings("arguments", [.. source.Arguments, .. step.Detection.Settings.ToArguments()]);
        });
        _json.Objects("episodes", steps.Survivors(), survivor =>
        {
            rows.Place(survivor.Episode);
            _json.Number("shift", survivor.Episode.Shift);
            _json.Number("evidence", survivor.Episode.Evidence);
            Scales(survivor.MinScale, survivor.MaxScale);
        });
        End();
    }

    /// <summary>Adds a series with the profile of its baseline.</summary>
    /// <param name="source">Where the series came from.</param>
    /// <param name="series">The series.</param>
    /// <param name="profile">Its profile.</param>
    public void Write(SeriesSource source, Series series, BaselineProfile profile)
    {
        Begin(source, series);
        var marked = new[] { ("plugin", profile.Plugin), ("local", profile.Local), ("global", profile.Global) };
        foreach (var (name, point) in marked)
        {
            _json.WriteStartObject(name);
            Point(point);
            _json.WriteEndObject();
        }

        _json.Objects("curve", profile.Curve, Point);
        End();
    }

    /// <summary>Adds a generated series with its truth.</summary>
    /// <param name="scenario">The name of its design.</param>
    /// <param name="seed">Its seed.</param>
    /// <param name="series">The series.</param>
    public void Write(string scenario, long seed, SimulatedSeries series)
    {
        _json.WriteStartObject();
        _json.WriteString("name", scenario);
        _json.WriteNumber("seed", seed);
        _json.WriteNumber("n", series.Values.Length);
        _json.Objects("episodes", series.Episodes, episode => _json.Rows(episode.Start, episode.End));
        _json.Numbers("values", series.Values);
        _json.Numbers("true_mean", series.Means());
        _json.Numbers("true_sd", series.Deviations());
        End();
    }

    /// <summary>
    /// Ends the document. Without this call it stays incomplete, so that a failure cannot pass for a result.
    /// </summary>
    public void Finish()
    {
        _json.WriteEndArray();
        _json.WriteEndObject();
        _json.Flush();
        _stream.Write("\n"u8);
    }

    /// <inheritdoc/>
    public void Dispose() => _json.Dispose();

    private RowFields Begin(SeriesSource source, Series series)
    {
        _json.WriteStartObject();
        _json.WriteString("name", source.Name);
        _json.WriteString("file", source.File);
        _json.Strings("columns", series.ColumnNames);
        return new(_json, series);
    }

    private void End()
    {
        _json.WriteEndObject();
        _json.Flush();
    }

    private void Estimates(Detection detection)
    {
        _json.PerColumn("baseline", detection.Baseline);
        _json.PerColumn("sigma", detection.Sigma);
        Penalties((detection.NormalPenalty, detection.EpisodePenalty));
    }

    private void Penalties((double Normal, double Episode) penalties)
    {
        _json.WriteStartObject("penalty");
        _json.Number("normal", penalties.Normal);
        _json.Number("epidemic", penalties.Episode);
        _json.WriteEndObject();
    }

    private void Scales(double least, double greatest)
    {
        _json.Number("min_scale", least);
        _json.Number("max_scale", greatest);
    }

    private void Point(ProfilePoint point)
    {
        _json.Number("baseline", point.Baseline);
        _json.Number("objective", point.Objective);
        _json.WriteNumber("episodes", point.Episodes);
    }
}
