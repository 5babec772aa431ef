using Apelt.Bench;
using Apelt.Simulation;

namespace Apelt.Tests.Subsets;

public class ManyColumnTests
{
    private static readonly DetectionOptions Subsets = Sensors.Subsets;

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void A_column_that_leaves_its_peers_is_found_within_its_own_range(int seed)
    {
        double[][] table = Sensors.Loaded(3000, 12, new(seed));
        Add(table[4], 2400..2460, 2.5);
        var fit = Part(table, ..2000).Detect(Subsets).Fit.Stored();
        foreach (var (found, first) in new[] { (Named(table).Detect(Subsets), 0),
            (Part(table, 2000..).Detect(new() { Fit = fit }), 2000) })
        {
            var episode = Assert.Single(found.Episodes, one => one.Start + first < 2460 && one.End + first > 2400);
            Assert.InRange(episode.End - episode.Start, 50, 70);
            Assert.Equal([4], episode.MovedColumns);
            Assert.Equal(2.5, episode.MovedShifts[0], 0.5);
        }
    }

    [Fact]
    public void Peers_that_stay_are_not_blamed_for_those_that_leave()
    {
        double[][] table = Sensors.Loaded(2000, 9, new(5));
        Array.ForEach([1, 2, 3], c => Add(table[c], 900..930, -8));
        var episode = Assert.Single(Named(table).Detect(Subsets).Episodes, one => one.Start == 900);
        Assert.Equal([1, 2, 3], episode.MovedColumns.Order());
        Assert.All(episode.MovedShifts, shift => Assert.Equal(-8, shift, 1.0));
    }

    [Fact]
    public void The_search_with_contrasts_is_exact_and_its_settings_repeat_it()
    {
        double[][] table = Sensors.Loaded(400, 6, new(7));
        Add(table[0], 100..120, 6);
        table[2][120] = double.NaN;
        var found = Named(table).Detect(Subsets);
        var plain = Named(table).Detect(new() { Fit = found.Fit, Search = SearchMethod.Full });
        Assert.NotEmpty(found.Episodes);
        Assert.Equal(found.Spans(), plain.Spans());
        Assert.Equal(found.Objective, plain.Objective, 1e-6);
        Assert.Equal(found.Spans(), Named(table).Detect(found.Settings).Spans());
    }

    [Fact]
    public void A_counter_that_is_nearly_always_zero_does_not_own_the_result()
    {
        double[][] table = [.. Sensors.Quiet(20_000, 2, new(1)), new double[20_000]];
        new[] { 0.0002, 1, 1, 1, 0.0002 }.CopyTo(table[2], 15_000);
        Add(table[0], 4000..4050, 2);
        var found = Named(table).Detect(Subsets);
        Assert.Equal([0, 2], found.Episodes.Select(episode => Assert.Single(episode.MovedColumns)));
        Assert.All(found.Episodes, episode => Assert.InRange(episode.Evidence, 50, 5000));
        Assert.Contains(found.Warnings, one => one.Kind == WarningKind.Column && one.Message.Contains("'c2'"));
    }

    [Fact]
    public void A_fit_goes_on_past_columns_that_are_absent_empty_stuck_or_new()
    {
        double[][] table = Sensors.Quiet(1500, 6, new(2));
        Add(table[0], 1200..1240, 3);
        var fit = Part(table, ..1000).Detect(Subsets).Fit.Stored();
        Array.Fill(table[2], double.NaN);
        Array.Fill(table[3], 7);
        var later = new Series(((int[])[3, 0, 2, 4, 5]).Select(c => (ReadOnlyMemory<double>)table[c].AsMemory(1000)))
        {
            ColumnNames = ["c3", "c0", "c2", "c4", "other"],
        };
        var found = fit.Align(later).Detect(new() { Fit = fit });
        Assert.Equal([0], Assert.Single(found.Episodes).MovedColumns);
        Assert.Equal(
            ["'other' is new", "'c1', 'c2', 'c5' are absent or empty", "'c3' is stuck"],
            found.Warnings.Select(
                one => one.Message[one.Message.IndexOf('\'')..].Split([", and", ".", " at one"], default)[0]));
    }

