using Apelt.Simulation;
using static Apelt.WatchEventKind;

namespace Apelt.Bench;

/// <summary>The figures of docs/watching.md.</summary>
internal static class WatchStudy
{
    private const int Learned = 1000;

    public static void Run(string[] arguments) => Parts.Run(
        Array.FindAll(arguments, word => !Directory.Exists(word)),
        ("agreement", Agreement),
        ("drift", Drifts),
        ("alarms", Alarms),
        ("incidents", () => Real(arguments.FirstOrDefault(Directory.Exists, "../shared/data"))),
        ("speed", WatchSpeed.Rates),
        ("memory", WatchSpeed.Memory));

    private static void Agreement()
    {
        const int Runs = 100, Rows = 4000;
        Table.Begin(
            $"Closed episodes against the batch, in {Runs} streams of {Rows} rows",
            "Series", "Equal streams", "Batch episodes", "Closed alike", "Overlapped", "Others closed",
            "Rows until the close: median, 90%");
        void Compare(
            string name, DetectionOptions options, Func<double[], SeededRandom, Series> draw, int? horizon = null)
        {
            var (equal, all, alike, overlapped, others, waits) = (0, 0, 0, 0, 0, new List<long>());
            for (int seed = 1; seed <= Runs; seed++)
            {
                var random = new SeededRandom(seed);
                var series = draw([.. new double[Learned], .. Streams.Effects(random, Rows)], random);
                var fitted = new DetectionOptions { Fit = Detector.Learn(series.Part(..Learned), options) };
                var events = series.Part(Learned..).Watch(fitted, horizon: horizon);
                var (closed, batch) = (events.Rows(Close), Detector.Detect(series.Part(Learned..), fitted).Rows());
                static bool Touches(RowRange a, List<RowRange> all) =>
                    all.Exists(b => a.Start < b.End && b.Start < a.End);
                equal += closed.SequenceEqual(batch) ? 1 : 0;
                (all, alike) = (all + batch.Count, alike + batch.Count(closed.Contains));
                overlapped += batch.Count(rows => Touches(rows, closed));
                others += closed.Count(rows => !Touches(rows, batch));
                waits.AddRange(events.Where(e => e.Kind == Close).Select(e => e.Row + 1 - e.End));
            }

            string wait = $"{Median(waits)}, {waits.Order().ElementAt(waits.Count * 9 / 10)}";
            Table.Row(name, $"{equal}", $"{all}", $"{alike}", $"{overlapped}", $"{others}", wait);
        }

        foreach (var model in Enum.GetValues<Model>())
        {
            var options = new DetectionOptions { Model = model, Drift = model.TakesPValues() ? null : Drift.None };
            Compare($"{model}", options, (effects, random) => Draws.Series(model, 1, effects, random));
        }

        static Series Sum(double[] effects, double[] noise) =>
            new(effects.Zip(noise, (effect, x) => effect + x).ToArray());
        Compare("Mean, AR(1) noise of 0.6", new() { Drift = Drift.None }, (effects, random) =>
            Sum(effects, Draws.Autoregressive(effects.Length, 0.6, random)));
        Compare("Mean, drifting level", new(), (effects, random) => Sum(
            Rare(effects.Length, 1500), [.. effects.Select((_, i) => (3 * Math.Sin(i / 600.0)) + random.Normal())]));
        foreach (int horizon in (int[])[Watcher.DefaultHorizon, 16_384])
        {
            foreach (var model in (Model[])[Model.Mean, Model.MeanHetero, Model.Variance])
            {
                Compare(
                    $"{model}, 30,000 rows, rare episodes, horizon {horizon}",
                    new() { Model = model, Drift = Drift.None },
                    (_, random) => Draws.Series(model, 1, Rare(Learned + 30_000, 3000), random),
                    horizon);
            }
        }
    }

    private static void Drifts()
    {
        const int Runs = 40, Rows = 2000, Start = 1000;
        Table.Begin(
            $"Moving levels, {Runs} streams each: opens a million quiet rows, and streams in which a shift of 4 sd "
                + "closes as one episode with both ends within 5 rows (the batch's in brackets)",
            "Level", "Opens", "30 rows", "100 rows", "200 rows");
        foreach (string kind in Wanderings.Kinds)
        {
            var (opens, episodes, watched, batch) = (0, 0, new int[3], new int[3]);
            for (int seed = 1; seed <= Runs; seed++)
            {
                double[] quiet = [.. Wanderings.Draw(kind, Learned + Rows, new(seed))];
                var options = new DetectionOptions { Fit = Detector.Learn(new Series(quiet).Part(..Learned)) };
                var later = new Series(quiet).Part(Learned..);
                opens += later.Watch(options).Rows(Open).Count;
                episodes += Detector.Detect(later, options).Episodes.Count;
                foreach (var (k, end) in ((int[])[Start + 30, Start + 100, Start + 200]).Index())
                {
                    var series = new Series(
                        quiet.Skip(Learned).Select((x, row) => x + (row >= Start && row < end ? 4 : 0)).ToArray());
                    int Found(List<RowRange> all) => all.FindAll(rows => rows.End > Start && rows.Start < end + 100)
                        is [var one] && Math.Max(Math.Abs(one.Start - Start), Math.Abs(one.End - end)) <= 5 ? 1 : 0;
                    watched[k] += Found(series.Watch(options).Rows(Close));
                    batch[k] += Found(Detector.Detect(series, options).Rows());
                }
            }

            string rates = $"{1e6 * opens / Runs / Rows:F0} ({1e6 * episodes / Runs / Rows:F0})";
            Table.Row([kind, rates, .. watched.Zip(batch, (a, b) => $"{a} ({b})")]);
        }
    }

