using System.Text.Json;
using Apelt.Cli.Tests.Commands;
using Apelt.Simulation;
using static System.FormattableString;

namespace Apelt.Cli.Tests.Watch;

/// <summary>Whatever happens to the file or its clock, no row is lost without a word.</summary>
public class MishapTests : Workspace
{
    private const string Resume = "watch ~/m.csv --column value --learn 100 --no-follow --state ~/state";

    private static readonly string[] Rows =
    [
        .. Scenarios.Quiet(1200, 1).Values.Select((x, row) =>
            Invariant($"{1_700_000_000 + (60 * row)},{50 + x + (row % 300 is >= 200 and < 220 ? 8 : 0):F3}")),
    ];

    [Theory]
    [InlineData(150, 0, "m.csv.2", "m.csv.1"), InlineData(0, 0, "m.csv.2", "m.csv.1")]
    [InlineData(150, 2000, "m.csv.10", "m.csv.9"), InlineData(150, 0, "m.csv-20240131", "m.csv-20240201")]
    public void All_files_that_were_rotated_during_a_stop_are_read(int read, int width, string older, string newer)
    {
        void Write(string name, Range rows) => File.WriteAllLines(
            InFolder($"~/{name}"), [$"time,value,x{new string('x', width)}", .. Rows[rows].Select(row => $"{row},1")]);
        Write("m.csv", ..read);
        Run(Resume).Succeeded();
        Write(older, ..400);
        Write(newer, 400..700);
        Write("m.csv", 700..);

        Assert.Equal([200, 500, 800, 1100], Starts(Run(Resume)));
    }

    [Fact]
    public void A_file_whose_rest_is_gone_gets_a_warning()
    {
        File.WriteAllLines(InFolder("~/m.csv"), ["time,value", .. Rows[..150]]);
        Run(Resume).Succeeded();
        File.WriteAllLines(InFolder("~/m.csv"), ["time,value", .. Rows[700..]]);

        Assert.Matches("warning: .* after line 151 of the old one are lost", Run(Resume).Succeeded().Error);
    }

    [Fact]
    public void Runs_that_end_in_the_middle_of_a_line_or_of_learning_change_nothing()
    {
        string text = string.Join('\n', ["time,value", .. Rows, ""]);
        List<int> starts = [];
        foreach (int length in (int[])[text.IndexOf(Rows[30], StringComparison.Ordinal) + 12, 6000, 12_345,
            text.Length])
        {
            File.WriteAllText(InFolder("~/m.csv"), text[..length]);
            var outcome = Run(Resume);
            starts.AddRange(Starts(outcome));
            Assert.DoesNotContain("warning", outcome.Error, StringComparison.Ordinal);
        }

        Assert.Equal([200, 500, 800, 1100], starts);
    }

    [Theory, InlineData(0, 1, 1), InlineData(150, 2, 0), InlineData(150, 30, 0)]
    public void Times_far_in_the_future_make_no_later_row_late(int first, int count, int dropped)
    {
        var rows = Rows.Select((row, i) => i >= first && i < first + count ? $"2{row[1..]}" : row);
        var outcome = RunOn(null, Words("watch - --learn 100"), string.Join('\n', ["time,value", .. rows]));

        Assert.Equal([200, 500, 800, 1100], Starts(outcome).Select(start => start + dropped));
    }

    [Fact]
    public void A_key_that_vanishes_gets_a_warning()
    {
        var lines = Noisy().Select((x, row) => Invariant($"{{\"{(row < 150 ? "value" : "val")}\":{x}}}"));

        Assert.Contains(
            "line 250: series 'value' has had no value for 100 rows",
            RunOn(null, Words("watch - --learn 100"), string.Join('\n', lines)).Error,
            StringComparison.Ordinal);
    }

    [Theory, InlineData(1, false), InlineData(2, false), InlineData(3, true)]
    public void Random_mishaps_change_no_episode_unless_rows_are_said_to_be_lost(int seed, bool truncates)
    {
        var (undisturbed, closed, warned) = new Bench.Mishaps(seed, Folder) { Truncates = truncates }.Run();

        Assert.InRange(undisturbed.Length, 16, 20);
        if (!truncates || !warned)
            Assert.Equal(undisturbed, closed);
    }

    [Fact]
    public void A_state_has_one_owner()
    {
        File.WriteAllLines(InFolder("~/m.csv"), ["time,value", .. Rows]);
        using (File.Open(InFolder("~/state.lock"), FileMode.Create, FileAccess.Write, FileShare.None))
            Assert.Contains("another apelt watch is using it", Run(Resume).Error, StringComparison.Ordinal);

        Run(Resume).Succeeded();
        Assert.Equal(["m.csv", "state"], Listing());
    }

    private static int[] Starts(Outcome outcome) =>
    [
        .. outcome.Succeeded().Lines.Select(line => JsonElement.Parse(line))
            .Where(news => news.GetProperty("event").ValueEquals("close"))
            .Select(news => news.GetProperty("start").GetInt32()),
    ];
}
