using System.Text.Json;
using Apache.Arrow;
using Apache.Arrow.Types;
using Apelt.Cli.Tests.Commands;
using Apelt.Service.Calls;
using Apelt.Tables.Cells;
using Apelt.Tables.Frames;
using ParquetSharp.Arrow;
using static Apelt.Cli.Tests.Input.Reading;

namespace Apelt.Cli.Tests.Input;

public class ZoneTests : Workspace
{
    // Santiago's clocks went back from 24:00 to 23:00 at 03:00 UTC on this day.
    private static readonly DateTime Night = new(2024, 4, 7, 1, 0, 0);
    private static readonly InputOptions Santiago = new() { Zone = Zone.Named("America/Santiago") };
    private static readonly double[] Clocks = [.. new[] { -3, -2, -2, -1 }.Select(h => Seconds(Night.AddHours(h)))];

    [Theory]
    [InlineData("{0:s}Z"), InlineData("{1}"), InlineData("{1}000"), InlineData("{2:s}+09:00"), InlineData("{2:s} JST")]
    public void Instants_are_put_on_the_clock_of_the_zone(string spelling)
    {
        string Time(DateTime utc) => string.Format(null, spelling, utc, Seconds(utc), utc.AddHours(9));
        string table = "time,y\n" + Lines(4, i => $"{Time(Night.AddHours(i))},{i % 3}");
        InputSeries input = One(table, Santiago);

        Assert.Equal(Clocks, input.Series.Times.ToArray());
        Assert.Equal(One(table).Coordinates(), input.Coordinates());
        Assert.Equal([0, 1, 2, 0], input.Values());
    }

    [Fact]
    public void Times_without_a_zone_stay_as_they_are()
    {
        InputSeries input = One("time,y\n2024-04-07 01:00,5\n2024-04-07 02:00,1\n", Santiago);

        Assert.Equal(Seconds(Night), input.Series.Times.Span[0]);
        Assert.Contains("taken as those of America/Santiago", input.Said());
        Assert.Contains("--zone has no effect", One("5\n1\n7\n", Santiago).Said());
    }

    [Theory]
    [InlineData("WET 0 WEST 1 BST 1 CET 1 CEST 2 EET 2 EEST 3 MSK 3 JST 9 KST 9 AEST 10 AEDT 11 NZST 12 NZDT 13")]
    [InlineData("EST -5 EDT -4 CST -6 CDT -5 MST -7 MDT -6 PST -8 PDT -7 AKST -9 HKT 8 SAST 2")]
    public void Abbreviations_have_their_usual_meaning(string pairs) => Assert.All(pairs.Split(' ').Chunk(2), pair =>
        Assert.Equal(pair[1], $"{Zone.OffsetOf(pair[0], 0, null) / 3600}"));

    [Theory]
    [InlineData("IST", "Asia/Kolkata", 5.5), InlineData("IST", "Asia/Jerusalem", 2)]
    [InlineData("SGT", "Asia/Singapore", 8), InlineData("CST", "Asia/Shanghai", 8)]
    public void The_zone_settles_an_abbreviation(string mark, string zone, double hours)
    {
        string table = $"time,y\n2024-01-01 12:00:00 {mark},5\n2024-01-01 12:00:00Z,1\n";
        InputSeries input = One(table, new() { Zone = Zone.Named(zone) });

        Assert.Equal(3600 * hours, input.Series.Times.Span[1] - input.Series.Times.Span[0]);
        Assert.Empty(input.Warnings);
        Assert.Equal(mark != "CST", One(table).Said().Contains($"'{mark}' is unknown or ambiguous"));
    }

    [Theory]
    [InlineData("week", "2020-W53", "2021-W01"), InlineData("week", "2020W531", "2021-W01-1")]
    [InlineData("year_week", "202053", "202101")]
    public void Weeks_are_times(string name, string first, string second) => Assert.Equal(
        [Seconds(new(2020, 12, 28)), Seconds(new(2021, 1, 4))],
        One($"{name},y\n{first},5\n{second},1\n").Series.Times.ToArray());

    [Fact]
    public void A_parquet_file_gives_its_zone_to_the_seasons_and_to_the_fit()
    {
        byte[] Zoned(string zone)
        {
            var type = new TimestampType(TimeUnit.Millisecond, zone);
            var times = Enumerable.Range(0, 500).Select(i => new DateTimeOffset(Night.AddHours(i), TimeSpan.Zero));
            using var batch = new RecordBatch.Builder()
                .Append("time", false, new TimestampArray.Builder(type).AppendRange(times).Build())
                .Append("y", false, new DoubleArray.Builder().AppendRange(Noisy()).Build()).Build();
            using var settings = new ArrowWriterPropertiesBuilder().StoreSchema().Build();
            using var writer = new FileWriter(InFolder("~/a.parquet"), batch.Schema, null, settings);
            writer.WriteRecordBatch(batch);
            writer.Close();
            return File.ReadAllBytes(InFolder("~/a.parquet"));
        }

        Assert.Contains("'Mars/Olympus' is unknown. Name it with --zone", One(Zoned("Mars/Olympus")).Said());
        Assert.Equal(Seconds(Night) + 19_800, One(Zoned("+05:30")).Series.Times.Span[0]);
        Assert.Equal(Clocks, One(Zoned("America/Santiago")).Series.Times[..4].ToArray());

        Run("fit ~/a.parquet -o ~/fit.json").Succeeded();
        Assert.Matches(@"""--zone"",\s*""America/Santiago""", Read("fit.json"));
        Save("b.csv", "time,y", Noisy().Select(FormattableString (y, i) => $"{Night.AddHours(i):s},{y}"));
        Assert.Contains("taken as those of America/Santiago", Run("detect ~/b.csv --fit ~/fit.json -f csv").Error);

        // Such a fit of an earlier release was learned in UTC.
        Run("fit ~/b.csv -o ~/plain.json").Succeeded();
        Assert.DoesNotContain("Santiago", Run("detect ~/a.parquet --fit ~/plain.json -f csv").Succeeded().Error);
    }

