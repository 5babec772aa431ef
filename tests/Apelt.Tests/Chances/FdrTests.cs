using Apelt.Simulation;

namespace Apelt.Tests.Chances;

public class FdrTests
{
    private static readonly DetectionOptions Fdr = new() { Penalty = Penalty.ForFdr(0.05) };

    public static TheoryData<Model> Models =>
        [Model.Mean, Model.Poisson, Model.Binomial, Model.Exponential, Model.PValue];

    [Theory, InlineData(1.1, 30, 60, 200, 0.99), InlineData(0.7, 30, 60, 200, 0.88), InlineData(1.5, 5, 11, 300, 0.62)]
    public void A_screen_is_found_at_its_rate(double shift, int shortest, int longest, int block, double share)
    {
        var screen = new Screen(shift, shortest, longest, block);
        Screened[] runs = [.. Enumerable.Range(101, 3).Select(seed => screen.Run(200_000, seed, Fdr))];
        Assert.InRange(runs.Average(run => run.FoundShare), share, 1);
        Assert.InRange(runs.Average(run => run.FalseShare), 0, 0.06);
    }

    [Theory, MemberData(nameof(Models))]
    public void Every_model_with_one_parameter_has_calibrated_rows(Model model)
    {
        var run = Screen.Faint.Run(60_000, 1, Fdr with { Model = model });
        Assert.InRange(run.FoundShare, 0.85, 1);
        foreach (var bin in run.Rows.GroupBy(row => (int)(row.Chance * 3.99)))
            Assert.Equal(bin.Average(row => row.Chance), bin.Average(row => row.IsTrue ? 1.0 : 0), 0.08);
    }

    [Theory, InlineData("dependent"), InlineData("heavy")]
    public void Rough_noise_does_not_pass_for_episodes(string noise)
    {
        var run = Screen.Clear.Run(60_000, 1, Fdr, (n, random) =>
            noise == "heavy" ? Draws.StudentT(n, 3, random) : Draws.Autoregressive(n, 0.5, random));
        Assert.InRange(run.FoundShare, 0.75, 1);
        Assert.InRange(run.FalseShare, 0, 0.1);
        Assert.Contains("The probabilities allow for", string.Concat(run.Detection.Summary));
    }

    [Fact]
    public void Quiet_series_seldom_have_an_episode()
    {
        Assert.InRange(Scores.AnyEpisode(300, random => new(Draws.Each(1000, random.Normal)), Fdr), 0, 0.06);
        Assert.InRange(
            Scores.AnyEpisode(
                200, random => new(Draws.Overdispersed(2000, 4, random)), Fdr with { Model = Model.Poisson }),
            0,
            0.06);
    }

    [Fact]
    public void Episodes_on_one_side_do_not_move_the_normal_state()
    {
        var random = new SeededRandom(1);
        double[] effects = Array.ConvertAll(Screen.Faint.Effects(60_000, random), Math.Abs);
        var run = new Screened(effects, Draws.Series(Model.Mean, 1, effects, random), Fdr);
        Assert.Equal(0, run.Detection.Baseline[0], 0.03);
        Assert.Equal(1, run.Detection.Sigma[0], 0.015);
        Assert.InRange(run.FoundShare, 0.88, 1);
    }

    [Fact]
    public void The_rate_holds_for_the_tests_in_clusters_of_p_values()
    {
        var (fdr, mdr) = Scores.Discoveries(300, 2000, Fdr with { Model = Model.PValue }, Scores.Decisions);
        Assert.InRange(fdr, 2, 5);
        Assert.InRange(mdr, 0, 13.3);
    }

