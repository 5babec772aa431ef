using System.Text.RegularExpressions;

namespace Apelt.Bench;

/// <summary>
/// Puts figures into the manual, wherever it has <c>&lt;!--name--&gt;</c> and then <c>&lt;!--/--&gt;</c>, and gives
/// each its <see cref="Stamp"/>. Studies run from the root of the checkout.
/// </summary>
internal static class Docs
{
    public static void Write(string name, string text)
    {
        var place = Place(name);
        string[] pages = Pages(place);
        if (pages is [])
            throw new InvalidOperationException($"No page has a place for the figure '{name}'.");
        foreach (string page in pages)
            File.WriteAllText(page, place.Replace(File.ReadAllText(page), _ => text));
        var others = File.ReadAllLines(Stamp.File).Where(line => line.Split(' ')[0] != name);
        File.WriteAllLines(Stamp.File, others.Append(Stamp.Line(name, text)).Order(StringComparer.Ordinal));
        if (!text.Contains('\n', StringComparison.Ordinal))
            Console.WriteLine($"\n{name}: {text}");
    }

    /// <summary>The least and greatest of some figures, or one where they read the same.</summary>
    public static string Range(IEnumerable<double> figures, string format) => string.Join(
        " to ", new[] { figures.Min(), figures.Max() }.Select(figure => figure.ToString(format, null)).Distinct());

    private static Regex Place(string name) => new($"(?<=<!--{name}-->).*?(?=<!--/-->)", RegexOptions.Singleline);

    private static string[] Pages(Regex place) =>
    [
        .. Directory.GetFiles("docs", "*.md").Concat(["README.md", "bench/ablation.md"])
            .Where(page => place.IsMatch(File.ReadAllText(page))),
    ];
}
