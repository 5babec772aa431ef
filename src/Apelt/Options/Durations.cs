namespace Apelt.Options;

/// <summary>Lengths of time as people type them: day, 2 weeks, 12h, 90min.</summary>
internal static class Durations
{
    private sealed record Unit(double Seconds, string Short, params string[] Names);

    // Months and years are the average ones.
    private static readonly Unit[] Units =
    [
        new(31_556_952, "y", "years", "year"),
        new(2_629_746, "mo", "months", "month"),
        new(604_800, "w", "week", "weeks", "weekly"),
        new(86_400, "d", "day", "days", "daily"),
        new(3600, "h", "hour", "hours", "hourly"),
        new(60, "min", "minute", "minutes", "m"),
        new(1, "s", "second", "seconds", "sec"),
    ];

    public static TimeSpan? Parse(string text)
    {
        int digits = text.AsSpan().LastIndexOfAnyExceptInRange('a', 'z') + 1;
        string name = text[digits..];
        var unit = Array.Find(Units, unit => unit.Short == name || unit.Names.Contains(name));
        double? seconds = (digits == 0 ? 1 : OptionValue.ToNumber(text[..digits])) * unit?.Seconds;
        return seconds is double known && Math.Abs(known) < TimeSpan.MaxValue.TotalSeconds
            ? TimeSpan.FromTicks((long)Math.Round(known * TimeSpan.TicksPerSecond))
            : null;
    }

    /// <summary>A length of time to about two digits, in the largest unit of which it has two or more.</summary>
    public static string Roughly(double seconds)
    {
        var unit = Array.Find(Units, unit => seconds >= 2 * unit.Seconds) ?? Units[^1];
        string count = Figures.Short(seconds / unit.Seconds, 10 * seconds / unit.Seconds);
        return $"{count} {unit.Names.First(name => name.EndsWith('s') == (count != "1"))}";
    }

    public static string Format(TimeSpan duration)
    {
        var unit = Array.Find(Units, unit => duration.TotalSeconds % unit.Seconds == 0) ?? Units[^1];
        double count = duration.TotalSeconds / unit.Seconds;
        return count == 1 ? unit.Names[0] : Figures.Exact(count) + unit.Short;
    }
}
