using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace Apelt.Results;

/// <summary>A segment's one or two parameters. A hash table for each would be most of a long result's memory.</summary>
internal sealed class NamedValues((string Name, double[] Values)[] entries)
    : IReadOnlyDictionary<string, IReadOnlyList<double>>
{
    public int Count => entries.Length;

    public IEnumerable<string> Keys => entries.Select(entry => entry.Name);

    public IEnumerable<IReadOnlyList<double>> Values => entries.Select(entry => entry.Values);

    public IReadOnlyList<double> this[string key] =>
        TryGetValue(key, out var values) ? values : throw new KeyNotFoundException($"There is no parameter '{key}'.");

    public bool ContainsKey(string key) => TryGetValue(key, out _);

    public bool TryGetValue(string key, [MaybeNullWhen(false)] out IReadOnlyList<double> value)
    {
        ArgumentNullException.ThrowIfNull(key);
        value = Array.Find(entries, entry => entry.Name == key).Values;
        return value is not null;
    }

    public IEnumerator<KeyValuePair<string, IReadOnlyList<double>>> GetEnumerator()
    {
        foreach (var (name, values) in entries)
            yield return new(name, values);
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
