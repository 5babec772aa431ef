using System.Text.Json;
using Apelt.Cli.Tests.Commands;
using Apelt.Simulation;

namespace Apelt.Cli.Tests.Genome;

/// <summary>Panels, allele depths and segments, from files to files.</summary>
public class GenomeJobTests : Workspace
{
    private const string Call = "detect ~/reads.tsv --column T --panel N*";

    /// <summary>
    /// Bins of 1,000 bases. All of T's cells have lost a copy in 100 to 150, and an allele in 400 to 500.
    /// </summary>
    public GenomeJobTests()
    {
        var random = new SeededRandom(1);
        int Reads(double mean) => (int)(mean + (Math.Sqrt(mean) * random.Normal()));
        static bool IsLost(int bin) => bin is >= 100 and < 150;
        var bins = Enumerable.Range(0, 800).ToList();
        Save("reads.tsv", "chromosome\tstart\tend\tT\tN1\tN2\tN3", bins.Select(FormattableString (bin) =>
        {
            double usual = random.Uniform(200, 900);
            string normals = string.Join('\t', Reads(usual), Reads(usual), Reads(usual));
            return $"chr1\t{1000 * bin}\t{(1000 * bin) + 1000}\t{Reads(IsLost(bin) ? usual / 2 : usual)}\t{normals}";
        }));
        Save("snps.vcf", "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tN1\tT",
            bins.Select(FormattableString (bin) =>
        {
            int other = IsLost(bin) || bin is >= 400 and < 500 ? 0 : Reads(50);
            return $"1\t{(1000 * bin) + 500}\t.\tA\tC\t.\t.\t.\tGT:AD\t0/1:50,50\t./.:{Reads(50)},{other}";
        }));
    }

    [Theory]
    [InlineData("table", "loh"), InlineData("csv", ",loh,"), InlineData("cns", "\t2\t2\t0\n")]
    [InlineData("seg", "\t100\t2\t0\t"), InlineData("vcf", "<CNV>"), InlineData("vcf", ":CN:MCN\t0/1:")]
    public void Every_format_has_the_copies(string format, string expected) => Assert.Contains(
        expected, Run($"{Call} --baf ~/snps.vcf -f {format}").Succeeded().Output, StringComparison.Ordinal);

    [Fact]
    public void Pictures_show_the_fractions()
    {
        Run($"{Call} --baf ~/snps.vcf --plot ~/a.svg").Succeeded();

        Assert.Contains("B allele fraction", Read("a.svg"), StringComparison.Ordinal);
        Assert.Contains("loss of heterozygosity", Read("a.svg"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_stored_panel_and_the_arguments_give_the_same_calls()
    {
        var direct = Run($"{Call} -f json").Succeeded().Series[0];
        Run("fit ~/reads.tsv --column T --panel N* -o ~/panel.json").Succeeded();
        File.WriteAllLines(
            InFolder("~/later.tsv"),
            File.ReadLines(InFolder("~/reads.tsv")).Select(line => string.Join('\t', line.Split('\t')[..4])));
        string[] arguments = [.. direct.GetProperty("arguments").EnumerateArray().Select(word => word.GetString()!)];

        Assert.Equal("n0-100 e100-150 n150-800", Tiling(direct));
        Assert.Equal(
            Tiling(direct), Tiling(Run("detect ~/later.tsv --fit ~/panel.json -f json").Succeeded().Series[0]));
        Assert.Equal(Tiling(direct), Tiling(Run("detect ~/reads.tsv -f json", arguments).Succeeded().Series[0]));
    }

    [Theory]
    [InlineData("--column T --panel N1", 0, "Too few normals")]
    [InlineData("--column T --panel T", 1, "the only one in the panel")]
    [InlineData("--column N2 --panel N* --baf ~/snps.vcf", 1, "has no sample 'N2'")]
    [InlineData("--column T --panel N* --purity 60", 2, "--purity")]
    public void What_is_wrong_is_named(string options, int code, string message)
    {
        var outcome = Run($"detect ~/reads.tsv {options}");

        Assert.Equal(code, outcome.Code);
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Segments_are_called_as_they_are_and_their_shared_loss_recurs()
    {
        Save("cohort.seg", "ID\tchrom\tloc.start\tloc.end\tnum.mark\tseg.mean", Enumerable.Range(0, 20).SelectMany(s =>
            (FormattableString[])
            [
                $"s{s}\t1\t1\t{10_000_000 + s}\t1000\t0.01",
                $"s{s}\t1\t{10_000_001 + s}\t12000000\t200\t{(s < 8 ? -0.8 : 0.03)}",
                $"s{s}\t1\t12000001\t90000000\t7800\t-0.02",
                $"s{s}\t2\t1\t30000000\t3000\t{(s == 19 ? 0.5 : 0)}",
                $"s{s}\t2\t30000001\t50000000\t2000\t{(s == 19 ? 0.55 : 0)}",
            ]));
        var outcome = Run("detect ~/cohort.seg -f json").Succeeded();

        Assert.Equal(
            [.. Enumerable.Repeat(1, 8), .. new int[11], 1], outcome.Series.Select(one => Episodes(one).Count()));
        Assert.DoesNotContain("warning", outcome.Error, StringComparison.Ordinal);
        Assert.Matches(
            @"^1\t1000000\d\t12000000\t10000007\t12000000\tloss\t8\t0.4\t",
            Assert.Single(Run("detect ~/cohort.seg -f recurrent").Succeeded().Lines[1..]));
    }

    /// <summary>The copy numbers are those of PennCNV's guide.</summary>
    [Fact]
    public void A_real_array_has_the_deletions_of_PennCNV_and_a_male_X()
    {
        var father = Run("detect -f json", Repository.Shared("data/genomes/trio_father.tsv.gz")).Succeeded().Series[0];

        Assert.Equal("male", father.GetProperty("sex").GetString());
        Assert.Equal(
            ["3:1", "11:1", "20:1"],
                Episodes(father).Select(e => $"{e.GetProperty("group")}:{e.GetProperty("copies")}"));
    }

    [Theory, InlineData("", 6), InlineData("--purity 1", 8)]
    public void The_SEG_of_an_array_has_copies_only_if_they_are_asked_for(string options, int columns) => Assert.All(
        Run($"detect -f seg {options}", Repository.Shared("data/genomes/trio_father.tsv.gz")).Succeeded().Lines,
        line => Assert.Equal(columns, line.Split('\t').Length));

    [Theory, InlineData(""), InlineData("--fdr 0.05")]
    public void Shuffled_groups_of_real_methylation_seldom_give_a_call(string options)
    {
        string file = Repository.Shared("data/genomes/methylation_null.tsv.gz");
        var runs = Run($"detect --column null* --model pvalue -f json {options}", file).Succeeded().Series;

        Assert.Equal(20, runs.Length);
        Assert.InRange(runs.Count(run => Episodes(run).Any()), 0, 2);
    }

    private static IEnumerable<JsonElement> Episodes(JsonElement series) =>
        series.GetProperty("segments").EnumerateArray().Where(one => one.GetProperty("state").ValueEquals("epidemic"));
}
