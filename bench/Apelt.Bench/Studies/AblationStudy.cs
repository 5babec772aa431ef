using Apelt.Numerics;
using Apelt.Simulation;

namespace Apelt.Bench;

/// <summary>What each rule of learning and judging is for: every scorer, with that rule alone switched off.</summary>
internal sealed class AblationStudy
{
    private const int Mixtures = 200, QuietRuns = 300, QuietRows = 2000, RareRuns = 30;

    private const string Legend = """

        Mixtures: the series right, with those that the change mends and breaks.
        Incidents: F1 pooled/mean, and the rows flagged. Numenta: the windows hit, and the false alarms.
        Deaths: the waves found in the whole series and under a fit; the wrong episodes of both; the places whose excess
        is within 25%. Electricity: the faults found, the other episodes, and the median error; then in UTC.
        Quiet: the series with any episode, in white, AR(1) and t3 noise.
        Rare kinds: the share of series right; below the first line, the kinds that change by a tenth or more.
        """;

    private static readonly DetectionOptions Defaults = new() { MaxThreads = 1 };

    private static readonly Func<SeededRandom, Series>[] Quiet =
    [
        random => new(Draws.Each(QuietRows, random.Normal)),
        random => new(Draws.Autoregressive(QuietRows, 0.7, random)),
        random => new(Draws.StudentT(QuietRows, 3, random)),
    ];

    private readonly List<Mixture> _mixtures = Mixture.First(Mixtures);
    private readonly List<Incidents>[] _incidents =
        Array.ConvertAll(Incidents.Sets, set => Incidents.Read(Path.Combine(RealData.Folder, "incidents", set)));

    private readonly List<Numenta> _numenta = new RealData(RealData.Folder).ReadNumenta();
    private readonly List<Deaths> _deaths = Deaths.Read(Path.Combine(RealData.Folder, "deaths"));
    private readonly Electricity _electricity = Electricity.Read(Path.Combine(RealData.Folder, "explained"));

    private readonly double[] _rare = Rare();

    /// <param name="names">The rules to switch off in turn; all if there are none, or <c>nothing</c>.</param>
    public static void Run(string[] names)
    {
        var rules = names switch
        {
            // The study `subsets` has the ablation of peers, which lone columns lack.
            [] => [.. Enum.GetValues<Rule>().Where(rule => rule != Rule.Peers)],
            ["nothing"] => [],
            _ => Array.ConvertAll(names, Named),
        };
        var study = new AblationStudy();
        var table = new Table(
            "Each rule switched off",
            ["Without", "Mixtures", .. Incidents.Sets, "Numenta", "Deaths", "Electricity", "Quiet", "Rare kinds"]);
        var allOn = Mixture.Score(study._mixtures, Defaults);
        table.Row(["Nothing", .. study.Figures(allOn)]);
        foreach (var rule in rules)
        {
            Ablation.Off = rule;
            table.Row([$"{rule}", .. study.Figures(allOn)]);
        }

        Ablation.Off = null;
        Console.WriteLine(Legend);
        if (names is [])
            table.Publish("ablation");
    }

    private static Rule Named(string name) =>
        Enum.TryParse(name, ignoreCase: true, out Rule rule) && Enum.IsDefined(rule)
            ? rule
            : throw new ArgumentException($"There is no rule '{name}': {string.Join(", ", Enum.GetNames<Rule>())}.");

    private IEnumerable<string> Figures(MixtureScore[] allOn)
    {
        // Counting both ways tells a rule that trades series from one that touches none.
        var mixtures = Mixture.Score(_mixtures, Defaults);
        int mended = mixtures.Zip(allOn).Count(one => one.First.IsRight && !one.Second.IsRight);
        int broken = mixtures.Zip(allOn).Count(one => !one.First.IsRight && one.Second.IsRight);
        yield return $"{MixtureScore.ShareRight(mixtures):0.0%}{(mended + broken > 0 ? $" +{mended} -{broken}" : "")}";

        foreach (var score in _incidents.Select(set => Incidents.Score(set, Defaults)))
            yield return $"{score.PooledF1:.000}/{score.MeanF1:.000}, {score.ShareFlagged:0.0%}";

        var numenta = Numenta.Score(_numenta, Defaults);
        yield return $"{numenta.Hits}, {numenta.FalseAlarms}";

        var deaths = Deaths.Score(_deaths, Defaults);
        yield return $"{deaths.Whole}, {deaths.Later}; {deaths.WholeWrong + deaths.LaterWrong}; {deaths.Close}";

        yield return string.Join("; ", new[] { _electricity, _electricity.InUtc() }.Select(one => one.Score(Defaults))
            .Select(score => $"{score.Found}, {score.Other}, {score.Error:0.0%}"));

        yield return string.Join(", ", Quiet.Select(draw => $"{Scores.AnyEpisode(QuietRuns, draw, Defaults):.00}"));

        yield return string.Join(", ", Rarities.Kinds.Zip(Rare(), _rare)
            .Where(one => Ablation.Off is null || Math.Abs(one.Second - one.Third) >= 0.1)
            .Select(one => $"{one.First.Name} {one.Second:0%}"));
    }

    private static double[] Rare() => Array.ConvertAll(Rarities.Kinds, kind => Cores.Map(
        Enumerable.Range(0, RareRuns), seed => kind.Draw(new(seed)).IsFound(Defaults) ? 1 : 0).Average());
}
