namespace Apelt.Service.Views;

/// <summary>What one panel shows: a column on the scale on which it is drawn, with its fit.</summary>
internal sealed class Track
{
    public const string CurveName = "expected, 95% band", ShiftName = "level shift";

    /// <summary>The half-width of the band around a fitted mean, in fitted standard deviations.</summary>
    private const double BandWidth = 2;

    /// <summary>Log ratios below this all mean that no copy is left, and can reach -20 or less.</summary>
    private const double DeepestLoss = 3;

    /// <summary>Both the mean and the standard deviation of -log10 p under no signal: log10 e.</summary>
    private const double NullHeight = 0.4342944819032518;

    private readonly Detection _detection;
    private readonly FittedRows? _rows;
    private readonly ReadOnlyMemory<double> _values, _expected;
    private readonly HashSet<int> _outliers = [];
    private readonly bool _isPValue, _isShare;

    private Track(InputSeries input, Detection detection, int column, FittedRows? rows, bool isFitted)
    {
        (_detection, _rows, Column, IsFitted, Name) = (detection, rows, column, isFitted, input.ColumnNames[column]);
        _values = rows?.Values[column] ?? input.Series.Columns[column];
        _expected = rows is not null && Moves(rows, detection, column) ? rows.Expected[column] : default;
        _isPValue = detection.Settings.Model.TakesPValues();
        for (int i = 0; i < detection.Outliers.Count; i++)
        {
            if (!IsApart || detection.Outliers[i].Column == column)
                _outliers.Add(detection.Outliers[i].Index);
        }
    }

    /// <summary>Numbers from 0 to 1 that go with the rows.</summary>
    private Track(Detection detection, ReadOnlyMemory<double> shares, string name) =>
        (_detection, _values, Name, _isShare) = (detection, shares, name, true);

    public int Column { get; }

    public string Name { get; }

    /// <summary>Whether these are the values that were searched, about a flat baseline.</summary>
    public bool IsFitted { get; }

    /// <summary>Whether the values are shown about a normal value that moves.</summary>
    public bool HasCurve => !IsFitted && !_expected.IsEmpty;

    /// <summary>The normal value and its band, where they are on this track's scale.</summary>
    public NormalBand? Band => IsAdjusted ? null : _rows?.Bands.ElementAtOrDefault(Column);

    /// <summary>What the heights are called beside the file's own values; null if they are those.</summary>
    public string? Quantity => _isShare ? Name : _isPValue ? "−log₁₀" : Treatment;

    /// <summary>The episodes that change this column.</summary>
    public IReadOnlyList<Segment> Episodes => field ??= IsApart
        ? [.. _detection.Episodes.Where(episode => episode.MovedColumns.Contains(Column))]
        : _detection.Episodes;

    /// <summary>The column's lasting shifts, where they can be seen.</summary>
    public IEnumerable<LevelShift> Shifts => _detection.LevelShifts.Where(shift => HasCurve && shift.Column == Column);

    /// <summary>What was done to the column, or null when it is shown as it is.</summary>
    public string? Treatment
    {
        get
        {
            string? scale = _rows is null ? null : (_detection.Settings.Transform, _detection.Settings.Model) switch
            {
                (Transform.Diff, _) => "differences",
                (Transform.Log, _) => "logarithm",
                (Transform.LogReturn, _) => "log returns",
                (_, Model.Binomial) => "proportion",
                _ => null,
            };
            return !IsAdjusted ? scale : scale is null ? "adjusted" : scale + ", adjusted";
        }
    }

    /// <summary>The axis title, in one or two lines.</summary>
    public string[] Title =>
        _isPValue ? [$"−log₁₀ {Name}"] : Treatment is { } treatment ? [Name, $"({treatment})"] : [Name];

    /// <summary>Whether segments have their own standard deviation, which is drawn as a band.</summary>
    public bool HasBand =>
        IsFitted && _detection.Settings.Model is (Model.Variance or Model.MeanVariance or Model.MeanHetero);

