using Apelt.Data;
using Apelt.Exploring;
using Apelt.Models;
using Apelt.Normal;
using Apelt.Options;
using Apelt.Search;

namespace Apelt;

/// <summary>A series row by row, as the model saw it: for tables, pictures and checks of the fit.</summary>
public sealed class FittedRows
{
    private readonly Series _series;
    private readonly Detection _detection;
    private readonly Plan _plan;
    private readonly Observations _observed;

    internal FittedRows(Series series, Detection detection)
    {
        ArgumentNullException.ThrowIfNull(series);
        (_series, _detection, _plan) = (series, detection, new(detection.Settings, series.Columns.Count));
        _observed = Intake.Read(series, _plan.Info.Domain, _plan.Options.Transform);
        OptionRules.Require(
            series.Length == detection.Segments[^1].End,
            nameof(series),
            "this is not the series that was analysed");
        Values = Array.ConvertAll(_observed.PerTrial().Rates, column => ByRow(column, _observed));
        Seasonal = Array.ConvertAll(detection.Patterns, pattern => ByRow(pattern, _observed));
    }

    /// <summary>Each column after any transform; the binomial's as proportions. NaN where a row was skipped.</summary>
    public IReadOnlyList<ReadOnlyMemory<double>> Values { get; }

    /// <summary>Each column's seasonal pattern, which adds to a segment's level; empty for none.</summary>
    public IReadOnlyList<ReadOnlyMemory<double>> Seasonal { get; }

    /// <summary>How far each column's residuals are from the noise that the model assumes.</summary>
    public IReadOnlyList<ResidualChecks> Checks()
    {
        var adjusted = Seasons.Apply(_observed, Period.None, _detection.Patterns, _plan).Data;
        var points = adjusted.Without([.. _detection.Outliers.Select(outlier => adjusted.PointAt(outlier.Index))]);
        var problem = new Problem(_plan, _plan.Info.Bind(points), _plan.Rules, new());
        List<Piece> pieces =
        [
            .. _detection.Segments
                .Select(segment => new Piece(points.PointAt(segment.Start), points.PointAt(segment.End), segment.IsEpisode))
                .Where(piece => piece.Length > 0),
        ];
        var state = new NormalState([.. _detection.Baseline], [.. _detection.Sigma]);
        return Array.ConvertAll(Residuals.Standardised(problem, state, pieces), column =>
            ResidualChecks.Of(ByRow(Array.ConvertAll(column, problem.Likelihood.Normalised), points).Span, _series.GroupStarts));
    }

    private ReadOnlyMemory<double> ByRow(ReadOnlyMemory<double> values, Observations points)
    {
        if (points.Rows is null)
            return values;
        double[] rows = new double[_series.Length];
        Array.Fill(rows, double.NaN);
        var known = values.Span;
        for (int i = 0; i < known.Length; i++)
            rows[points.Rows[i]] = known[i];
        return rows;
    }
}
