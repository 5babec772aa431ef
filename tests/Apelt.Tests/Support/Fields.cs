using System.Collections;
using System.Globalization;

namespace Apelt.Tests;

/// <summary>Spells out every public field of a result, so that two can be compared in all that a caller sees.</summary>
internal static class Fields
{
    /// <summary>Those that tell how the estimates were made, which a run under explicit settings cannot know.</summary>
    public static readonly string[] OfLearning =
        ["Solves", "DependenceFactor", "TailFactor", "CertifiedGap", "Warnings", "Assumptions"];

    public static string Of(Detection detection, Series series, params string[] except) => string.Join(
        '\n',
        typeof(Detection).GetProperties()
            .Where(property => property.Name is not ("Fit" or "Summary") && !except.Contains(property.Name))
            .Select(property => $"{property.Name}: {Spelt(property.GetValue(detection))}")
            .Append(Spelt(detection.Rows(series).Expected.Select(column => column.ToArray()))));

    private static string Spelt(object? value) => value switch
    {
        null => "null",
        string or IConvertible => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        DetectionOptions options => Spelt(options.ToArguments()),
        IEnumerable items => $"[{string.Join(' ', items.Cast<object>().Select(Spelt))}]",
        _ => Spelt(value.GetType().GetProperties().Select(property => property.GetValue(value))),
    };
}
