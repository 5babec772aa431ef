using Apelt.Simulation;

namespace Apelt.Bench;

/// <summary>What <c>--fdr 0.05</c> finds, how much of it is false, and what it costs.</summary>
internal static class FdrStudy
{
    private const int Rows = 200_000, Runs = 10;

    private static readonly DetectionOptions Fdr = new() { Penalty = Penalty.ForFdr(0.05), MaxThreads = 1 };
    private static readonly Screen[] Screens = [Screen.Clear, Screen.Faint, Screen.Short];

    private static readonly (string Name, Model Model, Func<int, SeededRandom, double[]>? Draw)[] Noises =
    [
        ("Gaussian", Model.Mean, null),
        ("AR(1), 0.5", Model.Mean, (n, random) => Draws.Autoregressive(n, 0.5, random)),
        ("t3", Model.Mean, (n, random) => Draws.StudentT(n, 3, random)),
        ("Lognormal", Model.Mean, (n, random) => Draws.Each(n, () => Math.Exp(random.Normal()))),
        ("`poisson`", Model.Poisson, null),
        ("`binomial`", Model.Binomial, null),
        ("`exponential`", Model.Exponential, null),
        ("`pvalue`", Model.PValue, null),
    ];

    public static void Run(string[] parts) => Parts.Run(
        parts, ("power", Power), ("quiet", Quiet), ("reliability", Reliability), ("pvalues", PValues), ("cost", Cost));

    private static string Name(Screen screen) => $"±{screen.Shift}, {screen.Shortest} to {screen.Longest} rows";

    private static Screened[] Many(Screen screen, DetectionOptions options, Func<int, SeededRandom, double[]>? noise) =>
        [.. Enumerable.Range(1, Runs).Select(seed => screen.Run(Rows, seed, options, noise))];

    private static void Power()
    {
        var table = new Table("Found/false, in percent", ["Noise", .. Screens.Select(Name)]);
        foreach (var (name, model, noise) in Noises)
        {
            table.Row(Screens.Select(screen => Many(screen, Fdr with { Model = model }, noise))
                .Select(runs =>
                    $"{100 * runs.Average(r => r.FoundShare):F1}/{100 * runs.Average(r => r.FalseShare):F1}")
                .Prepend(name));
        }

        table.Publish("screens");
    }

    private static void Quiet()
    {
        (int Rows, int Runs)[] sizes = [(200, 1000), (2000, 1000), (20_000, 200)];
        var table = new Table("Quiet series with any episode", ["Noise", .. sizes.Select(size => $"{size.Rows:N0}")]);
        List<double> most = [];
        foreach (var (name, model, noise) in Noises)
        {
            double[] shares = Array.ConvertAll(sizes, size => Enumerable.Range(1, size.Runs).Average(seed =>
                Screen.Quiet.Run(size.Rows, seed, Fdr with { Model = model }, noise).FalseShare > 0 ? 1.0 : 0));
            table.Row([name, .. shares.Select(share => $"{share:0.0%}")]);
            most.Add(shares.Max());
        }

        Docs.Write("quiet-screens", $"{most[0]:0.0%} and {most[1..].Max():0.0%}");
    }

    private static void Reliability()
    {
        double[] limits = [0, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99];
        var lenient = Fdr with { Penalty = Penalty.ForFdr(0.5) };
        var runs = Screens.SelectMany(screen => Many(screen, lenient, null)).ToList();
        var table = new Table("Mean probability/share that is true", ["From", .. limits.Select(limit => $"{limit}")]);
        foreach (var (name, all) in new[]
            { ("Rows", runs.SelectMany(run => run.Rows)), ("Episodes", runs.SelectMany(run => run.Episodes)) })
        {
            var bins = all.ToLookup(one => Array.FindLastIndex(limits, limit => limit <= one.Chance));
            table.Row(limits.Select((_, k) => bins.Contains(k)
                ? $"{bins[k].Average(one => one.Chance):.00}/{bins[k].Average(one => one.IsTrue ? 1.0 : 0):.00}"
                : "").Prepend(name));
        }

        table.Publish("reliability");
    }

    private static void PValues()
    {
        var rates = Array.ConvertAll([1000, 2000, 5000], (int n) =>
            Scores.Discoveries(1000, n, Fdr with { Model = Model.PValue }, Scores.WholeEpisodes));
        Docs.Write("fdr-table-3", Text.Joined([.. rates.Select(rate => $"{rate.Fdr:F1}/{rate.Mdr:F1}")], "and"));
    }

    private static void Cost()
    {
        static List<double> Ratios(params Screen[] screens) =>
        [
            .. screens.SelectMany(screen => ((int[])[Rows, 1_000_000]).Select(n => screen.Run(n, 1, Fdr).Series))
                .Select(series => Timing.Of(series, Fdr, 0.5) / Timing.Of(series, Timing.Defaults(Model.Mean), 0.5)),
        ];
        Docs.Write("fdr-cost", Docs.Range(Ratios(Screens), "0"));
        Docs.Write("fdr-quiet-cost", Docs.Range(Ratios(Screen.Quiet), "0"));

        using var scratch = new Scratch();
        double[] values = Screen.Clear.Run(Rows, 1, Fdr).Series.Columns[0].ToArray();
        string tool = Processes.Command(), file = scratch.Write("screen.txt", values.Select(x => $"{x:F5}"));
        double Command(params string[] options) => Processes.Least(5, tool, ["detect", file, .. options]);
        Docs.Write("fdr-command-cost", $"{Command("--fdr", "0.05") / Command():0.0}");
    }
}
