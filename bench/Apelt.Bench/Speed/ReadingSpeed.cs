namespace Apelt.Bench;

/// <summary>
/// What reading a table costs: the whole process, with every estimate given so that the search is a small part of it.
/// It needs GNU time.
/// </summary>
internal static class ReadingSpeed
{
    private const int Rows = 5_000_000;

    public static void Growth()
    {
        using var scratch = new Scratch();
        string tool = Processes.Command();
        var table = new Table("Ten times as many", ["Ten times the", .. TableFiles.Formats]);
        foreach (var (name, make, options) in new (string, Func<int, Apache.Arrow.RecordBatch>, string[])[]
        {
            ("rows, to 5 million", times => TableFiles.Hosts(times * Rows / 10, 1), []),
            ("columns, to 10,000 of 500 rows", times => TableFiles.Wide(500, times * 1000), ["--column", "*"]),
            ("series, to 50,000 of 100 rows", times => TableFiles.Hosts(100, times * 5000), []),
        })
        {
            var (few, many) = (make(1), make(10));
            table.Row(TableFiles.Formats.Select(format =>
            {
                string small = TableFiles.Write(few, format, scratch.PathOf("small"));
                string large = TableFiles.Write(many, format, scratch.PathOf("large"));
                var costs = Timing.InTurns(3, () => Cost(tool, small, options), () => Cost(tool, large, options));
                double[] less = [.. costs[0].Select(one => one.Least)], more = [.. costs[1].Select(one => one.Least)];
                return $"{more[0] / less[0]:0.0}/{more[1] / less[1]:0.0} ({more[0]:0.0} s, {more[1]:0} MB)";
            }).Prepend(name));
        }

        table.Publish("reading-growth");
    }

    /// <summary>The seconds on the processor, and the peak megabytes.</summary>
    private static double[] Cost(string tool, string file, params string[] options)
    {
        string said = $"{file}.time";
        _ = Processes.Run(
            "time",
            [
                "--format", "%U %S %M", "--output", said, tool, "detect", file, .. options,
                "--baseline", "0", "--sigma", "1", "--penalty", "30,60", "--format", "csv", "--quiet",
            ]).Output ?? throw new InvalidOperationException("This study needs GNU time.");
        var cost = Array.ConvertAll(File.ReadAllText(said).Split(' '), double.Parse);
        return [cost[0] + cost[1], cost[2] * 1024 / 1e6];
    }
}
