using System.Text;
using Apelt.Simulation;
using static Apelt.WatchEventKind;

namespace Apelt.Tests.Watching;

public class WatcherTests
{
    private static readonly DetectionOptions Unit = new() { Fit = Learn(new Series(Noise(2000, 100))) };

    public static TheoryData<Model> Models => [.. Enum.GetValues<Model>()];

    [Theory, MemberData(nameof(Models))]
    public void Closed_episodes_and_outliers_are_those_of_the_batch_however_rows_are_pushed(Model model)
    {
        int episodes = 0;
        for (int seed = 1; seed <= Samples.Cases(6); seed++)
        {
            var random = new SeededRandom(seed);
            double[] values = Draws.Values(model, [.. new double[800], .. Streams.Effects(random, 3000)], random);
            for (int k = 0; k < 20; k++)
                values[random.Integer(0, values.Length - 1)] = double.NaN;
            double[]? weights = seed % 3 == 0 ? Draws.Each(values.Length, () => random.Uniform(0.8, 1.2)) : null;
            var series = Draws.Of(model, [values], weights);
            var asked = new DetectionOptions { Model = model, Drift = model.TakesPValues() ? null : Drift.None };
            episodes += AssertAgrees(series, 800, asked, random);
        }

        Assert.InRange(episodes, 30, int.MaxValue);
    }

    [Theory]
    [InlineData("season by the clock")]
    [InlineData("season in rows")]
    [InlineData("rough noise")]
    [InlineData("spikes")]
    [InlineData("differences")]
    [InlineData("published method")]
    [InlineData("limits")]
    public void The_other_stages_agree_with_the_batch(string kind)
    {
        var random = new SeededRandom(7);
        double[] effects = [.. new double[1003], .. Streams.Effects(random, 4000)];
        double[] noise = Draws.Autoregressive(effects.Length, kind == "rough noise" ? 0.6 : 0, random);
        double sum = 0;
        double Value(double x, int row) => kind switch
        {
            "differences" => sum += x,
            "spikes" => x + (row % 97 == 0 ? 15 : 0),
            _ => x + (kind.StartsWith("season", StringComparison.Ordinal) ? 9 * Math.Sin(row * Math.Tau / 24) : 0),
        };
        var series = new Series(effects.Zip(noise, (a, b) => a + b).Select(Value).ToArray())
        {
            Times = kind == "season by the clock" ? effects.Select((_, row) => row * Planted.Hour).ToArray() : null,
        };
        DetectionOptions asked = kind switch
        {
            "differences" => new() { Transform = Transform.Diff },
            "published method" => new() { Preset = Preset.Paper },
            "limits" => new() { Direction = Direction.Up, MinShift = 1, MinLength = 5, MaxLength = 200 },
            _ => new(),
        };

        Assert.InRange(AssertAgrees(series, 1003, asked with { Drift = Drift.None }, random), 3, 100);
    }

    [Fact]
    public void A_shift_of_three_deviations_opens_within_five_rows()
    {
        long[] delays = [.. Enumerable.Range(1, 41)
            .Select(seed => new Series(Noise(400, seed, 300..400)).Watch(Unit).First(e => e.Row >= 300))
            .Select(news => news.Kind == Open ? news.Row + 1 - 300 : long.MaxValue).Order()];

        Assert.InRange(delays[20], 3, 5);
    }

    [Fact]
    public void A_quiet_stream_seldom_opens_and_its_state_stays_small()
    {
        var watcher = new Watcher(Unit);

        Assert.InRange(watcher.Push(Noise(200_000, 5)).Count(news => news.Kind == Open), 0, 12);
        Assert.InRange(State(watcher).Length, 10_000, 40_000);
    }

    [Fact]
    public void An_endless_episode_off_a_given_baseline_is_reported_in_parts_that_tile_it()
    {
        var watcher = new Watcher(Unit with { Baseline = 0 }, horizon: 512);
        var closed = watcher.Push(Noise(20_000, 1, 100..20_000)).Concat(watcher.Finish()).Rows(Close);

        Assert.Equal((3, 20_000), (closed.Count, closed[^1].End));
        Assert.InRange(closed[0].Start, 99, 101);
        Assert.Equal(closed.SkipLast(1).Select(rows => rows.End), closed.Skip(1).Select(rows => rows.Start));
    }

