using Apelt.Simulation;

namespace Apelt.Tests.Learning;

/// <summary>The defaults where episodes choose their columns.</summary>
public class SubsetTests
{
    private static readonly DetectionOptions Subsets = Sensors.Subsets;
    private static readonly RowRange Spell = new(600, 630);

    [Fact]
    public void A_faint_shift_in_two_of_a_hundred_columns_is_found_with_exactly_those() =>
        MostlyFinds([17, 63], 10, random =>
            Shifted(Sensors.Quiet(1000, 100, random), [17, 63], 1.2, random).Detect(Subsets));

    [Fact]
    public void The_summary_counts_unnamed_columns_from_one_as_the_json_does()
    {
        double[][] table = Sensors.Quiet(1000, 3, new(1));
        for (int i = 1; i < 1000; i++)
            table[2][i] += 0.9 * table[2][i - 1];
        var summary = new Series(table.Select(column => (ReadOnlyMemory<double>)column)).Detect(Subsets).Summary;
        Assert.Contains(" in column 3", string.Join(' ', summary));
    }

    [Fact]
    public void Many_columns_that_move_clearly_are_named_exactly() =>
        MostlyFinds([.. Enumerable.Range(0, 12)], 10, random =>
            Shifted(Sensors.Quiet(1000, 30, random), [.. Enumerable.Range(0, 12)], 2, random).Detect(Subsets));

