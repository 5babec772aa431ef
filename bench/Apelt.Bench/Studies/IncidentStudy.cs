namespace Apelt.Bench;

/// <summary>The defaults on labelled metrics, and on levels that move with no incident.</summary>
internal static class IncidentStudy
{
    public static void Run(string folder)
    {
        Table.Begin(
            "Labelled incidents", "Set", "Series", "F1, pooled / mean", "Found", "False alarms", "Rows flagged",
                "Warned");
        foreach (string set in (string[])["cloud", "web"])
        {
            var scores = Incidents.Read(Path.Combine(folder, "incidents", set))
                .ConvertAll(one => (one.IsSetAside, Score: one.Score(Detector.Detect(one.Series))));
            foreach (var (name, isSetAside) in new (string, bool?)[] { ("first half", false), ("second half", true),
                ("all", null) })
            {
                var sum =
                    IncidentScore.Sum(scores.Where(one => isSetAside != !one.IsSetAside).Select(one => one.Score));
                Table.Row(
                    set, $"{name}, {sum.Own.Length}", $"{sum.PooledF1:.00} / {sum.MeanF1:.00}",
                        $"{sum.Hits} of {sum.Of}",
                    $"{sum.FalseAlarms}", $"{sum.ShareFlagged:0.0%}", $"{sum.Warned}");
            }
        }
    }

    public static void Drifts(int runs)
    {
        Table.Begin("Noise on a moving level: series with any episode or level shift", ["n", .. Wanderings.Kinds]);
        foreach (int n in (int[])[500, 2000, 10_000])
        {
            double Share(string kind) => Enumerable.Range(1, runs).AsParallel().Average(seed =>
                Detector.Detect(Wanderings.Draw(kind, n, new(seed))) is { Episodes: [], LevelShifts: [] } ? 0.0 : 1);
            Table.Row([$"{n:N0}", .. Wanderings.Kinds.Select(kind => $"{Share(kind):.00}")]);
        }
    }
}