    [Fact]
    public void Without_a_fit_it_learns_from_the_first_rows_and_reports_their_episodes()
    {
        double[] values = Noise(1000, 2, 100..120, 700..730);
        var watcher = new Watcher();

        Assert.Empty(watcher.Push(values.AsSpan(..499)));
        Assert.Null(watcher.Fit);
        var events = watcher.Push(values.AsSpan(499..500)).ToList();
        Assert.Equal(
            Learn(new Series(values).Part(..500)).Settings.ToArguments(), watcher.Fit!.Settings.ToArguments());
        events.AddRange(watcher.Push(values.AsSpan(500..)).Concat(watcher.Finish()));
        Assert.Equal([(499L, 100L), (702, 700)], events.Where(e => e.Kind == Open).Select(e => (e.Row, e.Start)));
    }

    [Fact]
    public void Rows_that_teach_nothing_give_way_to_the_next()
    {
        var watcher = new Watcher(learn: 100);
        watcher.Push(Enumerable.Repeat(double.NaN, 100).ToArray());

        Assert.StartsWith("nothing could be learned from 100 rows", watcher.LastProblem);
        Assert.Equal(350, watcher.Push(Noise(300, 1, 250..300))[^1].Start, 1.0);
    }

    [Theory, InlineData(30), InlineData(400)]
    public void A_drifting_level_is_followed_from_past_rows_and_forecast_through_an_episode(int length)
    {
        var series = new Series(Noise(6000, 3, 4000..(4000 + length)).Select((x, row) => x + (row * 0.01)).ToArray());
        var options = new DetectionOptions { Fit = Learn(series.Part(..2000)) };
        var closed = Assert.Single(series.Part(2000..).Watch(options).Rows(Close));

        Assert.Equal(2000, closed.Start);
        Assert.Equal(2000 + length, closed.End, 1.0);
    }

    [Fact]
    public void A_lasting_shift_of_a_drifting_level_becomes_normal_after_two_windows()
    {
        var series = new Series(Noise(6000, 3, 3000..).Select((x, row) => x + (row * 0.01)).ToArray());
        var options = new DetectionOptions { Fit = Learn(series.Part(..2000)) };
        var closed = Assert.Single(series.Part(2000..).Watch(options).Rows(Close));

        Assert.Equal(1000, closed.Start, 1.0);
        Assert.Equal(1500, closed.End, 20.0);
    }

    [Theory]
    [InlineData(Model.Mean, true), InlineData(Model.Mean, false), InlineData(Model.Poisson, true)]
    [InlineData(Model.Variance, true), InlineData(Model.Exponential, false)]
    public void A_lasting_shift_is_reported_once_and_so_is_its_end_and_incidents_in_between(Model model, bool hasFit)
    {
        double[] effects = new double[14_000];
        effects.AsSpan(2000..11_000).Fill(3);
        effects.AsSpan(8000..8060).Fill(12);
        var series = new Series(Draws.Values(model, effects, new(2)));
        var options = new DetectionOptions { Model = model };
        var closed = series.Watch(hasFit ? new() { Fit = Learn(series.Part(..2000), options) } : options)
            .FindAll(news => news.Kind == Close && news.Evidence > 40);

        Assert.Equal([(20, true), (80, false), (110, true)], closed.Select(
            e => ((int)Math.Round(e.Start / 100.0), e.IsLasting)));
        Assert.InRange(closed[^1].Row, 11_000, 11_200);
    }

    [Fact]
    public void Noise_that_grows_with_a_lasting_shift_is_learned_anew()
    {
        var series = new Series(Noise(9000, 5).Select((x, row) => row < 3000 ? x : 500 + (20 * x)).ToArray());

        Assert.InRange(series.Watch(new()).Count(news => news.Kind == Open && news.Start > 5100), 0, 1);
    }

    [Fact]
    public void A_season_that_the_first_rows_cannot_show_is_learned_later()
    {
        var series = new Series(Noise(4000, 1).Select((x, row) => x + (row % 288 < 100 ? 9 : 0)).ToArray())
        {
            Times = Enumerable.Range(0, 4000).Select(row => 300.0 * row).ToArray(),
        };

        Assert.DoesNotContain(series.Watch(new()), news => news.Kind == Open && news.Start > 2000);
    }

    [Fact]
    public void A_trend_goes_on_through_a_gap_in_its_times()
    {
        double[] minutes = [.. Enumerable.Range(0, 6000).Select(row => row < 3000 ? row : row + 500.0)];
        var series = new Series(Noise(6000, 1, 5000..5040).Zip(minutes, (x, minute) => x + (0.01 * minute)).ToArray())
        {
            Times = Array.ConvertAll(minutes, minute => 60 * minute),
        };

        var closed = series.Part(2000..).Watch(new() { Fit = Learn(series.Part(..2000)) }).Rows(Close);

        Assert.Equal(3000, Assert.Single(closed).Start, 2.0);
    }

