using System.Globalization;
using PublicHoliday;

namespace Apelt.Tables.Calendars;

/// <summary>A country's national public holidays as events, from the package PublicHoliday.</summary>
internal static class Holidays
{
    /// <summary>The ISO codes. The package also has a misspelling of PL.</summary>
    public static string[] Countries { get; } =
        [.. Enum.GetNames<PublicHolidayCountryCode>().Except(["Po"]).Select(code => code.ToUpperInvariant()).Order()];

    /// <summary>The ISO code that a user means, or null.</summary>
    public static string? Country(string name) =>
        Array.Find(Countries,
            code => code.Equals(name is "UK" or "uk" ? "GB" : name, StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// Those of the years between two times. A day off in a holiday's place, and a weekend between two holidays, are
    /// events of their own.
    /// </summary>
    public static List<KnownEvent> Of(string country, double first, double last)
    {
        static int Year(double time) => DateTime.UnixEpoch.AddSeconds(Math.Clamp(time, -2e9, 1e10)).Year;
        var calendar =
            PublicHolidayFactory.GetPublicHolidayForCountry(Enum.Parse<PublicHolidayCountryCode>(country, true));
        SortedDictionary<DateTime, string> days = [];
        for (int year = Year(first); year <= Year(last); year++)
        {
            foreach (var holiday in calendar.PublicHolidaysInformation(year))
            {
                string name = holiday.GetName(CultureInfo.InvariantCulture);
                days[holiday.HolidayDate.Date] = name;
                days.TryAdd(holiday.ObservedDate.Date, $"{name} (observed)");
            }
        }

        static KnownEvent Days(string name, DateTime start, int count) => new(
            name, (start - DateTime.UnixEpoch).TotalSeconds, (start.AddDays(count) - DateTime.UnixEpoch).TotalSeconds);
        return
        [
            .. days.Select(day => Days(day.Value, day.Key, 1)),
            .. days.Where(day => day.Key.DayOfWeek == DayOfWeek.Friday && days.ContainsKey(day.Key.AddDays(3)))
                .Select(day => Days($"Weekend after {day.Value}", day.Key.AddDays(1), 2)),
        ];
    }
}
