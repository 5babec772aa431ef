using Apelt.Simulation;

namespace Apelt.Bench;

/// <summary>How the robust defaults do on simulated data.</summary>
internal static class DefaultsStudies
{
    private static readonly DetectionOptions Defaults = new() { MaxThreads = 1 };

    public static void FalseAlarms(int runs)
    {
        Table.Begin(
            "Quiet independent series with any episode, at alpha = 0.05",
            "Model", "n = 200", "n = 2,000", "n = 20,000", "n = 2,000 in 100 groups");
        int[] hundred = [.. Enumerable.Range(0, 100).Select(g => 20 * g)];
        void Row(string name, int columns, DetectionOptions options)
        {
            string Share(int times, int n, int[]? groups = null)
            {
                double[] Column(SeededRandom random) => Draws.Values(options.Model, new double[n], random);
                Series Draw(SeededRandom random) =>
                    Draws.Of(
                        options.Model, [.. Enumerable.Range(0, columns).Select(_ => Column(random))], null, groups);
                return $"{Scores.AnyEpisode(times * runs, Draw, options):.000}";
            }

            Table.Row(name, Share(8, 200), Share(8, 2000), Share(1, 20_000), Share(2, 2000, hundred));
        }

        foreach (var (model, columns) in Draws.Models)
            Row(Draws.Name(model, columns), columns, Defaults with { Model = model });
        Row("Mean, baseline given", 1, Defaults with { Baseline = 0 });

        double[] alphas = [0.001, 0.01, 0.05, 0.2, 0.5];
        Table.Begin("The same for other values of alpha: Mean, n = 2,000", ["alpha", .. alphas.Select(a => $"{a}")]);
        Table.Row([
            "share",
            .. alphas.Select(a =>
                Scores
                    .AnyEpisode(
                        10 * runs,
                        random => new(Draws.Each(2000, random.Normal)),
                        Defaults with
                        {
                            Penalty = Penalty.ForAlpha(a),
                        }
                    )
                    .ToString(".0000", null)
            ),
        ]);
    }

    public static void HardNoise(int runs)
    {
        const int N = 2000;
        (string Name, Model Model, Func<SeededRandom, double[]> Draw)[] kinds =
        [
            ("independent Gaussian", Model.Mean, random => Draws.Each(N, random.Normal)),
            ("AR(1), ρ = 0.2", Model.Mean, random => Draws.Autoregressive(N, 0.2, random)),
            ("AR(1), ρ = 0.5", Model.Mean, random => Draws.Autoregressive(N, 0.5, random)),
            ("AR(1), ρ = 0.9", Model.Mean, random => Draws.Autoregressive(N, 0.9, random)),
            ("t with 3 degrees of freedom", Model.Mean, random => Draws.StudentT(N, 3, random)),
            ("t with 6", Model.Mean, random => Draws.StudentT(N, 6, random)),
            ("exponential", Model.Mean, random => Draws.Each(N, () => -Math.Log(random.Uniform()))),
            ("rounded to one sigma", Model.Mean, random => Draws.Each(N, () => Math.Round(random.Normal()))),
            ("rounded to two sigmas", Model.Mean, random => Draws.Each(N, () => 2 * Math.Round(random.Normal() / 2))),
            ("95% zeros", Model.Mean, random => Draws.Each(N, () => random.Uniform() < 0.95 ? 0 : 4 * random.Normal())),
            ("AR(1), ρ = 0.5", Model.MeanVariance, random => Draws.Autoregressive(N, 0.5, random)),
            ("t with 3", Model.Variance, random => Draws.StudentT(N, 3, random)),
            ("rounded to one sigma", Model.Variance, random => Draws.Each(N, () => Math.Round(random.Normal()))),
            ("counts of mean 10 and variance 60", Model.Poisson, random => Draws.Overdispersed(N, 10, random)),
            ("counts of mean 0.05", Model.Poisson, random => Draws.Each(N, () => Draws.Poisson(0.05, random))),
        ];
        Table.Begin("Other noise, n = 2,000: series with any episode", "Noise", "Model", "Defaults", "As published");
        foreach (var (name, model, draw) in kinds)
        {
            double Share(Preset preset) =>
                Scores.AnyEpisode(runs, random => new(draw(random)), Defaults with { Model = model, Preset = preset });
            Table.Row(name, $"{model}", $"{Share(Preset.Robust):0.000}", $"{Share(Preset.Paper):0.000}");
        }
    }

    public static void Power(int runs)
    {
        Table.Begin("The paper's Table 1, averaged over its 18 cells", "Baseline", "Sensitivity", "Precision");
        foreach (var (name, options) in new[] { ("estimated", Defaults), ("given", Defaults with { Baseline = 0 }) })
        {
            var cells = ((int[])[1000, 3000, 5000])
                .SelectMany(n =>
                    PaperStudies.Signals.Select(s => Scores.ShortEpisodes(runs, n, s.Length, s.Shift, options))
                )
                .ToList();
            Table.Row(name, $"{cells.Average(c => c.Sensitivity):.000}", $"{cells.Average(c => c.Precision):.000}");
        }

        Table.Begin(
            "The paper's Table 3 with the pvalue model: FDR / MDR in percent",
            "n",
            "Rejection decisions",
            "Whole episodes"
        );
        foreach (int n in (int[])[1000, 2000, 5000])
        {
            string Rates(Func<Detection, IEnumerable<RowRange>> rejected) =>
                Scores.Discoveries(runs, n, Defaults with { Model = Model.PValue }, rejected) is var s
                    ? $"{s.Fdr:F1} / {s.Mdr:F1}"
                    : "";
            Table.Row($"{n}", Rates(Scores.Decisions), Rates(Scores.WholeEpisodes));
        }
    }

    public static void Intervals(int runs)
    {
        Table.Begin(
            "Intervals for the ends of one episode in 2,000 points",
            "Model",
            "Length",
            "Effect",
            "Noise",
            "Coverage",
            "Mean width"
        );
        foreach (
            var (model, length, effect, rho) in new[]
            {
                (Model.Mean, 10, 2.5, 0),
                (Model.Mean, 50, 1, 0),
                (Model.Mean, 300, 0.4, 0),
                (Model.Mean, 100, 1.5, 0.5),
                (Model.Variance, 100, 1, 0),
                (Model.Poisson, 50, 1, 0),
                (Model.PValue, 50, 1, 0.0),
            }
        )
        {
            double[] effects = new double[2000];
            effects.AsSpan(800, length).Fill(effect);
            Series Draw(SeededRandom random) =>
                rho == 0
                    ? Draws.Series(model, 1, effects, random)
                    : new(effects.Zip(Draws.Autoregressive(effects.Length, rho, random), (e, z) => e + z).ToArray());
            var (coverage, width) = Scores.Intervals(
                runs,
                new(800, 800 + length),
                Draw,
                Defaults with
                {
                    Model = model,
                }
            );
            Table.Row(
                $"{model}",
                $"{length}",
                $"{effect}",
                rho == 0 ? "independent" : $"AR(1), ρ = {rho}",
                $"{coverage:.000}",
                $"{width:F1}"
            );
        }
    }
}
