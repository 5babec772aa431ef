using System.Globalization;
using System.Text;
using Apelt.Numerics;

namespace Apelt.Tables;

/// <summary>Numbers and users' text as they are written out.</summary>
internal static class Text
{
    /// <summary>UTF-8 with no mark and Unix line ends, on every platform. It leaves the stream open.</summary>
    public static StreamWriter Writer(Stream stream) =>
        new(stream, new UTF8Encoding(false), 1 << 14, leaveOpen: true) { NewLine = "\n" };

    public static string Exact(double value) => Figures.Exact(value);

    public static string Short(double value) => Figures.Short(value);

    public static string Short(double value, double scale) => Figures.Short(value, scale);

    public static string Fixed(double value, double scale) => Figures.Fixed(value, scale);

    public static string Count(int count, string noun) => Figures.Count(count, noun);

    /// <summary>A number's text with a plus before it, if it is positive.</summary>
    public static string Signed(double value, string text) => value > 0 ? "+" + text : text;

    /// <summary>Seconds ahead of UTC, as in +05:30.</summary>
    public static string Offset(double seconds) =>
        (seconds < 0 ? "-" : "+") + TimeSpan.FromSeconds(seconds).ToString(@"hh\:mm", CultureInfo.InvariantCulture);

    /// <summary>As in "a, b or c".</summary>
    public static string Joined(IReadOnlyList<string> parts, string conjunction) =>
        parts.Count == 1 ? parts[0] : $"{string.Join(", ", parts.SkipLast(1))} {conjunction} {parts[^1]}";

    /// <summary>The first few names, and how many more there are.</summary>
    public static string Some(IReadOnlyList<string> names, int most) =>
        string.Join(", ", names.Take(most)) + (names.Count > most ? $" and {names.Count - most:N0} more" : "");

    /// <summary>Replaces what a terminal would obey: control characters and changes of writing direction.</summary>
    public static string Printable(string text)
    {
        char[]? safe = null;
        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i];
            if (char.IsControl(c) || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069'))
                (safe ??= text.ToCharArray())[i] = char.IsWhiteSpace(c) ? ' ' : '?';
        }

        return safe is null ? text : new(safe);
    }

    /// <summary>Cuts text to a width, and marks the cut.</summary>
    public static string Clip(string text, int width) =>
        text.Length <= width ? text : text[..(width - (char.IsLowSurrogate(text[width - 2]) ? 3 : 2))] + "..";

    /// <summary>Breaks a paragraph at spaces, and inside a word that is longer than a line.</summary>
    public static IEnumerable<string> Wrap(string paragraph, int width)
    {
        string rest = Printable(paragraph);
        while (rest.Length > width)
        {
            int cut = rest.LastIndexOf(' ', width) is > 0 and int space ? space : width;
            yield return rest[..cut];
            rest = rest[cut..].TrimStart();
        }

        yield return rest;
    }

    public static void WriteWrapped(this TextWriter text, string paragraph, int width)
    {
        foreach (string line in Wrap(paragraph, width))
            text.WriteLine(line);
    }
}
