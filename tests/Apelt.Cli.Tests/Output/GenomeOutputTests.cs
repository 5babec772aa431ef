using System.Globalization;
using Apelt.Cli.Tests.Commands;

namespace Apelt.Cli.Tests.Output;

public class GenomeOutputTests : Workspace
{
    private static readonly double[] Gain = Steps(20, 5..10);

    [Theory]
    [InlineData("seg", 1, "1-650 651-1150 1151-2300")]
    [InlineData("cns", 0, "0-650 650-1150 1150-2300")]
    public void Segments_do_not_overlap_where_their_bins_do(string format, int column, string expected)
    {
        Bins("a.tsv", "chrom\tstart\tend\tlog2", i => $"{100 * i}\t{(100 * i) + 400}\t{Gain[i]}");

        Assert.Equal(expected, Column(format, cells => $"{cells[column + 1]}-{cells[column + 2]}", Known));
    }

    [Theory]
    [InlineData("a.bed", 1, 100, "500-1000")]
    [InlineData("a.tsv", 1000, 1050, "1500-1950")]
    public void An_episode_covers_the_bases_of_its_bins(string name, int start, int end, string expected)
    {
        Bins(name, "chr\tstart\tend\tlog2", i => $"{start + (100 * i)}\t{end + (100 * i)}\t{Gain[i]}");

        Assert.StartsWith($"1\t{expected.Replace('-', '\t')}\t", Run($"detect ~/{name} {Known} -f bed").Output);
    }

    [Theory]
    [InlineData("position_kb", 1e3)]
    [InlineData("Position (Mb)", 1e6)]
    public void Positions_in_larger_units_become_bases(string header, double unit)
    {
        Bins("a.tsv", $"chrom\t{header}\tlog2", i => $"{(1_234_567 + (1001 * i)) / unit}\t{Gain[i]}");

        Assert.StartsWith("1\t1239571\t1243576\t", Run($"detect ~/a.tsv {Known} -f bed").Output);
    }

    [Theory]
    [InlineData("--preset robust --baseline 40 --sigma 2")]
    [InlineData("--model poisson --baseline 40")]
    public void Depths_are_written_as_log_ratios_with_their_own_depth(string options)
    {
        Bins("a.tsv", "chrom\tstart\tend\tdepth", i => $"{100 * i}\t{100 * (i + 1)}\t{40 + (20 * Gain[i])}");

        Assert.Equal("0/40 1/80 0/40", Column("cns", cells => $"{Rounded(cells[4])}/{cells[5]}", options));
    }

    [Theory]
    [InlineData("chrom\tpos\tintensity", 1, "-f seg --baseline 40 --sigma 1", "neither log2 ratios nor")]
    [InlineData("chrom\tpos\tintensity", 1, "-f cns --model variance", "neither log2 ratios nor")]
    [InlineData("chrom\tpos\ty", 0.0137, "-f bed", "the positions in 'pos' are not bases")]
    [InlineData("chrom\tpos_cM\ty", 1, "-f bed", "the positions in 'pos_cM' are not bases")]
    [InlineData("batch\tday\ty", 1, "-f bed --group batch", "the groups of 'batch' are not chromosomes")]
    public void What_is_not_on_a_genome_is_refused_and_the_old_file_stays(
        string header, double step, string options, string message)
    {
        Bins("a.tsv", header, i => $"{step * (i + 1)}\t{40 + (20 * Gain[i]) + Math.Sin(i)}");
        File.WriteAllText(InFolder("~/out"), "old");

        var outcome = Run($"detect ~/a.tsv {options} -o ~/out");

        Assert.Contains(message, outcome.Error);
        Assert.Equal((1, "old", 2), (outcome.Code, Read("out"), Listing().Length));
    }

    [Fact]
    public void The_user_can_say_where_intervals_count_from()
    {
        Bins("a.tsv", "chr\tstart\tend\tlog2", i => $"{17 + (100 * i)}\t{64 + (100 * i)}\t{Gain[i]}");

        Assert.StartsWith("1\t516\t964\t", Run($"detect ~/a.tsv {Known} -f bed").Output);
        Assert.StartsWith("1\t517\t964\t", Run($"detect ~/a.tsv {Known} -f bed --count-from 0").Output);
    }

    [Fact]
    public void Nanoseconds_keep_all_their_digits()
    {
        const long start = 1_709_510_400_272_043_067;
        Save("a.csv", "time,y", Gain.Select(FormattableString (y, i) => $"{start + (i * 1_000_000_001L)},{y}"));

        Assert.Contains("\"from\": 1709510405272043072,", Run($"detect ~/a.csv {Known} -f json").Output);
        Assert.Contains(",1709510405272043072,", Run($"detect ~/a.csv {Known} -f csv").Output);
    }

    private static double Rounded(string cell) => Math.Round(double.Parse(cell, CultureInfo.InvariantCulture), 9);

    private void Bins(string name, string header, Func<int, FormattableString> rest) =>
        Save(name, header, Gain.Select(FormattableString (_, i) => $"1\t{FormattableString.Invariant(rest(i))}"));

    private string Column(string format, Func<string[], string> cell, string options) => string.Join(
        ' ',
        Run($"detect ~/a.tsv {options} -f {format}").Succeeded().Lines[1..].Select(line => cell(line.Split('\t'))));
}
