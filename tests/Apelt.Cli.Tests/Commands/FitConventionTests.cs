using Apelt.Simulation;

namespace Apelt.Cli.Tests.Commands;

/// <summary>A fit knows how its rows were written, and whose they were.</summary>
public class FitConventionTests : Workspace
{
    private static readonly DateTime Start = new(2024, 1, 1);
    private static readonly double[] Noise = [.. Scenarios.Quiet(1000, 1).Values];

    [Theory, InlineData("detect -f csv"), InlineData("watch --no-follow -f text")]
    public void Another_unit_is_converted(string verb)
    {
        Learn("value", Noise.Select(FormattableString (x) => $"{800 + (30 * x):F0}ms"));
        Save("new.csv", "value", Noisy().Select(FormattableString (x) => $"{0.8 + (0.03 * x):F3}s"));

        Assert.Matches(
            @",20[01],24[01],.*,up,|up by [89]\d\b.* row 20[01] to row 24[01]", Judge(verb).Succeeded().Output);
    }

    [Theory, InlineData("kB"), InlineData("")]
    public void A_unit_that_does_not_convert_is_refused(string unit)
    {
        Learn("value", Noise.Select(FormattableString (x) => $"{800 + (30 * x):F0}ms"));
        Save("new.csv", "value", Noise.Select(FormattableString (x) => $"{9 + x:F2}{unit}"));

        Assert.Contains("does not convert to the fit's ms", Judge().Error);
    }

    [Theory]
    [InlineData("detect -f csv", 5.5, "put on the fit's clock")]
    [InlineData("watch --no-follow", -8, "put on the fit's clock")]
    [InlineData("detect -f csv", 0, "")]
    public void Another_offset_is_put_on_the_fits_clock(string verb, double hours, string message)
    {
        FormattableString Row(int row, double offset) =>
            $"{new DateTimeOffset(Start.AddHours(row), default).ToOffset(TimeSpan.FromHours(offset)):o},{Daily(row)}";
        Learn("time,value", Enumerable.Range(0, 700).Select(row => Row(row, 0)));
        Save("new.csv", "time,value", Enumerable.Range(700, 300).Select(row => Row(row, hours)));

        var outcome = Judge(verb).Succeeded();

        Assert.DoesNotContain("epidemic", outcome.Output);
        Assert.Equal(message != "", outcome.Error.Contains("warning"));
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public void One_day_is_read_in_the_order_that_the_fits_dates_had()
    {
        FormattableString Row(int row) =>
            $"{Start.AddHours(row):MM/dd/yyyy HH:mm},{Noise[row] + (6 * Math.Sin(row * Math.Tau / 168))}";
        Learn("time,value", Enumerable.Range(0, 744).Select(Row));
        Save("new.csv", "time,value", Enumerable.Range(816, 24).Select(Row));

        Assert.Equal("n0-24", Tiling(Judge().Succeeded().Series[0]));
    }

    [Theory]
    [InlineData("a b", "b", "No rows came for 1 of the 2 series of the fit: 'a'")]
    [InlineData("a", "b", "The fit was learned where host is 'a', and here it is 'b'")]
    [InlineData("a", "a b", "has no series 'b'")]
    public void Its_series_are_known_however_many_a_file_has(string learned, string later, string message)
    {
        IEnumerable<FormattableString> Rows(string hosts, int first) => hosts.Split(' ').SelectMany(host =>
            Enumerable.Range(first, 500)
                .Select(FormattableString (row) => $"{host},{Start.AddHours(row):s},{Noise[row]}"));
        Learn("host,time,value", Rows(learned, 0));
        Save("new.csv", "host,time,value", Rows(later, 500));

        var outcome = Judge();

        Assert.Single(outcome.Series);
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public void A_dead_series_does_not_keep_the_rest_of_a_fleet_from_being_learned()
    {
        Save("old.csv", "a,b", Noise.Select(FormattableString (x, row) => $"{x},{(row == 0 ? "1" : "")}"));

        var outcome = Run("fit ~/old.csv --column * -o ~/fit.json");

        Assert.Equal(1, outcome.Code);
        Assert.Contains("series 'b'", outcome.Error);
        Assert.Contains("\"name\": \"a\"", Read("fit.json"));
    }

    [Theory, InlineData(1), InlineData(2)]
    public void Fewer_rows_than_an_episode_has_are_judged(int rows)
    {
        Learn("value", Noise.Select(FormattableString (x) => $"{x}"));
        Save("new.csv", Enumerable.Repeat(40.0, rows));
        Assert.Equal($"e0-{rows}", Tiling(Judge().Succeeded().Series[0]));

        Save("new.csv", Enumerable.Repeat(1.5, rows));
        Assert.Equal($"n0-{rows}", Tiling(Judge().Succeeded().Series[0]));
    }

    [Fact]
    public void Rows_without_times_can_be_called_the_learned_ones()
    {
        double[] values = [.. Noise.Select((x, row) => x + (0.05 * row))];
        Learn("value", values[..800].Select(FormattableString (x) => $"{x}"));
        Save("new.csv", values);

        Assert.Contains("add --rows-are learned", Judge().Error);
        var outcome = Judge("detect -f json --rows-are learned").Succeeded();
        Assert.Equal(("n0-1000", ""), (Tiling(outcome.Series[0]), outcome.Error));
    }

    [Fact]
    public void Rows_whose_times_begin_anew_can_be_called_later_ones()
    {
        FormattableString Row(int row) => $"{Start.AddMinutes(row % 500):s},{Noise[row] + (0.05 * row)}";
        Learn("time,value", Enumerable.Range(0, 500).Select(Row));
        Save("new.csv", "time,value", Enumerable.Range(500, 200).Select(Row));

        Assert.Equal("e0-200", Tiling(Judge().Series[0]));
        Assert.Equal("n0-200", Tiling(Judge("detect -f json --rows-are later").Series[0]));
        Assert.Contains("goes only with --fit", Run("detect ~/new.csv --rows-are later").Error);
    }

    private static double Daily(int row) => Noise[row] + (8 * Math.Sin(row * Math.Tau / 24));

    private void Learn(string header, IEnumerable<FormattableString> rows)
    {
        Save("old.csv", header, rows);
        Run("fit ~/old.csv -o ~/fit.json").Succeeded();
    }

    private Outcome Judge(string verb = "detect -f json") => Run($"{verb} ~/new.csv --fit ~/fit.json");
}
