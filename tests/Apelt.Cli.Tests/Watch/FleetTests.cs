using System.Text.Json;
using Apelt.Cli.Tests.Commands;
using Apelt.Simulation;
using static System.FormattableString;

namespace Apelt.Cli.Tests.Watch;

/// <summary>A stream takes what a file does, and reports series that come and go.</summary>
public class FleetTests : Workspace
{
    private static readonly DateTime Start = new(2024, 1, 1);

    [Theory]
    [InlineData("--joint --column a --column b")]
    [InlineData("--subsets --joint --column a --column b")]
    [InlineData("--column c --covariate heat --covariate kind")]
    [InlineData("--column d --events ~/events.csv --holidays US")]
    [InlineData("--column a --every 2h --aggregate max")]
    [InlineData("--column a --min-score 0.2 --zone Asia/Tokyo")]
    public void It_closes_the_episodes_of_detect_under_a_fit(string options)
    {
        var random = new SeededRandom(4);
        FormattableString Row(int row)
        {
            double heat = random.Uniform(0, 30), shift = row is >= 2500 and < 2540 ? 5 : 0;
            bool isSale = row / 24 % 20 == 7, isOdd = row % 3 == 0;
            double c = random.Normal() + shift + heat + (isOdd ? 9 : 0), d = random.Normal() + shift + (isSale ? 9 : 0);
            string kind = isOdd ? "odd" : "";
            return $"{Start.AddHours(row):s},{random.Normal() + shift},{random.Normal()},{c},{d},{heat},{kind}";
        }

        FormattableString[] rows = [.. Enumerable.Range(0, 3200).Select(Row)];
        Save("old.csv", "time,a,b,c,d,heat,kind", rows[..2000]);
        Save("new.csv", "time,a,b,c,d,heat,kind", rows[2000..]);
        Save("events.csv", "name,start,end", Enumerable.Range(0, 7).Select(
            FormattableString (k) => $"sale,{Start.AddDays(7 + (20 * k)):s},{Start.AddDays(8 + (20 * k)):s}"));
        Run($"fit ~/old.csv {options} -o ~/fit.json").Succeeded();
        static string Brief(JsonElement episode) => $"{episode.GetProperty("start")}-{episode.GetProperty("end")} "
            + (episode.TryGetProperty("moved", out var moved) ? string.Join(',', moved.EnumerateArray()) : "");

        var batch = Run("detect ~/new.csv --fit ~/fit.json -f json").Succeeded().Series[0].GetProperty("segments")
            .EnumerateArray().Where(segment => segment.GetProperty("state").ValueEquals("epidemic")).Select(Brief);

        Assert.Equal(
            [Assert.Single(batch)], Events(Run("watch ~/new.csv --fit ~/fit.json --no-follow"), "close").Select(Brief));
        Assert.Contains(
            Events(
                Run($"watch ~/new.csv {options} --learn {(options.Contains("2h") ? 150 : 400)} --no-follow"), "close"),
            news => Brief(news) == batch.Single());
    }

    [Fact]
    public void Buckets_go_on_from_a_state_and_count_a_series_that_has_ceased()
    {
        string[] lines = [.. Enumerable.Range(0, 24_000).Where(row => row % 2 == 0 || row is < 18_000 or >= 20_400)
            .Select(row => Invariant($"{Start.AddSeconds(row):s},h{row % 2}"))];
        const string Line = "watch ~/m.csv --every 1min --sample host --learn 100 --no-follow --model poisson";
        File.WriteAllLines(InFolder("~/m.csv"), ["time,host", .. lines[..9001]]);
        Assert.Empty(Run($"{Line} --state ~/state").Succeeded().Lines);
        File.WriteAllLines(InFolder("~/m.csv"), ["time,host", .. lines]);

        var closed = Assert.Single(Events(Run($"{Line} --state ~/state"), "close"));

        Assert.Equal(
            "h1 300 340", $"{closed.GetProperty("series")} {closed.GetProperty("start")} {closed.GetProperty("end")}");
    }

    [Theory, InlineData("", "silent resume"), InlineData("--silence 10day", ""), InlineData("--silence off", "")]
    public void A_series_that_pauses_while_others_go_on_is_silent(string option, string kinds)
    {
        var rows = Enumerable.Range(0, 40_000).Where(row => row % 2 == 0 || row is < 10_000 or > 30_000);
        Save("m.csv", "time,host,value", rows.Select(
            FormattableString (row) => $"{Start.AddMinutes(row / 2):s},h{row % 2},0"));

        var events = Run($"watch ~/m.csv {Known} --no-follow {option}")
            .Succeeded().Lines.Select(line => JsonElement.Parse(line));

        Assert.Equal(kinds, string.Join(' ', events.Select(news => news.GetProperty("event"))));
        Assert.All(events, news => Assert.Equal("h1#silent", news.GetProperty("id").GetString()));
    }

    [Fact]
    public void An_hour_that_comes_twice_is_kept_where_offsets_tell_its_passes_apart()
    {
        var change = new DateTimeOffset(2024, 10, 27, 1, 0, 0, TimeSpan.Zero);
        DateTimeOffset Time(int row) => change.AddMinutes(row - 300).ToOffset(TimeSpan.FromHours(row < 300 ? 2 : 1));
        Save("m.csv", "time,value", Steps(600, 310..350).Select(FormattableString (x, row) => $"{Time(row):o},{x}"));

        var closed = Assert.Single(Events(Run($"watch ~/m.csv {Known} --learn 20 --no-follow"), "close"));

        Assert.Equal(
            "310 2024-10-27T02:10:00+01:00 2024-10-27T02:49:00+01:00",
            $"{closed.GetProperty("start")} {closed.GetProperty("from")} {closed.GetProperty("to")}");
    }

    [Fact]
    public void A_new_series_and_an_absent_one_are_named_and_the_rest_go_on()
    {
        void Write(string name, string second) => Save(name, "host,value", Noisy().SelectMany(
            x => new FormattableString[] { $"a,{x}", $"{second},{x}" }));
        Write("old.csv", "b");
        Write("new.csv", "c");
        Run("fit ~/old.csv -o ~/fit.json").Succeeded();

        var outcome = Run("watch ~/new.csv --fit ~/fit.json --no-follow");

        Assert.Equal(["a", "c"], Events(outcome, "close").Select(news => $"{news.GetProperty("series")}"));
        Assert.Matches("warning: .*The fit lacks 'c'", outcome.Error);
        Assert.Matches("warning: .*No rows came for 1 of the 2 series of the fit: 'b'", outcome.Error);
    }

    private static JsonElement[] Events(Outcome outcome, string kind) => WatchCommandTests.Events(outcome, kind);
}
