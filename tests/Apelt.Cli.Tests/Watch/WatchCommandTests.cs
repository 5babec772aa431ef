using System.Text.Json;
using Apelt.Cli.Output;
using Apelt.Cli.Tests.Commands;
using Apelt.Tables.Sources;
using static System.FormattableString;

namespace Apelt.Cli.Tests.Watch;

public class WatchCommandTests : Workspace
{
    private const string Quick = $"{Known} --learn 20";

    private static readonly double[] Values = Steps(200, 100..110);

    [Fact]
    public void Closed_episodes_have_the_fields_of_detect()
    {
        void Write(string name, int day, double[] values) => Save(name, "time,host,value", values.SelectMany(
            (x, row) => new FormattableString[]
            {
                $"{new DateTime(2025, 1, day).AddMinutes(row):s},a,{x}",
                $"{new DateTime(2025, 1, day).AddMinutes(row):s},b,{-x}",
            }));
        Write("old.csv", 1, Noisy(1));
        Write("new.csv", 2, Noisy(2));
        Run("fit ~/old.csv -o ~/fit.json").Succeeded();

        var closed = Events(Run("watch ~/new.csv --fit ~/fit.json --no-follow"), "close");
        var batch = Run("detect ~/new.csv --fit ~/fit.json -f json").Series;

        Assert.Equal(["a#1", "b#1"], closed.Select(news => $"{news.GetProperty("id")}"));
        foreach (var (series, news) in batch.Zip(closed))
        {
            Assert.All(series.GetProperty("segments")[1].EnumerateObject(), field =>
            {
                if (field.Name is "evidence" or "score")
                    Assert.Equal(field.Value.GetDouble(), news.GetProperty(field.Name).GetDouble(), 1e-6);
                else
                    Assert.True(JsonElement.DeepEquals(field.Value, news.GetProperty(field.Name)), field.Name);
            });
        }
    }

    [Theory]
    [InlineData("", "{1}", "", "value", null)]
    [InlineData("\uFEFFcpu\r\n", "{1}\r", "", "cpu", null)]
    [InlineData("# note\nts\tv\n", "1700000{0:000}000\t{1}", "", "v", "1700000100000")]
    [InlineData("t;host;load\n", "{0};\"a;\"\"1\";{1},0", "--decimal comma", "a;\"1", "100")]
    [InlineData("sep=;\nt;load\n", "{0};{1},000", "", "load", "100")]
    [InlineData("```csv\nReport,,\n,,\nt,host,v\ns,,ms\n", "{0},a,{1}", "", "a", "100")]
    [InlineData("[info] ready\n t  load\n", "{0}  {1}", "", "load", "100")]
    [InlineData("t,sensor,value\n", "{0},17,{1}", "", "17", "100")]
    [InlineData("", "{{\"value\":{1},\"limit\":NaN}}", "", "value", null)]
    [InlineData("", "{1}", "--column load", "load", null)]
    [InlineData("host,t,v\n# by cron,1,2\n", "#general,{0},{1}", "", "#general", "100")]
    [InlineData("t,host,v\n", "{0},\"a,\"\"b\",{1}\n#{0},c,9", "", "a,\"b", "100")]
    [InlineData("t,host,v\n", "{0},5\" pipe,{1}", "", "5\" pipe", "100")]
    [InlineData("t,value\n", "{0},{1} ms", "", "value", "100")]
    [InlineData("date,time,v\n", "2025-01-01,10:00:00.{0:000},{1}", "", "v", "2025-01-01 10:00:00.1")]
    [InlineData("born,time,v\n", "1990-01-01,2025-01-01T10:00:00.{0:000},{1}", "", "v", "2025-01-01T10:00:00.1")]
    [InlineData("", "web   {1}", "", "web", null)]
    [InlineData(
        "starting\n", "{{\"ts\":{0},\"tags\":{{\"on\":\"é\"}},\"x\":[1],\"value\":\"{1}\"}}",
        "--sample tags.on", "é", "100")]
    [InlineData("when,a,b\n", "2025-01-01T10:00:00.{0:000}+02:00,0,{1}", "-c *", "b", "2025-01-01T10:00:00.1+02:00")]
    public void Each_kind_of_line_is_read(string header, string row, string options, string series, string? from)
    {
        string input = header + string.Concat(Values.Select((x, i) => string.Format(null, row + "\n", i, x)));
        var closed = Assert.Single(Events(RunOn(null, Words($"watch - {Quick} {options}"), input), "close"));

        Assert.Equal($"{series} 100 110", Brief(closed, "series", "start", "end"));
        Assert.Equal(from, closed.TryGetProperty("from", out var position) ? $"{position}" : null);
    }

