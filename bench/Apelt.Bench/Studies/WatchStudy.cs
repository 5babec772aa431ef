using Apelt.Simulation;
using static Apelt.WatchEventKind;

namespace Apelt.Bench;

/// <summary>The figures of docs/watching.md.</summary>
internal static class WatchStudy
{
    private const int Learned = 1000;

    public static void Run(string[] parts) => Parts.Run(
        parts,
        ("agreement", Agreement),
        ("drift", Drifts),
        ("alarms", Alarms),
        ("incidents", Real),
        ("faults", Faults),
        ("speed", WatchSpeed.Rates),
        ("memory", WatchSpeed.Memory));

    private static void Agreement()
    {
        const int Runs = 100, Rows = 4000;
        var table = new Table(
            $"Closed episodes against the batch, in {Runs} streams of {Rows} rows",
            "Series", "Equal streams", "Batch episodes", "Closed alike", "Overlapped", "Others closed",
            "Rows until the close: median, 90%");
        (int Equal, string Episodes) Compare(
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
            table.Row(name, $"{equal}", $"{all}", $"{alike}", $"{overlapped}", $"{others}", wait);
            return (equal, $"{alike}, {overlapped} and {others}, for {all}");
        }

        Docs.Write("watch-equal", Docs.Range(Array.ConvertAll(Enum.GetValues<Model>(), model => (double)Compare(
            $"{model}",
            new() { Model = model, Drift = model.TakesPValues() ? null : Drift.None },
            (effects, random) => Draws.Series(model, 1, effects, random)).Equal), "0"));

        static Series Sum(double[] effects, double[] noise) =>
            new(effects.Zip(noise, (effect, x) => effect + x).ToArray());
        Compare("Mean, AR(1) noise of 0.6", new() { Drift = Drift.None }, (effects, random) =>
            Sum(effects, Draws.Autoregressive(effects.Length, 0.6, random)));
        Docs.Write("watch-drifting", Compare("Mean, drifting level", new(), (effects, random) => Sum(
            Rare(effects.Length, 1500),
            [.. effects.Select((_, i) => (3 * Math.Sin(i / 600.0)) + random.Normal())])).Episodes);

        string Long(int horizon) => string.Join(", ", ((Model[])[Model.Mean, Model.MeanHetero, Model.Variance])
            .Select(model => Compare(
                $"{model}, 30,000 rows, rare episodes, horizon {horizon}",
                new() { Model = model, Drift = Drift.None },
                (_, random) => Draws.Series(model, 1, Rare(Learned + 30_000, 3000), random),
                horizon).Equal));
        Docs.Write("watch-long", $"{Long(Watcher.DefaultHorizon)} ({Long(16_384)})");
    }

    private static void Drifts()
    {
        const int Runs = 40, Rows = 2000, Start = 1000;
        var table = new Table(
            $"Moving levels, {Runs} streams each: opens a million quiet rows, and streams in which a shift of 4 sd "
                + "closes as one episode with both ends within 5 rows (the batch's in brackets)",
            "Level", "Opens", "30 rows", "100 rows", "200 rows");
        Dictionary<string, string> rates = [];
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

            rates[kind] = $"{1e6 * opens / Runs / Rows:N0} ({1e6 * episodes / Runs / Rows:N0})";
            table.Row([kind, rates[kind], .. watched.Zip(batch, (a, b) => $"{a} ({b})")]);
        }

        Docs.Write(
            "watch-drift", $"{rates["trend"]}, {rates["curve"]}, {rates["random walk"]}, {rates["walk and cycle"]}");
    }

    private static void Alarms()
    {
        const int Runs = 200, Rows = 10_000, Start = 300;
        var table = new Table(
            $"Gaussian noise, {Runs} fits: false alarms in {Rows} rows each, and the rows of a shift until it opens",
            "Rows learned", "Opens a million rows", "Closes a million rows", "Outliers", "1 sd", "2 sd", "3 sd");
        List<(string Opens, string Delays)> figures = [];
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
            table.Row(
                [$"{learned}", Rate(Open), Rate(Close), Rate(WatchEventKind.Outlier),
                    .. delays.Select(own => $"{Median(own)}")]);
            figures.Add((Rate(Open), string.Join(", ", delays.Select(Median))));
        }

        Docs.Write("watch-alarms", $"{figures[0].Opens} or {figures[1].Opens}");
        Docs.Write("watch-delays", figures[0].Delays);
    }

    private static void Real()
    {
        var table = new Table(
            "Incidents: the first third is learned, and the rest is scored",
            "Set", "Pooled F1 of opens and outliers", "Of `detect` on the whole", "Median delay", "Retracted");
        foreach (string set in Incidents.Sets)
        {
            var all = Cores.Map(Incidents.Read(Path.Combine(RealData.Folder, "incidents", set)), metric =>
            {
                int third = metric.Series.Length / 3;
                IEnumerable<RowRange> Later(IEnumerable<RowRange> spans) =>
                    spans.Where(rows => rows.End > third)
                        .Select(rows => rows with { Start = Math.Max(third, rows.Start) });
                var (rest, watcher) =
                    (metric with { Labelled = [.. Later(metric.Labelled)] }, new Watcher(learn: third));
                var events = watcher.Push(metric.Series).Concat(watcher.Finish()).Where(e => e.End > third).ToList();
                var whole = Detector.Detect(metric.Series, new() { MaxThreads = 1 });
                return (
                    Events: events,
                    Streamed: rest.Score(Later(events.Rows(Open, WatchEventKind.Outlier))),
                    Batch: rest.Score(Later(Incidents.Alarms(whole))),
                    Delays: rest.Labelled.SelectMany(rows => events
                        .Where(e => e.Kind == Open && e.Start < rows.End && e.End > rows.Start)
                        .Take(1).Select(e => Math.Max(0, e.Row - rows.Start))));
            }).ToList();
            double Count(WatchEventKind kind) => all.Sum(one => one.Events.Rows(kind).Count);
            table.Row(
                set,
                $"{IncidentScore.Sum(all.Select(one => one.Streamed)).PooledF1:.00}",
                $"{IncidentScore.Sum(all.Select(one => one.Batch)).PooledF1:.00}",
                $"{Median([.. all.SelectMany(one => one.Delays)])} rows",
                $"{Count(Retract) / Count(Open):0%}");
        }

        table.Publish("watch-incidents");
    }

    private static void Faults()
    {
        const int Runs = 300;
        var ends = Enumerable.Range(1, Runs).AsParallel().WithDegreeOfParallelism(4).Select(seed =>
        {
            using var scratch = new Scratch();
            var (undisturbed, closed, warned) =
                new Mishaps(seed, scratch.PathOf("")) { Truncates = seed % 3 == 0 }.Run();
            return (Truncates: seed % 3 == 0, End: undisturbed.SequenceEqual(closed) ? 0 : warned ? 1 : 2);
        }).ToList();
        string Counts(bool truncates) =>
            string.Join(", ", Enumerable.Range(0, 3).Select(end => ends.Count(one => one == (truncates, end))));
        Docs.Write("watch-faults", $"{Counts(false)} ({Counts(true)})");
    }

    private static double[] Rare(int n, int every) =>
        [.. Enumerable.Range(0, n).Select(row => row % every >= every - 30 ? 2.0 : 0)];

    private static long Median(List<long> numbers) => numbers.Order().ElementAtOrDefault(numbers.Count / 2);
}
