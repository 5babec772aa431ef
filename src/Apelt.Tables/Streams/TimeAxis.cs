using System.Globalization;
using Apelt.Tables.Cells;
using Apelt.Tables.Layout;
using Apelt.Tables.Roles;

namespace Apelt.Tables.Streams;

/// <summary>Reads a stream's times as seconds, and spells them like its first row. No row's text is kept.</summary>
internal sealed class TimeAxis
{
    private const string Iso = "yyyy-MM-dd'T'HH:mm:ss.FFF";
    private const double Hour = 3600, Day = 24 * Hour;

    // Without a zone, nothing foretells an hour that comes twice. Its second pass is fitted into this last part of it.
    private const double Squeezed = 0.5;

    private readonly InputOptions _options;
    private readonly Func<double, double>? _toSeconds;
    private readonly double _perSecond = 1, _firstZone = double.NaN;
    private readonly string? _pattern;
    private readonly Offsets _offsets;

    // The zone of the user or a fit, if the times are instants and so must be put on its clock.
    private readonly Zone? _clock;
    private readonly string? _warning;

    // The offset now, the reading of the clock at which it last changed, and the offset before.
    private double _zone = double.NaN, _changed = double.NaN, _before = double.NaN;

    // The end of the last hour that came twice, and the latest time.
    private double _fold = double.NaN, _latest = double.NaN;

    /// <exception cref="InputException">The first date can be read in two ways.</exception>
    public TimeAxis(Column column, InputOptions options)
    {
        (Column, _options, _offsets) = (column, options, new(options.Zone));
        string first = column.Sample[0];
        if (column.Kind == CellKind.Number)
        {
            // A spreadsheet's days and dates such as 20240131 are no multiple of seconds.
            _toSeconds = NumericTimes.ToSeconds(column) ?? (number => number);
            double ratio = column.Numbers[0] == 0 ? 1 : column.Numbers[0] / _toSeconds(column.Numbers[0]);
            (_perSecond, _pattern) = (Math.Round(ratio), ratio > 0.5 ? null : Iso);
            (_clock, _warning) = NumericTimes.AreInstants(column) ? ClockFor(0) : default;
            (AreSeconds, First) = (NumericTimes.Fits(column), Seconds(first));
            return;
        }

        if (!TimeText.TryParse(first, out var moment))
            throw new InputException($"{Remarks.Quote(first)} is no time.");
        if (options.DayFirst is null && Math.Abs(moment.DayFirst - moment.MonthFirst) > 0)
            throw new InputException($"the date {Remarks.Quote(first)} can be read in two ways; add --date-order.");
        _options = options with { DayFirst = options.DayFirst ?? !double.IsNaN(moment.DayFirst) };
        _pattern = !moment.HasDate ? "HH:mm:ss.FFF"
            : first.Length == 10 && !first.Contains(':') ? "yyyy-MM-dd"
            : (first is { Length: 16 } && first[13] == ':' ? Iso[..^7] : Iso)
                .Replace('T', first.ElementAtOrDefault(10) == ' ' ? ' ' : 'T');
        _firstZone = _zone = _offsets.Of(moment);
        (_clock, _warning) = moment.HasDate && !double.IsNaN(_zone) ? ClockFor(_zone) : default;
        (AreSeconds, First) = (true, Seconds(first));
    }

    public Column Column { get; }

    /// <summary>Whether the times are known to be seconds, and not any rising numbers.</summary>
    public bool AreSeconds { get; }

    /// <summary>The time of the row that it was made from.</summary>
    public double First { get; }

    /// <summary>The warning about a zone that cannot be told or is not the fit's, if any.</summary>
    public string? Doubt => _offsets.Doubt ?? _warning;

    /// <summary>What it must remember of earlier rows.</summary>
    public double[] Memory
    {
        get => [_latest, _zone, _changed, _before, _fold];
        set => (_latest, _zone, _changed, _before, _fold) = (value[0], value[1], value[2], value[3], value[4]);
    }

    /// <summary>An instant on the clock that the rows' seasons follow.</summary>
    public double ClockAt(double instant) =>
        instant + (_clock?.OffsetAt(instant)
            ?? (double.IsNaN(_zone) ? 0 : instant + _zone < _changed ? _before : _zone));

    /// <summary>NaN if the cell is no time.</summary>
    public double Seconds(ReadOnlySpan<char> cell)
    {
        if (_toSeconds is not null)
        {
            bool isNumber = NumberText.TryParse(cell, _options.DecimalMark ?? '.', out double number);
            return isNumber ? OnClock(_toSeconds(number)) : double.NaN;
        }

        if (double.IsNaN(_zone) && TimeText.ParseIso(cell) is var plain && !double.IsNaN(plain))
            return _latest = plain;
        if (!TimeText.TryParse(cell, out var moment))
            return double.NaN;

        // As in a file, seasons follow the local clock through summer time, and other zones are converted to it.
        double offset = _offsets.Of(moment), seconds = _options.DayFirst == true ? moment.DayFirst : moment.MonthFirst;
        if (offset != _zone && Math.Abs(offset - _firstZone) <= Hour)
        {
            double hour = Math.Floor(seconds / Hour) * Hour;
            bool comesTwice = offset < _zone && _latest >= hour;
            _fold = comesTwice ? hour + Hour : _fold;
            (_changed, _before, _zone) = (comesTwice ? _fold - Squeezed : seconds, _zone, offset);
        }

        seconds += double.IsNaN(offset - _zone) ? 0 : _zone - offset;
        if (!moment.HasDate)
            seconds += Day * double.MaxNumber(0, Math.Round((_latest - seconds) / Day));
        _latest = double.IsNaN(seconds) ? _latest : seconds;
        bool isSecondPass = _zone < _before && seconds >= _fold - Hour && seconds < _fold;
        return _clock is not null ? OnClock(seconds - _zone)
            : isSecondPass ? _fold - ((_fold - seconds) * Squeezed / Hour)
            : seconds;
    }

    /// <summary>Null where times are numbers.</summary>
    public string? Text(double seconds)
    {
        double offset = _clock is null && seconds < _changed ? _before : _zone;
        string zone = double.IsNaN(offset) ? "" : offset == 0 ? "Z" : Tables.Text.Offset(offset);
        if (_clock is not null && _pattern is not null)
            seconds = _clock.InstantOf(seconds) + _zone;
        else if (seconds >= _fold - Squeezed && seconds < _fold)
            seconds = Math.Round(_fold - ((_fold - seconds) * Hour / Squeezed), 2);
        var time = DateTime.UnixEpoch.AddMilliseconds(Math.Round(1000 * Math.Clamp(seconds, -6e10, 2.5e11)));
        return _pattern is null ? null : time.ToString(_pattern, CultureInfo.InvariantCulture) + zone;
    }

    public double Number(double seconds)
    {
        seconds = _clock?.InstantOf(seconds) ?? seconds;
        return _perSecond == 1 ? seconds : Math.Round(seconds * _perSecond);
    }

    private (Zone? Clock, string? Warning) ClockFor(double offset) =>
        _options.Zone is { } zone ? (zone, null) : _options.Learned?.ClockFor(offset) ?? default;

    private double OnClock(double instant) =>
        _clock is null || !double.IsFinite(instant) ? instant : _clock.Steady(instant);
}
