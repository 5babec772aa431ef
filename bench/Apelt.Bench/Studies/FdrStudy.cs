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
        Table.Begin("Found / false, in percent", ["Noise", .. Screens.Select(Name)]);
        foreach (var (name, model, noise) in Noises)
        {
            Table.Row(Screens.Select(screen => Many(screen, Fdr with { Model = model }, noise))
                .Select(runs =>
                    $"{100 * runs.Average(r => r.FoundShare):F1} / {100 * runs.Average(r => r.FalseShare):F1}")
                .Prepend(name));
        }
    }

    private static void Quiet()
    {
        (int Rows, int Runs)[] sizes = [(200, 1000), (2000, 1000), (20_000, 200)];
        Table.Begin("Quiet series with any episode, in percent", ["Noise", .. sizes.Select(size => $"{size.Rows:N0}")]);
        foreach (var (name, model, noise) in Noises)
        {
            Table.Row(sizes.Select(size => Enumerable.Range(1, size.Runs).Average(seed =>
                    Screen.Quiet.Run(size.Rows, seed, Fdr with { Model = model }, noise).FalseShare > 0 ? 100.0 : 0))
                .Select(share => $"{share:F1}").Prepend(name));
        }
    }

    private static void Reliability()
    {
        double[] limits = [0, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99];
        var lenient = Fdr with { Penalty = Penalty.ForFdr(0.5) };
        var runs = Screens.SelectMany(screen => Many(screen, lenient, null)).ToList();
        Table.Begin("Mean probability / share that is true", ["From", .. limits.Select(limit => $"{limit}")]);
        foreach (var (name, all) in new[]
            { ("Rows", runs.SelectMany(run => run.Rows)), ("Episodes", runs.SelectMany(run => run.Episodes)) })
        {
            var bins = all.ToLookup(one => Array.FindLastIndex(limits, limit => limit <= one.Chance));
            Table.Row(limits.Select((_, k) => bins.Contains(k)
                ? $"{bins[k].Average(one => one.Chance):F3} / {bins[k].Average(one => one.IsTrue ? 1.0 : 0):F3}"
                : "").Prepend(name));
        }
    }

    private static void PValues()
    {
        Table.Begin("Table 3, in percent", "n", "FDR", "MDR");
        foreach (int n in new[] { 1000, 2000, 5000 })
        {
            var (fdr, _, mdr) = Scores.Discoveries(1000, n, Fdr with { Model = Model.PValue }, Scores.WholeEpisodes);
            Table.Row($"{n}", $"{fdr:F1}", $"{mdr:F1}");
        }
    }

    private static void Cost()
    {
        Screen[] screens = [.. Screens, Screen.Quiet];
        Table.Begin("Time over that of the defaults", ["Rows", .. Screens.Select(Name), "Quiet"]);
        foreach (int n in new[] { Rows, 1_000_000 })
        {
            Table.Row(screens.Select(screen => screen.Run(n, 1, Fdr).Series)
                .Select(series => Timing.Of(series, Fdr, 0.5) / Timing.Of(series, Timing.Defaults(Model.Mean), 0.5))
                .Select(ratio => $"{ratio:F1}").Prepend($"{n:N0}"));
        }
    }
}
