using Apelt.Simulation;

namespace Apelt.Tests.Learning;

/// <summary>Quick versions of the studies in bench/. Their limits allow for the error of so few runs.</summary>
public class DefaultsTests
{
    [Theory, MemberData(nameof(Samples.Models), MemberType = typeof(Samples))]
    public void Few_quiet_series_have_an_episode(Model model, int columns) =>
        Assert.InRange(
            Scores.AnyEpisode(
                500, random => Draws.Series(model, columns, new double[200], random), new() { Model = model }),
            0.002,
            0.09);

    [Theory, InlineData(0.01), InlineData(0.3)]
    public void Alpha_sets_the_chance_of_a_false_episode(double alpha) =>
        Assert.InRange(
            Scores.AnyEpisode(
                3000, random => new(Draws.Each(500, random.Normal)), new() { Penalty = Penalty.ForAlpha(alpha) }),
            alpha / 3,
            1.7 * alpha);

    [Theory, InlineData("0.5"), InlineData("0.9"), InlineData("t3"), InlineData("rounded")]
    public void Hard_noise_causes_no_flood(string kind)
    {
        Series Draw(SeededRandom random) =>
            new(
                kind switch
                {
                    "t3" => Draws.StudentT(2000, 3, random),
                    "rounded" => Draws.Each(2000, () => Math.Round(random.Normal())),
                    _ => Draws.Autoregressive(2000, kind == "0.5" ? 0.5 : 0.9, random),
                });
        Assert.InRange(Scores.AnyEpisode(400, Draw, new()), 0, 0.12);
    }

    [Fact]
    public void A_high_spell_of_dependent_waits_is_no_sharp_edge()
    {
        // Half the sum of two squared normal values is exponential.
        static double[] Waits(SeededRandom random) =>
        [
            .. Draws.Autoregressive(20_000, 0.95, random)
                .Zip(Draws.Autoregressive(20_000, 0.95, random), (x, y) => ((x * x) + (y * y)) / 2),
        ];
        var options = new DetectionOptions { Model = Model.Exponential };
        Assert.InRange(Scores.AnyEpisode(60, random => new(Waits(random)), options), 0, 0.05);

        double[] waits = Waits(new(1));
        for (int i = 200; i < 220; i++)
            waits[i] *= 40;
        Assert.InRange(Assert.Single(waits.Detect(options).Episodes).Start, 195, 210);
    }

    [Fact]
    public void Short_episodes_are_found_more_often_than_with_bic()
    {
        var ours = Scores.ShortEpisodes(300, 3000, 5, 2, new() { Baseline = 0 });
        Assert.True(
            ours.Sensitivity
                > Scores.ShortEpisodes(300, 3000, 5, 2, new() { Baseline = 0, Preset = Preset.Paper }).Sensitivity);
        Assert.InRange(ours.Precision, 0.97, 1);
    }

    [Fact]
    public void Clusters_of_p_values_are_rejected_with_few_errors()
    {
        var (fdr, mdr) = Scores.Discoveries(200, 2000, new() { Model = Model.PValue }, Scores.Decisions);
        Assert.InRange(fdr, 0, 5.4);
        Assert.InRange(mdr, 0, 12);
    }

    [Fact]
    public void Intervals_cover_the_true_ends()
    {
        double[] effects = [.. Enumerable.Range(0, 600).Select(i => i is >= 200 and < 260 ? 1.0 : 0)];
        var (coverage, width) = Scores.Intervals(
            300, new(200, 260), random => Draws.Series(Model.Mean, 1, effects, random), new());
        Assert.InRange(coverage, 0.93, 1);
        Assert.InRange(width, 5, 30);
    }

    [Fact]
    public void An_episode_on_the_other_side_is_not_taken_for_noise()
    {
        var detection = Samples.Standard().Detect(new() { Direction = Direction.Down });
        Assert.Equal((0, 1), (detection.Episodes.Count, detection.DependenceFactor));
        Assert.Equal(Samples.Standard().Detect().Sigma, detection.Sigma);
    }

    [Fact]
    public void Many_faint_episodes_are_not_taken_for_dependence()
    {
        var data = Scenarios.Dense(1_000_000, 1);
        Assert.InRange(data.Values.Detect().Episodes.Count, 0.85 * data.Episodes.Count, data.Episodes.Count);
    }

    [Fact]
    public void A_gain_can_border_a_loss()
    {
        double[] values =
        [
            .. Scenarios
                .Quiet(400, 2)
                .Values.Select(
                    (z, i) =>
                        (0.1 * z)
                        + (
                            i is >= 100 and < 150 ? 0.6
                            : i is >= 150 and < 200 ? -0.8
                            : 0)),
        ];
        Assert.Equal([(100, 150), (150, 200)], values.Detect(new() { Preset = Preset.Cnv }).Spans());
        Assert.Equal([(100, 150)], values.Detect(new() { Preset = Preset.Cnv, Direction = Direction.Up }).Spans());
        Assert.Equal(5, values.Detect().Segments.Count);
    }

    [Fact]
    public void A_joint_episode_names_the_columns_that_moved()
    {
        var series = Draws.Of(
            Model.Mean, [Scenarios.Quiet(500, 7).Values, Samples.Standard(), Scenarios.Quiet(500, 8).Values]);
        Assert.Equal([1], Assert.Single(series.Detect().Episodes).MovedColumns);
    }
}
