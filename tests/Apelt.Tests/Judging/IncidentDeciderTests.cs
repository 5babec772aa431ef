using Apelt.Simulation;
using static Apelt.Tests.Planted;

namespace Apelt.Tests.Judging;

/// <summary>Alpha decides what is significant, and the score what is reported.</summary>
public class IncidentDeciderTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory, MemberData(nameof(Seeds))]
    public void A_stricter_alpha_learns_the_same_and_only_drops_findings(int seed)
    {
        var series = Rough(seed);
        double[] alphas = [0.5, 0.05, 1e-3, 1e-6, 1e-30];
        var runs = alphas
            .Select(alpha => series.Detect(new() { Penalty = Penalty.ForAlpha(alpha) })).ToList();
        foreach (var (looser, stricter) in runs.Zip(runs.Skip(1)))
        {
            Assert.Equal((looser.Baseline[0], looser.Sigma[0]), (stricter.Baseline[0], stricter.Sigma[0]));
            Assert.Subset(looser.Spans().ToHashSet(), stricter.Spans().ToHashSet());
        }
    }

    [Fact]
    public void A_strict_alpha_holds_in_short_series() => Assert.InRange(
        Scores.AnyEpisode(
            6000, random => new(Draws.Each(100, random.Normal)), new() { Penalty = Penalty.ForAlpha(0.002) }),
        0,
        0.004);

    [Theory, MemberData(nameof(Seeds))]
    public void In_clean_noise_the_score_drops_nothing(int seed)
    {
        double[] values = Spell(new(seed), 1000, 40, 1, _ => 0).Values;
        Assert.Equal(values.Detect(new() { Thresholds = Thresholds.None }).Spans(), values.Detect().Spans());
    }

    [Fact]
    public void A_higher_episode_scores_higher()
    {
        double[] noise = Draws.Autoregressive(6000, 0.9, new(1));
        double[] values = [.. noise.Select((z, row) => z + (row % 2000 is >= 900 and < 920 ? 5 << (row / 2000) : 0))];
        var found = values.Detect(new() { MinScore = 0 }).Episodes;
        double?[] scores = [.. found.Where(one => one.Start % 2000 is > 890 and < 910).Select(one => one.Score)];
        Assert.Equal(3, scores.Length);
        Assert.Equal(scores.Order(), scores);
    }

    [Fact]
    public void The_score_does_not_depend_on_the_unit()
    {
        var series = Rough(3);
        var scaled = new Series(Array.ConvertAll(series.Columns[0].ToArray(), x => 1024 * x)) { Times = series.Times };
        Assert.NotEmpty(series.Detect().Episodes);
        Assert.All(series.Detect().Episodes.Zip(scaled.Detect().Episodes), pair =>
            Assert.Equal(pair.First.Score!.Value, pair.Second.Score!.Value, 1e-6));
    }

    [Fact]
    public void A_sharp_shift_is_significant_though_the_noise_wanders_as_far()
    {
        var (random, level) = (new SeededRandom(1), 0.0);
        double[] walk = Draws.Each(4000, () => level += random.Normal());
        var found = walk.Select((x, row) => x + (row < 2000 ? 0 : 60)).ToArray().Detect();
        Assert.Equal(2000, Assert.Single(found.LevelShifts).Index);
    }

    [Fact]
    public void Evenly_spaced_episodes_make_no_day_near_a_multiple_of_their_period()
    {
        var found = new Planted(Scenarios.Quiet(20_000, 1).Values).With((row, z) => z + (row % 131 >= 101 ? 5 : 0))
            .Every(Minute).Detect();
        Assert.Equal((Period.None, 152), (found.Settings.Period, found.Episodes.Count));
    }

    private static Series Rough(int seed) =>
        Mixture.Draw(seed, traits => traits with { Rho = 0.8, Episodes = Traits.Shapes.Step }).Series;
}
