using Apelt.Data;
using Apelt.Models;
using Apelt.Options;
using Apelt.Proposing;
using Apelt.Regression;
using Apelt.Results;
using Apelt.Search;

namespace Apelt;

/// <summary>A series row by row, as the model saw it: for tables, pictures and checks of the fit.</summary>
public sealed class FittedRows
{
    private readonly Series _series;
    private readonly Detection _detection;
    private readonly Plan _plan;
    private readonly Observations _observed;
    private ReadOnlyMemory<double>? _probabilities, _scores;

    internal FittedRows(Series series, Detection detection)
    {
        ArgumentNullException.ThrowIfNull(series);
        (_series, _detection, _plan) = (series, detection, detection.Plan);
        _observed = _plan.Read(series);
        OptionRules.Require(
            series.Length == detection.Segments[^1].End && series.Columns.Count == _plan.Columns,
            nameof(series),
            "this is not the series that was analysed");
        Values = [.. _observed.PerTrial().Rates.Select((column, c) => ByRow(column, _observed, _observed.Holes?[c]))];
    }

    /// <summary>Each column after any transform; the binomial's as proportions. NaN where a row was skipped.</summary>
    public IReadOnlyList<ReadOnlyMemory<double>> Values { get; }

    /// <summary>Whether the normal value differs from row to row, by a season or a moving level.</summary>
    public bool NormalMoves => _detection.Curve.Offsets.Length > 0;

    /// <summary>Each column's normal value, with its level and seasons. NaN where a row was skipped.</summary>
    public IReadOnlyList<ReadOnlyMemory<double>> Expected =>
        field ??= [.. Enumerable.Range(0, Values.Count).Select(ExpectedOf)];

    /// <summary>Each column's normal value and band, in rows without a value too. P-values have none.</summary>
    public IReadOnlyList<NormalBand> Bands =>
        field ??= [.. Enumerable.Range(0, _detection.BandEdges.Length / 2).Select(BandOf)];

    /// <summary>The parts that make up <see cref="Bands"/>' normal values. Empty where none were learned.</summary>
    public IReadOnlyList<NormalTerm> Terms => field ??=
    [
        .. Bands.Take(NormalMoves ? _detection.Fit.Normal.Columns.Length : 0).SelectMany(
            (band, c) => NormalTerm.Of(
                _detection.Fit.Normal, _series, _observed, c, band.Expected.Span, _detection.Settings.RowsAreLearned)),
    ];

    /// <summary>From 0 to 1: how unusual each row is, in or out of an episode. NaN where it was skipped.</summary>
    public ReadOnlyMemory<double> Scores => _scores ??= RowScores.Of(this, _detection);

    /// <summary>
    /// Under <see cref="Penalty.ForFdr"/>: each row's chance of lying in an episode, or NaN where it was skipped.
    /// Otherwise it is empty.
    /// </summary>
    public ReadOnlyMemory<double> Probabilities => _probabilities ??= _detection.Posterior is { } posterior
        ? ByRow(Enumerable.Range(0, _observed.Count).Select(_observed.Row).Select(posterior.OfRow).ToArray(), _observed)
        : ReadOnlyMemory<double>.Empty;

    /// <summary>
    /// The standard deviation of a normal row about its expected value; NaN where the model has none.
    /// </summary>
    /// <param name="row">The 0-based row.</param>
    /// <param name="column">The 0-based column.</param>
    public double Spread(int row, int column)
    {
        double ratio = _detection.Curve.Spreads?[Math.Min(_observed.PointAt(row), _observed.Count - 1)] ?? 1;
        return _plan.Info.Seasonality == Seasonality.Exposure ? Math.Sqrt(Expected[column].Span[row])
            : _plan.Info.FixesSigma ? _detection.Sigma[column] * ratio
            : _plan.Info.BaselineIsSpread ? _detection.Baseline[column] * ratio
            : double.NaN;
    }

    /// <summary>How far each column's residuals are from the noise that the model assumes.</summary>
    public IReadOnlyList<ResidualChecks> Checks()
    {
        var adjusted = _plan.Map.Searched(_detection.Curve.Flatten(_observed, _plan.Info));
        var points = _plan.Subsets
            ? adjusted with { Holes = [.. Values.Select((_, c) => HolesWithOutliers(c))] }
            : adjusted.Without([.. _detection.Outliers.Select(outlier => adjusted.PointAt(outlier.Index))]);
        var problem = new Problem(_plan, _plan.Info.Bind(points), _plan.Rules, new());
        List<Piece> pieces =
        [
            .. _detection.Segments.Select(s => new Piece(points.PointAt(s.Start), points.PointAt(s.End), s.IsEpisode))
                .Where(piece => piece.Length > 0),
        ];
        var state = new NormalState([.. _detection.Baseline], [.. _detection.Sigma]) { Terms = _plan.KnownState.Terms };
        return
        [
            .. Residuals.Standardised(problem, state, pieces).Select((column, c) => ResidualChecks.Of(
                ByRow(Array.ConvertAll(column, problem.Likelihood.Normalised), points, points.Holes?[c]).Span,
                _series.GroupStarts,
                _plan.Thresholds.OfColumn(c))),
        ];
    }

