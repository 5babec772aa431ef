using Apelt.Simulation;
using static Apelt.Tests.Planted;

namespace Apelt.Tests.Normal;

/// <summary>The level follows what is slow or lasts, and nothing else.</summary>
public class DriftTests
{
    public static TheoryData<string> Kinds => [.. Wanderings.Kinds];

    [Theory, MemberData(nameof(Kinds))]
    public void A_moving_level_is_no_episode(string kind) =>
        AreFound(random => new(Wanderings.Draw(kind, 1000, random)));

    [Fact]
    public void A_dip_shows_in_steady_growth() => AreFound(random => Spell(random, 730, 14, -7, row => row * 0.2));

    [Fact]
    public void Swings_and_noise_may_grow_with_the_level() => AreFound(random =>
        Spell(random, 728, 12, -15, day => day % 7 >= 5 ? -15 : 0)
            .With((day, value) => 1000 * Math.Exp((day / 350.0) + (0.02 * value))).Every(Day));

    [Fact]
    public void A_sharp_incident_shows_in_a_random_walk() => AreFound(random =>
    {
        double level = 0;
        return Spell(random, 1500, 6, 12, _ => level += 0.3 * random.Normal());
    });

    [Theory, InlineData(200, 8), InlineData(300, 3)]
    public void A_long_episode_is_not_absorbed(int length, double shift)
    {
        AreFound(random => Spell(random, 1000, length, shift, _ => 50));
        Assert.Equal(
            shift, Spell(new(1), 1000, length, shift, _ => 50).Detect().Episodes.MaxBy(e => e.Count)!.Shift, 0.3);
    }

    [Fact]
    public void The_papers_designs_stay_flat() => Assert.InRange(
        Enumerable.Range(1, 40).Count(seed => Scenarios.A(1000, 9, seed).Values.Detect().Settings.Drift is not null), 0,
            1);

    [Theory, InlineData(Direction.Both, 1), InlineData(Direction.Up, 1), InlineData(Direction.Down, 0)]
    public void An_early_step_that_lasts_is_a_level_shift(Direction direction, int count)
    {
        var series = new Series(Scenarios.Quiet(600, 1).Values.Select((z, i) => i >= 180 ? z + 10 : z).ToArray());
        var found = series.Detect(new() { Direction = direction });

        Assert.Equal((0, count), (found.Episodes.Count, found.LevelShifts.Count));
        Assert.All(found.LevelShifts, shift => Assert.Equal((180, 10), (shift.Index, Math.Round(shift.Shift))));
        var expected = found.Rows(series).Expected[0].Span;
        Assert.Equal((0, 10), (Math.Round(expected[179]) + 0, Math.Round(expected[180])));
    }

    [Fact]
    public void A_late_step_is_an_ongoing_episode()
    {
        double Step(int row) => row is (>= 100 and < 130) or >= 540 ? 10 : 0;
        var found = Scenarios.Quiet(600, 1).Values.Select((z, row) => z + Step(row)).ToArray().Detect();
        Assert.Equal([(100, false), (540, true)], found.Episodes.Select(e => (e.Start, e.IsOngoing)));
        Assert.Empty(found.LevelShifts);
    }

    [Fact]
    public void A_trend_is_followed_or_else_warned_of()
    {
        var trend = Designs.Series("trend", 2000);
        Assert.True(trend.Detect() is { Episodes: [], Warnings: [], Settings.Drift.Rows: < 2000 });
        Assert.True(trend.Detect(new() { Drift = Drift.None }).Warns(WarningKind.Trend));
    }

    [Fact]
    public void A_pinned_run_follows_no_level_unless_it_says_so()
    {
        var (trend, pinned) =
            (Designs.Series("trend", 2000), new DetectionOptions { Baseline = 0, Penalty = Penalty.Bic });
        Assert.NotEmpty(trend.Detect(pinned).Episodes);
        Assert.Empty(trend.Detect(pinned with { Drift = Drift.Of(400) }).Episodes);
    }

    [Fact]
    public void A_column_that_wanders_does_not_hide_the_episode_of_another()
    {
        var random = new SeededRandom(1);
        var planted = Spell(random, 1500, 400, 4, _ => 0);
        double[][] columns =
            [Wanderings.Draw("random walk", 1500, random), Draws.Autoregressive(1500, 0.9, random), planted.Values];
        var episode = Assert.Single(Draws.Of(Model.Mean, columns).Detect().Episodes);
        Assert.Equal(planted.Episodes[0].Start, episode.Start, 3.0);
        Assert.Equal([2], episode.MovedColumns);
    }
}
