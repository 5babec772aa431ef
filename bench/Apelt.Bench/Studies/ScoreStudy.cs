using Apelt.Scoring;
using Apelt.Simulation;

namespace Apelt.Bench;

/// <summary>Trains the weights of the score, and measures each source with weights that have not seen it.</summary>
internal static class ScoreStudy
{
    private const string WeightsFile = "src/Apelt/Scoring/Score.Trained.cs";

    // The study `normal` reports on earlier seeds.
    private const int FirstSeed = 1001, Mixtures = 600, Demands = 3;

    private static readonly string[] Headlines = ["cloud-unseen", "web-unseen", "kpi-unseen"];

    /// <param name="parts">With <c>train</c>, the product gets the weights of all sources.</param>
    public static void Run(string[] parts)
    {
        var real = Incidents.Sets.ToDictionary(
            set => set, set => Incidents.Read(Path.Combine(RealData.Folder, "incidents", set)));
        var mixtures = Enumerable.Range(FirstSeed, Mixtures).Select(seed => Mixture.Draw(seed));
        var demands = Enumerable.Range(FirstSeed, Demands)
            .Select(seed => Electricity.Read(Path.Combine(RealData.Folder, "explained"), seed));
        var planted = real.Values.SelectMany(set => set).Select((one, seed) => Planted(one.Series, new(seed)));
        var deaths = Deaths.Read(Path.Combine(RealData.Folder, "deaths"));
        var numenta = new RealData(RealData.Folder).ReadNumenta()
            .ConvertAll(one => new Incidents(one.Input.Series, one.Windows));
        var taxi = numenta.MaxBy(one => one.Labelled.Count)!;
        static bool IsHit(Finding finding, bool isHit) => isHit;

        // The last sources' labels are incomplete, so they teach only what an incident is.
        LabelledSource[] sources =
        [
            LabelledSource.Of("cloud", 1.5, real["cloud"]) with { ForF1 = 7 },
            LabelledSource.Of("web", 1.5, real["web"]) with { ForF1 = 12 },
            LabelledSource.Of("kpi", 1, real["kpi"]) with { ForF1 = 1.5 },
            LabelledSource.Of("numenta", 0.5, numenta, inWindows: true) with { ForF1 = 1 },
            LabelledSource.Of(
                "mixtures", 1, mixtures.Select(one => new Incidents(one.Series, one.Planted)),
                teaches: (finding, _) => finding.Kind != FindingKind.Outlier),
            LabelledSource.Of("electricity", 0.3, demands.Select(one => new Incidents(one.Series, one.Faults))),
            LabelledSource.Of("planted", 0.4, planted, teaches: IsHit),
            LabelledSource.Of("deaths", 0.15, deaths.Select(one => new Incidents(one.Series, one.Waves)), true, IsHit),
            LabelledSource.Of("holidays", 0.85, [taxi, taxi.From(3 * taxi.Series.Length / 7)], true, IsHit),
        ];
        var trained = parts is ["train"] ? ScoreTraining.Fit(sources) : Score.Trained;
        if (parts is ["train"])
            Write(trained);

        // The planted series have the labelled ones as their background, but none of their labels.
        var unseen = Cores.Map(sources[..3], source => ScoreTraining.Fit([.. sources.Where(other => other != source)]));
        var table = new Table("The score", "Set", "No score", "Trained on all", "Trained on the other sources");
        foreach (var (source, blind) in sources.Zip(unseen))
        {
            var figures = new[] { null, trained, blind }.Select(source.Score)
                .Select(sum => $"{sum.PooledF1:.00}/{sum.MeanF1:.00}, {sum.ShareFlagged:0.0%}");
            table.Row([$"`{source.Name}`, {source.Series.Length} series", .. figures]);
        }

        table.Publish("score");
        foreach (var (k, name) in Headlines.Index())
            Docs.Write(name, $"{sources[k].Score(unseen[k]).PooledF1:.00}");
    }

    /// <summary>
    /// A real series with two plain episodes of any length, about as high as its values range. Few of the labelled
    /// incidents are long, and a long outage must not be dropped for that.
    /// </summary>
    private static Incidents Planted(Series series, SeededRandom random)
    {
        int n = Math.Min(series.Length, 20_000);
        double[] values = series.Columns[0][..n].ToArray(), sorted = [.. values.Order()];
        double low = sorted[n / 100], range = sorted[^((n / 100) + 1)] - low;
        List<RowRange> episodes = [];
        for (int half = 0; half < 2 && range > 0; half++)
        {
            int start = (int)(n * (half + random.Uniform(0.2, 0.7)) / 2);
            episodes.Add(new(start, start + (int)Math.Exp(random.Uniform(Math.Log(5), Math.Log(n / 12.0)))));
            double shift = range * random.Uniform(0.7, 1.5) * (low > 1.5 * range ? random.Sign() : 1);
            foreach (ref double value in values.AsSpan(start..episodes[^1].End))
                value += shift;
        }

        return new(new(values) { Times = series.Times[..n] }, episodes);
    }

    private static void Write(Score score)
    {
        string text = File.ReadAllText(WeightsFile);
        var rows = score.Weights.Select(
            way => $"        [{string.Join(", ", way.Select(weight => $"{weight:0.##}"))}],\n");
        File.WriteAllText(WeightsFile,
            $"{text[..text.IndexOf("    [\n", StringComparison.Ordinal)]}    [\n{string.Concat(rows)}    ]);\n}}\n");
    }
}
