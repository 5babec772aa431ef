using System.Text.RegularExpressions;

namespace Apelt.Cli.Tests.Docs;

/// <summary>A fenced block of a page, and the text of a <c>text</c> block that directly follows it.</summary>
internal sealed record Example(string Language, string Code, string? Output);

/// <summary>The pages whose examples must work.</summary>
internal static partial class Page
{
    public static IEnumerable<string> All =>
        Directory.GetFiles(Path.Combine(Repository.Root, "docs", "how-to"), "*.md")
            .Select(path => "docs/how-to/" + Path.GetFileName(path)).Order()
            .Prepend("docs/tutorial.md").Prepend("README.md");

    public static Example[] Examples(string page, string language) =>
    [
        .. Block().Matches(File.ReadAllText(Path.Combine(Repository.Root, page)))
            .Select(match => new Example(
                match.Groups["language"].Value is "bash" or "shell" ? "sh" : match.Groups["language"].Value,
                match.Groups["code"].Value,
                match.Groups["output"].Success ? match.Groups["output"].Value : null))
            .Where(example => example.Language == language),
    ];

    [GeneratedRegex(
        @"^```(?<language>\w*)\n(?<code>.*?)^```$(\s*^```text\n(?<output>.*?)^```$)?",
        RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();
}
