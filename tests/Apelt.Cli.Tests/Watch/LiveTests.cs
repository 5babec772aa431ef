using System.Diagnostics;
using Apelt.Cli.Tests.Commands;
using Apelt.Simulation;
using static System.FormattableString;

namespace Apelt.Cli.Tests.Watch;

/// <summary>A process of its own that follows a file.</summary>
public class LiveTests : Workspace
{
    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_process_that_is_killed_at_random_moments_loses_no_event_and_repeats_them_unchanged()
    {
        const int Rows = 120_000, Kills = 6;
        string[] lines = [.. Scenarios.Quiet(Rows, 1).Values.Select((x, row) =>
            Invariant($"{row / 3},h{row % 3},{x + (row > 2000 && row % 1500 < 60 ? 4 : 0):F3}\n"))];
        File.WriteAllText(InFolder("~/all.csv"), "t,host,value\n" + string.Concat(lines));
        File.WriteAllText(InFolder("~/live.csv"), "t,host,value\n");
        var (random, events, text) = (new Random(1), new List<string>(), string.Concat(lines));
        for (int kill = 0, at = 0; kill < Kills; kill++)
        {
            // The file grows by pieces that end in the middle of a line.
            void Grow(int length) => File.AppendAllText(InFolder("~/live.csv"), text[at..(at += length)]);
            using var process = Start("watch ~/live.csv --state ~/state -q");
            try
            {
                Grow(text.Length / Kills / 2);
                events.Add(await Next(process));
                var rest = process.StandardOutput.ReadToEndAsync(Stop);
                for (int piece = random.Next(1, 9); piece > 0; piece--)
                {
                    Grow(text.Length / Kills / 16);
                    await Task.Delay(random.Next(60), Stop);
                }

                process.Kill();
                events.AddRange((await rest).Split('\n').SkipLast(1));
            }
            finally
            {
                await End(process);
            }
        }

        File.Copy(InFolder("~/all.csv"), InFolder("~/live.csv"), overwrite: true);
        string[] last = Run("watch ~/live.csv --state ~/state --no-follow").Succeeded().Lines;
        string[] all = Run("watch ~/all.csv --no-follow").Lines;

        Assert.InRange(last.Length, 1, all.Length - 1);
        Assert.Equal(all, events.Concat(last).Distinct());
    }

    [Fact]
    public async Task A_file_is_followed_as_it_is_renamed_and_as_it_is_cut()
    {
        string path = InFolder("~/live.csv");
        static string Rows(int from, int to) => string.Concat(
            Enumerable.Range(from, to - from).Select(row => $"{row},{(row % 100 == 99 ? 2 : 0)}\n"));
        File.WriteAllText(path, "t,value\n" + Rows(0, 100));
        using var process = Start($"watch {path} {Known} --learn 20 -q");
        async Task Opens(int row)
        {
            string line;
            while (!(line = await Next(process)).Contains("\"open\""))
                continue;
            Assert.Contains($"\"row\":{row},\"start\":{row},", line);
        }

        try
        {
            await Opens(99);
            File.Move(path, path + ".1");
            File.AppendAllText(path + ".1", Rows(100, 150));
            File.WriteAllText(path, "t,value\n" + Rows(150, 200));
            await Opens(199);
            File.WriteAllText(path, Rows(200, 300));
            await Opens(299);
        }
        finally
        {
            await End(process);
        }
    }

    private static async Task<string> Next(Process process) =>
        await process.StandardOutput.ReadLineAsync(Stop).AsTask().WaitAsync(TimeSpan.FromMinutes(1), Stop)
        ?? throw new InvalidOperationException("The process has ended.");

    private static Task End(Process process)
    {
        process.Kill();
        return process.WaitForExitAsync(Stop);
    }

    private Process Start(string line) => Process.Start(
        new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "Apelt.Cli.dll"), .. Words(line)])
        {
            RedirectStandardOutput = true,
        })!;
}
