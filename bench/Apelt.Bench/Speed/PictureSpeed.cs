using System.Diagnostics;
using Apelt.Simulation;
using PuppeteerSharp;

namespace Apelt.Bench;

/// <summary>The size of the pictures of a million values, and how long their reports take to open.</summary>
internal static class PictureSpeed
{
    private const int N = 1_000_000, Runs = 3;

    private const string Painted = """
        new Promise(done => {
          const look = () => requestAnimationFrame(document.body.dataset.series ? () => setTimeout(done) : look);
          look();
        })
        """;

    public static void Run()
    {
        using var scratch = new Scratch();
        var table = new Table("Pictures", "Series", "Figure, MB", "Report, MB", "Opens in, s");
        List<double> sizes = [], times = [];
        foreach (var (name, report) in Make(scratch))
        {
            sizes.Add(Size(report));
            times.Add(Enumerable.Range(0, Runs).Min(_ => Open(report).GetAwaiter().GetResult()));
            table.Row(name, $"{Size(Path.ChangeExtension(report, "svg")):F2}", $"{sizes[^1]:F2}", $"{times[^1]:F1}");
        }

        Docs.Write("report-size", Docs.Range(sizes, "0.0"));
        Docs.Write("report-time", Docs.Range(times, "0.0"));
    }

    private static double Size(string path) => new FileInfo(path).Length / 1e6;

    private static IEnumerable<(string Name, string Report)> Make(Scratch scratch)
    {
        const int Chromosome = (N / 24) + 1;
        var random = new SeededRandom(1);
        (string Name, int Episodes, string Header, Func<int, string> Place, string[] Options)[] designs =
        [
            ("A plain list with 20 episodes", 20, "", _ => "", []),
            ("24 chromosomes with 20 episodes", 20, "chrom,pos,",
                row => $"chr{1 + (row / Chromosome)},{1 + (row % Chromosome * 3000)},", []),
            ("Irregular positions with 10,000 episodes, `--preset paper`", 10_000, "position,",
                row => $"{(1000L * row) + random.Integer(0, 999)},", ["--preset", "paper"]),
        ];
        foreach (var (name, episodes, header, place, options) in designs)
        {
            int every = N / episodes;
            double Value(int row) => random.Normal() + (row % every - (every / 2) is >= 0 and < 20 ? 3 : 0);
            var rows = Enumerable.Range(0, N).Select(row => $"{place(row)}{Value(row):F4}");
            string file = scratch.Write("values.csv", rows.Prepend($"{header}value"));
            string report = scratch.PathOf("picture.html"), figure = scratch.PathOf("picture.svg");
            Processes.Run(Processes.Command(), ["detect", file, "--plot", figure, "--report", report, .. options]);
            yield return (name, report);
        }
    }

    /// <summary>The seconds until the chart and the checks are painted, in a browser that has just started.</summary>
    private static async Task<double> Open(string report)
    {
        await using var browser = await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = Environment.GetEnvironmentVariable("APELT_BROWSER") ?? "/usr/bin/chromium",
            Args = Environment.IsPrivilegedProcess ? ["--disable-gpu", "--no-sandbox"] : ["--disable-gpu"],
            DefaultViewport = new() { Width = 1200, Height = 1000 },
        });
        var page = await browser.NewPageAsync();

        // The browser goes on starting for a while, which is no part of opening a page.
        await Task.Delay(TimeSpan.FromSeconds(1));
        var clock = Stopwatch.StartNew();
        await page.GoToAsync(new Uri(Path.GetFullPath(report)).AbsoluteUri);
        await page.EvaluateExpressionAsync(Painted);
        return clock.Elapsed.TotalSeconds;
    }
}