    [Theory, MemberData(nameof(Models))]
    public void Any_run_keeps_its_limits_and_is_repeated_by_its_fit_and_its_arguments(Model model)
    {
        for (int seed = 0; seed < Samples.Cases(120); seed++)
        {
            var random = new SeededRandom(seed);
            int n = random.Integer(45, seed % 3 == 0 ? 60 : 600);
            double[] values = Draws.Values(model, Samples.Effects(random, n), random);
            values = seed % 10 == 0 ? [.. values.Select((x, i) => i % 97 == 5 ? x : values[0])] : values;
            values[random.Integer(0, n - 1)] = double.NaN;
            var series = Draws.Of(model, [values], groups: seed % 4 == 0 ? [0, 2, n / 2] : null);
            var limits = Samples.Options(random, model, 1, n / 4);
            double rate = random.Uniform(0.01, 0.5);
            var options = limits with { Classical = false, Penalty = Penalty.ForFdr(rate) };
            options = seed % 2 == 0 ? options : options with { Preset = Preset.Robust, Baseline = null, Sigma = null };
            var detection = series.Detect(options);

            Assert.InRange(detection.Episodes.Sum(e => 1 - e.Probability!.Value), 0, rate * detection.Episodes.Count);
            Assert.True(double.IsFinite(detection.Objective));
            Assert.All(detection.Rows(series).Probabilities.ToArray().Zip(values), row =>
                Assert.True(double.IsNaN(row.Second) ? double.IsNaN(row.First) : row.First is >= 0 and <= 1));
            foreach (var (i, segment) in detection.Segments.Index().Where(one => one.Item.IsEpisode))
            {
                int points =
                    segment.Count - detection.Outliers.Count(o => o.Index >= segment.Start && o.Index < segment.End);
                Assert.InRange(points, options.MinLength!.Value, options.MaxLength ?? n);
                Assert.InRange(Math.Abs(segment.Shift), (options.MinShift ?? 0) - 1e-9, 1e9);
                Assert.NotEqual(segment.Shift > 0 ? Direction.Down : Direction.Up, options.Direction);
                if (i > 0 && detection.Segments[i - 1] is var before && before.Group == segment.Group)
                    Assert.True(before.IsEpisode ? options.AllowAdjacent : !(before.Count < options.MinNormalLength));
            }

            string Spelt(Detection one, params string[] except) =>
                Fields.Of(one, series, except) + string.Join(' ', one.Rows(series).Probabilities.ToArray());
            Assert.Equal(Spelt(detection), Spelt(series.Detect(new() { Fit = detection.Fit.Stored() })));
            Assert.Equal(
                Spelt(detection, Fields.OfLearning), Spelt(series.Detect(detection.Settings), Fields.OfLearning));
        }
    }

    [Fact]
    public void A_fit_takes_another_rate_and_no_other_kind_of_penalty()
    {
        var run = Screen.Faint.Run(20_000, 1, Fdr);
        DetectionOptions fit = new() { Fit = run.Detection.Fit };
        var strict = run.Series.Detect(fit with { Penalty = Penalty.ForFdr(0.005) });
        Assert.InRange(strict.Episodes.Count, 20, run.Detection.Episodes.Count - 10);
        Assert.Subset(run.Detection.Spans().ToHashSet(), strict.Spans().ToHashSet());
        Assert.Throws<ArgumentException>(
            "alpha", () => run.Series.Detect(fit with { Penalty = Penalty.ForAlpha(0.1) }));
        Assert.Throws<ArgumentException>("fdr", () => run.Series.Detect(Fdr with { Fit = run.Series.Detect().Fit }));
    }

    [Fact]
    public void What_has_no_probabilities_says_so()
    {
        var (series, stop) = (new Series(Samples.Standard()), TestContext.Current.CancellationToken);
        Action[] refused =
        [
            () => series.Detect(Fdr with { Model = Model.Variance }),
            () => series.Detect(Fdr with { Classical = true }),
            () => Draws.Series(Model.Mean, 2, new double[50], new(1)).Detect(Fdr),
            () => Detector.Path(series, 1, 2, Fdr, null, stop),
            () => Detector.Profile(series, Fdr, null, stop),
            () => _ = new Watcher(Fdr),
        ];
        Assert.All(refused, call => Assert.Throws<ArgumentException>("Fdr", call));
    }
}
