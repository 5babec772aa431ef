using System.Text.RegularExpressions;
using Apelt.Bench;

namespace Apelt.Cli.Tests.Docs;

/// <summary>The places in the manual into which the studies write.</summary>
public partial class FigureTests
{
    [Fact]
    public void Each_figure_is_filled_in_once_and_has_a_study()
    {
        string studies = string.Concat(Texts("bench", "*.cs").Concat(Texts("bench", "*.py")));
        var figures = Figures();

        Assert.NotEmpty(figures);
        Assert.Distinct(figures.Select(figure => figure.Groups["name"].Value));
        Assert.All(figures, figure =>
        {
            Assert.Contains($"\"{figure.Groups["name"]}\"", studies, StringComparison.Ordinal);
            Assert.Matches(@"\d", figure.Groups["text"].Value);
        });
    }

    /// <summary>To mend a failure, run the study that writes the figure.</summary>
    [Fact]
    public void No_figure_was_edited_or_is_older_than_the_results() => Assert.Equal(
        Figures().Select(figure => Stamp.Line(figure.Groups["name"].Value, figure.Groups["text"].Value))
            .Order(StringComparer.Ordinal),
        File.ReadLines(Path.Combine(Repository.Root, Stamp.File)));

    private static IEnumerable<string> Texts(string folder, string pattern) => Directory
        .GetFiles(Path.Combine(Repository.Root, folder), pattern, SearchOption.AllDirectories)
        .Select(File.ReadAllText);

    private static List<Match> Figures() =>
    [
        .. Texts("docs", "*.md").Concat(Texts("bench", "ablation.md"))
            .Append(File.ReadAllText(Path.Combine(Repository.Root, "README.md")))
            .SelectMany(page => Figure().Matches(page)),
    ];

    [GeneratedRegex("<!--(?<name>[a-z0-9-]+)-->(?<text>.*?)<!--/-->", RegexOptions.Singleline)]
    private static partial Regex Figure();
}
