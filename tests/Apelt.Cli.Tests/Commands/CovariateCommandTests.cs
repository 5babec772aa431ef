using System.Text.Json;
using Apelt.Service.Options;

namespace Apelt.Cli.Tests.Commands;

public sealed class CovariateCommandTests : Workspace
{
    private const string Both = "--covariate heat --covariate kind";

    public CovariateCommandTests() =>
        Save("a.csv", "heat,load,kind", Noisy().Zip(Noisy(2).Reverse()).Select(
            FormattableString (row, i) => $"{row.Second},{row.First},{(i % 3 == 0 ? "a" : "b")}"));

    [Theory, InlineData("detect"), InlineData("path"), InlineData("profile")]
    public void Every_analysis_takes_them(string verb)
    {
        var series = Assert.Single(Run($"{verb} ~/a.csv {Both} -f json").Succeeded().Series);

        Assert.Equal("load", series.GetProperty("name").GetString());
    }

    [Fact]
    public void The_arguments_of_a_result_name_them() =>
        Assert.StartsWith(Both, Arguments(Run($"detect ~/a.csv {Both} -f json").Succeeded().Series[0]));

    [Fact]
    public void A_fit_reads_them_again()
    {
        Run($"fit ~/a.csv {Both} -o ~/fit.json").Succeeded();

        Assert.Equal(Both, Arguments(JsonElement.Parse(Read("fit.json"))));
        Assert.StartsWith(Both, Arguments(Run("detect ~/a.csv --fit ~/fit.json -f json").Succeeded().Series[0]));
    }

    [Fact]
    public void A_file_that_lacks_one_of_the_fit_is_refused_by_its_name()
    {
        Run($"fit ~/a.csv {Both} -o ~/fit.json").Succeeded();
        Save("b.csv", "heat,load", Noisy().Select(FormattableString (x) => $"{x},{x}"));

        var outcome = Run("detect ~/b.csv --fit ~/fit.json");

        Assert.Equal(1, outcome.Code);
        Assert.Contains("b.csv: no column 'kind' for the fit's --covariate. The columns are 'heat'", outcome.Error);
    }

    private static string Arguments(JsonElement json) =>
        string.Join(' ', json.GetProperty("arguments").EnumerateArray());
}
