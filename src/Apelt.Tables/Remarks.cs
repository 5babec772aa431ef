namespace Apelt.Tables;

/// <summary>Collects what the user should hear about a file, and words the parts that messages share.</summary>
internal sealed class Remarks
{
    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>The user's text, shortened and made safe for a one-line message.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        const int longest = 60;
        string shown = Text.Printable(new(text[..Math.Min(text.Length, longest)]));
        return $"'{shown}{(text.Length > longest ? "..." : "")}'";
    }

    public static string List(IEnumerable<string> names) => Text.Some([.. names.Select(name => Quote(name))], 20);
}
