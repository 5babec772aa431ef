using System.Text.Json;
using Apelt.Cli.Tests.Commands;

namespace Apelt.Cli.Tests.Compatibility;

/// <summary>The arguments that release 1.1 wrote. They must give its episodes for ever.</summary>
public class SecondReleaseTests : Workspace
{
    public static TheoryData<string> Runs(string file) =>
        [.. File.ReadLines(Path.Combine(Repository.Root, "tests", "Apelt.Cli.Tests", "Compatibility", file))];

    /// <summary>These leave a level or a season to be estimated.</summary>
    [Theory, MemberData(nameof(Runs), "release-1.1.jsonl")]
    public void Their_baseline_suits_the_present_curve(string line) =>
        Compare(line, run => Repository.Shared($"cases/monitoring/{run.GetProperty("case")}.csv"));

    [Theory, MemberData(nameof(Runs), "release-1.1-examples.jsonl")]
    public void Those_of_each_kind_of_run_keep_their_episodes(string line) =>
        Compare(line, run => Path.Combine(Repository.Root, "examples", run.GetProperty("example").GetString()!));

    private void Compare(string line, Func<JsonElement, string> file)
    {
        var run = JsonElement.Parse(line);
        string[] Words(string name) => [.. run.GetProperty(name).EnumerateArray().Select(word => word.GetString()!)];
        var now = Run("detect -f json", [file(run), .. Words("arguments")]).Succeeded().Series[0];
        Assert.Equal(Words("episodes"), Tiling(now).Split(' ').Where(segment => segment[0] == 'e'));
    }
}