    public string FitName => HasBand ? "fitted mean ±2 sd" : "fitted level";

    public string BaselineName => _detection.Settings.Model == Model.Variance ? "baseline ±2 sd" : "baseline";

    /// <summary>The standard deviation of a normal row, where the model fixes it; otherwise 0.</summary>
    public double Noise => _isPValue ? NullHeight : Column < _detection.Sigma.Count ? _detection.Sigma[Column] : 0;

    /// <summary>A row's value; NaN where it was skipped.</summary>
    public double this[int row]
    {
        get
        {
            double value = _values.Span[row];
            if (_isPValue)
                return -Math.Log10(Math.Max(value, double.Epsilon));
            return IsAdjusted ? value - _expected.Span[row] + Flat : double.IsFinite(value) ? value : double.NaN;
        }
    }

    /// <summary>Whether episodes choose their columns, so that each has its own.</summary>
    public bool IsApart => _detection.Settings.Subsets && _detection.Baseline.Count > 1;

    private bool IsAdjusted => IsFitted && !_expected.IsEmpty;

    /// <summary>The height at which adjusted values are normal.</summary>
    private double Flat => _detection.Settings.Model == Model.Variance ? 0 : _detection.Baseline[Column];

    /// <summary>A segment's kind; for an episode that chose this column, the side to which it took it.</summary>
    public Mark MarkOf(Segment segment)
    {
        if (!IsApart || !segment.IsEpisode)
            return _detection.MarkOf(segment);
        double excess = 0;
        for (int row = segment.Start; HasCurve && row < segment.End; row++)
            excess += double.IsNaN(this[row]) || _outliers.Contains(row) ? 0 : this[row] - _expected.Span[row];
        return (HasCurve ? excess : segment.Levels[Column] - _detection.Baseline[Column]) < 0 ? Mark.Down : Mark.Up;
    }

    /// <summary>A row's normal value where that moves, and twice the noise about it.</summary>
    public (double Level, double Band) Normal(int row) =>
        (_expected.Span[row], BandWidth * _rows!.Spread(row, Column) is > 0 and var band ? band : 0);

    /// <summary>A column as the file has it.</summary>
    public static Track Original(InputSeries input, Detection detection, int column) =>
        new(input, detection, column, null, isFitted: false);

    /// <summary>One track for each column, about its normal value whether that is flat or moves.</summary>
    public static Track[] OfColumns(InputSeries input, Detection detection)
    {
        var rows = detection.Rows(input.Series);
        var tracks = new Track[input.ColumnNames.Count];
        for (int column = 0; column < tracks.Length; column++)
            tracks[column] = new(input, detection, column, rows, isFitted: !Moves(rows, detection, column));
        return tracks;
    }

    /// <summary>
    /// The same, and for a lone column also the file's own values or the searched ones, if they differ, and the rows'
    /// probabilities or allele fractions.
    /// </summary>
    public static Track[] All(InputSeries input, Detection detection)
    {
        Track[] tracks = OfColumns(input, detection) switch
        {
            [{ HasCurve: true } only] => [only, new(input, detection, 0, only._rows, isFitted: true)],
            [{ Treatment: not null } only] when detection.Settings.Model != Model.Binomial =>
                [Original(input, detection, 0), only],
            var columns => columns,
        };
        var chances = tracks[^1]._rows!.Probabilities;
        return !chances.IsEmpty ? [.. tracks, new(detection, chances, "probability")]
            : input.Series.AlleleFractions is { IsEmpty: false } fractions
                ? [.. tracks, new(detection, fractions, "B allele fraction")]
            : tracks;
    }