    [Theory]
    [InlineData("{0:s}Z", "2024-04-07T02:40:00Z 2024-04-07T03:09:00Z"), InlineData("{1}", "1712457600 1712459340")]
    public void A_stream_loses_no_row_when_the_clock_goes_back(string spelling, string span)
    {
        string rows = string.Concat(Steps(200, 100..130).Select((y, i) =>
            string.Format(null, spelling, Night.AddMinutes(i), Seconds(Night.AddMinutes(i))) + $",{y}\n"));
        var outcome = RunOn(null, Words($"watch - {Known} --learn 20 --zone America/Santiago"), "time,y\n" + rows);
        var closed = JsonElement.Parse(outcome.Succeeded().Lines[^1]);

        Assert.Equal(span, $"{closed.GetProperty("from")} {closed.GetProperty("to")}");
        Assert.DoesNotContain("warning", outcome.Error);
    }

    [Fact]
    public void A_watcher_of_the_packages_refuses_another_zone()
    {
        Save("a.csv", "time,y", Noisy().Select(FormattableString (y, i) => $"{Night.AddHours(i):s}Z,{y}"));
        string fit = Run("fit ~/a.csv --zone Asia/Tokyo").Succeeded().Output;
        static string Call(string verb, string option, string value, string field, params DataColumn[] columns)
        {
            using var reply = new Reply();
            Verbs.Run(new(verb, new[] { value }.ToLookup(_ => option), columns, CancellationToken.None), reply);
            return $"{JsonElement.Parse(reply.Finish()).GetProperty(field)}";
        }

        string state = Call("save", "watcher", Call("watch", "fit", fit, "watcher"), "state");
        string watcher = Call("watch", "state", state, "watcher");
        string Push(double hours) => Call(
            "push",
            "watcher",
            watcher,
            "rows",
            new("values", ColumnKind.Values, (double[])[0.5], default, []),
            new("times", ColumnKind.Times, (double[])[1.8e9], (double[])[3600 * hours], []));

        Assert.Contains("clock of Asia/Tokyo", Assert.Throws<InputException>(() => Push(0)).Message);
        Assert.Equal("1", Push(9));
    }

    [Fact]
    public void Office_hours_and_a_trend_go_on_through_the_changes_of_the_clock()
    {
        SaveOffice("a.csv", "America/Santiago", 0..130, perDay: 0.1);
        SaveOffice("b.csv", "America/Santiago", 230..270, perDay: 0.1);
        Run("fit ~/a.csv --zone America/Santiago -o ~/fit.json").Succeeded();

        Assert.NotEmpty(Run("detect ~/a.csv -f bed").Succeeded().Output);
        Assert.Empty(Run("detect ~/a.csv --zone America/Santiago -f bed").Succeeded().Output);
        Assert.Empty(Run("detect ~/b.csv --fit ~/fit.json -f bed").Succeeded().Output);
        Assert.Matches(@"""in_time"":\s*true", Read("fit.json"));
    }

    [Fact]
    public void Daylight_saving_is_guessed_only_without_a_zone()
    {
        SaveOffice("a.csv", "Europe/Berlin", 70..110, perDay: 0);

        Assert.Contains("daylight saving", Run("detect ~/a.csv -f csv").Succeeded().Error);
        Assert.DoesNotContain("daylight saving", Run("detect ~/a.csv --zone UTC -f csv").Succeeded().Error);
    }

    [Fact]
    public void An_unknown_zone_is_a_wrong_command_line() =>
        Assert.Contains("--zone: expected an IANA name", Run("detect ~/a.csv --zone Berlin").Error);

    /// <summary>Some days of 2024 in UTC, with a row every 20 minutes.</summary>
    private void SaveOffice(string name, string zone, Range days, double perDay)
    {
        var (first, clock) = (new DateTime(2024, 1, 1).AddDays(days.Start.Value), Zone.Named(zone)!);
        double[] noise = Simulation.Scenarios.Quiet(72 * (days.End.Value - days.Start.Value), 1).Values;
        Save(name, "time,y", noise.Select(FormattableString (y, i) =>
        {
            DateTime time = first.AddMinutes(20 * i), local = time.AddSeconds(clock.OffsetAt(Seconds(time)));
            double trend = perDay * (days.Start.Value + (i / 72.0));
            return $"{time:s}Z,{y + trend + (local.Hour is >= 9 and < 18 ? 20 : 0)}";
        }));
    }

    // The library has no dependency, so for times whose zone is unknown it keeps the rules that release 1.1 stored.
    [Theory]
    [InlineData("Europe", "Europe/Berlin")]
    [InlineData("NorthAmerica", "America/Chicago")]
    [InlineData("Australia", "Australia/Sydney")]
    [InlineData("NewZealand", "Pacific/Auckland")]
    public void A_guessed_clock_is_that_of_a_real_zone(string rule, string name)
    {
        double[] hours = [.. Enumerable.Range(0, 30 * 8766).Select(hour => 1_210_000_000 + (3600.0 * hour))];
        var guessed = new Normal.LocalClock(Enum.Parse<Normal.SummerTime>(rule));
        double[] real = Tables.Cells.Zone.Named(name)!.Clocks(hours, 0);
        Assert.Single(hours.Zip(real, (hour, clock) => clock - guessed.Local(hour)).Distinct());
    }
}
