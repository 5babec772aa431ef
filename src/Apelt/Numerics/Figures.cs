using System.Globalization;

namespace Apelt.Numerics;

/// <summary>Numbers as they are written out, in any culture. The command compiles this file too.</summary>
internal static class Figures
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    /// <summary>The shortest text that reads back as the same number; empty for a missing one.</summary>
    public static string Exact(double value) => double.IsNaN(value) ? "" : value.ToString(Invariant);

    /// <summary>Three significant digits, but all of those before the point.</summary>
    public static string Short(double value) => Short(value, value);

    /// <summary>A number to the precision at which <paramref name="scale"/> has three digits.</summary>
    public static string Short(double value, double scale)
    {
        string text = Fixed(value, scale);
        return text.Contains('.') && !text.Contains('e') ? text.TrimEnd('0').TrimEnd('.') : text;
    }

    /// <summary>As <see cref="Short(double, double)"/>, with the zeros that line up a column.</summary>
    public static string Fixed(double value, double scale)
    {
        int decimals = scale == 0 || !double.IsFinite(scale) ? 2 : 2 - (int)Math.Floor(Math.Log10(Math.Abs(scale)));
        if (value != 0 && (decimals > 7 || Math.Abs(value) >= 1e12))
            return value.ToString("0.00e0", Invariant);
        decimals = Math.Clamp(decimals, 0, 7);
        // Adding zero turns a negative zero into a plain one.
        return (Math.Round(value, decimals) + 0.0).ToString($"F{decimals}", Invariant);
    }

    /// <summary>The first few of some names, in quotes.</summary>
    public static string Names(IEnumerable<string> names) => names.ToList() is var all && all.Count > 12
        ? $"{Names(all.Take(10))} and {(all.Count - 10).ToString("N0", Invariant)} more"
        : string.Join(", ", all.Select(name => $"'{name}'"));

    public static string Count(int count, string noun) =>
        $"{count.ToString("N0", Invariant)} {noun}{(count == 1 ? "" : "s")}";
}
