using Apelt.Simulation;

namespace Apelt.Bench;

/// <summary>The cnv preset on labelled breakpoints, on quiet genomes, and against DNAcopy's time.</summary>
internal static class CopyNumberStudy
{
    private static readonly DetectionOptions Cnv = new() { Preset = Preset.Cnv };

    // The lengths of the human autosomes, in Mb.
    private static readonly int[] Lengths =
        [248, 242, 198, 190, 182, 171, 159, 145, 138, 134, 135, 133, 114, 107, 102, 90, 83, 80, 59, 64, 47, 51];

    public static void Run()
    {
        var table = new Table("Copy number", "Label errors", "Tuned on", "Set aside", "All");
        foreach (string set in (string[])["tumours", "dilutions"])
        {
            var scores = Breakpoints.Read(Path.Combine(RealData.Folder, "breakpoints", set))
                .ConvertAll(profile => (profile.IsSetAside, Errors: profile.Errors(Cnv), profile.Labels.Count));
            string Of(bool? aside)
            {
                var some = scores.FindAll(score => aside is null || score.IsSetAside == aside);
                return $"{some.Sum(score => score.Errors)} of {some.Sum(score => score.Count)}";
            }

            table.Row(set, Of(false), Of(true), Of(null));
            Docs.Write(set, $"{Of(true)}; {Of(null)} in all");
        }

        table.Publish("breakpoints");
        static double Share(int degrees) => Enumerable.Range(0, 1000)
            .Average(seed => Math.Min(1, Detector.Detect(Quiet(50_000, degrees, seed), Cnv).Episodes.Count));
        Docs.Write("quiet-genomes", $"{Share(0):0.0%} and {Share(5):0.0%}");
    }

    /// <summary>
    /// File to answer on three million bins with four changes a chromosome, both as whole processes. Needs GNU time.
    /// </summary>
    public static void Speed()
    {
        using var scratch = new Scratch();
        string file = scratch.Write("bins.tsv", Altered(3_000_000)), tool = Processes.Command();
        string[] arguments = ["detect", file, "--preset", "cnv", "--format", "seg"];
        double ours = Processes.Least(3, tool, arguments);
        string peak = scratch.PathOf("peak");
        Processes.Run("time", ["-f", "%M", "-o", peak, tool, .. arguments]);
        const string Script = "x <- read.delim(commandArgs(TRUE), colClasses = c('factor', 'integer', 'numeric'));"
            + "print(DNAcopy::segment(DNAcopy::CNA(x$log2, as.character(x$chromosome), x$position),"
            + "verbose = 0)$output)";
        double theirs = Processes.Run("Rscript", ["-e", Script, file], limitSeconds: 3600).Seconds;
        double megabytes = double.Parse(File.ReadAllText(peak), null) / 1024;
        Docs.Write("cnv-time", $"{ours:0.0} s and {megabytes:0} MB");
        Docs.Write("cnv-ratio", $"{theirs / ours:0}");
    }

    /// <summary>Noise of scale 0.2: Student's t, or Gaussian for no degrees of freedom.</summary>
    private static Series Quiet(int bins, int degrees, int seed)
    {
        var random = new SeededRandom(seed);
        double Spread() =>
            degrees == 0 ? 1 : Math.Sqrt(Enumerable.Range(0, degrees).Average(_ => Math.Pow(random.Normal(), 2)));
        return new(Enumerable.Range(0, bins).Select(_ => 0.2 * random.Normal() / Spread()).ToArray())
        {
            GroupStarts = [.. Lengths.Select((_, c) => (int)((long)bins * Lengths[..c].Sum() / Lengths.Sum()))],
        };
    }

    private static IEnumerable<string> Altered(int bins)
    {
        var (series, random) = (Quiet(bins, 0, 1), new SeededRandom(2));
        yield return "chromosome\tposition\tlog2";
        for (int c = 0; c < Lengths.Length; c++)
        {
            int end = c + 1 < Lengths.Length ? series.GroupStarts[c + 1] : bins;
            double[] values = series.Columns[0][series.GroupStarts[c]..end].ToArray();
            foreach (double shift in (double[])[-1, 0.58, -0.4, 0.3])
            {
                int length = (int)Math.Pow(10, random.Uniform(1, 4.5)), start =
                    random.Integer(0, values.Length - length);
                for (int i = start; i < start + length; i++)
                    values[i] += shift;
            }

            for (int i = 0; i < values.Length; i++)
                yield return FormattableString.Invariant($"chr{c + 1}\t{1 + (1000 * i)}\t{values[i]:F4}");
        }
    }
}
