using Apelt.Simulation;

namespace Apelt.Tests.Exploring;

public class BaselineTests
{
    public static TheoryData<Model> WithBaseline =>
        [.. Enum.GetValues<Model>().Where(model => Draws.Baseline(model) is not null)];

    [Fact]
    public void The_papers_estimates_follow_its_definitions()
    {
        double[] y = Samples.Standard();
        double[] windows = [.. Enumerable.Range(0, 491).Select(i => y[i..(i + 10)].Average()).Order()];
        double squares = y.Select(
                (value, i) => Math.Pow(value - y[Math.Max(0, i - 10)..Math.Min(500, i + 11)].Average(), 2))
            .Average();

        var detection = y.Detect(new() { Preset = Preset.Paper });
        Assert.Equal(windows[245], detection.Baseline[0], 12);
        Assert.Equal(Math.Sqrt(squares), detection.Sigma[0], 12);
        Assert.Equal(Math.Log(500), detection.NormalPenalty, 12);
        Assert.Equal(2 * Math.Log(500), detection.EpisodePenalty, 12);

        // Two change points, a baseline, a variance and one episode's mean, against two normal segments and one
        // episode.
        Assert.Equal(detection.Objective + ((5 - 4) * Math.Log(500)), detection.Bic, 9);
    }

    [Theory, MemberData(nameof(WithBaseline))]
    public void The_plug_in_baseline_has_no_bias_to_speak_of(Model model)
    {
        var detection = Draws
            .Series(model, 1, new double[40_000], new(4))
            .Detect(Draws.Known(model) with { Baseline = Baseline.Plugin });
        double truth = Draws.Baseline(model)!.Value;
        Assert.Equal(truth, detection.Baseline[0], truth == 0 ? 0.015 : 0.015 * truth);
    }

    [Theory, MemberData(nameof(WithBaseline))]
    public void No_baseline_on_a_fine_grid_beats_the_profile(Model model)
    {
        for (int seed = 0; seed < 8; seed++)
        {
            // Three levels of like lengths give F a local minimum at each.
            var random = new SeededRandom(seed);
            double[] effects =
            [
                .. Enumerable
                    .Range(0, 9)
                    .SelectMany(k =>
                        Enumerable.Repeat((((k * (1 + (seed % 2))) % 3) - 1) * 1.5, random.Integer(8, 30))
                    ),
            ];
            var series = Draws.Series(model, 1, effects, random);
            var options = Draws.Known(model) with
            {
                MinShift = seed % 4 == 2 ? 0.1 : null,
                Direction = seed == 3 ? Direction.Up : Direction.Both,
                AllowAdjacent = seed == 5,
            };

            var profile = series.Detect(options with { Baseline = Baseline.Profile });
            Assert.InRange(profile.CertifiedGap!.Value, 0, 0.01);
            Assert.True(
                profile.Objective <= series.Detect(options with { Baseline = Baseline.Local }).Objective + 1e-9);
            var (low, high) = model switch
            {
                Model.Binomial => (0.05, 0.7),
                Model.Poisson => (1.5, 14),
                _ when Draws.Baseline(model) > 0 => (0.1, 6),
                _ => (-2.5, 2.5),
            };
            for (int i = 0; i <= 250; i++)
            {
                double at = low + ((high - low) * i / 250),
                    objective = series.Detect(options with { Baseline = at }).Objective;
                Assert.True(
                    objective >= profile.Objective - profile.CertifiedGap - 1e-6,
                    $"seed {seed}: {objective} at {at} beats {profile.Objective}");
            }
        }
    }

    [Fact]
    public void The_descent_can_stop_at_a_worse_minimum()
    {
        // The median level is that of one long stretch, but level 0 is the one that the series keeps returning to.
        double[] effects =
        [
            .. Enumerable
                .Range(0, 8)
                .SelectMany(k => Enumerable.Repeat(0.0, 15).Concat(Enumerable.Repeat(k % 2 == 0 ? 6.0 : 9, 15))),
            .. Enumerable.Repeat(3.0, 150),
        ];
        var series = Draws.Series(Model.Mean, 1, effects, new(1));
        var local = series.Detect(Draws.Known(Model.Mean) with { Baseline = Baseline.Local });
        var global = series.Detect(Draws.Known(Model.Mean) with { Baseline = Baseline.Profile });
        Assert.Equal(3, local.Baseline[0], 0.2);
        Assert.Equal(0, global.Baseline[0], 0.2);
        Assert.True(global.Objective < local.Objective - 10);

        var curve = Detector.Profile(series, Draws.Known(Model.Mean), null, TestContext.Current.CancellationToken);
        Assert.Equal(local.Objective, curve.Local.Objective, 9);
        Assert.Equal(global.Objective, curve.Curve.Min(point => point.Objective), 0.01);
    }

    [Theory, InlineData("quiet"), InlineData("sparse"), InlineData("dense"), InlineData("faint")]
    public void The_profile_of_a_mean_takes_few_solves(string design) =>
        Assert.InRange(
            Designs.Series(design, 50_000).Detect(Draws.Known(Model.Mean) with { Baseline = Baseline.Profile }).Solves,
            2,
            25);

    [Fact]
    public void The_profile_of_a_constant_series_is_that_constant()
    {
        var detection = Draws.Each(50, () => 3).Detect(new() { Baseline = Baseline.Profile });
        Assert.Equal((3, 0), (detection.Baseline[0], detection.CertifiedGap));
    }

    [Theory, InlineData(2), InlineData(12), InlineData(25)]
    public void A_budget_that_runs_out_is_reported_with_a_true_gap(int budget)
    {
        var series = Designs.Series("dense", 2000, Model.MeanHetero);
        var options = Draws.Known(Model.MeanHetero) with { Baseline = Baseline.Profile };
        var cut = series.Detect(options with { MaxSolves = budget });
        Assert.InRange(cut.Solves, 1, budget);
        Assert.True(cut.Warns(WarningKind.Budget));
        Assert.True(cut.Objective - cut.CertifiedGap <= series.Detect(options).Objective);
    }

    [Theory, InlineData(0.1, 1), InlineData(0.4, 1), InlineData(0.45, 3)]
    public void The_robust_baseline_ignores_episodes_on_one_side(double share, double shift)
    {
        double[] effects = [.. Enumerable.Range(0, 20_000).Select(i => i % 5000 < 5000 * share ? shift : 0)];
        var detection = Draws.Series(Model.Mean, 1, effects, new(2)).Detect();
        Assert.Equal(0, detection.Baseline[0], 0.03);
        Assert.Equal(1, detection.Sigma[0], 0.02);
        Assert.Equal(4, detection.Episodes.Count);
        Assert.Equal(1, detection.DependenceFactor);
    }

    [Fact]
    public void Skew_does_not_make_the_whole_series_an_episode()
    {
        var random = new SeededRandom(6);
        var detection = Draws.Each(50_000, () => -Math.Log(random.Uniform())).Detect();
        Assert.Equal(1, detection.Baseline[0], 0.03);
        Assert.InRange(detection.Episodes.Sum(e => e.Count), 0, 10);
    }

    [Fact]
    public void Groups_that_go_back_in_time_are_not_taken_for_rows_after_their_own_fit()
    {
        Detection With(double secondStart) => new Series(Samples.Standard())
        {
            GroupStarts = [0, 250],
            Times = Enumerable.Range(0, 500).Select(i => (i < 250 ? 0 : secondStart) + (i % 250)).ToArray(),
        }.Detect(new() { Baseline = Baseline.Profile });

        Assert.Equal(With(1000).CertifiedGap, Assert.NotNull(With(-1000).CertifiedGap));
    }
}
