using Apelt.Search;
using Apelt.Simulation;

namespace Apelt.Tests.Learning;

/// <summary>Inputs on which change-point tools tend to go wrong.</summary>
public class PitfallTests
{
    private static readonly (int, int)[] Episode = Samples.Standard().Detect().Spans();

    public static TheoryData<Model, Preset> Continuous =>
        new MatrixTheoryData<Model, Preset>(
            [Model.Mean, Model.MeanHetero, Model.Variance, Model.MeanVariance], [Preset.Robust, Preset.Paper]);

    [Fact]
    public void The_standard_series_has_its_episode() => Assert.Equal([(200, 240)], Episode);

    [Theory, MemberData(nameof(Continuous))]
    public void Units_order_and_sign_change_nothing(Model model, Preset preset)
    {
        double[] y = Draws.Values(
            model, [.. Enumerable.Range(0, 500).Select(i => i is >= 200 and < 240 ? 2.0 : 0)], new(1));
        (int, int)[] Spans(IEnumerable<double> values) =>
            values.ToArray().Detect(new() { Model = model, Preset = preset }).Spans();
        var expected = Spans(y);
        Assert.Single(expected);
        foreach (var change in new Func<double, double>[] { x => x * 1e-8, x => x * 1e8, x => x + 1e9, x => -x })
            Assert.Equal(expected, Spans(y.Select(change)));
        Assert.Equal(expected.Select(e => (500 - e.Item2, 500 - e.Item1)), Spans(Enumerable.Reverse(y)));
    }

    [
        Theory,
        InlineData(-9999, 10),
        InlineData(1e20, 10),
        InlineData(9.97e36, 10),
        InlineData(-9999, 220),
        InlineData(12, 0),
        InlineData(12, 499)
    ]
    public void A_wild_value_is_an_outlier_and_changes_no_episode(double wild, int at)
    {
        double[] y = Samples.Standard();
        y[at] = wild;
        Model[] models = Math.Abs(wild) > 100 ? [Model.Mean, Model.MeanHetero, Model.MeanVariance] : [Model.Mean];
        foreach (var model in models)
        {
            var detection = y.Detect(new() { Model = model });
            Assert.Equal(Samples.Standard().Detect(new() { Model = model }).Spans(), detection.Spans());
            Assert.Equal([new(at, 0, wild)], detection.Outliers);
        }
    }

    [
        Theory,
        InlineData(Model.Mean, 1e4),
        InlineData(Model.Mean, 1e9),
        InlineData(Model.MeanVariance, -1e9),
        InlineData(Model.MeanHetero, 1e9)
    ]
    public void The_published_method_stays_exact_after_a_huge_value(Model model, double huge)
    {
        double[] y = Samples.Standard()[150..260];
        y[10] = huge;
        var detection = y.Detect(Draws.Known(model));
        double optimum = new Reference(new(y), detection.Settings).Optimum(
            detection.NormalPenalty, detection.EpisodePenalty);
        Assert.Equal(optimum, detection.Objective, 1e-5);
    }

    [Theory, InlineData(1e20, 1), InlineData(9.97e36, 1), InlineData(1e9, 3)]
    public void It_refuses_where_rounding_could_change_the_answer(double huge, int minLength)
    {
        double[] y = Samples.Standard();
        y[10] = huge;
        Assert.Equal(
            10,
            Assert.Throws<SeriesException>(() => y.Detect(Draws.Known(Model.Mean) with { MinLength = minLength })).Row);
    }

    [Fact]
    public void Two_deep_points_do_not_split_a_faint_gain()
    {
        double[] y =
        [
            .. Scenarios
                .Quiet(2000, 3)
                .Values.Select(
                    (z, i) =>
                        i is 900 or 901 ? -20
                        : i is >= 600 and < 1200 ? z + 0.5
                        : z),
        ];
        var detection = y.Detect();
        var gain = Assert.Single(detection.Episodes);
        Assert.True(gain.Start < 650 && gain.End > 1150);
        Assert.Equal([900, 901], detection.Outliers.Select(o => o.Index));
    }

