using System.Globalization;
using Apelt.Tables.Files;

namespace Apelt.Bench;

/// <summary>Scores the defaults on the public data sets, by the rules that come with them.</summary>
/// <param name="folder">The folder that holds the data.</param>
/// <param name="preset">The preset in place of the one that suits each set, to compare with.</param>
internal sealed class RealData(string folder, Preset? preset = null)
{
    /// <summary>Where the studies look for the data.</summary>
    public const string Folder = "../shared/data";

    private readonly DetectionOptions _cnv = new() { Preset = preset ?? Preset.Cnv },
        _defaults = new() { Preset = preset ?? Preset.Robust };

    /// <summary>
    /// An alteration is found when episodes cover half its rows; an episode that touches none is false.
    /// </summary>
    public (int Found, int Of, int False) Coriell()
    {
        var truth = Rows("cnv/coriell_truth.csv");
        var (found, falseEpisodes) = (0, 0);
        var options = new InputOptions { Columns = ["GM*"], Group = "chromosome", Position = "none" };
        foreach (var input in Read("cnv/coriell.csv", options))
        {
            var episodes = Detector
                .Detect(input.Series, _cnv)
                .Episodes.Where(e => input.GroupNames[e.Group] != "23")
                .ToList();
            var alterations = truth.Where(row => row["sample"] == input.Name).Select(Range).ToList();
            found += alterations.Count(a => 2 * episodes.Sum(e => Overlap(e, a)) >= a.End - a.Start);
            falseEpisodes += episodes.Count(e => alterations.All(a => Overlap(e, a) == 0));
        }

        return (found, truth.Count, falseEpisodes);
    }

    public (int Found, int Of, int Other) SnpArray()
    {
        var input = Read(
            "cnv/snp_array.txt.gz", new() { Columns = ["*Log R Ratio"], Group = "Chr", Position = "Position" })[0];
        var episodes = Detector
            .Detect(input.Series, _cnv)
            .Episodes.Where(e => input.GroupNames[e.Group] != "X")
            .ToList();
        var deletions = Rows("cnv/snp_array_calls.csv").Where(row => Number(row["copy_number"]) < 2).ToList();
        bool Hits(Segment e, Dictionary<string, string> call) =>
            Covers(input, e, call["chromosome"], Number(call["start"]), Number(call["end"]));
        return (
            deletions.Count(call => episodes.Any(e => Hits(e, call))),
            deletions.Count,
            episodes.Count(e => !deletions.Any(call => Hits(e, call))));
    }

    public (int Found, int Of, int Other) Glioblastoma()
    {
        var input = Read("cnv/glioblastoma_chr7.csv", new() { Columns = ["GBM29"] })[0];
        var episodes = Detector.Detect(input.Series, _cnv).Episodes;
        RowRange[] amplifications = [new(81, 85), new(89, 96), new(123, 133)];
        int found = amplifications.Count(a =>
            2 * episodes.Where(e => e.Shift > 0).Sum(e => Overlap(e, a)) >= a.End - a.Start
        );
        return (found, amplifications.Length, episodes.Count(e => amplifications.All(a => Overlap(e, a) == 0)));
    }

    public (int Found, int Of, int Episodes) Lupus()
    {
        var input = Read(
            "pvalues/sle_gwas_3loci.csv", new() { Columns = ["p"], Group = "chrom", Position = "pos" })[0];
        var episodes = Detector.Detect(input.Series, _defaults with { Model = Model.PValue }).Episodes;
        (string Chromosome, int At)[] loci = [("2", 191958656), ("7", 128585616), ("22", 21984379)];
        return (
            loci.Count(locus => episodes.Any(e => Covers(input, e, locus.Chromosome, locus.At, locus.At))),
            loci.Length,
            episodes.Count);
    }

    /// <inheritdoc cref="Numenta.Score"/>
    public (int Hits, int Of, int FalseAlarms, double Flagged) Monitoring() => Numenta.Score(ReadNumenta(), _defaults);

    public List<Numenta> ReadNumenta() =>
    [
        .. Rows("monitoring/windows.csv").GroupBy(row => row["file"]).Select(file =>
            new Numenta(Read($"monitoring/{file.Key}", new() { KeepRows = true })[0], [.. file.Select(Range)])),
    ];

    /// <summary>Point-wise, over all runs together.</summary>
    public (double F1, double Precision, double Recall) Pumps(Model model)
    {
        double right = 0, flagged = 0, faulty = 0;
        foreach (var run in Rows("multivariate/episodes.csv"))
        {
            var episodes = Detector.Detect(Pump(run), _defaults with { Model = model }).Episodes;
            var fault = Range(run);
            (right, flagged, faulty) = (
                right + episodes.Sum(e => Overlap(e, fault)),
                flagged + episodes.Sum(e => e.End - e.Start),
                faulty + fault.End - fault.Start);
        }

        return (2 * right / (flagged + faulty), right / flagged, right / faulty);
    }

    /// <summary>By the pumps' own protocol: a fit on each run's first rows judges the rest, point by point.</summary>
    public (double F1, double FalseAlarms) PumpsByFit(int learned = 400)
    {
        double right = 0, flagged = 0, faulty = 0, rows = 0;
        foreach (var run in Rows("multivariate/episodes.csv"))
        {
            var (series, fault) = (Pump(run), Range(run));
            Series Part(Range part) =>
                new(series.Columns.Select(column => column[part])) { Times = series.Times[part] };
            var fit = Detector.Learn(Part(..learned), new() { Subsets = true });
            var episodes = Detector.Detect(Part(learned..), new() { Fit = fit }).Episodes;
            right += episodes.Sum(e => Overlap(e, new(fault.Start - learned, fault.End - learned)));
            flagged += episodes.Sum(e => e.End - e.Start);
            (faulty, rows) = (faulty + fault.End - fault.Start, rows + series.Length - learned);
        }

        return (2 * right / (flagged + faulty), (flagged - right) / (rows - faulty));
    }

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static RowRange Range(Dictionary<string, string> row) =>
        new(Number(row["first_row"]) - 1, Number(row["last_row"]));

    private static int Overlap(Segment episode, RowRange rows) =>
        Math.Max(0, Math.Min(episode.End, rows.End) - Math.Max(episode.Start, rows.Start));

    private static bool Covers(InputSeries input, Segment episode, string group, int from, int to) =>
        input.GroupNames[episode.Group] == group
        && input.Positions!.Values.Span[episode.Start] <= to
        && input.Positions.Values.Span[episode.End - 1] >= from;

    private Series Pump(Dictionary<string, string> run)
    {
        string[] sensors =
            ["Accelerometer*", "Current", "Pressure", "Temperature", "Thermocouple", "Voltage", "Volume*"];
        return Read($"multivariate/{run["file"]}", new() { Columns = sensors, Joint = true })[0].Series;
    }

    private IReadOnlyList<InputSeries> Read(string file, InputOptions options) =>
        SeriesReader.Read(Path.Combine(folder, file), options, default);

    private List<Dictionary<string, string>> Rows(string file)
    {
        string[][] lines = [.. File.ReadLines(Path.Combine(folder, file)).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }
}
