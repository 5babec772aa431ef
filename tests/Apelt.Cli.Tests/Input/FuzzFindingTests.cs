using System.Text.Json;
using System.Text.RegularExpressions;
using Apelt.Cli.Tests.Commands;
using static Apelt.Cli.Tests.Input.Reading;

namespace Apelt.Cli.Tests.Input;

/// <summary>What fuzzing has found, each cut down to its cause.</summary>
public class FuzzFindingTests : Workspace
{
    [Fact]
    public void An_arrow_schema_gets_no_more_room_than_its_file_has_bytes()
    {
        byte[] stream = [0xFF, 0xFF, 0xFF, 0xFF, .. BitConverter.GetBytes(1_900_000_000), .. new byte[20]];
        long before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Contains("damaged or cut short", Refusal(stream));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2_000_000);
    }

    [Theory]
    [InlineData("--period 6 --drift 20", "(?<=\"time_step\": )3600", "1e300", "the normal value is out of range")]
    [InlineData("--covariate x", "(?<=\"numbers\": \\[\\s*)0", "1", "does not ascend")]
    [InlineData("--model variance", "(?<=\"baseline\": \")[0-9.]+", "1e300", "has a wrong Baseline")]
    public void A_fit_whose_numbers_would_derail_the_search_is_refused(
        string options, string pattern, string replacement, string message)
    {
        string fit = RunOn(null, Words($"fit - --column value {options}"), Rows(0, 80)).Succeeded().Output;
        File.WriteAllText(InFolder("~/fit.json"), Regex.Replace(fit, pattern, replacement));
        var outcome = RunOn(null, Words("detect - --fit ~/fit.json"), Rows(80, 80));

        Assert.Equal(1, outcome.Code);
        Assert.Contains(message, outcome.Error);
    }

    [Theory]
    [InlineData(66, "values", double.PositiveInfinity, 1, "is out of range")]
    [InlineData(66, "times", double.NaN, 1, "is out of range")]
    [InlineData(19, "times", -1e300, 0, "the normal value is out of range")]
    public void So_are_the_rows_of_a_state(int rows, string field, double first, int code, string message)
    {
        var outcome = Resume(rows, $"(?<=\"{field}\":)\"[^\"]+\"", stored =>
        {
            byte[] column = JsonElement.Parse(stored.Value).GetBytesFromBase64();
            BitConverter.TryWriteBytes(column, first);
            return $"\"{Convert.ToBase64String(column)}\"";
        });

        Assert.Equal(code, outcome.Code);
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public void A_state_cannot_ask_for_endless_room() =>
        Assert.Contains("is out of range", Resume(19, "(?<=\"wanted\":)50", _ => $"{int.MaxValue}").Error);

    private static string Rows(int first, int count) => "time,value,x\n" + Lines(count, k =>
    {
        int i = first + k;
        double value = Math.Sin(i * i) + (i % 5) + (i % 24 / 4) + (i % 80 is > 60 and < 70 ? 9 : 0);
        return $"{1_700_000_000 + (3600 * i)},{Math.Round(value, 2)},{i % 5}";
    });

    private Outcome Resume(int rows, string pattern, MatchEvaluator change)
    {
        string[] words = Words("watch - --column value --learn 50 --period 6 --drift 20 --state ~/state");
        RunOn(null, words, Rows(0, rows)).Succeeded();
        File.WriteAllText(InFolder("~/state"), Regex.Replace(Read("state"), pattern, change));
        return RunOn(null, words, Rows(80, 80));
    }
}