    [Fact]
    public void A_direction_and_a_least_shift_choose_among_the_columns()
    {
        double[][] table = Sensors.Quiet(1000, 5, new(3));
        Array.ForEach(table, column => Add(column, .., 100));
        Add(table[1], 200..240, 3);
        Add(table[2], 200..240, -8);
        Add(table[3], 600..640, -3);
        string Moved(DetectionOptions options) =>
            string.Join(' ', Named(table).Detect(options).Episodes.Select(one => string.Concat(one.MovedColumns)));
        Assert.Equal("21 3", Moved(Subsets));
        Assert.Equal("1", Moved(Subsets with { Direction = Direction.Up }));
        Assert.Equal("2 3", Moved(Subsets with { Direction = Direction.Down }));
        Assert.Equal("2", Moved(Subsets with { MinShift = 5 }));
        Assert.Equal("2", Moved(Subsets with { MinShiftShare = 0.05 }));
    }

    [Fact]
    public void A_covariate_explains_every_column()
    {
        double[][] table = Sensors.Quiet(1000, 4, new(4));
        double[] isOn =
            [.. Enumerable.Range(0, 1000).Select(row => row is (>= 100 and < 170) or (>= 420 and < 600) ? 1.0 : 0)];
        table = Array.ConvertAll(table, column => column.Zip(isOn, (x, on) => x + (6 * on)).ToArray());
        Add(table[3], 800..840, 3);
        var series = new Series(Named(table).Columns) { Covariates = [new("on", isOn)] };
        Assert.Equal([3], Assert.Single(series.Detect(Subsets).Episodes).MovedColumns);
    }

    [Fact]
    public void A_sudden_rise_of_a_wandering_column_scores_high()
    {
        var random = new SeededRandom(6);
        double[][] table = Sensors.Quiet(4000, 3, random);
        double level = 0;
        table[0] = Draws.Each(4000, () => level = (0.995 * level) + random.Normal());
        var fit = Part(table, ..3000).Detect(Subsets).Fit;
        Add(table[0], 3500..3510, 40);
        var found = Part(table, 3000..).Detect(new() { Fit = fit });
        Assert.Equal(500, Assert.Single(found.Spans()).Start);
        Assert.InRange(found.Episodes[0].Score!.Value, 0.9, 1);
        Assert.Empty(Part(table, 3000..).Detect(new() { Fit = fit, MinScore = 1 }).Episodes);
    }

    [Theory, InlineData(2000, 64, 0.0), InlineData(200, 400, 0.4)]
    public void Plain_joint_columns_may_outnumber_what_the_rows_give_a_covariance_for(int rows, int columns, double rho)
    {
        var random = new SeededRandom(8);
        double[][] table = Sensors.Correlated(rows, columns, columns, rho, random);
        Assert.Empty(Named(table).Detect().Episodes);
        Sensors.Shift(table, Enumerable.Range(0, columns), new(60, 80), 1, random);
        Assert.Equal([(60, 80)], Named(table).Detect().Spans());
    }

    [Fact]
    public void Too_many_correlations_for_the_rows_are_refused()
    {
        var refusal =
            Assert.Throws<SeriesException>(() => Named(Sensors.Correlated(400, 300, 20, 0.9, new(9))).Detect());
        Assert.Contains("--subsets", refusal.Message);
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3), InlineData(4), InlineData(5)]
    public void A_broken_correlation_is_the_one_episode(int seed)
    {
        var random = new SeededRandom(seed);
        double[][] table = Sensors.Correlated(2000, 2, 2, 0.9, random);
        Draws.Each(100, random.Normal).CopyTo(table[1], 1000);
        var (start, end) = Assert.Single(Named(table).Detect(new() { Model = Model.MeanVariance }).Spans());
        Assert.InRange(Math.Abs(start - 1000) + Math.Abs(end - 1100), 0, 30);
    }

    private static void Add(double[] column, Range rows, double shift)
    {
        foreach (ref double value in column.AsSpan(rows))
            value += shift;
    }

    private static Series Part(double[][] table, Range rows) => Named(Array.ConvertAll(table, column => column[rows]));

    private static Series Named(double[][] table) =>
        new(table.Select(column => (ReadOnlyMemory<double>)column))
        {
            ColumnNames =
            [.. table.Select((_, c) => $"c{c}")]
        };
}
