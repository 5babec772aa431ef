namespace Apelt.Bench;

/// <summary>How far the band, the rows' scores, the excess and the least score can be relied on.</summary>
internal static class AnswerStudy
{
    public static void Run(string[] parts) => Parts.Run(parts, ("bands", Bands), ("excess", Excess), ("dial", Dial));

    private static List<Incidents> Read(string set) => Incidents.Read(Path.Combine(RealData.Folder, "incidents", set));

    private static void Bands()
    {
        var table = new Table(
            "Bands and the rows' scores", "Set", "Bands that hold 92% to 98%", "ROC area: mean, median");
        void Row(string name, IEnumerable<Incidents> set)
        {
            var all = Cores.Map(set, one => Answers.OfRows(one.Series, one.Labelled));
            double[] areas = [.. all.Select(one => one.Area).Where(double.IsFinite).Order()];
            table.Row(
                name,
                $"{all.Count(one => one.Held is >= 0.92 and <= 0.98)} of {all.Length}",
                $"{areas.Average():.000}, {areas[areas.Length / 2]:0.000}");
        }

        Row("Mixtures", Mixture.First(500).Select(one => new Incidents(one.Series, one.Planted)));
        foreach (string set in Incidents.Sets)
            Row($"`{set}`", Read(set));
        table.Publish("bands");
    }

    private static void Excess()
    {
        (int Length, double Shift, double Rho, bool IsSeasonal)[] designs =
        [
            (10, 3, 0, false), (50, 1.5, 0, false), (200, 1, 0, false), (30, 4, 0.5, false), (150, 2.5, 0.5, false),
            (40, 6, 0.8, false), (40, 3, 0, true), (100, 5, 0.8, true),
        ];
        var held = designs.Select(one => 100 * Answers.ExcessHeld(500, one.Length, one.Shift, one.Rho, one.IsSeasonal));
        Docs.Write("excess", $"{Docs.Range([.. held], "0.0")}%");
    }

    private static void Dial()
    {
        double[] scores = [0, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99];
        var table = new Table(
            "The least score: precision/recall", ["`--min-score`", .. scores.Select(one => $"{one}")]);
        var whole = new Evaluation();
        void Row(string name, Evaluation evaluation) => table.Row([name, .. evaluation.Scores
            .Where(row => scores.Contains(row.MinScore)).Select(
                row => $"{row.ByEvents.Precision:.00}/{row.ByEvents.Recall:.00}")]);
        foreach (string name in Incidents.Sets)
        {
            var (set, own) = (Read(name), new Evaluation());
            var options = Evaluation.WithAllCandidates(new() { MaxThreads = 1 });
            foreach (var (one, found) in set.Zip(Cores.Map(set, one => Detector.Detect(one.Series, options))))
            {
                own.Add(found, Answers.Labels(one.Series, one.Labelled));
                whole.Add(found, Answers.Labels(one.Series, one.Labelled));
            }

            Row($"`{name}`", own);
        }

        Row("All", whole);
        table.Publish("dial");
    }
}
