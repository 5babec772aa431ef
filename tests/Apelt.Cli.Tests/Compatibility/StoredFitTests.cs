using Apelt.Cli.Tests.Commands;

namespace Apelt.Cli.Tests.Compatibility;

/// <summary>Fits of each kind, as release 1.1 wrote them for the examples. They must open for ever.</summary>
public class StoredFitTests : Workspace
{
    [Theory]
    [InlineData("genome", "tumour.cnr", "e60-101 e230-255 e520-550 e550-562")]
    [InlineData("screen", "service.csv", "e224-235")]
    [InlineData("subsets", "service.csv", "e224-238 e470-480")]
    [InlineData("variance", "prices.csv", "e300-360")]
    public void A_fit_of_version_1_keeps_its_episodes(string kind, string example, string episodes)
    {
        string fit = Path.Combine(
            Repository.Root, "tests", "Apelt.Cli.Tests", "Compatibility", $"fit-version-1-{kind}.json");
        var outcome = Run("detect -f json --fit", fit, Path.Combine(Repository.Root, "examples", example));
        Assert.Equal(
            episodes.Split(' '), Tiling(outcome.Succeeded().Series[0]).Split(' ').Where(segment => segment[0] == 'e'));
    }
}