    [Fact]
    public void Bad_late_and_repeated_rows_are_reported_and_the_stream_goes_on()
    {
        List<string> lines = ["t,value", .. Values.Select((x, row) => Invariant($"{row},{x}"))];
        lines[31] = "30,oops";
        lines.InsertRange(51, ["49,9", "7,9", "soon,9", "1,2,3", "t,value", "\"1,2"]);
        var outcome = RunOn(null, Words($"watch - {Quick}"), string.Join('\n', lines));

        Assert.Equal("100 110", Brief(Assert.Single(Events(outcome, "close")), "start", "end"));
        Assert.Contains("line 32: 'oops' is not a number.", outcome.Error);
        Assert.Contains("line 53 is earlier than the row before.", outcome.Error);
        Assert.Contains("Not used: 4 bad, 1 late and 1 repeated rows.", outcome.Error);
        Assert.Contains("learns what is normal from its first 20 rows", outcome.Error);
    }

    [Theory]
    [InlineData("", "Süd", "Söd"), InlineData("--encoding windows-1250", "Łódź", "Ľódź")]
    public void Names_are_decoded_as_in_a_file(string options, string quiet, string loud)
    {
        File.WriteAllBytes(InFolder("~/m.csv"), TextEncoding.Named(options is "" ? "cp1252" : "cp1250")!.GetBytes(
            "host,t,v\n" + string.Concat(Values.Select((x, row) => $"{quiet},{row},0\n{loud},{row},{x}\n"))));
        var closed = Assert.Single(Events(Run($"watch ~/m.csv --no-follow {Quick} {options}"), "close"));

        Assert.Equal($"{loud} 100 110", Brief(closed, "series", "start", "end"));
    }

    [Fact]
    public void Two_cells_among_bare_numbers_are_no_decimal_comma() =>
        Assert.Contains("line 2: '1,5' is not a number", RunOn(null, Words("watch -"), "0.5\n1,5\n").Error);

    [Fact]
    public void A_terminal_gets_sentences_and_the_end_of_the_input_closes_the_episode()
    {
        var outcome = RunOn(new Screen(80, false, true), Words($"watch - {Quick}"), string.Join('\n', Values[..103]));

        Assert.StartsWith("open    value #1: up by 2 since row 101, 1 value,", outcome.Lines[0]);
        Assert.StartsWith("close   value #1: up by 2 since row 101, 3 values,", outcome.Lines[^1]);
    }