    private static void Alarms()
    {
        const int Runs = 200, Rows = 10_000, Start = 300;
        Table.Begin(
            $"Gaussian noise, {Runs} fits: false alarms in {Rows} rows each, and the rows of a shift until it opens",
            "Rows learned", "Opens a million rows", "Closes a million rows", "Outliers", "1 sd", "2 sd", "3 sd");
        foreach (int learned in (int[])[500, 5000])
        {
            List<WatchEvent> quiet = [];
            List<long>[] delays = [[], [], []];
            for (int seed = 1; seed <= Runs; seed++)
            {
                var random = new SeededRandom(seed);
                Series Draw(int n, double shift) =>
                    new(Enumerable.Range(0, n).Select(i => random.Normal() + (i >= Start ? shift : 0)).ToArray());
                var options = new DetectionOptions { Fit = Detector.Learn(Draw(learned, 0)) };
                quiet.AddRange(Draw(Rows, 0).Watch(options));
                foreach (var (k, own) in delays.Index())
                {
                    var open = Draw(2 * Start, k + 1).Watch(options).Find(e => e.Kind == Open && e.Row >= Start);
                    own.Add((open?.Row ?? (2 * Start)) + 1 - Start);
                }
            }

            string Rate(WatchEventKind kind) => $"{1e6 * quiet.Count(e => e.Kind == kind) / Runs / Rows:F0}";
            Table.Row(
                [$"{learned}", Rate(Open), Rate(Close), Rate(WatchEventKind.Outlier),
                    .. delays.Select(own => $"{Median(own)}")]);
        }
    }

    private static void Real(string folder)
    {
        Table.Begin(
            "Incidents: the first third is learned, and the rest streamed. F1 is pooled, and the mean of the series'",
            "Half", "Batch", "Opens and outliers", "Closes and outliers", "Median delay", "Retracted");
        var halves = ((string[])["cloud", "web"]).SelectMany(set => Incidents
            .Read(Path.Combine(folder, "incidents", set))
            .GroupBy(metric => $"{set}, {(metric.IsSetAside ? "set aside" : "tuning")}"));
        foreach (var half in halves)
        {
            List<IncidentScore>[] scores = [[], [], []];
            var (delays, all) = (new List<long>(), new List<WatchEvent>());
            foreach (var metric in half)
            {
                int third = metric.Series.Length / 3;
                var rest = metric with
                {
                    Series = metric.Series.Part(third..),
                    Labelled = [.. metric.Labelled.Where(rows => rows.End > third)
                        .Select(rows => new RowRange(Math.Max(0, rows.Start - third), rows.End - third))],
                };
                var options = new DetectionOptions { Fit = Detector.Learn(metric.Series.Part(..third)) };
                var events = rest.Series.Watch(options);
                scores[0].Add(rest.Score(Detector.Detect(rest.Series, options)));
                scores[1].Add(rest.Score(events.Rows(Open, WatchEventKind.Outlier)));
                scores[2].Add(rest.Score(events.Rows(Close, WatchEventKind.Outlier)));
                all.AddRange(events);
                delays.AddRange(rest.Labelled.SelectMany(rows => events
                    .Where(e => e.Kind == Open && e.Start < rows.End && e.End > rows.Start)
                    .Take(1).Select(e => Math.Max(0, e.Row - rows.Start))));
            }

            Table.Row(
            [
                half.Key,
                .. scores.Select(IncidentScore.Sum).Select(s => $"{s.PooledF1:F3}, {s.MeanF1:F3}"),
                $"{Median(delays)}",
                $"{(double)all.Rows(Retract).Count / all.Rows(Open).Count:0%} of {all.Rows(Open).Count}",
            ]);
        }
    }

    private static double[] Rare(int n, int every) =>
        [.. Enumerable.Range(0, n).Select(row => row % every >= every - 30 ? 2.0 : 0)];

    private static long Median(List<long> numbers) => numbers.Order().ElementAtOrDefault(numbers.Count / 2);
}
