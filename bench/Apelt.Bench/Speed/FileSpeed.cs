using System.Globalization;
using Apelt.Simulation;
using nietras.SeparatedValues;

namespace Apelt.Bench;

/// <summary>File to answer with the defaults: the whole process of the command.</summary>
internal static class FileSpeed
{
    public static void Run()
    {
        using var scratch = new Scratch();
        string tool = Processes.Command();
        Func<double[]> Detect(params string[] arguments) => () => [Processes.Seconds(tool, ["detect", .. arguments])];
        static IEnumerable<string> Values(string design, int n) =>
            Designs.Series(design, n).Columns[0].ToArray().Select(x => x.ToString("F5", CultureInfo.InvariantCulture));

        var table = new Table("The whole process", "File", "Apelt", "Compared with", "Its time over Apelt's");
        double Compare(string name, Func<double[]> own, string other, Func<double[]> rival)
        {
            var times = Timing.InTurns(rounds: 3, own, rival);
            table.Row(name, $"{times[0][0]}", $"{other}: {times[1][0]}", times[1][0].Over(times[0][0]));
            return times[1][0].Least / times[0][0].Least;
        }

        string small = scratch.Write("small.txt", Values("sparse", 1000));
        table.Row("1,000 points", $"{Timing.InTurns(rounds: 9, Detect(small))[0][0]}", "", "");
        List<double> ratios = [];
        foreach (string design in (string[])["quiet", "sparse"])
        {
            string file = scratch.Write("million.txt", Values(design, 1_000_000));
            ratios.Add(
                Compare($"a million {design} points", Detect(file), "DNAcopy", () => [Peers.Process("DNAcopy", file)]));
        }

        if (double.IsFinite(ratios.Min()))
            Docs.Write("over-dnacopy", $"{ratios.Min():0}");
        var start = new DateTime(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        (string, Func<int, string>)[] layouts =
        [
            ("chrom,pos,value", i => $"chr{1 + (i / 250_000)},{1 + (i % 250_000 * 500)}"),
            ("timestamp,host,value", i => $"{start.AddSeconds(10.0 * i):s},web"),
        ];
        foreach (var (header, labels) in layouts)
        {
            string file = scratch.Write(
                "large.csv", Values("sparse", 5_000_000).Select((value, i) => $"{labels(i)},{value}").Prepend(header));
            Compare(
                $"5 million rows of {header}", Detect(file), "Sep's parsing alone, in a warm process",
                () => [Timing.Elapsed(() => Parse(file, timed: header.StartsWith('t')), budget: 1)]);
        }

        string[] cohort =
        [
            .. Enumerable.Range(0, 16).Select(k =>
                scratch.Write($"sample{k}.txt", Scenarios.Dense(1_000_000, k).Values.Select(x => $"{x:F5}"))),
            "--format",
            "csv",
        ];
        Compare(
            "16 files of a million dense points", Detect(cohort), "one thread", Detect([.. cohort, "--threads", "1"]));
        table.Publish("files");
    }

    private static double Parse(string file, bool timed)
    {
        using var reader = Sep.Reader().FromFile(file);
        double sum = 0;
        foreach (var row in reader)
            sum += (timed ? row[0].Parse<DateTime>().Second : row[1].Parse<double>()) + row[2].Parse<double>();
        return sum;
    }
}
