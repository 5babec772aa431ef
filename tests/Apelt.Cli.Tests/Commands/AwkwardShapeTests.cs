namespace Apelt.Cli.Tests.Commands;

/// <summary>Files that are read correctly, and whose shape the statistics must then allow for.</summary>
public class AwkwardShapeTests : Workspace
{
    [Theory]
    [InlineData(40, "", "too few rows: 40 joint columns need at least 30")]
    [InlineData(47_000, "--sigma 1", "too many columns")]
    public void More_joint_columns_than_rows_blame_no_column(int columns, string options, string message)
    {
        var random = new Random(1);
        File.WriteAllLines(InFolder("~/a.csv"), Enumerable.Range(0, 6).Select(
            _ => string.Join(';', Enumerable.Range(0, columns).Select(_ => random.Next(100, 900)))));

        var outcome = Run($"detect ~/a.csv --joint {options}");

        Assert.Equal(1, outcome.Code);
        Assert.Contains(message, outcome.Error);
    }

    [Theory]
    [InlineData(6000, 100, 1200), InlineData(30_000, 150, 4000), InlineData(30_000, 150, 0)]
    public void Bases_that_share_their_reads_give_one_loss_or_none(int bases, int read, int lost)
    {
        for (int seed = 0; seed < 5; seed++)
        {
            int[] depths = Depths(bases, read, lost, new(seed));
            File.WriteAllLines(InFolder("~/a.depth"), depths.Select((depth, i) => $"chr1\t{i + 1}\t{depth}"));

            string[] episodes = Run("detect ~/a.depth -f bed").Succeeded().Lines;

            Assert.Equal(lost > 0 ? 1 : 0, episodes.Length);
            foreach (string[] episode in episodes.Select(line => line.Split('\t')))
            {
                Assert.Equal("a:loss", episode[3]);
                Assert.Equal((bases - read) / 2, double.Parse(episode[1], null), 2.0 * read);
                Assert.Equal(((bases - read) / 2) + lost, double.Parse(episode[2], null), 2.0 * read);
            }
        }
    }

    [Fact]
    public void Filtered_bases_do_not_hide_that_reads_are_shared()
    {
        var random = new Random(1);
        int Kept(int depth) => Enumerable.Range(0, depth).Count(_ => random.NextDouble() > 0.05);
        int[] depths = Array.ConvertAll(Depths(30_000, 150, 0, random), Kept);
        File.WriteAllLines(InFolder("~/a.depth"), depths.Select((depth, i) => $"chr1\t{i + 1}\t{depth}"));

        Assert.Empty(Run("detect ~/a.depth -f bed").Succeeded().Lines);
    }

    /// <summary>A depth of 40, where half of the reads that start in a stretch from the middle on are lost.</summary>
    private static int[] Depths(int bases, int read, int lost, Random random)
    {
        var depths = new int[bases + (2 * read)];
        for (int reads = 0; reads < 40 * bases / read; reads++)
        {
            int start = random.Next(bases + read);
            if (start >= bases / 2 && start < (bases / 2) + lost && random.Next(2) == 0)
                continue;
            foreach (ref int depth in depths.AsSpan(start, read))
                depth++;
        }

        return depths[read..^read];
    }
}
