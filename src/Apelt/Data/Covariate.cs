namespace Apelt;

/// <summary>A column that explains part of the normal value, such as the temperature or the kind of day.</summary>
public sealed class Covariate
{
    /// <summary>A covariate of numbers. They are read, never copied or changed.</summary>
    /// <param name="name">The name by which a fit finds it again.</param>
    /// <param name="values">A number for each row; NaN marks a missing one.</param>
    public Covariate(string name, ReadOnlyMemory<double> values)
    {
        ArgumentNullException.ThrowIfNull(name);
        (Name, Values, Classes) = (name, values, []);
    }

    /// <summary>A covariate of classes.</summary>
    /// <param name="name">The name by which a fit finds it again.</param>
    /// <param name="classes">The class of each row; null or empty marks a missing one.</param>
    public Covariate(string name, IEnumerable<string?> classes)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(classes);
        OrderedDictionary<string, int> indexes = [];
        List<double> values = [];
        foreach (string? text in classes)
        {
            if (string.IsNullOrEmpty(text))
            {
                values.Add(double.NaN);
                continue;
            }

            indexes.TryAdd(text, indexes.Count, out int index);
            values.Add(index);
        }

        (Name, Values, Classes) = (name, values.ToArray(), [.. indexes.Keys]);
    }

    internal Covariate(string name, ReadOnlyMemory<double> values, IReadOnlyList<string> classes) =>
        (Name, Values, Classes) = (name, values, classes);

    /// <summary>The name by which a fit finds it again.</summary>
    public string Name { get; }

    /// <summary>Each row's number, or its index into <see cref="Classes"/>. NaN where it is missing.</summary>
    internal ReadOnlyMemory<double> Values { get; }

    /// <summary>The classes in order of first appearance. Empty for numbers.</summary>
    internal IReadOnlyList<string> Classes { get; }

    /// <summary>Whether it is no classes, and has any value.</summary>
    internal bool HasNumbers => Classes.Count == 0 && Values.Span.ContainsAnyExcept(double.NaN);
}
