using System.IO.Compression;
using Apelt.Simulation;
using static System.FormattableString;

namespace Apelt.Bench;

/// <summary>From depths to calls against a panel of normals, as whole processes. Needs GNU time and cnvkit.</summary>
internal static class PanelSpeed
{
    public static void Run()
    {
        using var scratch = new Scratch();
        string tool = Processes.Command(), peak = scratch.PathOf("peak");
        var table = new Table("Exomes against their own panel", "Samples", "Targets", "Seconds", "MB");
        foreach (var (samples, targets) in ((int, int)[])[(50, 200_000), (200, 50_000), (200, 200_000)])
        {
            string file = scratch.Write("counts.tsv", Exomes(samples, targets));
            string[] options = ["--column", "S*", "--panel", "S*", "--covariate", "gc", "--format", "seg"];
            double seconds = Processes.Run("time", ["-f", "%M", "-o", peak, tool, "detect", file, .. options]).Seconds;
            double megabytes = double.Parse(File.ReadAllText(peak), null) / 1024;
            table.Row($"{samples}", $"{targets:N0}", $"{seconds:0.0}", $"{megabytes:N0}");
        }

        table.Publish("panel-cost");
        string melanomas = Path.Combine(RealData.Folder, "genomes", "melanoma_coverage.tsv.gz");
        string[] covariates = ["--covariate", "gc", "--covariate", "repeats", "--covariate", "target"];
        double ours = Processes.Least(
            3, tool, ["detect", melanomas, "--column", "*_T", "--panel", "*_N", .. covariates, "--format", "seg"]);
        Docs.Write("panel-ratio", $"{Cnvkit(melanomas, scratch) / ours:0}");
    }

    /// <summary>
    /// The seconds of <c>fix</c> and <c>segment</c> on each tumour. Making the reference is not counted.
    /// </summary>
    private static double Cnvkit(string path, Scratch scratch)
    {
        using var text = new StreamReader(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
        string[][] lines = [.. text.ReadToEnd().TrimEnd().Split('\n').Select(line => line.Split('\t'))];
        string[] Files(string name) =>
        [
            .. new[] { (Kind: "target", Code: "1"), (Kind: "antitarget", Code: "0") }.Select(part => scratch.Write(
                $"{name}.{part.Kind}coverage.cnn",
                lines.Skip(1).Where(row => row[3] == part.Code)
                    .Select(row => Bin(row, double.Parse(row[Array.IndexOf(lines[0], name)], null)))
                    .Prepend("chromosome\tstart\tend\tgene\tdepth\tlog2"))),
        ];
        static string Bin(string[] row, double log2) => Invariant(
            $"{row[0]}\t{row[1]}\t{row[2]}\t{(row[3] == "1" ? "G" : "Antitarget")}\t{double.Exp2(log2)}\t{log2}");
        IEnumerable<string> Named(string end) => lines[0].Where(name => name.EndsWith(end, StringComparison.Ordinal));

        string reference = scratch.PathOf("reference.cnn"), ratios = scratch.PathOf("ratios.cnr");
        Processes.Run("cnvkit", ["reference", .. Named("_N").SelectMany(Files), "-o", reference]);
        return Named("_T").Sum(name => Processes.Run("cnvkit", ["fix", .. Files(name), reference, "-o", ratios]).Seconds
            + Processes.Run("cnvkit", ["segment", ratios, "-o", scratch.PathOf("segments.cns")]).Seconds);
    }

    /// <summary>About a hundred reads a target, and a deletion of 20 targets in each sample.</summary>
    private static IEnumerable<string> Exomes(int samples, int targets)
    {
        var random = new SeededRandom(1);
        int[] deletions = [.. Enumerable.Range(0, samples).Select(_ => random.Integer(0, targets))];
        yield return "chromosome\tstart\tend\tgc\t" + string.Join('\t', deletions.Select((_, s) => $"S{s}"));
        for (int i = 0; i < targets; i++)
        {
            double gc = random.Uniform(0.3, 0.7), usual = 100 * Math.Exp(0.5 * random.Normal());
            var reads = deletions.Select((start, s) =>
            {
                double mean = usual * Math.Exp(((s % 5) - 2) * (gc - 0.5)) * (i >= start && i < start + 20 ? 0.5 : 1);
                return (int)Math.Max(0, mean + (Math.Sqrt(1.5 * mean) * random.Normal()));
            });
            yield return Invariant($"chr{1 + (22L * i / targets)}\t{1000 * i}\t{(1000 * i) + 150}\t{gc:F3}\t")
                + string.Join('\t', reads);
        }
    }
}