    [Fact]
    public void A_shift_that_no_column_shows_alone_is_found_in_all_together()
    {
        var random = new SeededRandom(1);
        var series = Shifted(Sensors.Quiet(1000, 100, random), [.. Enumerable.Range(0, 100)], 0.3, random);
        var episode = Assert.Single(series.Detect(Subsets).Episodes);
        Assert.InRange(episode.Start, Spell.Start - 4, Spell.Start + 4);
        Assert.InRange(episode.MovedColumns.Count, 30, 100);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void Columns_that_wander_or_have_spikes_or_seasons_do_not_blind_the_rest(bool isLater) =>
        MostlyFinds([1, 2], 10, random =>
        {
            double[][] table = Sensors.Mixed(2000, 10, random);
            double[][] rest = Array.ConvertAll(table, column => column[1000..]);
            var fit = Sensors.Of(Array.ConvertAll(table, column => column[..1000])).Detect(Subsets).Fit.Stored();
            return Shifted(rest, [1, 2], 1.5, random).Detect(isLater ? new() { Fit = fit } : Subsets);
        });

    [Theory, InlineData(false), InlineData(true)]
    public void An_episode_within_a_long_strong_one_stands_apart_with_its_columns(bool isLater)
    {
        var random = new SeededRandom(3);
        var fit = Sensors.Of(Sensors.Quiet(400, 8, random)).Detect(Subsets).Fit;
        double[][] table = Sensors.Quiet(1500, 8, random);
        Sensors.Shift(table, [0], new(400, 800), 50, random);
        var found = Shifted(table, [4, 5], 2, random).Detect(isLater ? new() { Fit = fit } : Subsets);
        Assert.Equal(["0", "0 4 5", "0"], found.Episodes.Select(e => string.Join(' ', e.MovedColumns.Order())));
        Assert.Equal((400, 800), (found.Episodes[0].Start, found.Episodes[2].End));
        Assert.InRange(found.Episodes[1].StartInterval!.Value.Start, Spell.Start - 6, Spell.Start);
    }

    [Theory, InlineData(8.0, 1), InlineData(300.0, 200)]
    public void A_column_that_drifted_is_not_followed_into_a_long_or_a_far_episode(double size, int rise)
    {
        var random = new SeededRandom(2);
        double[][] table = Sensors.Quiet(1200, 3, random);
        for (int row = 0; row < 1200; row++)
        {
            table[0][row] += 3 * Math.Sin((row / 90.0) + Math.Sin(row / 170.0))
                + (size * Math.Clamp(Math.Min(row - 599.0, 1000 - row) / rise, 0, 1));
        }

        var fit = Sensors.Of(Array.ConvertAll(table, column => column[..400])).Detect(Subsets).Fit.Stored();
        var found = Sensors.Of(Array.ConvertAll(table, column => column[400..])).Detect(new() { Fit = fit });
        Assert.InRange(fit.Settings.Drift!.Rows!.Value, 8, 200);
        Assert.InRange(found.Episodes.Sum(episode => episode.Count), 280, 450);
        Assert.Empty(found.LevelShifts);
    }

    [Fact]
    public void Faint_swings_that_fill_a_column_are_normal_for_it()
    {
        var random = new SeededRandom(4);
        double[][] table = Sensors.Quiet(400, 4, random);
        int[] starts = [40, 115, 200, 275, 365];
        for (int row = 0; row < 400; row++)
            table[3][row] -= starts.Any(start => row >= start && row < start + 35) ? 1.6 : 0;
        Assert.Empty(Sensors.Of(table).Detect(Subsets with { Drift = Drift.None, Period = Period.None }).Episodes);
    }

    [Theory, InlineData(0), InlineData(0.6)]
    public void Quiet_tables_seldom_have_an_episode(double correlation)
    {
        int alarms = Enumerable.Range(0, 100).Count(seed =>
            Sensors.Of(Sensors.Correlated(300, 10, 10, correlation, new(seed))).Detect(Subsets).Episodes.Count > 0);
        Assert.InRange(alarms, 0, 8);
    }

    [Fact]
    public void Only_the_columns_that_moved_have_a_mean_of_their_own()
    {
        var random = new SeededRandom(1);
        double[][] table = Sensors.Quiet(1000, 5, random);
        var found = Shifted(table, [3], 3, random).Detect(Subsets);
        var episode = Assert.Single(found.Episodes);
        double mean = table[3][episode.Start..episode.End].Average();
        double shift = (mean - found.Baseline[3]) / found.Sigma[3];
        Assert.Equal([3], episode.MovedColumns);
        Assert.All([0, 1, 2, 4], c => Assert.Equal(found.Baseline[c], episode.Levels[c]));
        Assert.Equal(mean, episode.Levels[3], 1e-9);
        Assert.Equal(Math.Abs(shift), episode.Shift, 1e-9);
        Assert.Equal(episode.Count * shift * shift, episode.Evidence, 1e-6);
    }

    [Fact]
    public void A_missing_value_or_an_outlier_leaves_the_rest_of_its_row()
    {
        var random = new SeededRandom(1);
        double[][] table = Sensors.Quiet(1000, 20, random);
        for (int row = 0; row < 1000; row++)
            table[2 + (row % 18)][row] = double.NaN;
        table[5].AsSpan(500, 300).Fill(double.NaN);
        (table[0][100], table[1][100]) = (1e30, -40);
        var series = Shifted(table, [0, 7], 2, random);

        var found = series.Detect(Subsets);
        Assert.Equal([0, 7], Assert.Single(found.Episodes).MovedColumns.Order());
        Assert.Equal([new(100, 0, 1e30), new(100, 1, -40)], found.Outliers);
        Assert.Equal((1000, true), (found.Count, found.Warns(WarningKind.Missing)));
        Assert.Equal(table[5], found.Rows(series).Values[5].ToArray());
        Assert.Equal(20, found.Rows(series).Checks().Count);

        Array.Fill(table[9], double.NaN);
        Assert.Equal(9, Assert.Throws<SeriesException>(() => series.Detect(Subsets)).Column);
        Assert.Single(series.Detect(new() { Fit = found.Fit }).Episodes);
    }

    [Fact]
    public void Columns_may_be_constant_alike_or_more_than_the_rows()
    {
        var random = new SeededRandom(1);
        double[][] table = Sensors.Quiet(60, 80, random);
        Sensors.Shift(table, [7], new(20, 30), 5, random);
        (table[0], table[1]) = (new double[60], table[2]);
        var found = Sensors.Of(table).Detect(Subsets);
        Assert.Equal([7], Assert.Single(found.Episodes).MovedColumns);
        Assert.False(found.Warns(WarningKind.Constant));
    }

    [Theory]
    [InlineData(""), InlineData("preset paper"), InlineData("preset cnv"), InlineData("thresholds off")]
    [InlineData("penalty 20,30"), InlineData("penalty bic"), InlineData("column-penalty 3,20")]
    [InlineData("alpha 1e-6"), InlineData("tails off")]
    [InlineData("baseline 0"), InlineData("baseline plugin"), InlineData("baseline local"), InlineData("sigma 1")]
    [InlineData("sigma local"), InlineData("min-length 1"), InlineData("max-length 20"), InlineData("no-adjacent on")]
    [InlineData("min-normal-length 50"), InlineData("outliers off"), InlineData("dependence off")]
    [InlineData("period 50"), InlineData("drift 100"), InlineData("transform diff"), InlineData("thresholds 1,0,0,2")]
    public void A_stored_fit_and_the_settings_repeat_the_call(string option)
    {
        var random = new SeededRandom(5);
        double[][] table = Sensors.Mixed(800, 10, random);
        (table[3][40], table[4][50]) = (double.NaN, 30);
        Sensors.Shift(table, [1, 2], Spell, 3, random);
        Dictionary<string, string> named = new() { ["subsets"] = "" };
        if (option.Split(' ') is [var name, var value])
            named[name] = value;
        var options = DetectionOptions.Parse(named);
        Series[] both =
            [Sensors.Of(table), Draws.Of(Model.Mean, table, Draws.Each(800, () => random.Uniform(0.8, 1.2)), [0, 300])];
        foreach (var series in both)
        {
            var found = series.Detect(options);
            var fit = Detector.Learn(series, options, null, TestContext.Current.CancellationToken).Stored();
            Assert.Equal(
                Fields.Of(found, series, "Warnings"),
                Fields.Of(series.Detect(new() { Fit = fit }), series, "Warnings"));
            Assert.Equal(
                Fields.Of(found, series, Fields.OfLearning),
                Fields.Of(series.Detect(found.Settings), series, Fields.OfLearning));
            Assert.True(option == "transform diff" || found.Episodes.Any(e => e.MovedColumns.Contains(1)));
        }
    }

    [Fact]
    public void Each_step_of_the_path_is_the_result_of_its_settings()
    {
        var random = new SeededRandom(1);
        var series = Shifted(Sensors.Correlated(800, 10, 2, 0.5, random), [1, 2], 2, random);
        var steps = Detector.Path(series, 0.5, 20, Subsets, null, TestContext.Current.CancellationToken);
        Assert.Empty(steps[^1].Detection.Episodes);
        Assert.Contains(steps, step => step.Detection.Episodes is [{ MovedColumns: [1, 2] or [2, 1] }]);
        Assert.All(steps, step => Assert.Equal(step.Detection.Spans(), series.Detect(step.Detection.Settings).Spans()));
    }

    private static Series Shifted(double[][] table, int[] columns, double size, SeededRandom random)
    {
        Sensors.Shift(table, columns, Spell, size, random);
        return Sensors.Of(table);
    }

    private static void MostlyFinds(int[] columns, int seeds, Func<SeededRandom, Detection> detect)
    {
        bool IsRight(Segment episode) => Math.Abs(episode.Start - Spell.Start) + Math.Abs(episode.End - Spell.End) < 15
            && episode.MovedColumns.Order().SequenceEqual(columns);
        int right = Enumerable.Range(0, seeds).Count(seed => detect(new(seed)).Episodes is [var only] && IsRight(only));
        Assert.InRange(right, 0.8 * seeds, seeds);
    }
}