    private int[] HolesWithOutliers(int column) =>
    [
        .. _detection.Outliers.Where(outlier => outlier.Column == column).Select(outlier => outlier.Index)
            .Concat(_observed.Holes?[column] ?? []).Order(),
    ];

    private ReadOnlyMemory<double> ExpectedOf(int column)
    {
        var (curve, info) = (_detection.Curve, _plan.Info);
        double[] expected = new double[_observed.Count];
        foreach (var segment in _detection.Segments.Where(segment => segment.Count > 0))
        {
            int start = _observed.PointAt(segment.Start), end = _observed.PointAt(segment.End);
            double level = FlatLevel(segment, column);
            for (int i = start; i < end; i++)
                expected[i] = NormalMoves ? curve.Restore(level, curve.Offsets[column][i], info) : level;
        }

        return ByRow(expected, _observed);
    }

    /// <summary>
    /// The level to which the offsets are added. Where only the spread is shared, each segment has its own.
    /// </summary>
    private double FlatLevel(Segment segment, int column)
    {
        if (!_plan.Info.BaselineIsSpread)
            return _detection.Baseline[column];
        var (curve, points) = (_detection.Curve, _observed.PointAt(segment.Start).._observed.PointAt(segment.End));
        double offset = curve.Moves && segment.Count > 0 ? Moments.MeanOf(curve.Offsets[column].AsSpan(points)) : 0;
        return segment.Levels.ElementAtOrDefault(column) - offset;
    }

    private NormalBand BandOf(int column)
    {
        var (curve, info, n) = (_detection.Curve, _plan.Info, _series.Length);
        var (offsets, spreads, errors) = Interpolation.Of(_detection.Fit.Normal, curve, _series, _observed, column);
        var (low, high) = (_detection.BandEdges[2 * column], _detection.BandEdges[(2 * column) + 1]);
        double least = curve.Shapes.ElementAtOrDefault(column)?.Multiplies == true ? 0 : info.Domain.Low;
        double[] expected = new double[n], lower = new double[n], upper = new double[n];
        static double Size(ReadOnlyMemory<double> all, int row) =>
            all.IsEmpty || all.Span[Math.Min(row, all.Length - 1)] is not (> 0 and var size) ? 1 : size;
        static double Hypot(double a, double b) => b > 0 ? Math.Sqrt((a * a) + (b * b)) : Math.Abs(a);
        var needed = _series.Covariates.Where(_plan.Needs).ToArray();
        var (own, hasExposures) = (Expected[column], info.Seasonality == Seasonality.Exposure && NormalMoves);
        foreach (var segment in _detection.Segments)
        {
            double level = FlatLevel(segment, column);
            for (int row = segment.Start; row < segment.End; row++)
            {
                double offset = offsets[row], normal = own.Span[row], error = 1.96 * (errors?[row] ?? 0);
                foreach (var covariate in needed)
                    offset = double.IsNaN(covariate.Values.Span[row]) ? double.NaN : offset;
                normal = !double.IsNaN(normal) ? normal : NormalMoves ? curve.Restore(level, offset, info) : level;
                double unit = hasExposures ? Math.Sqrt(curve.Restore(1, offset, info)) : spreads?[row] ?? 1;
                unit /= Math.Sqrt(Size(_series.Weights, row) * Size(_series.Trials, row));
                expected[row] = normal;
                lower[row] = Math.Max(Math.Min(least, normal), normal - Hypot(low * unit, error));
                upper[row] = Math.Min(info.TakesTrials ? 1 : Infinity, normal + Hypot(high * unit, error));
            }
        }

        return new(expected, lower, upper);
    }

    private ReadOnlyMemory<double> ByRow(ReadOnlyMemory<double> values, Observations points, int[]? holes = null)
    {
        if (points.Rows is null && holes is null or [])
            return values;
        double[] rows = points.ByRow(values.Span, _series.Length);
        foreach (int row in holes ?? [])
            rows[row] = double.NaN;
        return rows;
    }
}
