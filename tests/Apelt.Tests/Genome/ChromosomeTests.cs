using Apelt.Genome;
using Apelt.Simulation;
using static Apelt.Tests.Genome.Sketch;

namespace Apelt.Tests.Genome;

public class ChromosomeTests
{
    private const double NoY = double.NaN;

    [Theory]
    [InlineData(-1, -1, true, Sex.Male), InlineData(-1, 0, true, Sex.Male), InlineData(-1, NoY, true, Sex.Male)]
    [InlineData(0, 0, true, Sex.Male), InlineData(-0.45, -0.1, false, Sex.Male)]
    [InlineData(-0.35, NoY, false, Sex.Male)]
    [InlineData(0, -20, true, Sex.Female), InlineData(1, -6, true, Sex.Female), InlineData(1, NoY, true, Sex.Female)]
    [InlineData(0, -1.5, false, Sex.Female), InlineData(0.6, -0.8, false, Sex.Female)]
    [InlineData(0, NoY, false, Sex.Female)]
    public void X_and_Y_are_judged_against_what_is_normal_for_the_sample(double x, double y, bool fromReads, Sex sex)
    {
        for (int seed = 0; seed < 3; seed++)
        {
            var sketch = new Sketch(seed) { FromReads = fromReads }.Autosomes()
                .Add("chrX", 200, i => x + (i is >= 40 and < 75 ? 0.8 : 0))
                .Add("chrY", double.IsNaN(y) ? 0 : 40, _ => y);
            var detection = sketch.Detect();

            Expect(detection, 0, (940, 975, 0.8));
            Assert.Equal(x + 0.8, detection.Episodes[0].Levels[0], 0.06);
            Assert.Equal((sex, sketch.Series.Length), (detection.Settings.Sex, detection.Count));
            Assert.Contains("inferred", Assert.Single(detection.Assumptions), StringComparison.Ordinal);
        }
    }

    [Theory, InlineData(-1, -1, 1), InlineData(0, -20, 0)]
    public void A_normal_X_and_Y_have_their_own_copies_and_leave_plain_residuals(double x, double y, int copiesOfY)
    {
        var series = new Sketch(1) { FromReads = true }.Autosomes()
            .Add("chrX", 200, _ => x).Add("chrY", 40, _ => y).Series;
        var detection = series.Detect(Cnv);

        Assert.Equal(copiesOfY, Locus.Of(series, detection)[^1].Copies);
        Assert.InRange(detection.Rows(series).Checks()[0].Autocorrelation[1], -0.1, 0.1);
    }

    [Fact]
    public void Segments_that_reach_the_tips_of_a_mans_X_are_judged_like_the_others()
    {
        var series = new Series(new double[] { 0, 0, -1, 1.4, -1, -1 })
        {
            GroupStarts = [0, 1, 2, 5],
            GroupNames = ["chr1", "chr2", "chrX", "chrY"],
            Weights = new double[] { 900, 900, 400, 14, 600, 300 },
            Depths = new double[] { 60, 60, 30, 160, 30, 30 },
            Positions = new()
            {
                Name = "start",
                Kind = PositionKind.Genomic,
                ZeroBased = true,
                Values = new[] { 0, 0, 0, 66e6, 68e6, 0 },
                Ends = new[] { 248e6, 242e6, 66e6, 68e6, 156e6, 57e6 },
            },
        };
        var episode = Assert.Single(series.Detect(Cnv with { Segmented = true }).Episodes);
        Assert.Equal((3, 4), (episode.Start, episode.End));
    }

