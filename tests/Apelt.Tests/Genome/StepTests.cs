using Apelt.Simulation;
using static Apelt.Tests.Genome.Sketch;

namespace Apelt.Tests.Genome;

public class StepTests
{
    public static TheoryData<int> Seeds => [1, 2, 3, 4, 5];

    [Theory, MemberData(nameof(Seeds))]
    public void A_faint_arm_is_found_at_its_own_mean(int seed) =>
        Expect(new Sketch(seed, 0.05).Autosomes().Add("chr4", 700, i => i >= 300 ? 0.06 : 0)
            .Detect(), 12, (1200, 1600, 0.06));

    [Theory, MemberData(nameof(Seeds))]
    public void Focal_changes_on_a_broad_gain_are_episodes_of_their_own(int seed) => Expect(
        new Sketch(seed).Autosomes().Add("chr4", 400, i => i is >= 100 and < 108 ? 1.1 : i is 300 or 301 ? -1 : 0.3)
            .Detect(),
        0,
        (900, 1000, 0.3), (1000, 1008, 1.1), (1008, 1200, 0.3), (1200, 1202, -1), (1202, 1300, 0.3));

    [Theory, InlineData(110, 0.15), InlineData(200, 0.2), InlineData(400, 0.2)]
    public void Waves_are_normal_and_hide_no_deletion(double period, double height)
    {
        int right = Enumerable.Range(0, 20).Count(seed =>
        {
            var sketch = new Sketch(seed);
            for (int c = 1; c <= 4; c++)
            {
                double one = sketch.Random.Uniform(0, 7), other = sketch.Random.Uniform(0, 7);
                sketch.Add($"{c}", 400, i => (c == 2 && i is >= 180 and < 187 ? -0.9 : 0)
                    + (height * (Math.Sin((i * 6.28 / period) + one) + (0.6 * Math.Sin((i * 14.6 / period) + other)))));
            }

            return sketch.Detect().Spans() is [(580, 587)];
        });
        Assert.InRange(right, 17, 20);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Many_short_changes_are_not_taken_for_waves(int seed) => Expect(
        new Sketch(seed).Add("1", 1000, i => i % 100 is >= 40 and < 70 ? (i / 100 % 2) - 0.5 : 0).Detect(),
        2,
        [.. Enumerable.Range(0, 10).Select(k => ((100 * k) + 40, (100 * k) + 70, (k % 2) - 0.5))]);

    [Theory, InlineData(false, 0.08), InlineData(true, 0.12)]
    public void A_quiet_genome_seldom_has_an_episode(bool heavyTails, double most)
    {
        const int Runs = 200;
        int wrong = Enumerable.Range(0, Runs).Count(seed =>
        {
            var sketch = new Sketch(seed);
            double Spike(int _) =>
                heavyTails && sketch.Random.Uniform() < 0.03 ? -0.3 * Math.Abs(sketch.Random.Normal()) : 0;
            return sketch.Add("1", 800, Spike).Add("2", 500, Spike).Add("3", 200, Spike).Detect().Episodes.Count > 0;
        });
        Assert.InRange(wrong, 0, most * Runs);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void The_most_common_level_is_neutral_where_most_bins_are_gained(int seed)
    {
        var detection = new Sketch(seed).Add("1", 200, _ => 0.55).Add("2", 250).Add("3", 170, _ => 1)
            .Add("4", 150, _ => 0.35).Add("5", 200, i => i < 90 ? 1.3 : 0).Detect();
        Expect(detection, 1, (0, 200, 0.55), (450, 620, 1), (620, 770, 0.35), (770, 860, 1.3));
    }

    [Theory, InlineData(-1.7, -6), InlineData(-3, -8), InlineData(-4, -1022)]
    public void A_loss_of_both_copies_is_one_episode_with_its_own_mean(double high, double low)
    {
        for (int seed = 0; seed < 10; seed++)
        {
            var sketch = new Sketch(seed).Autosomes();
            sketch.Add("chr4", 200, i => i is >= 50 and < 90 ? sketch.Random.Uniform(low, high) : 0);
            var detection = sketch.Detect();

            Assert.Equal([(950, 990)], detection.Spans());
            double mean = sketch.Series.Columns[0][950..990].ToArray().Average();
            Assert.InRange(detection.Episodes[0].Shift / mean, 0.98, 1.1);
            Assert.Empty(detection.Outliers);
        }
    }

    [Fact]
    public void Bins_without_reads_are_not_neutral_however_many() => Expect(
        new Sketch(1) { FromReads = true }.Add("1", 300).Add("2", 600, i => i < 500 ? -5 : 0)
            .Detect(), 0, (300, 800, -5));

    [Fact]
    public void Two_empty_bins_are_a_loss_and_one_is_an_outlier()
    {
        var detection = new Sketch(1).Autosomes().Add("chr4", 200, i => i switch { 50 => -8, 51 or 120 => -20, _ => 0 })
            .Detect();

        Expect(detection, 0, (950, 952, -14));
        Assert.Equal((1020, -20), (Assert.Single(detection.Outliers).Index, Math.Round(detection.Outliers[0].Value)));
    }

    [Fact]
    public void Limits_leave_out_episodes_and_change_no_mean()
    {
        var sketch = new Sketch(1).Autosomes()
            .Add("chr4", 400, i =>
                i switch { >= 50 and < 150 => 0.25, >= 200 and < 206 => 1, >= 300 and < 340 => -0.6, _ => 0 });
        (int, int, double) faint = (950, 1050, 0.25), focal = (1100, 1106, 1), loss = (1200, 1240, -0.6);

        Expect(sketch.Detect(Cnv with { MinShift = 0.3 }), 2, focal, loss);
        Expect(sketch.Detect(Cnv with { Direction = Direction.Down }), 2, loss);
        Expect(sketch.Detect(Cnv with { MaxLength = 50 }), 2, focal, loss);
        Assert.All(sketch.Detect(Cnv with { MinLength = 20 }).Episodes, e => Assert.InRange(e.Count, 20, 110));
        Assert.All(sketch.Detect(Cnv with { MinNormalLength = 55 }).Segments, s =>
            Assert.True(s.IsEpisode || s.Count >= 55));
        Expect(sketch.Detect(), 2, faint, focal, loss);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void The_settings_and_a_stored_fit_repeat_a_run(int seed)
    {
        var series = new Sketch(seed).Add("chrM", 5, _ => 6).Autosomes()
            .Add("chr4", 300, i => (0.1 * Math.Sin(i / 9.0)) + (i is >= 100 and < 120 ? -9 : 0))
            .Add("chrX", 200, i => i is >= 20 and < 50 ? 0 : -1).Add("chrY", 40, _ => seed % 2 == 0 ? -1 : -9).Series;
        var detection = series.Detect(Cnv);
        string[] words = [.. detection.Settings.ToArguments(), "--"];
        var parsed = DetectionOptions.Parse(
            words[..^1].Index().Where(word => word.Item.StartsWith("--", StringComparison.Ordinal))
            .ToDictionary(
                word => word.Item[2..],
                word => words[word.Index + 1].StartsWith("--", StringComparison.Ordinal) ? "" : words[word.Index + 1]));

        static object Outline(Detection d) =>
            (string.Join(' ', d.Episodes.Select(e => (e.Start, e.End, e.Shift))), d.Objective);
        Assert.NotEmpty(detection.Episodes);
        Assert.All([detection.Settings, parsed, new() { Fit = detection.Fit }], options =>
            Assert.Equal(Outline(detection), Outline(series.Detect(options))));
    }

    [Fact]
    public void Each_step_of_the_path_is_the_result_of_its_settings()
    {
        var series = new Sketch(3).Autosomes().Add("chr4", 400, i => i % 100 < 20 ? 0.08 * (1 + (i / 100)) : 0).Series;
        var path = Detector.Path(series, 0.5, 8, Cnv, null, TestContext.Current.CancellationToken);

        Assert.InRange(path.Count, 3, 1000);
        Assert.All(path.Where(step => step.MinScale >= 1), step =>
            Assert.Equal(step.Detection.Spans(), series.Detect(step.Detection.Settings).Spans()));
    }

    [Fact]
    public void Any_short_or_odd_series_is_tiled()
    {
        var random = new SeededRandom(1);
        for (int run = 0; run < 300; run++)
        {
            var sketch = new Sketch(run, run % 5 == 0 ? 0 : 0.1);
            foreach (string name in ((string[])["chrM", "1", "2", "X", "Y", "GL1"]).Where(_ => random.Uniform() < 0.6))
            {
                double level = random.Integer(-2, 1) * random.Integer(0, 4);
                double Mean(int _) => random.Uniform() switch { < 0.05 => double.NaN, < 0.1 => -20, _ => level };
                sketch.Add(name, random.Integer(0, run % 2 == 0 ? 4 : 60), Mean);
            }

            var series = sketch.Series;
            if (series.Columns[0].ToArray().Count(double.IsFinite) < 3)
                continue;
            var detection = series.Detect(Cnv with { MaxGap = run % 3 == 0 ? Bin / 2 : null });
            Assert.Equal([0, .. detection.Segments.Select(s => s.End)],
                [.. detection.Segments.Select(s => s.Start), series.Length]);
            Assert.Equal(detection.Count, detection.Segments.Sum(s => s.Count));
            Assert.All(detection.Segments.SelectMany(s => s.Levels), level => Assert.True(double.IsFinite(level)));
            Assert.Equal(detection.Spans(), series.Detect(detection.Settings).Spans());
        }
    }
}
