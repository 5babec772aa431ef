using System.Globalization;
using System.Text.RegularExpressions;

namespace Apelt.Bench;

/// <summary>
/// Writes the tables of docs/speed.md. Each part runs in a process of its own, with AVX-512 off, since most processors
/// lack it.
/// </summary>
internal static class SpeedReport
{
    private const string Page = "docs/speed.md", Here = "--here";

    private static readonly (string Name, Action<string, Peers> Run)[] Parts =
    [
        ("peers", (_, peers) => PeerSpeed.Run(peers)),
        ("shapes", (_, _) => ShapeSpeed.Run()),
        ("cores", (_, _) => Cores()),
        ("memory", (_, _) => Memory.Compare()),
        ("files", (scratch, _) => FileSpeed.Run(scratch)),
        ("plot", (_, peers) => TimePlot.Write("docs/images/speed.svg", peers)),
    ];

    public static void Run(string[] parts)
    {
        if (parts is [Here, var name])
        {
            RunHere(name);
            return;
        }

        if (parts.Except(Parts.Select(part => part.Name)).FirstOrDefault() is { } unknown)
            throw new ArgumentException($"There is no part '{unknown}'.", nameof(parts));
        foreach (var (part, _) in Parts.Where(part => parts.Length == 0 || parts.Contains(part.Name)))
        {
            string text =
                InChild(part, Vectors.Avx2).Replace("### ", "", StringComparison.Ordinal).ReplaceLineEndings("\n");
            Console.WriteLine($"{text}\n");
            var between = new Regex($"(?<=<!-- {part} -->).*?(?=<!-- end -->)", RegexOptions.Singleline);
            File.WriteAllText(Page, between.Replace(File.ReadAllText(Page), _ => $"\n{text}\n"));
        }
    }

    /// <summary>What a part prints in a new process.</summary>
    public static string InChild(string part, Vectors vectors) => Processes.Self(["speed", Here, part], vectors);

    /// <summary>A slower time beside ours.</summary>
    public static string Against(double theirs, double ours) =>
        double.IsNaN(theirs) ? "not installed"
        : double.IsInfinity(theirs) ? $"over {Peers.LimitSeconds} s"
        : $"{theirs:0.00} s ({theirs / ours:N0}×)";

    private static void RunHere(string name)
    {
        if (name == PeerSpeed.OwnTimes)
        {
            Console.WriteLine(
                string.Join(' ', PeerSpeed.Times().Select(t => t.ToString(CultureInfo.InvariantCulture))));
            return;
        }

        var scratch = Directory.CreateTempSubdirectory("apelt-bench");
        try
        {
            Parts.Single(part => part.Name == name).Run(scratch.FullName, new Peers(scratch.FullName));
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>Separate series side by side show how much the machine has to give.</summary>
    private static void Cores()
    {
        Table.Begin(
            "Elapsed time on one thread over that on two:", "A million dense points", "One series", "Two series");
        var series = Designs.Series("dense", 1_000_000);
        foreach (string name in (string[])["given", "defaults"])
        {
            var options = name == "given" ? Draws.Known(Model.Mean) : Timing.Defaults(Model.Mean);
            void Alone() => Detector.Detect(series, options);
            double[] times = Timing.Elapsed(
                budget: 8,
                Alone,
                () => Detector.Detect(series, options with { MaxThreads = 2 }),
                () => Parallel.Invoke(Alone, Alone));
            Table.Row(name, $"{times[0] / times[1]:F2}", $"{2 * times[0] / times[2]:F2}");
        }
    }
}
