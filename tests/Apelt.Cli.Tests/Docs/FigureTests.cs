using System.Text.RegularExpressions;

namespace Apelt.Cli.Tests.Docs;

/// <summary>The places in the manual into which the studies write.</summary>
public partial class FigureTests
{
    [Fact]
    public void Each_figure_is_filled_in_once_and_has_a_study()
    {
        static IEnumerable<string> Texts(string folder, string pattern) => Directory
            .GetFiles(Path.Combine(Repository.Root, folder), pattern, SearchOption.AllDirectories)
            .Select(File.ReadAllText);
        string studies = string.Concat(Texts("bench", "*.cs").Concat(Texts("bench", "*.py")));
        var figures = Texts("docs", "*.md").Append(File.ReadAllText(Path.Combine(Repository.Root, "README.md")))
            .SelectMany(page => Figure().Matches(page)).ToList();

        Assert.NotEmpty(figures);
        Assert.Distinct(figures.Select(figure => figure.Groups["name"].Value));
        Assert.All(figures, figure =>
        {
            Assert.Contains($"\"{figure.Groups["name"]}\"", studies, StringComparison.Ordinal);
            Assert.Matches(@"\d", figure.Groups["text"].Value);
        });
    }

    [GeneratedRegex("<!--(?<name>[a-z0-9-]+)-->(?<text>.*?)<!--/-->", RegexOptions.Singleline)]
    private static partial Regex Figure();
}