    [Theory]
    [InlineData(-1, -9, Sex.Auto, -1, 0), InlineData(-1, NoY, Sex.Female, -1, 0)]
    [InlineData(0.58, -9, Sex.Auto, 0.58, 0)]
    [InlineData(-0.3, NoY, Sex.Auto, -0.3, 0), InlineData(0, -1, Sex.Auto, 1, 0), InlineData(1, 0, Sex.Auto, 1, 0)]
    [InlineData(-1, -9, Sex.Male, 0, -8), InlineData(-1, -1, Sex.Off, -1, -1)]
    public void A_whole_X_or_Y_that_the_sex_does_not_explain_is_an_episode(
        double x, double y, Sex sex, double onX, double onY)
    {
        var detection = new Sketch(1) { FromReads = true }.Autosomes().Add("chrX", 200, _ => x)
            .Add("chrY", double.IsNaN(y) ? 0 : 40, _ => y).Detect(Cnv with { Sex = sex });

        Expect(detection, 0, [.. new[] { (900, 1100, Shift: onX), (1100, 1140, Shift: onY) }.Where(e => e.Shift != 0)]);
    }

    [Fact]
    public void A_long_X_is_normal_beside_many_faint_changes() => Expect(
        new Sketch(1).Add("1", 30_000).Add("2", 20_000, _ => 0.05).Add("23", 20_000, _ => -0.5)
            .Detect(), 0, (30_000, 50_000, 0.05));

    [Fact]
    public void Minor_contigs_are_searched_only_on_request_or_alone()
    {
        static double Stepped(int i) => i is >= 50 and < 80 ? 5 : 4;
        var sketch = new Sketch(1).Add("chrM", 200, Stepped).Autosomes().Add("chrUn_KI270302v1", 30, _ => -2);
        var detection = sketch.Detect();

        Assert.Empty(detection.Episodes);
        Assert.Equal((200, 4.15), (detection.Segments[0].Count, Math.Round(detection.Segments[0].Levels[0] * 20) / 20));
        Assert.Equal(4, sketch.Detect(Cnv with { Contigs = Contigs.All }).Episodes.Count);
        Expect(new Sketch(1).Add("chrM", 200, Stepped).Detect(), 0, (50, 80, 1));
        Expect(new Sketch(1).Add("chrY", 200, Stepped).Detect(Cnv with { Sex = Sex.Female }), 0, (50, 80, 1));
    }

    [Fact]
    public void A_contig_that_is_not_searched_names_its_level_as_the_model_does()
    {
        double[] counts = [.. Enumerable.Range(0, 300).Select(row => row < 250 ? 4.0 + (row % 3) : 40)];
        var series = new Series(counts) { GroupStarts = [0, 250], GroupNames = ["chr1", "chrM"] };
        var segments = series.Detect(new() { Model = Model.Poisson, Contigs = Contigs.Main }).Segments;
        Assert.All(segments, segment => Assert.False(segment.IsEpisode));
        Assert.Equal([40], segments[^1].Parameters["rate"]);
    }

    [Fact]
    public void A_given_baseline_and_penalty_take_no_step_that_is_not_named()
    {
        var sketch = new Sketch(1).Autosomes().Add("chrX", 200, _ => -1).Add("chrM", 20, _ => -9);
        var pinned = Cnv with { Baseline = 0, Penalty = Penalty.Of(10, 20) };

        Expect(sketch.Detect(pinned), 0, (900, 1100, -1), (1100, 1120, -9));
        Expect(sketch.Detect(pinned with { Sex = Sex.Auto }), 0, (1100, 1120, -9));
    }

    [Theory]
    [InlineData("chr1 chrX chrY chrM", "Autosome X Y Minor")]
    [InlineData("22 23 24", "Autosome X Y")]
    [InlineData("22 23 24 25 X", "Autosome Autosome Autosome Autosome X")]
    [InlineData("NC_000001.11 NC_000023.11 NC_012920.1 NT_187361.1", "Autosome X Minor Minor")]
    [InlineData("chr1_KI270706v1_random chr6_GL000250v2_alt hs37d5", "Minor Minor Minor")]
    [InlineData("GL000207.1 HLA-A*01:01 chrEBV", "Minor Minor Minor")]
    [InlineData("chr2L XI contigs", "Autosome Autosome Minor")]
    public void Names_tell_the_kind_of_a_chromosome(string names, string kinds) =>
        Assert.Equal(kinds, string.Join(' ', Chromosomes.Kinds(names.Split(' '))));

