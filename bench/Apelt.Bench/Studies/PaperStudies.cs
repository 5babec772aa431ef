using Apelt.Simulation;

namespace Apelt.Bench;

/// <summary>The experiments of Zhao and Yau, with their figures where the paper prints them.</summary>
internal static class PaperStudies
{
    private const int Runs = 1000;

    public static readonly (int Length, double Shift)[] Signals =
        [(5, 1.5), (5, 2), (5, 2.5), (10, 1.5), (10, 2), (10, 2.5)];

    private static readonly DetectionOptions Paper = new() { Preset = Preset.Paper, MaxThreads = 1 };

    private static readonly (int N, (double Sensitivity, double Precision)[] Cells)[] PublishedTable1 =
    [
        (1000, [(.283, .970), (.660, .989), (.913, .992), (.750, .983), (.978, .989), (1, .990)]),
        (3000, [(.138, .977), (.460, .994), (.827, .997), (.596, .993), (.951, .996), (.998, .997)]),
        (5000, [(.096, .987), (.385, .998), (.764, .999), (.518, .997), (.927, .998), (.998, .999)]),
    ];

    private static readonly (int N, string Apelt, string Pelt)[] PublishedTable3 =
        [(1000, "6.7/35.2", "3.8/56.6"), (2000, "5.5/13.3", "3.6/23.5"), (5000, "2.0/3.5", "1.9/5.1")];

    public static void Run()
    {
        Table1();
        Table3();
        Figure1();
        Figure2();
    }

    private static void Table1()
    {
        var table = new Table(
            "Table 1: sensitivity/precision", ["n", "", .. Signals.Select(s => $"L={s.Length}, δ={s.Shift}")]);
        double furthest = 0;
        foreach (var (n, published) in PublishedTable1)
        {
            var ours = Array.ConvertAll(Signals, s =>
                Scores.ShortEpisodes(Runs, n, s.Length, s.Shift, Paper with { Baseline = 0 }));
            foreach (var (name, cells) in new[] { ("Apelt", ours), ("paper", published) })
                table.Row([$"{n}", name, .. cells.Select(s => $"{s.Sensitivity:.000}/{s.Precision:.000}")]);
            foreach (var (a, b) in ours.Zip(published))
            {
                double apart = Math.Max(Math.Abs(a.Sensitivity - b.Sensitivity), Math.Abs(a.Precision - b.Precision));
                furthest = Math.Max(furthest, apart);
            }
        }

        Docs.Write("table-1", $"{Math.Ceiling(100 * furthest) / 100:0.00}");
    }

    private static void Table3()
    {
        // The paper rejects PELT's odd or its even segments, whichever hold fewer tests.
        static IEnumerable<RowRange> Minority(Detection detection) => Enumerable.Range(0, 2)
            .Select(parity => Scores.WholeEpisodes(detection).Where((_, i) => i % 2 == parity))
            .MinBy(set => set.Sum(r => r.End - r.Start))!;

        var table = new Table("Table 3: FDR/MDR in percent", "n", "aPELT", "limited", "paper", "PELT", "paper");
        foreach (var (n, apelt, pelt) in PublishedTable3)
        {
            string Rates(DetectionOptions options)
            {
                var (fdr, mdr) =
                    Scores.Discoveries(Runs, n, options, options.Classical ? Minority : Scores.WholeEpisodes);
                return $"{fdr:F1}/{mdr:F1}";
            }

            var beta = Paper with { Model = Model.Beta };
            var (limited, classical) = (beta with { MaxLength = n / 10 }, beta with { Classical = true });
            table.Row($"{n}", Rates(beta), Rates(limited), apelt, Rates(classical), pelt);
        }

        table.Publish("table-3");
    }

    private static (string Name, DetectionOptions Options)[] Variants(Model model) =>
    [
        ("Known baseline", Paper with { Model = model, Baseline = Draws.Baseline(model)!.Value }),
        ("Plug-in", Paper with { Model = model }),
        ("Local profile", Paper with { Model = model, Baseline = Baseline.Local }),
        ("PELT", Paper with { Model = model, Classical = true }),
    ];

    private static void Figure1()
    {
        (string Name, Func<int, int, long, SimulatedSeries> Draw, Model Model)[] scenarios =
        [
            ("`a`", Scenarios.A, Model.MeanHetero),
            ("`b`", Scenarios.B, Model.MeanHetero),
            ("`variance`", Scenarios.Variance, Model.Variance),
        ];
        var table = new Table("Figure 1: TPR/FPR", ["Scenario", "n", .. Variants(Model.Mean).Select(v => v.Name)]);
        foreach (var (name, draw, model) in scenarios)
        {
            foreach (int n in (int[])[1000, 10_000])
            {
                var scores = Variants(model)
                    .Select(v => Scores.ChangePoints(Runs, seed => draw(n, (n / 100) - 1, seed), v.Options));
                table.Row([name, $"{n}", .. scores.Select(s => $"{s.Tpr:.00}/{s.Fpr:.00}")]);
            }
        }

        table.Publish("figure-1");
    }

    private static void Figure2()
    {
        var variants = Variants(Model.MeanHetero);
        var table = new Table(
            "Figure 2: milliseconds with the paper's pruning / with the engine",
            ["m", "n", .. variants.Select(v => v.Name)]);
        (string, Func<int, double>)[] designs =
            [("n/100", n => n / 100), ("√(n/10)", n => Math.Sqrt(n / 10)), ("10", _ => 10)];
        foreach (var (name, changes) in designs)
        {
            foreach (int n in (int[])[1000, 5000, 20_000, 50_000])
            {
                double[] values = Scenarios.A(n, ((int)changes(n) - 1) | 1, 1).Values;
                double Time(DetectionOptions options) => 1000 * Timing.Seconds(() => Detector.Detect(values, options));
                table.Row([
                    name,
                    $"{n}",
                    .. variants.Select(v =>
                        $"{Time(v.Options with { Search = SearchMethod.Pruned }):F1} / {Time(v.Options):F1}"
                    ),
                ]);
            }
        }
    }
}
