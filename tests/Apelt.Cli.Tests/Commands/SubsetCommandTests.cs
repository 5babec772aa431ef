using Apelt.Bench;
using Apelt.Cli.Tests.Report;
using Apelt.Simulation;

namespace Apelt.Cli.Tests.Commands;

public class SubsetCommandTests : Workspace
{
    [Fact]
    public void A_fit_carries_the_option_and_the_episode_names_its_columns()
    {
        SaveTable("past.csv", 20, seed: 1, shift: 0);
        SaveTable("now.csv", 20, seed: 2, shift: 3);
        Run("fit ~/past.csv --joint --subsets -o ~/fit.json").Succeeded();
        foreach (string more in (string[])["--joint", "", "--subsets", "--joint --subsets --alpha 0.001"])
        {
            var series = Assert.Single(Run($"detect ~/now.csv --fit ~/fit.json -f json {more}").Succeeded().Series);
            Assert.Equal("n0-200 e200-240 n240-500", Tiling(series));
            var moved = series.GetProperty("segments")[1].GetProperty("moved").EnumerateArray();
            Assert.Equal(["s1", "s7"], moved.Select(column => $"{column}").Order());
            string[] arguments = [.. series.GetProperty("arguments").EnumerateArray().Select(word => $"{word}")];
            var again = Assert.Single(Run("detect ~/now.csv -f json", arguments).Succeeded().Series);
            Assert.Equal(series.GetProperty("objective").GetDouble(), again.GetProperty("objective").GetDouble(), 1e-6);
        }

        Run("fit ~/past.csv --joint -o ~/whole.json").Succeeded();
        Assert.Contains("the fit was learned without it", Run("detect ~/now.csv --fit ~/whole.json --subsets").Error);
    }

    [Theory]
    [InlineData("detect --subsets", "--subsets: goes only with --joint")]
    [InlineData("detect --joint --subsets --model mean-variance", "--subsets: goes only with the mean model")]
    [InlineData("detect --joint --subsets --classical", "--subsets: a classical fit")]
    [InlineData("detect --joint --subsets --fdr 0.05", "--fdr: ")]
    [InlineData("detect --joint --direction up", "--direction: ")]
    [InlineData("detect --joint --min-shift 1", "--min-shift: ")]
    [InlineData("detect --joint --subsets --baseline profile", "--baseline: ")]
    [InlineData("detect --joint --subsets --search pruned", "--search: ")]
    [InlineData("detect --joint --subsets --sigma 1 --correlation 1", "--correlation: --subsets fits each column")]
    [InlineData("detect --joint --subsets --column-penalty 5", "--column-penalty: give two numbers")]
    [InlineData("detect --joint --subsets --thresholds 1,0,0,1/1,0,0,2", "--thresholds: give one list")]
    [InlineData("detect --joint --column-penalty 5,20", "--column-penalty: goes only with --subsets")]
    [InlineData("detect --across s0 --sample s1", "--across: takes the place of --sample")]
    [InlineData("profile --subsets", "--subsets")]
    [InlineData("watch --subsets", "--subsets")]
    public void What_does_not_go_with_it_is_refused(string line, string message)
    {
        SaveTable("a.csv", 8, seed: 1, shift: 0);
        var outcome = Run($"{line} ~/a.csv");
        Assert.Equal(2, outcome.Code);
        Assert.Contains(message, outcome.Error);
    }

    [Theory, InlineData(8, 8), InlineData(100, 3)]
    public void The_figure_marks_only_the_columns_that_moved_each_on_its_side(int columns, int panels)
    {
        SaveTable("a.csv", columns, seed: 2, shift: 3);
        Run("detect ~/a.csv --joint --subsets --plot ~/a.svg").Succeeded();
        var figure = new Drawing(stream => stream.Write(File.ReadAllBytes(InFolder("~/a.svg"))));

        // Many columns get a lane each, above the panels of those that moved.
        int marks = columns > panels ? 2 : 1;
        Assert.Equal(panels, figure.Frames.Count);
        Assert.All([Drawing.Up, Drawing.Down], side => Assert.Equal(marks, figure.Shapes("fill", side).Count));
        Assert.Contains("s7", figure.Texts);
    }

    [Fact]
    public void A_long_table_says_which_hosts_moved_together()
    {
        double[][] table = Sensors.Quiet(600, 6, new SeededRandom(4));
        IEnumerable<FormattableString> Rows(int first, int end, int hosts, int jitter = 0) =>
            from row in Enumerable.Range(first, end - first)
            from host in Enumerable.Range(0, hosts)
            where (row + host) % 50 != 0
            let value = table[host][row] + (host is 1 or 4 && row is >= 500 and < 530 ? -3 : 0)
            select (FormattableString)$"{1_700_000_040 + (60 * row) + (jitter * host)},h{host},{value}";
        Save("all.csv", "time,host,cpu", Rows(0, 600, 6));
        Save("past.csv", "time,host,cpu", Rows(0, 400, 6));
        Save("later.csv", "time,host,cpu", Rows(400, 600, 5));
        Save("polled.csv", "time,host,cpu", Rows(0, 600, 6, jitter: 3));
        Run("fit ~/past.csv --across host -o ~/fit.json").Succeeded();
        string[] lines =
            ["all.csv --across host", "later.csv --fit ~/fit.json", "polled.csv --across host -c cpu --every 1min"];
        foreach (string line in lines)
        {
            var series = Assert.Single(Run($"detect ~/{line} -f json").Succeeded().Series);
            var episode = series.GetProperty("segments")[1];
            Assert.Equal(3, series.GetProperty("segments").GetArrayLength());
            Assert.Equal(["h1", "h4"], episode.GetProperty("moved").EnumerateArray().Select(host => $"{host}").Order());
            Assert.All(episode.GetProperty("moved_shifts").EnumerateArray(),
                one => Assert.Equal(-3, one.GetDouble(), 0.6));
        }

        Assert.Contains("'h5' is absent or empty", Run($"detect ~/{lines[1]}").Error);
        Assert.Contains("Add --every", Run("detect ~/polled.csv --across host").Error);
    }

    [Fact]
    public void A_fit_of_named_columns_goes_on_without_one()
    {
        SaveTable("past.csv", 9, seed: 1, shift: 0);
        SaveTable("now.csv", 8, seed: 2, shift: 3);
        Run("fit ~/past.csv --joint --subsets -c s1 -c s7 -c s8 -o ~/fit.json").Succeeded();
        var outcome = Run("detect ~/now.csv --fit ~/fit.json -f csv").Succeeded();
        Assert.Contains("'s8' is absent or empty", outcome.Error);
        Assert.Matches(@"s1=[23]\.\d+", outcome.Output);
    }

    /// <summary>Column 1 rises in rows 200 to 239, and column 7 falls.</summary>
    private void SaveTable(string name, int columns, int seed, double shift)
    {
        double[][] table = Sensors.Quiet(500, columns, new SeededRandom(seed));
        for (int row = 200; row < 240; row++)
            (table[1][row], table[7][row]) = (table[1][row] + shift, table[7][row] - shift);
        Save(
            name,
            string.Join(',', table.Select((_, c) => $"s{c}")),
            Enumerable.Range(0, 500).Select(FormattableString (row) =>
                $"{string.Join(',', table.Select(column => FormattableString.Invariant($"{column[row]}")))}"));
    }
}
