using Apelt.Cli.Output;
using Apelt.Cli.Tests.Commands;
using Apelt.Service.Options;
using Apelt.Tables.Results;

namespace Apelt.Cli.Tests.Output;

/// <summary>The limits of a run, which are not those of one file.</summary>
public class SizeTests : Workspace
{
    [Fact]
    public void A_report_of_too_many_series_is_refused_and_leaves_no_file()
    {
        Save("a.csv", "sample,y", Enumerable.Range(0, 30_003).Select(FormattableString (i) => $"s{i / 3},0"));
        var outcome = Run($"detect ~/a.csv --sample sample -c y {Known} -q -f csv --report ~/a.html");

        Assert.Equal(2, outcome.Code);
        Assert.Contains("--report: one file holds at most 10,000 series", outcome.Error);
        Assert.Equal(["a.csv"], Listing());
    }

    [Fact]
    public void A_vcf_of_too_many_samples_is_refused()
    {
        var input = Input.Reading.One("y\n" + string.Join('\n', Steps(30, 10..20)));
        var known = DetectionOptions.Parse(
            new Dictionary<string, string> { ["preset"] = "paper", ["baseline"] = "0", ["sigma"] = "0.25" });
        var detection = Detector.Detect(input.Series, known, null, TestContext.Current.CancellationToken);
        var analysis = new Analysis(new("y", "a.csv"), input, detection);
        var vcf = new VcfResults(Stream.Null);
        for (int sample = 0; sample < Limits.VcfSamples; sample++)
            vcf.Write(analysis);

        Assert.Contains("{name}.vcf", Assert.Throws<UsageException>(() => vcf.Write(analysis)).Message);
    }

    [Fact]
    public void Too_many_joint_columns_are_refused()
    {
        static string Row(int row) => string.Join(',', Enumerable.Repeat(row * row, Limits.JointColumns + 9));
        File.WriteAllLines(InFolder("~/a.csv"), Enumerable.Range(0, 4).Select(Row));

        Assert.Contains("--joint is past its limit of 5,000 columns", Run("detect ~/a.csv --joint").Error);
    }
}
