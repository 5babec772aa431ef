using Apelt.Simulation;
using Apelt.Tables.Calendars;

namespace Apelt.Cli.Tests.Commands;

/// <summary>What users know: events, holidays, excluded spans, and that their file is a raw log.</summary>
public class CalendarTests : Workspace
{
    private static readonly DateTime Start = new(2018, 1, 1);

    private static readonly DateTime[] Easters =
        [new(2018, 4, 1), new(2019, 4, 21), new(2020, 4, 12), new(2021, 4, 4), new(2022, 4, 17), new(2023, 4, 9)];

    public static TheoryData<string> Countries => [.. Holidays.Countries];

    [Fact]
    public void Easter_is_no_episode_under_holidays_nor_under_their_fit()
    {
        SaveSales("all.csv", 0, 6 * 365);
        SaveSales("old.csv", 0, 4 * 365);
        SaveSales("new.csv", 4 * 365, 2 * 365);
        Run("fit ~/old.csv --holidays de -o ~/fit.json").Succeeded();

        Assert.Equal(7, Starts("detect ~/all.csv").Length);
        Assert.Equal(["2022-09-01"], Starts("detect ~/all.csv --holidays DE"));
        Assert.Equal(["2022-09-01"], Starts("detect ~/new.csv --fit ~/fit.json"));
    }

    [Fact]
    public void A_day_off_in_a_holidays_place_has_an_effect_of_its_own()
    {
        var christmas = Holidays.Of("US", 1.66e9, 1.66e9).FindAll(day => day.Name.Contains("Christmas"));
        Assert.Equal(2, christmas.DistinctBy(day => day.Name).Count());
    }

    [Theory, MemberData(nameof(Countries))]
    public void Each_country_has_named_holidays(string country)
    {
        var days = Holidays.Of(country, 1.7e9, 1.71e9);
        Assert.InRange(days.Count, 8, 60);
        Assert.All(days, day => Assert.False(string.IsNullOrWhiteSpace(day.Name)));
    }

    [Fact]
    public void With_a_calendar_of_its_holidays_the_blizzard_is_the_taxis_strongest_episode()
    {
        File.WriteAllText(InFolder("~/days.csv"), """
            name,start,end
            Independence Day,2014-07-03,2014-07-06
            Labor Day,2014-08-30,2014-09-01
            Thanksgiving,2014-11-26,2014-11-30
            Christmas,2014-12-23,2015-01-04
            """);
        string taxi = Repository.Shared("data/monitoring/realKnownCause/nyc_taxi.csv");
        var episodes = Run("detect -f json --events ~/days.csv", taxi).Succeeded().Series[0].GetProperty("segments")
            .EnumerateArray().Where(one => one.TryGetProperty("evidence", out _));
        var strongest = episodes.MaxBy(one => one.GetProperty("evidence").GetDouble());
        Assert.StartsWith("2015-01-26", strongest.GetProperty("from").GetString());
    }

    [Theory]
    [InlineData("--exclude", "start,end\n2022-09-01,2022-09-10"), InlineData("--exclude", "2022-09-01,2022-09-10")]
    [InlineData("--exclude", "end;start\n10.09.2022 00:00;31.08.2022 12:00")]
    [InlineData("--events", "strike,2022-09-01T02:00+02:00,2022-09-10T00:00Z")]
    public void Both_ends_of_a_span_are_included(string option, string text)
    {
        SaveSales("a.csv", 0, 6 * 365);
        File.WriteAllText(InFolder("~/span.csv"), text);
        var outcome = Run($"detect ~/a.csv --holidays DE {option} ~/span.csv").Succeeded();
        Assert.StartsWith("sales: 0 episodes in", outcome.Output);
        Assert.Equal("", outcome.Error);
    }