    [Theory, InlineData(2000, 18e6, 2), InlineData(2000, 1e5, 1), InlineData(1e6, 18e6, 1)]
    public void A_cluster_of_p_values_bridges_no_long_gap(double step, double gap, int clusters)
    {
        var random = new SeededRandom(1);
        double[] p = [.. Enumerable.Range(0, 600).Select(i => random.Uniform() * (i is >= 288 and < 312 ? 1e-4 : 1))];
        double[] at = [.. p.Select((_, i) => 1 + (i * step) + (i >= 300 ? gap : 0))];
        var series = new Series(p) { Positions = new() { Name = "pos", Kind = PositionKind.Genomic, Values = at } };
        var detection = series.Detect(new() { Model = Model.PValue });

        Assert.Equal(clusters, detection.Episodes.Count);
        Assert.Equal(detection.Spans(), series.Detect(detection.Settings).Spans());
        Assert.Single(series.Detect(new() { Model = Model.PValue, MaxGap = double.PositiveInfinity }).Episodes);
    }

    [Fact]
    public void A_gap_in_time_parts_an_episode_that_is_not_ongoing()
    {
        double[] values = [.. Samples.Standard().Select((x, i) => i is >= 200 and < 240 ? x + 4 : x)];
        var series =
            new Series(values) { Times = values.Select((_, i) => (60.0 * i) + (i >= 220 ? 7200 : 0)).ToArray() };
        var detection = series.Detect(new() { MaxGap = 3600 });

        Assert.Equal([(200, 220), (220, 240)], detection.Spans());
        Assert.DoesNotContain(detection.Episodes, e => e.IsOngoing);
        Assert.Equal("MaxGap", Assert.Throws<ArgumentException>(() => values.Detect(new() { MaxGap = 5 })).ParamName);
    }

    [Fact]
    public void Regions_exclude_and_name_just_what_they_overlap()
    {
        var random = new SeededRandom(1);
        var sketch = new Sketch(1).Autosomes().Add("chr4", 100, i => i is >= 20 and < 60 ? 1 : 0);
        long Bases(int most) => random.Integer(1, most) * (Bin / 2L);
        Region[] all =
        [
            .. Enumerable.Range(0, 60).Select(k => new Region(k % 3 == 0 ? "4" : "CHR4", Bases(200), 0, $"G{k}"))
                .Select(region => region with { End = region.Start + Bases(5) }),
        ];
        IEnumerable<string> Over(int first, int end) =>
            all.Where(r => r.Start < (long)end * Bin && r.End > (long)first * Bin).OrderBy(r => r.Start)
                .Select(r => r.Name);
        var regions = new Regions(all);
        var named = regions.Annotate(sketch.Series);

        Assert.Equal(Over(20, 60).Order(), Locus.GenesOf(named, Assert.Single(named.Detect(Cnv).Episodes))!.Order());
        Assert.Equal(
            Enumerable.Range(-900, 1000).Select(bin => bin >= 0 && Over(bin, bin + 1).Any()),
            regions.Exclude(sketch.Series).Columns[0].ToArray().Select(double.IsNaN));
    }

    [Fact]
    public void Absent_bases_stay_excluded_after_further_regions_are()
    {
        double[] depths = [.. Scenarios.Quiet(3000, 1).Values.Select(z => Math.Round(40 + (4 * z)))];
        double[] at = [.. depths.Select((_, i) => 1.0 + i + (i >= 1500 ? 400 : 0))];
        var series = Interpretation.Of(
            new(depths)
            {
                GroupNames = ["chr1"],
                Positions = new() { Name = "pos", Kind = PositionKind.Genomic, Values = at },
            },
            Quantity.Depth).Series;
        Regions gap = new([new("chr1", 1550, 1850)]), other = new([new("chr1", 100, 110)]);

        Assert.Single(other.Exclude(series).Detect(Cnv).Episodes);
        Assert.Empty(other.Exclude(gap.Exclude(series)).Detect(Cnv).Episodes);
    }
}