    [Theory, InlineData(0), InlineData(0.01), InlineData(1)]
    public void Times_are_kept_exactly_however_even_they_are(double unevenShare)
    {
        var (random, time) = (new SeededRandom(1), 1.7e9);
        double[] times =
            Draws.Each(9000, () => time += random.Uniform(0, 1) < unevenShare ? random.Uniform(1, 9) : 0.25);
        var series = new Series(Noise(9000, 1, 1000..1030, 8000..8030)) { Times = times };

        var closed = series.Watch(Unit, () => random.Integer(1, 50)).FindAll(news => news.Kind == Close);

        Assert.InRange(closed.Count, 2, 3);
        Assert.All(closed, news => Assert.Equal((times[news.Start], times[news.End - 1]), (news.From, news.To)));
    }

    [Fact]
    public void A_silence_is_reported_once_and_in_the_end_closes_what_is_open()
    {
        var watcher = new Watcher(Unit with { Fit = Learn(Timed(Noise(500, 1), 0)) });
        watcher.Push(Timed(Noise(100, 2, 80..), 500));
        WatchEventKind[] After(double minutes) => [.. watcher.Wait(TimeSpan.FromMinutes(minutes)).Select(e => e.Kind)];

        Assert.Empty(After(4));
        Assert.Equal([Silent], After(6));
        Assert.Empty(After(1000));
        Assert.Equal([Close], After(1100));
        Assert.Equal(Resume, Assert.Single(watcher.Push(Timed([0], 2000))).Kind);

        static Series Timed(double[] values, int first) =>
            new(values) { Times = values.Select((_, row) => 60.0 * (first + row)).ToArray() };
    }

    [Fact]
    public void Spikes_among_waits_are_measured_by_the_fit_and_not_by_the_rows_at_hand()
    {
        double[] waits = Draws.Values(Model.Exponential, new double[1000], new(1));
        var options = new DetectionOptions { Fit = Learn(new Series(waits), new() { Model = Model.Exponential }) };
        double[] later = waits[..200];
        later[100] = 200 * waits.Average();
        var series = new Series((double[])[.. later, .. waits.Select(wait => 1000 * wait)]);

        Assert.Contains(series.Detect(options).Outliers, outlier => outlier.Index == 100);
        Assert.Contains(new(100, 101), series.Watch(options).Rows(WatchEventKind.Outlier));
    }

    [Theory, InlineData(24), InlineData(50)]
    public void A_season_of_whole_rows_stays_in_step_long_after_it_was_learned(int period)
    {
        var series = new Series(
            Noise(20_000, 1).Select((x, row) => x + (9 * Math.Sin(row * Math.Tau / period))).ToArray());
        var options = new DetectionOptions { Fit = Learn(series.Part(..1000)) };

        Assert.Equal(Period.Of(period), options.Fit.Settings.Period);
        Assert.InRange(series.Part(1000..).Watch(options).Rows(Open).Count, 0, 3);
    }

    [Fact]
    public void A_steep_steady_rise_is_forecast_without_a_lag() =>
        Assert.Empty(new Series(Noise(3000, 3).Select((x, row) => x + (row * 10.0)).ToArray()).Watch(new()).Rows(Open));

    [Fact]
    public void Bad_late_and_repeated_rows_are_counted_and_the_stream_goes_on()
    {
        var watcher = new Watcher(Unit);
        watcher.Push([0, 1, 1, 1, double.PositiveInfinity, 0, 0], [1, 2, 2, 1, 3, double.NaN, 1e9]);
        var events = watcher.Push(Noise(100, 1, 50..100), Enumerable.Range(4, 100).Select(t => (double)t).ToArray());

        Assert.Equal((104, 2, 1, 1), (watcher.Rows, watcher.BadRows, watcher.LateRows, watcher.RepeatedRows));
        Assert.Equal((Open, 54, 54.0), (events[0].Kind, events[0].Start, events[0].From));
    }

    [Theory, InlineData(true), InlineData(false)]
    public void A_vast_value_does_not_end_the_stream(bool setsOutliersApart)
    {
        double[] values = Noise(1500, 4, 300..330);
        values[100] = 1e90;
        var options = setsOutliersApart ? Unit : Unit with { OutlierThreshold = double.PositiveInfinity };

        Assert.Contains(new Series(values).Watch(options).Rows(Close), rows => Math.Abs(rows.Start - 300) < 3);
    }