    [Fact]
    public void An_event_that_a_fit_has_not_seen_is_not_judged()
    {
        SaveSales("old.csv", 0, 4 * 365);
        SaveSales("new.csv", 4 * 365, 2 * 365);
        File.WriteAllText(InFolder("~/days.csv"), "strike,2022-09-01,2022-09-10");
        Run("fit ~/old.csv --holidays DE -o ~/fit.json").Succeeded();
        var outcome = Run("detect ~/new.csv --fit ~/fit.json --events ~/days.csv").Succeeded();
        Assert.StartsWith("sales: 0 episodes", outcome.Output);
        Assert.Contains("10 rows in events that the fit has not seen, such as 'strike'", outcome.Error);
    }

    [Theory]
    [InlineData("", 1, "it is empty"), InlineData("what,when\nsale,soon", 1, "line 1 is not name,start,end")]
    [InlineData("name,start,end\nsale,2018-02-30,", 1, "line 2: '2018-02-30' is no date")]
    [InlineData("sale,2018-03-02,2018-03-01", 1, "line 1 ends before it starts")]
    [InlineData("name,start\n,2018-03-02", 1, "line 2 has no name")]
    [InlineData("sale,01/02/2018,03/02/2018", 1, "give --date-order")]
    [InlineData("sale,1999-01-01,1999-01-02", 0, "touches any of the rows, which run from 2018-01-01")]
    public void A_calendar_that_is_of_no_use_gets_a_message(string text, int code, string message)
    {
        SaveSales("a.csv", 0, 80);
        File.WriteAllText(InFolder("~/days.csv"), text);
        var outcome = Run("detect ~/a.csv --events ~/days.csv");
        Assert.Equal(code, outcome.Code);
        Assert.Contains(message, outcome.Error);
    }

    [Theory, InlineData("time", "{0:s}"), InlineData("time,level,text", "{0:s},info,served")]
    public void The_silence_of_a_raw_log_is_an_episode(string header, string form)
    {
        var (random, minute) = (new SeededRandom(1), 0.0);
        var minutes = Enumerable.Range(0, 12_000).Select(_ => minute -= Math.Log(1 - random.Uniform()));
        File.WriteAllLines(InFolder("~/log.csv"), minutes.Where(at => at is < 6000 or >= 6300)
            .Select(at => string.Format(null, form, Start.AddMinutes(at))).Prepend(header));
        Assert.Equal(["2018-01-05 04:00:00"], Starts("detect ~/log.csv --every 30min"));
        Assert.Contains("2018-01-05 04:00:00,0,count,epidemic", Run("detect ~/log.csv --every 30min -f rows").Output);
    }

    [Theory]
    [InlineData("--every month", "a fixed duration"), InlineData("--aggregate sum", "only with --every")]
    [InlineData("--holidays Narnia", "expected one of AT, AU"), InlineData("--min-shift x%", "a share such as 10%")]
    public void A_wrong_option_is_named(string options, string message)
    {
        SaveSales("a.csv", 0, 80);
        var outcome = Run($"detect ~/a.csv {options}");
        Assert.Equal(2, outcome.Code);
        Assert.Contains(message, outcome.Error);
    }

    private string[] Starts(string command) =>
    [
        .. Run($"{command} -f json").Succeeded().Series[0].GetProperty("segments").EnumerateArray()
            .Where(one => one.TryGetProperty("evidence", out _)).Select(one => one.GetProperty("from").GetString()!),
    ];

    private void SaveSales(string name, int first, int count)
    {
        double[] noise = Scenarios.Quiet(6 * 365, 1).Values;
        Save(name, "date,sales", Enumerable.Range(first, count).Select(FormattableString (row) =>
        {
            var day = Start.AddDays(row);
            bool isClosed = Easters.Any(easter => (day - easter).Days is >= -2 and <= 1);
            bool isStrike = day is { Year: 2022, Month: 9, Day: <= 10 };
            double sales = 100 + (day.DayOfWeek == DayOfWeek.Saturday ? 20 : 0) + (3 * noise[row]);
            return $"{day:yyyy-MM-dd},{sales - (isClosed ? 50 : 0) - (isStrike ? 30 : 0):F2}";
        }));
    }
}
