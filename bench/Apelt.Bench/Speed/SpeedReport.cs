namespace Apelt.Bench;

/// <summary>
/// Writes the tables of docs/speed.md. Each part runs in a process of its own, with AVX-512 off, since most processors
/// lack it.
/// </summary>
internal static class SpeedReport
{
    private const string Here = "--here";

    private static readonly (string Name, Action Run)[] Tables =
    [
        ("peers", PeerSpeed.Run),
        ("shapes", ShapeSpeed.Run),
        ("cores", Cores),
        ("layouts", SeasonSpeed.Layouts),
        ("forecasters", SeasonSpeed.Forecasters),
        ("path", Paths),
        ("memory", Memory.Compare),
        ("files", FileSpeed.Run),
        ("plot", () => TimePlot.Write("docs/images/speed.svg")),
    ];

    public static void Run(string[] parts)
    {
        if (parts is [Here, var name])
            Parts.Run([name], [.. Tables, (PeerSpeed.OwnTimes, PeerSpeed.PrintTimes)]);
        else
            Parts.Run(parts, [.. Tables.Select(table => (table.Name, Apart(table.Name)))]);
    }

    /// <summary>What a part prints in a new process.</summary>
    public static string InChild(string part, Vectors vectors) => Processes.Self(["speed", Here, part], vectors);

    /// <summary>A slower time beside ours.</summary>
    public static string Against(double theirs, double ours) =>
        double.IsNaN(theirs) ? "not installed"
        : double.IsInfinity(theirs) ? $"over {Peers.LimitSeconds} s"
        : $"{theirs:0.00} s ({theirs / ours:N0}×)";

    private static Action Apart(string part) => () => Console.WriteLine(InChild(part, Vectors.Avx2));

    /// <summary>Separate series side by side show how much the machine has to give.</summary>
    private static void Cores()
    {
        var table = new Table(
            "Elapsed time on one thread over that on two:", "A million dense points", "One series", "Two series");
        var series = Designs.Series("dense", 1_000_000);
        foreach (string name in (string[])["given", "defaults"])
        {
            var options = name == "given" ? Draws.Known(Model.Mean) : Timing.Defaults(Model.Mean);
            void Alone() => Detector.Detect(series, options);
            var times = Timing.InTurns(
                rounds: 5,
                () => [Timing.Elapsed(Alone, 0.4)],
                () => [Timing.Elapsed(() => Detector.Detect(series, options with { MaxThreads = 2 }), 0.4)],
                () => [Timing.Elapsed(() => Parallel.Invoke(Alone, Alone), 0.4) / 2]);
            table.Row(name, times[0][0].Over(times[1][0]), times[0][0].Over(times[2][0]));
        }

        table.Publish("cores");
    }

    private static void Paths()
    {
        string Of(int rows)
        {
            var (series, steps) = (Designs.Series("dense", rows), 0);
            double seconds =
                Timing.Elapsed(() => steps = Detector.Path(series, 0.5, 8, Timing.Defaults(Model.Mean)).Count, 1);
            return $"{rows:N0} dense points have {steps:N0} steps and take {new Times([seconds])}";
        }

        Docs.Write("path-times", $"{Of(10_000)}; {Of(100_000)}");
    }
}
