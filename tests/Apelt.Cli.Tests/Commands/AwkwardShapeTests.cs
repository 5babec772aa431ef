namespace Apelt.Cli.Tests.Commands;

/// <summary>Files that are read correctly, and whose shape the statistics must then allow for.</summary>
public class AwkwardShapeTests : Workspace
{
    [Theory]
    [InlineData(40, "", "too few rows: 40 joint columns need at least 41")]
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
    [InlineData(1), InlineData(2), InlineData(3)]
    public void Bases_that_share_their_reads_give_one_loss(int seed)
    {
        const int bases = 12_000, read = 100;
        var random = new Random(seed);
        var depths = new int[bases + (2 * read)];
        for (int reads = 0; reads < 40 * bases / read; reads++)
        {
            int start = random.Next(bases + read);
            if (start is >= 5000 and < 6500 && random.Next(2) == 0)
                continue;
            foreach (ref int depth in depths.AsSpan(start, read))
                depth++;
        }

        File.WriteAllLines(InFolder("~/a.depth"), depths[read..^read].Select((depth, i) => $"chr1\t{i + 1}\t{depth}"));

        string[] episode = Assert.Single(Run("detect ~/a.depth -f bed").Succeeded().Lines).Split('\t');
        Assert.Equal("a:loss", episode[3]);
        Assert.Equal(4950, double.Parse(episode[1], null), 150.0);
        Assert.Equal(6450, double.Parse(episode[2], null), 150.0);
    }
}