    [Theory]
    [InlineData("watch", "", 2, "name one file")]
    [InlineData("watch ~/absent", "", 1, "absent: no such file.")]
    [InlineData("watch - --horizon 5", "", 2, "--horizon: must be from 512")]
    [InlineData("watch - --preset cnv", "", 2, "do not apply to a stream")]
    [InlineData("watch - --period day", "1\n", 2, "--period: a duration needs the times")]
    [InlineData("watch -", "a,b\n1.5,2.5\n", 1, "take them all with --column \"*\" or --joint.")]
    [InlineData("watch -", "[1,2]", 1, "must be lines of CSV, JSON Lines or bare numbers")]
    [InlineData("watch -", "v\r1\r2\r", 1, "must be lines of")]
    [InlineData("watch - --encoding utf-16", "1\n", 1, "a stream cannot be in utf-16")]
    [InlineData("watch - --encoding runes", "", 2, "--encoding: expected a name such as utf-8")]
    [InlineData("watch -", "t,value\n1,2,3\n", 1, "ended without a row")]
    [InlineData("watch -", "1\n2\n", 1, "no row was judged, since nothing could be learned from 2 rows")]
    [InlineData("watch -", "date,v\n01/02/2024,1\n", 1, "add --date-order")]
    [InlineData("watch - --state ~/no/state", "", 1, "no such folder")]
    public void What_cannot_work_is_named(string line, string input, int code, string message)
    {
        var outcome = RunOn(null, Words(line), input);

        Assert.Equal(code, outcome.Code);
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public void A_file_that_was_rotated_during_a_stop_is_read_to_its_end_first()
    {
        string[] lines = [.. Values.Select((x, row) => Invariant($"{row},{x}"))];
        const string Line = $"watch ~/m.csv {Quick} --no-follow --state ~/state";
        File.WriteAllLines(InFolder("~/m.csv"), ["t,value", .. lines[..50]]);
        Run(Line).Succeeded();
        File.AppendAllLines(InFolder("~/m.csv"), lines[50..105]);
        File.Move(InFolder("~/m.csv"), InFolder("~/m.csv.1"));
        File.WriteAllLines(InFolder("~/m.csv"), ["value,t", .. Values.Select((x, row) => $"{x},{row}").Skip(105)]);

        Assert.Equal("100 110", Brief(Assert.Single(Events(Run(Line), "close")), "start", "end"));
        Assert.Empty(Run(Line).Succeeded().Output);
    }

    [Fact]
    public void Times_of_day_go_on_past_midnight_and_past_a_stop()
    {
        string[] lines = [.. Values.Select((x, row) => Invariant($"{new TimeOnly(23, 0).AddMinutes(row):T},{x}\n"))];
        string[] words = Words($"watch - {Quick} --state ~/state");
        RunOn(null, words, "time,v\n" + string.Concat(lines[..80])).Succeeded();
        var closed = Assert.Single(Events(RunOn(null, words, string.Concat(lines[80..])), "close"));

        Assert.Equal("100 00:40:00", Brief(closed, "start", "from"));
    }

    [Fact]
    public void A_state_that_outlasts_its_fit_says_so()
    {
        string Resumed(int seed)
        {
            File.WriteAllLines(InFolder("~/old.csv"), Noisy(seed).Select(x => Invariant($"{x}")));
            Run("fit ~/old.csv -o ~/fit.json").Succeeded();
            return RunOn(null, Words("watch - --fit ~/fit.json --state ~/state"), $"{seed}\n").Succeeded().Error;
        }

        Assert.DoesNotContain("own fit", Resumed(1) + Resumed(1));
        Assert.Contains("The state keeps its own fit for 'value'.", Resumed(2));
    }

    [Theory, InlineData(0), InlineData(150)]
    public void A_pipe_may_be_sent_again_or_go_on(int from)
    {
        string[] lines = [.. Noisy().Select(x => Invariant($"{x}\n"))];
        string[] words = Words("watch - --learn 100 --state ~/s");
        RunOn(null, words, string.Concat(lines[..150])).Succeeded();
        var closed = Assert.Single(Events(RunOn(null, words, string.Concat(lines[from..])), "close"));

        Assert.Equal("200 241", Brief(closed, "start", "end"));
    }

    [Theory]
    [InlineData("\"apelt-watch\",\"version\":2", "\"apelt-watch\",\"version\":9", "upgrade Apelt")]
    [InlineData("\"20\"", "\"30\"", "it was made with --learn 30")]
    [InlineData("[\"value\"]", "[\"value\",\"more\"]", "it is cut short")]
    [InlineData("\"offset\"", "\"lost\"", "it is damaged")]
    public void A_state_that_does_not_fit_is_refused_and_kept(string text, string replacement, string message)
    {
        string[] words = Words($"watch - {Quick} --state ~/state");
        RunOn(null, words, string.Join('\n', Values)).Succeeded();
        string changed = Read("state").Replace(text, replacement);
        File.WriteAllText(InFolder("~/state"), changed);
        var outcome = RunOn(null, words, "1\n");

        Assert.Equal((1, changed), (outcome.Code, Read("state")));
        Assert.Contains(message, outcome.Error);
    }

    /// <summary>It was stopped after 230 rows of service.csv, in the slow spell.</summary>
    [Fact]
    public void A_state_of_version_1_goes_on()
    {
        string stored = Path.Combine(Repository.Root, "tests", "Apelt.Cli.Tests", "Compatibility");
        File.Copy(Path.Combine(stored, "watch-state-version-1.jsonl"), InFolder("~/state"));
        File.Copy(Path.Combine(Repository.Root, "examples", "service.csv"), InFolder("~/service.csv"));
        var outcome = Run("watch ~/service.csv --column latency_ms --learn 168 --no-follow --state ~/state");

        Assert.Empty(Events(outcome, "open"));
        Assert.Equal("latency_ms#1 224 238", Brief(Assert.Single(Events(outcome, "close")), "id", "start", "end"));
    }

    /// <summary>
    /// Release 1.1 was stopped while it learned, or in the first of two episodes on a rising daily cycle.
    /// </summary>
    [Theory]
    [InlineData("learning", "--transform diff", 0, "")]
    [InlineData("drifting", "", 0, "value#1 880 930;value#2 1300 1330")]
    [InlineData("fitted", "--fit ~/fit.json", 600, "value#1 280 330;value#2 700 730")]
    public void So_do_its_other_kinds(string kind, string options, int skipped, string closed)
    {
        string Stored(string name) => Path.Combine(Repository.Root, "tests", "Apelt.Cli.Tests", "Compatibility", name);
        string[] lines = File.ReadAllLines(Stored("rising.csv"));
        File.Copy(Stored($"watch-state-version-1-{kind}.jsonl"), InFolder("~/state"));
        File.Copy(Stored("fit-version-1-rising.json"), InFolder("~/fit.json"));
        File.WriteAllText(InFolder("~/m.csv"), string.Join('\n', [lines[0], .. lines[(1 + skipped)..], ""]));
        var outcome = Run($"watch ~/m.csv {options} --no-follow --state ~/state");

        Assert.DoesNotContain("warning", outcome.Error);
        Assert.Equal(
            closed, string.Join(';', Events(outcome, "close").Select(news => Brief(news, "id", "start", "end"))));
        Assert.StartsWith("{\"format\":\"apelt-watch\",\"version\":2", Read("state"));
        if (kind == "learning")
            Assert.Equal(Run($"watch ~/m.csv {options} --no-follow").Output, outcome.Output);
    }

    internal static JsonElement[] Events(Outcome outcome, string kind) =>
    [
        .. outcome.Succeeded().Lines.Select(line => JsonElement.Parse(line))
            .Where(news => news.GetProperty("event").ValueEquals(kind)),
    ];

    private static string Brief(JsonElement news, params string[] fields) =>
        string.Join(' ', fields.Select(field => news.GetProperty(field)));
}
