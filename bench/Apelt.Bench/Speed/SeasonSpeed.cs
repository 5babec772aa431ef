using System.Globalization;
using Apelt.Tables.Files;

namespace Apelt.Bench;

/// <summary>What learning a normal state that moves costs, by itself and beside the forecasters.</summary>
internal static class SeasonSpeed
{
    private const int Rows = 2_000_000, FleetRows = 200, Rounds = 3;

    public static void Layouts()
    {
        using var scratch = new Scratch();
        string tool = Processes.Command();
        Func<double[]> Detect(bool moves, int rowsOfEach)
        {
            var series = Designs.Minutes(Rows, moves);
            string file = scratch.Write($"{moves}{rowsOfEach}.csv", Enumerable.Range(0, Rows).Select(row =>
                FormattableString.Invariant(
                    $"{DateTime.UnixEpoch.AddSeconds(series.Times.Span[row]):s},h{row / rowsOfEach},")
                + series.Columns[0].Span[row].ToString("F3", CultureInfo.InvariantCulture)).Prepend("time,host,value"));
            return () =>
                [Processes.Seconds(tool, "detect", file, "--sample", "host", "--threads", "1", "--format", "csv")];
        }

        var times = Timing.InTurns(
            Rounds, Detect(false, Rows), Detect(false, FleetRows), Detect(true, Rows), Detect(true, FleetRows));
        var table = new Table("Two million minutes", "Data", "One series", "10,000 series of 200", "Their ratio");
        foreach (var (name, row) in ((string[])["flat", "drift, day and week"]).Zip(times.Chunk(2)))
            table.Row(name, $"{row[0][0]}", $"{row[1][0]}", row[1][0].Over(row[0][0]));
        table.Publish("layouts");
        Docs.Write("seasons-over-flat", times[2][0].Over(times[0][0]));
    }

    /// <summary>Each rival reads the file, fits it, and flags the rows that lie far from its fit.</summary>
    public static void Forecasters()
    {
        string file = Path.Combine(RealData.Folder, "explained", "electricity.csv.gz"), tool = Processes.Command();
        string[] covariates = ["temperature", "holiday"];
        var series = SeriesReader.Read(file, new() { Columns = ["value"], Covariates = covariates }, default)[0].Series;
        string[] arguments =
            ["detect", file, "--column", "value", .. covariates.SelectMany(name => (string[])["--covariate", name])];
        (string Name, Func<double[]> Time)[] rivals =
        [
            ("Apelt", () =>
                [Processes.Seconds(tool, arguments), Timing.Elapsed(() => Detector.Detect(series), budget: 2)]),
            ("Prophet", () => Peers.Forecaster("prophet", file)),
            ("`forecast::mstl`", () => Peers.Forecaster("forecast", file)),
            ("`mgcv::bam`", () => Peers.Forecaster("mgcv", file)),
        ];
        var times = Timing.InTurns(Rounds, [.. rivals.Select(rival => rival.Time)]);
        var table = new Table("Electricity", "Tool", "File to answer", "Over Apelt", "The fit alone", "Over Apelt");
        foreach (var ((name, _), own) in rivals.Zip(times))
        {
            string Over(int k) => own == times[0] ? "" : own[k].Over(times[0][k]);
            table.Row(name, $"{own[0]}", Over(0), $"{own[1]}", Over(1));
        }

        table.Publish("forecasters");
        if (double.IsFinite(times[1][0].Least))
            Docs.Write("over-prophet", Times.Ratio(times[1][0].Least / times[0][0].Least));
    }
}
