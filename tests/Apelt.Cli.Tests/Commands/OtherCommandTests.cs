using System.Globalization;

namespace Apelt.Cli.Tests.Commands;

public class OtherCommandTests : Workspace
{
    [Fact]
    public void The_sample_shows_the_episodes_and_the_outlier_that_were_put_in_it()
    {
        var series =
            Run("detect --format json", Path.Combine(Repository.Root, "examples", "sample.csv")).Succeeded().Series[0];
        int[] edges =
        [
            .. series.GetProperty("segments").EnumerateArray().Select(segment => segment.GetProperty("end").GetInt32()),
        ];
        Assert.Equal([130, 166, 340, 412, 590, 598, 720], edges, (a, b) => Math.Abs(a - b) <= 4);
        Assert.Equal(250, series.GetProperty("outliers").EnumerateArray().Single().GetProperty("index").GetInt32());
    }

    [Fact]
    public void The_arguments_of_a_step_of_the_path_repeat_it()
    {
        Save("a.csv", Noisy());
        var steps = Run("path ~/a.csv --min-scale 0.3 -f json").Succeeded().Series[0].GetProperty("steps");

        Assert.True(steps.GetArrayLength() > 2);
        Assert.All(steps.EnumerateArray(), step =>
        {
            string[] arguments = [.. step.GetProperty("arguments").EnumerateArray().Select(word => word.GetString()!)];
            Assert.Equal(Tiling(step), Tiling(Run("detect ~/a.csv -f json", arguments).Succeeded().Series[0]));
        });
    }

    [Fact]
    public void Simulated_data_comes_with_its_truth_and_needs_no_options_to_detect()
    {
        Run("simulate short --length 5 --shift 9 --output ~/data.csv --truth ~/truth.csv").Succeeded();
        Assert.Equal("first_row,last_row\n496,500\n996,1000\n", Read("truth.csv"));
        string[] rows = Read("data.csv").Split('\n');
        Assert.Equal("value,true_state,true_mean,true_sd", rows[0]);
        Assert.EndsWith(",normal,0,1", rows[495]);
        Assert.EndsWith(",epidemic,9,1", rows[496]);
        var piped = RunOn(null, Words("detect - -f json"), Read("data.csv")).Succeeded();
        Assert.Equal("n0-495 e495-500 n500-995 e995-1000", Tiling(piped.Series[0]));
    }

    [Theory]
    [InlineData("a", 5)]
    [InlineData("b", 5)]
    [InlineData("variance", 5)]
    [InlineData("short", 2)]
    [InlineData("pvalues", 3)]
    [InlineData("dense", 5)]
    [InlineData("sparse", 5)]
    [InlineData("faint", 5)]
    [InlineData("quiet", 0)]
    public void Each_scenario_follows_its_seed(string scenario, int episodes)
    {
        var outcome = Run($"simulate {scenario} -f json").Succeeded();
        Assert.Equal("name seed n episodes values true_mean true_sd", Fields(outcome.Series[0]));
        Assert.Equal(episodes, outcome.Series[0].GetProperty("episodes").GetArrayLength());
        Assert.Equal(outcome, Run($"simulate {scenario} -f json --seed 1"));
        Assert.NotEqual(Run($"simulate {scenario}"), Run($"simulate {scenario} --seed 2"));
    }

    [Fact]
    public void The_path_ends_an_episode_at_the_scale_where_its_penalties_equal_its_evidence()
    {
        Save("a.csv", Steps(200, 20..25, 100..110));
        const string Line = "path ~/a.csv --preset paper --baseline 0 --sigma 1 --penalty 4,6 --max-scale 5";
        var path = Run($"{Line} -f json --plot ~/path.svg").Succeeded().Series[0];
        Assert.Equal("name file columns penalty steps episodes", Fields(path));
        Assert.Equal(
            "min_scale max_scale baseline sigma penalty objective bic segments arguments",
                Fields(path.GetProperty("steps")[0]));
        Assert.Equal(6, path.GetProperty("penalty").GetProperty("epidemic").GetDouble(), 1e-9);
        Assert.Equal(
            [2, 4],
            path.GetProperty("episodes").EnumerateArray().Select(
                e => Math.Round(e.GetProperty("max_scale").GetDouble(), 6)));
        Assert.Contains("<svg", Read("path.svg"));
        Assert.Matches(@"\n *101-110 +10 +2\.00 +0\.500 +4\.000\n", Run(Line).Output);
    }

    [Fact]
    public void The_profile_agrees_with_the_global_baseline_of_detect()
    {
        Save("a.csv", Noisy());
        var profile = Run("profile ~/a.csv --preset paper -f json --plot ~/profile.svg").Succeeded().Series[0];
        var fit = Run("detect ~/a.csv --preset paper --baseline profile -f json").Series[0];
        Assert.Equal("name file columns plugin local global curve", Fields(profile));
        double least = fit.GetProperty("objective").GetDouble();
        Assert.Equal(least, profile.GetProperty("global").GetProperty("objective").GetDouble(), 0.01);
        Assert.Contains("<svg", Read("profile.svg"));
        Assert.Contains(
            least.ToString("F2", CultureInfo.InvariantCulture),
            Run("profile ~/a.csv --preset paper").Lines.Single(
                line => line.EndsWith("global", StringComparison.Ordinal)));
    }
}
