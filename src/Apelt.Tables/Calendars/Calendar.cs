using Apelt.Tables.Cells;

namespace Apelt.Tables.Calendars;

/// <summary>Lays the events, holidays and excluded spans that a user names over each series in time.</summary>
/// <param name="events">The file of events, if any.</param>
/// <param name="country">The country whose holidays count, if any.</param>
/// <param name="options">How dates are read.</param>
/// <param name="ct">Stops the work.</param>
internal sealed class Calendar(string? events, string? country, InputOptions options, CancellationToken ct)
{
    private readonly List<Entry> _events = events is null
        ? []
        : new CalendarFile(options, hasNames: true).Read(events, ct);
    private List<Entry>? _spans;

    /// <summary>The files that a fit named. They were made for its rows, so they need not touch these.</summary>
    public string[] Stored { get; init; } = [];

    public static bool Suits(InputSeries input) => !input.Series.Times.IsEmpty && input.Series.Length > 0;

    /// <exception cref="InputException">The series has no times.</exception>
    public InputSeries WithEvents(InputSeries input)
    {
        if (!HasEvents)
            return input;
        if (!Suits(input))
        {
            throw new InputException($"{input.File}: {(events is null ? "--holidays" : "--events")} needs the times of "
                + "the rows. --position names their column.");
        }

        var own = OnClockOf(input, _events);
        var times = input.Series.Times.ToArray();
        var holidays = country is null ? [] : Holidays.Of(country, times.Min(), times.Max());
        return Checked(input, events, own) with { Series = input.Series.WithEvents([.. own, .. holidays]) };
    }

    public bool HasEvents => (events ?? country) is not null;

    /// <summary>The events of a stream, with the holidays of the years between two times.</summary>
    public List<KnownEvent> Of(Func<double, double> clockAt, double first, double last) =>
        [.. OnClock(_events, clockAt), .. country is null ? [] : Holidays.Of(country, first, last)];

    /// <exception cref="IOException">The file cannot be used; the message names it.</exception>
    public InputSeries Without(string path, InputSeries input)
    {
        var spans = OnClockOf(input, _spans ??= new CalendarFile(options, hasNames: false).Read(path, ct));
        var rest = input.Series.Exclude(spans.Select(one => (one.Start, one.End)));
        return Checked(input, path, spans) with { Series = rest };
    }

    private InputSeries Checked(InputSeries input, string? path, List<KnownEvent> spans)
    {
        if (path is null || Stored.Contains(path))
            return input;
        double[] times = [.. input.Series.Times.ToArray().Order()];
        bool Touches(KnownEvent span) => Array.BinarySearch(times, span.Start) is var at
            && (at >= 0 || (~at < times.Length && times[~at] < span.End) || IsWithinRow(~at));

        // A row of a week or a month stands for all of it.
        bool IsWithinRow(int next) =>
            next > 0 && next < times.Length && (times[^1] - times[0]) / times.Length > 2 * DateText.SecondsPerDay;
        if (spans.Exists(Touches))
            return input;
        int last = input.Series.Length - 1;
        string span = input.Positions?.Text is { } text ? $", which run from {text(0)} to {text(last)}" : "";
        return input with { Warnings = [.. input.Warnings, $"Nothing in {path} touches any of the rows{span}."] };
    }

    /// <summary>A time that names its zone is put on the series' clock, as that stands at the nearest row.</summary>
    private List<KnownEvent> OnClockOf(InputSeries input, List<Entry> entries)
    {
        Zone? zone = options.Zone ?? (input.FileZone is { } name ? Zone.Named(name) : null);
        return OnClock(entries, instant =>
        {
            if (zone is not null || input.Positions is not { Kind: PositionKind.Time, Values: var instants })
                return instant + (zone?.OffsetAt(instant) ?? 0);
            int found = instants.Span.BinarySearch(instant);
            int row = Math.Min(found >= 0 ? found : ~found, instants.Length - 1);
            return instant + input.Series.Times.Span[row] - instants.Span[row];
        });
    }

    private static List<KnownEvent> OnClock(List<Entry> entries, Func<double, double> clockAt)
    {
        double Clock(Written time) => double.IsNaN(time.Offset) ? time.Clock : clockAt(time.Clock - time.Offset);

        // The hour that comes twice can put an end before its start.
        return entries.ConvertAll(one =>
            new KnownEvent(one.Name, Clock(one.Start), Math.Max(Clock(one.End), Math.BitIncrement(Clock(one.Start)))));
    }
}
