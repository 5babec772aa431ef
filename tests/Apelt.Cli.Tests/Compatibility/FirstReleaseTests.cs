using System.Text.Json;
using Apelt.Cli.Tests.Commands;
using Apelt.Simulation;

namespace Apelt.Cli.Tests.Compatibility;

/// <summary>What release 1.0 wrote for a spread of inputs. Its arguments must give those results for ever.</summary>
public class FirstReleaseTests : Workspace
{
    private static readonly Dictionary<string, JsonElement> Pinned = File
        .ReadLines(Path.Combine(Repository.Root, "tests", "Apelt.Cli.Tests", "Compatibility", "release-1.0.jsonl"))
        .Select(line => JsonElement.Parse(line))
        .ToDictionary(run => run.GetProperty("options").GetString()!, run => run.GetProperty("series"));

    public static TheoryData<string> Runs => [.. Pinned.Keys];

    [Theory, MemberData(nameof(Runs))]
    public void Its_arguments_and_the_papers_preset_keep_their_results(string options)
    {
        SaveInput();
        var then = Pinned[options];
        string[] arguments = [.. then.GetProperty("arguments").EnumerateArray().Select(word => word.GetString()!)];
        Compare(then, Run("detect ~/a.csv -f json", arguments));
        if (options.Contains("--preset paper", StringComparison.Ordinal))
            Compare(then, Run($"detect ~/a.csv -f json {options}"));
    }

    private static void Compare(JsonElement then, Outcome outcome)
    {
        var now = Assert.Single(outcome.Succeeded().Series);
        Assert.Equal(then.GetProperty("tiling").GetString(), Tiling(now));
        Assert.Equal(
            then.GetProperty("outliers").EnumerateArray().Select(index => index.GetInt32()),
            now.GetProperty("outliers").EnumerateArray().Select(outlier => outlier.GetProperty("index").GetInt32()));
        Assert.Equal(then.GetProperty("objective").GetDouble(), now.GetProperty("objective").GetDouble(), 1e-6);
    }

    private void SaveInput()
    {
        const int Rows = 1200;
        double[] a = Scenarios.Quiet(Rows, 11).Values, b = Scenarios.Quiet(Rows, 12).Values;
        double[] p = Scenarios.PValues(Rows, 13).Values;
        double wave = 0;
        Save("a.csv", "time,site,y,z,daily,wavy,rounded,count,wait,p,w", a.Select(FormattableString (noise, row) =>
        {
            double shift = row is >= 200 and < 240 ? 3 : row is >= 700 and < 820 ? -1.5 : 0;
            double spike = row is 50 or 500 or 501 ? 25 : row is >= 1000 and < 1007 ? 30 * b[row] : 0;
            double y = noise + shift + spike, cycle = 4 * (Math.Abs((row % 24) - 12) - 6) / 6.0;
            wave = (0.8 * wave) + b[row];
            string gappy = row % 97 == 5 ? "NA" : FormattableString.Invariant($"{y + cycle:F4}");
            string counts = FormattableString.Invariant(
                $"{Math.Round(y)},{(int)Math.Clamp(20 + (4 * (noise + shift + cycle)), 0, 60)}");
            string rest = FormattableString.Invariant(
                $"{((noise * noise) + (b[row] * b[row])) * (2 + shift):F4},{p[row]:E4},{1 + (row % 3)}");
            string place = $"{new DateTime(2024, 1, 1).AddHours(row):s},s{row / 450}";
            return $"{place},{y:F4},{b[row] + (y / 3):F4},{gappy},{wave + (5 * shift):F4},{counts},{rest}";
        }));
    }
}