    [Fact]
    public void Two_deep_probes_in_a_normal_stretch_are_a_deletion()
    {
        double[] y = [.. Scenarios.Quiet(500, 3).Values.Select((z, i) => i is 90 or 91 ? -20 : z)];
        Assert.Equal([(90, 92)], y.Detect(new() { Preset = Preset.Cnv }).Spans());
    }

    [Theory, MemberData(nameof(Continuous))]
    public void Ties_alone_make_no_episode(Model model, Preset preset)
    {
        var options = new DetectionOptions { Model = model, Preset = preset };
        Assert.Empty(Array.ConvertAll(Scenarios.Quiet(500, 2).Values, Math.Round).Detect(options).Episodes);

        // The other values may stand out, but no run of zeros does.
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new SeededRandom(seed);
            double[] sparse = Draws.Each(500, () => random.Uniform() < 0.95 ? 0 : random.Normal());
            var detection = sparse.Detect(options);
            Assert.True(double.IsFinite(detection.Objective));
            Assert.All(detection.Episodes, e => Assert.Contains(sparse[e.Start..e.End], x => x != 0));
        }
    }

    [Theory, InlineData(Model.Variance), InlineData(Model.MeanVariance)]
    public void A_stuck_sensor_does_not_hide_the_real_episode(Model model)
    {
        double[] y =
        [
            .. Scenarios
                .Quiet(1000, 1)
                .Values.Select(
                    (z, i) =>
                        i is >= 600 and < 800 ? 0.3
                        : i is >= 200 and < 260 ? 4 * z
                        : z),
        ];
        Assert.Contains(y.Detect(new() { Model = model }).Episodes, e =>
            Math.Abs(e.Start - 200) <= 5 && Math.Abs(e.End - 260) <= 5
        );
    }

    [
        Theory,
        InlineData(0, Model.Mean),
        InlineData(1, Model.Mean),
        InlineData(2, Model.Mean),
        InlineData(4, Model.Variance)
    ]
    public void Too_few_values_are_refused(int count, Model model) =>
        Assert.Contains(
            "too few values",
            Assert.Throws<SeriesException>(() => Samples.Standard()[..count].Detect(new() { Model = model })).Reason);

    [Theory, InlineData(Model.MeanVariance), InlineData(Model.MeanHetero), InlineData(Model.Variance)]
    public void A_free_variance_does_not_feed_on_rounding_in_a_smooth_curve(Model model)
    {
        var series = Designs.Series("ramp", 20_000, model);
        var detection = series.Detect(Draws.Known(model));
        double byFits = detection.Segments.Sum(segment =>
        {
            var (mean, sd) = (segment.Parameters["mean"][0], segment.Parameters["sd"][0]);
            double[] values = series.Columns[0][segment.Start..segment.End].ToArray();
            return values.Sum(x => Math.Log(2 * Math.PI * sd * sd) + Math.Pow((x - mean) / sd, 2))
                + (segment.IsEpisode ? detection.EpisodePenalty : detection.NormalPenalty);
        });
        Assert.Equal(1, detection.Objective / byFits, 1e-5);
    }

    [Fact]
    public void A_short_group_is_normal_with_a_warning()
    {
        double[] y = [.. Samples.Standard(), 9, 9];
        var detection = new Series(y) { GroupStarts = [0, 500] }.Detect();
        Assert.Equal(Episode, detection.Spans());
        Assert.Equal(
            (1, 500, 502), (detection.Segments[^1].Group, detection.Segments[^1].Start, detection.Segments[^1].End));
        Assert.True(detection.Warns(WarningKind.ShortGroup));
    }

    [Fact]
    public void Episodes_on_the_first_and_last_point_are_found()
    {
        double[] y = [.. Scenarios.Quiet(300, 1).Values.Select((z, i) => i is < 20 or >= 290 ? z + 5 : z)];
        Assert.Equal([(0, 20), (290, 300)], y.Detect().Spans());
        (y = Scenarios.Quiet(300, 1).Values)[0] = y[^1] = 9;
        Assert.Equal([(0, 1), (299, 300)], y.Detect(Draws.Known(Model.Mean)).Spans());
    }

    [Fact]
    public void Skipped_rows_keep_their_place()
    {
        double[] y = [.. Samples.Standard().SelectMany(value => new[] { double.NaN, value, 7 })];
        double[] weights =
        [
            .. y.Select(
                (_, i) =>
                    i % 3 < 2 ? 1
                    : i % 2 == 0 ? 0
                    : double.NaN),
        ];
        var detection = new Series(y) { Weights = weights }.Detect();
        Assert.Equal([(601, 719)], detection.Spans());
        Assert.Equal([200, 40, 260], detection.Segments.Select(s => s.Count));
        Assert.Equal((0, 1500), (detection.Segments[0].Start, detection.Segments[^1].End));
        Assert.True(detection.Warns(WarningKind.Missing));

        weights[4] = -1;
        Assert.Equal(4, Assert.Throws<SeriesException>(() => new Series(y) { Weights = weights }.Detect()).Row);
    }

    [Theory, InlineData(Model.PValue), InlineData(Model.Beta)]
    public void P_values_at_the_limits_are_clamped(Model model)
    {
        double[] p = Draws.Values(model, new double[500], new(1));
        (p[100], p[101], p[102], p[300]) = (0, 1e-300, double.Epsilon, 1);
        var detection = p.Detect(new() { Model = model });
        Assert.Contains("4 p-values", detection.Warnings.Single(w => w.Kind == WarningKind.Clamped).Message);
        Assert.Contains(detection.Episodes, e => e.Start <= 100 && e.End >= 103);
        Assert.True(double.IsFinite(detection.Objective));
    }

    [Fact]
    public void Clusters_that_beta_joins_get_advice_that_parts_them()
    {
        var p = Designs.Series("dense", 1_000_000, Model.Beta);
        var warnings = p.Detect(new() { Model = Model.Beta }).Warnings;
        Assert.Contains("--model pvalue", warnings.Single(w => w.Kind == WarningKind.MostlyEpisodes).Advice);
        Assert.InRange(p.Detect(new() { Model = Model.PValue }).Episodes.Count, 4500, 5000);
    }

    [Fact]
    public void A_run_of_ones_is_no_signal()
    {
        double[] p = Draws.Values(Model.PValue, new double[500], new(1));
        p.AsSpan(200, 100).Fill(1);
        Assert.Empty(p.Detect(new() { Model = Model.PValue }).Episodes);
    }

    [Theory]
    [
        InlineData(Model.PValue, 1.5),
        InlineData(Model.Beta, -0.1),
        InlineData(Model.Poisson, -1),
        InlineData(Model.Poisson, 2.5)
    ]
    [InlineData(Model.Binomial, 21), InlineData(Model.Exponential, -1), InlineData(Model.Mean, double.NegativeInfinity)]
    public void A_value_outside_the_domain_is_named(Model model, double value)
    {
        double[] y = Draws.Values(model, new double[100], new(1));
        y[17] = value;
        Assert.Equal(
            17, Assert.Throws<SeriesException>(() => Draws.Of(model, [y]).Detect(new() { Model = model })).Row);
    }

    [Theory, InlineData(Preset.Robust), InlineData(Preset.Paper)]
    public void A_collinear_column_is_named(Preset preset)
    {
        double[] a = Samples.Standard(1), b = Samples.Standard(2);
        var series = Draws.Of(Model.Mean, [a, b, [.. a.Zip(b, (x, y) => x - (2 * y))]]);
        Assert.Equal(2, Assert.Throws<SeriesException>(() => series.Detect(new() { Preset = preset })).Column);
    }

    [Theory, InlineData(0.5), InlineData(0.9)]
    public void Dependent_noise_is_noted(double rho)
    {
        var detection = Draws.Autoregressive(5000, rho, new(1)).Detect();
        Assert.Empty(detection.Episodes);
        Assert.Contains(detection.Summary, sentence => sentence.Contains("is dependent"));
        Assert.InRange(detection.DependenceFactor / ((1 + rho) / (1 - rho)), 0.7, 1.7);
    }

    [Fact]
    public void Overdispersed_counts_are_noted()
    {
        var detection = Draws.Overdispersed(2000, 10, new(1)).Detect(new() { Model = Model.Poisson });
        Assert.Empty(detection.Episodes);
        Assert.Contains(detection.Summary, sentence => sentence.Contains("is overdispersed"));
        Assert.InRange(detection.DependenceFactor / 6, 0.7, 1.7);
    }
}
