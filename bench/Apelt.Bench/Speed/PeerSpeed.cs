using System.Globalization;

namespace Apelt.Bench;

/// <summary>The mean model at each vector width, against the peers that are installed.</summary>
internal static class PeerSpeed
{
    /// <summary>The name under which a child process runs <see cref="PrintTimes"/>.</summary>
    public const string OwnTimes = "own-times";

    private const int N = 1_000_000, Rounds = 4;

    public static void Run()
    {
        var series = Array.ConvertAll(Designs.Usual, design => Designs.Series(design, N));
        double[] Peer(string name) => Array.ConvertAll(series, one => Peers.Solver(name, one));
        static double[] Own(Vectors vectors) => Array.ConvertAll(
            SpeedReport.InChild(OwnTimes, vectors).Split(' '),
            time => double.Parse(time, CultureInfo.InvariantCulture));
        Vectors[] widths = [.. Vectors.Available()];
        var all = Timing.InTurns(
            Rounds, [() => Peer("fpopw"), .. widths.Select<Vectors, Func<double[]>>(vectors => () => Own(vectors))]);
        var fpopw = all[0];
        string Cell(Times own, int design) => $"{own}, {fpopw[design].Over(own)}";

        var table = new Table("A million points under `mean`", ["Solver", .. Designs.Usual]);
        foreach (var (vectors, times) in widths.Zip(all[1..]))
        {
            table.Row([$"Apelt, {vectors.Name}, given", .. times[..series.Length].Select(Cell)]);
            table.Row([$"Apelt, {vectors.Name}, defaults", .. times[series.Length..].Select(Cell)]);
            if (vectors == Vectors.Avx2 && double.IsFinite(fpopw[0].Least))
                Headlines(times, fpopw);
        }

        table.Row(["fpopw", .. fpopw.Select(times => $"{times}")]);
        foreach (string name in (string[])["gfpop", "anomaly"])
            table.Row([name, .. Peer(name).Select(seconds => $"{new Times([seconds])}")]);
        table.Publish("peers");
        Docs.Write("processor", Processor());
    }

    /// <summary>Each design's seconds with the normal state given, then each one's with the defaults.</summary>
    public static void PrintTimes()
    {
        var times = new[] { Draws.Known(Model.Mean), Timing.Defaults(Model.Mean) }.SelectMany(options =>
            Designs.Usual.Select(design => Timing.Of(Designs.Series(design, N), options, budget: 1)));
        Console.WriteLine(string.Join(' ', times.Select(time => time.ToString(CultureInfo.InvariantCulture))));
    }

    /// <summary>The README's figures, which are those of the defaults.</summary>
    private static void Headlines(Times[] times, Times[] fpopw)
    {
        var (quiet, dense) = (times[fpopw.Length].Least, times[^1].Least);
        Docs.Write("default-times", $"{1000 * quiet:0} and {1000 * dense:0} ms");
        Docs.Write("over-fpopw", $"{Times.Ratio(fpopw[0].Least / quiet)} and {Times.Ratio(fpopw[^1].Least / dense)}");
    }

    private static string Processor()
    {
        const string Linux = "/proc/cpuinfo";
        string? Field(string name) => File.ReadLines(Linux)
            .Select(line => line.Split(':', StringSplitOptions.TrimEntries))
            .FirstOrDefault(parts => parts[0] == name)?[1];
        return File.Exists(Linux) && Field("model name") is { } model
            ? $"{model} (family {Field("cpu family")})"
            : Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER")
                ?? $"{System.Runtime.InteropServices.RuntimeInformation.ProcessArchitecture}";
    }
}
