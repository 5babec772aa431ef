using Apelt.Bench;
using Apelt.Tables.Files;

namespace Apelt.Cli.Tests.Real;

/// <summary>The defaults on public data, scored as in the study.</summary>
public class RealDataTests
{
    private static RealData Data => new(Repository.Shared("data"));

    [Fact]
    public void Every_karyotyped_alteration_is_found() => Assert.True(Data.Coriell() is (11, 11, <= 1));

    [Fact]
    public void The_deletions_of_the_snp_array_are_found() => Assert.True(Data.SnpArray() is (4, 4, <= 2));

    [Fact]
    public void The_amplifications_of_the_glioblastoma_are_found() => Assert.Equal((3, 3, 0), Data.Glioblastoma());

    [Fact]
    public void The_lupus_loci_are_found() => Assert.Equal(3, Data.Lupus().Found);

    [Fact]
    public void Most_incidents_are_found_with_few_false_alarms() =>
        Assert.True(Data.Monitoring() is ( >= 24, 33, <= 60, <= 0.08));

    [Fact]
    public void A_fit_on_the_first_rows_finds_the_faults_of_the_pumps() =>
        Assert.True(Data.PumpsByFit() is ( >= 0.85, <= 0.1));

    [Theory, InlineData("asd", 0.5, 0.8), InlineData("smd", 0.68, 0.65)]
    public void The_incidents_of_servers_are_found_with_their_columns(string family, double f1, double named)
    {
        var score = Machine.Score(Machine.Read(Repository.Shared("data/machines"), family));
        Assert.InRange(score.Incidents.PooledF1, f1, 1);
        Assert.InRange(score.Incidents.ShareFlagged, 0, 0.04);
        Assert.InRange(score.Named, named, 1);
    }

    [Theory, InlineData("cloud", 0.65, 0.66), InlineData("web", 0.85, 0.73), InlineData("kpi", 0.77, 0.65)]
    public void Labelled_incidents_are_found_and_few_rows_flagged(string set, double pooled, double mean)
    {
        var score = IncidentScore.Sum(Incidents.Read(Repository.Shared($"data/incidents/{set}"))
            .Select(one => one.Score(Detector.Detect(one.Series, null, null, TestContext.Current.CancellationToken))));
        Assert.InRange(score.PooledF1, pooled, 1);
        Assert.InRange(score.MeanF1, mean, 1);
        Assert.InRange(score.ShareFlagged, 0, 0.04);
    }

    [Fact]
    public void The_published_method_finds_a_deletion_to_the_snp()
    {
        var (input, detection) = Run("cnv/snp_array.txt.gz", "*Log R Ratio", new() { Preset = Preset.Paper });
        Assert.Contains(detection.Episodes, e =>
            (input.Positions!.Values.Span[e.Start], input.Positions.Values.Span[e.End - 1]) == (3974670, 4071644)
        );
    }

    [Theory, InlineData("1987-10-20"), InlineData("2008-10-10")]
    public void The_crashes_are_volatile_spells(string day)
    {
        var (input, detection) = Run("volatility/ftse100.csv", "return", new() { Model = Model.Variance });
        int row = Enumerable.Range(0, input.Series.Length).Single(i => input.Positions!.Text!(i) == day);
        Assert.Contains(detection.Episodes, e => e.Start <= row && row < e.End && e.Shift > 2 * detection.Baseline[0]);
    }

    [Fact]
    public void Every_year_has_a_stormy_spell_and_a_calm_one()
    {
        const int Year = 8766;
        var (_, detection) = Run(
            "volatility/wave_c44137.csv", "height_m", new() { Model = Model.Variance, Transform = Transform.Diff });
        var stormy = detection.Episodes.Where(e => e.Shift > 0).ToList();
        var years = detection.Episodes.GroupBy(e => (e.Start + e.End) / 2 / Year).Take(7).ToList();
        Assert.Equal(7, years.Count(year => year.Any(e => e.Shift > 0) && year.Any(e => e.Shift < 0)));
        Assert.InRange(stormy.Sum(e => e.Count), detection.Count / 10, detection.Count / 2);
    }

    private static (InputSeries Input, Detection Detection) Run(string file, string column, DetectionOptions options)
    {
        var token = TestContext.Current.CancellationToken;
        var input = SeriesReader.Read(Repository.Shared($"data/{file}"), new() { Columns = [column] }, token)[0];
        return (input, Detector.Detect(input.Series, options, null, token));
    }
}