    [Fact]
    public void What_a_stream_cannot_use_is_refused_by_name()
    {
        static string? Name(Action act) => Assert.Throws<ArgumentException>(act).ParamName;
        var timed = new Watcher();
        timed.Push([1], [1]);

        Assert.Equal("classical", Name(() => _ = new Watcher(new() { Classical = true })));
        Assert.Equal("horizon", Name(() => _ = new Watcher(horizon: 10)));
        Assert.Equal("trials", Name(() => new Watcher(new() { Model = Model.Binomial }).Push([1])));
        Assert.Equal("times", Name(() => timed.Push([1])));
        Assert.Equal("weights", Name(() => timed.Push([1], [2], [1, 1])));
    }

    [Theory, InlineData(true), InlineData(false)]
    public void A_watcher_that_is_stored_and_read_at_any_row_gives_the_same_events(bool hasFit)
    {
        var random = new SeededRandom(3);
        double Value(double effect, int row) =>
            (100 + (row * 0.02))
            * Math.Exp((0.3 * Math.Sin(row * Math.Tau / 24)) + (0.02 * (effect + random.Normal())));
        double[] effects = [.. new double[1500], .. Streams.Effects(random, 3000), .. Enumerable.Repeat(20.0, 1500)];
        var series = new Series(effects.Select(Value).ToArray());
        var options = new DetectionOptions { Fit = hasFit ? Learn(series.Part(..1000)) : null, MinLength = 4 };
        series = series.Part(1000..);
        var (watcher, events) = (new Watcher(options), new List<WatchEvent>());
        for (int at = 0, end; at < series.Length; at = end)
        {
            watcher = Watcher.Read(new MemoryStream(State(watcher)));
            events.AddRange(watcher.Push(series, at, end = Math.Min(series.Length, at + random.Integer(1, 60))));
        }

        Assert.InRange(events.Count, 20, 1000);
        Assert.Equal(series.Watch(options).Select(Spelled), events.Concat(watcher.Finish()).Select(Spelled));
    }

    [Theory]
    [InlineData("\"version\":2,", "\"version\":3,", "version 3")]
    [InlineData("\"rows\":100", "\"rows\":99", "values has the wrong length")]
    [InlineData("\"settled\":0", "\"settled\":101", "tracker.settled is out of range")]
    [InlineData("\"horizon\":2048", "\"horizon\":1", "damaged")]
    [InlineData("}\n", "", "damaged")]
    public void A_damaged_or_newer_state_is_refused(string text, string replacement, string message)
    {
        var watcher = new Watcher(Unit);
        watcher.Push(Noise(100, 1));
        byte[] state = Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(State(watcher)).Replace(text, replacement));

        Assert.Contains(
            message, Assert.Throws<InvalidDataException>(() => Watcher.Read(new MemoryStream(state))).Message);
    }

    /// <summary>Learns the first rows, checks the rest, and gives their number of episodes.</summary>
    private static int AssertAgrees(Series all, int learned, DetectionOptions asked, SeededRandom random)
    {
        var series = all.Part(learned..);
        var options = new DetectionOptions { Fit = Learn(all.Part(..learned), asked) };
        var (batch, events) = (series.Detect(options), series.Watch(options));
        var closed = events.FindAll(news => news.Kind == Close);

        Assert.Equal(batch.Rows(), closed.Rows(Close));
        Assert.All(batch.Episodes.Zip(closed), pair => Assert.Equal(pair.First.Evidence, pair.Second.Evidence, 1e-5));
        Assert.Equal(
            batch.Outliers.Select(o => o.Index), events.Rows(WatchEventKind.Outlier).Select(rows => rows.Start));
        Assert.Equal(
            events.Select(Spelled),
            series.Watch(options, () => random.Integer(1, random.Sign() > 0 ? 3 : 400)).Select(Spelled));
        Assert.All(events.GroupBy(news => news.Id), life => Assert.Matches(
            "^(Outlier|Open(Update)*(Close|Retract))$", string.Concat(life.Select(news => news.Kind))));
        return closed.Count;
    }

    private static Fit Learn(Series series, DetectionOptions? options = null) =>
        Detector.Learn(series, options, cancellationToken: TestContext.Current.CancellationToken);

    private static string Spelled(WatchEvent e) => $"{e.Kind} {e.Id} {e.Row} {e.Start} {e.End} {e.Shift} {e.Evidence}";

    private static byte[] State(Watcher watcher)
    {
        using var stream = new MemoryStream();
        watcher.Write(stream);
        return stream.ToArray();
    }

    /// <summary>Unit noise, with 3 added in some rows.</summary>
    private static double[] Noise(int n, int seed, params Range[] episodes)
    {
        double[] values = [.. Scenarios.Quiet(n, seed).Values];
        foreach (var episode in episodes)
        {
            foreach (ref double value in values.AsSpan(episode))
                value += 3;
        }

        return values;
    }
}