    /// <summary>The heights of the lines that show the normal state.</summary>
    public double[] Baselines()
    {
        if (!IsFitted || _detection.Settings.Classical || Column >= _detection.Baseline.Count)
            return [];
        if (_isPValue)
            return [NullHeight];
        double baseline = _detection.Baseline[Column];
        if (_detection.Settings.Model != Model.Variance)
            return [baseline];

        // This baseline is a standard deviation, so it needs a mean to surround.
        double centre = LevelOf(_detection.Segments.MaxBy(s => (!s.IsEpisode && s.Count > 0, s.Count))!);
        return [centre - BandWidth * baseline, centre + BandWidth * baseline];
    }

    /// <summary>The fits that the baseline does not already show.</summary>
    public IEnumerable<FittedLevel> Fits() =>
        (IsApart ? Episodes : _detection.Segments)
            .Where(segment => IsFitted && segment.Levels.Count > 0 && (segment.IsEpisode || HasBand))
            .Select(segment => new FittedLevel(
                segment,
                LevelOf(segment),
                HasBand && segment.Parameters.TryGetValue("sd", out var sd) ? BandWidth * sd[Column] : 0))
            .Where(fit => double.IsFinite(fit.Level + fit.Spread));

    /// <summary>The middle and spread of every <paramref name="stride"/>th row but outliers; NaN without any.</summary>
    public (double Mean, double Spread) Moments(int start, int end, int stride)
    {
        double count = 0, mean = 0, squares = 0;
        for (int row = start; row < end; row += stride)
        {
            double value = this[row], change = value - mean;
            if (double.IsNaN(value) || _outliers.Contains(row))
                continue;
            mean += change / ++count;
            squares += change * (value - mean);
        }

        return (count > 0 ? mean : double.NaN, Math.Sqrt(squares / count));
    }

    /// <summary>The heights to show: all but those so far away that they would flatten the rest.</summary>
    public Interval Range()
    {
        if (_isShare)
            return new(0, 1);
        var usual = Interval.Empty;
        for (int row = 0; row < _values.Length; row++)
            usual = _outliers.Contains(row) ? usual : usual.With(this[row]);
        var near = usual.Grown(usual.Length);
        var range = _outliers.Select(row => this[row]).Where(near.Contains)
            .Concat(Fits().SelectMany(fit => new[] { fit.Level - fit.Spread, fit.Level + fit.Spread }))
            .Concat(Baselines()).Concat(CurveHeights()).Aggregate(usual, (all, height) => all.With(height));
        return _detection.Settings.Preset == Preset.Cnv && _detection.Baseline is [> -1 and < 1 and var baseline]
            ? range with { Low = Math.Max(range.Low, Math.Min(baseline, range.High) - DeepestLoss) }
            : range;
    }

    /// <summary>The rows that get a marker: this column's outliers, and all that lie outside a range.</summary>
    public HashSet<int> MarkedRows(Interval range) =>
    [
        .. _detection.Outliers.Where(outlier => _rows is not null && outlier.Column == Column)
            .Select(outlier => outlier.Index),
        .. Enumerable.Range(0, _values.Length).Where(row => this[row] < range.Low || this[row] > range.High),
    ];

    /// <summary>Whether a column's normal value moves. Among several, some may stay at their baseline.</summary>
    private static bool Moves(FittedRows rows, Detection detection, int column) =>
        rows.NormalMoves && (rows.Values.Count == 1
            || rows.Expected[column].Span.ContainsAnyExcept(detection.Baseline[column], double.NaN));

    private double LevelOf(Segment segment) =>
        _isPValue || IsAdjusted ? Moments(segment.Start, segment.End, 1).Mean : segment.Levels[Column];

    private IEnumerable<double> CurveHeights()
    {
        var heights = Interval.Empty;
        for (int row = 0; HasCurve && row < _expected.Length; row++)
            heights = heights.With(_expected.Span[row]);
        return HasCurve ? [heights.Low, heights.High] : [];
    }
}

/// <summary>A segment's fitted level, and the half-width of the band around it.</summary>
internal readonly record struct FittedLevel(Segment Segment, double Level, double Spread);
