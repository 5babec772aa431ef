using System.Globalization;
using Apelt.Simulation;
using nietras.SeparatedValues;

namespace Apelt.Bench;

/// <summary>File to answer with the defaults: the whole process of the published tool.</summary>
internal static class FileSpeed
{
    public static void Run()
    {
        using var scratch = new Scratch();
        string tool = scratch.PublishTool();
        double Detect(params string[] arguments) => Processes.Least(5, tool, ["detect", .. arguments]);
        static IEnumerable<string> Values(string design, int n) =>
            Designs.Series(design, n).Columns[0].ToArray().Select(x => x.ToString("F5", CultureInfo.InvariantCulture));

        var table = new Table("The whole process", "File", "Apelt", "Compared with");
        string small = scratch.Write("small.txt", Values("sparse", 1000));
        table.Row("1,000 points", $"{Detect(small):0.00} s", "");
        List<double> ratios = [];
        foreach (string design in (string[])["quiet", "sparse"])
        {
            string file = scratch.Write("million.txt", Values(design, 1_000_000));
            double ours = Detect(file), theirs = Peers.Process("DNAcopy", file);
            table.Row($"a million {design} points", $"{ours:0.00} s", $"DNAcopy: {SpeedReport.Against(theirs, ours)}");
            ratios.Add(theirs / ours);
        }

        if (double.IsFinite(ratios.Min()))
            Docs.Write("over-dnacopy", $"{ratios.Min():0}");
        var start = new DateTime(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        foreach (
            var (header, labels) in new (string, Func<int, string>)[]
            {
                ("chrom,pos,value", i => $"chr{1 + (i / 250_000)},{1 + (i % 250_000 * 500)}"),
                ("timestamp,host,value", i => $"{start.AddSeconds(10.0 * i):s},web"),
            }
        )
        {
            string file = scratch.Write(
                "large.csv",
                Values("sparse", 5_000_000).Select((value, i) => $"{labels(i)},{value}").Prepend(header)
            );
            double ours = Detect(file),
                parse = Timing.Seconds(() => Parse(file, timed: header.StartsWith('t')));
            table.Row(
                $"5 million rows of {header}",
                $"{ours:0.00} s",
                $"Sep, parsing it in a warm process: {parse:0.00} s (1/{ours / parse:F1})"
            );
        }

        string[] cohort =
        [
            .. Enumerable.Range(0, 16).Select(k =>
                scratch.Write($"sample{k}.txt", Scenarios.Dense(1_000_000, k).Values.Select(x => $"{x:F5}"))),
            "--format",
            "csv",
        ];
        double all = Detect(cohort),
            one = Detect([.. cohort, "--threads", "1"]);
        table.Row("16 files of a million dense points", $"{all:0.0} s", $"one thread: {one:0.0} s ({one / all:F1}×)");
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
