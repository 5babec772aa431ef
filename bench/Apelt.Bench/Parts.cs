namespace Apelt.Bench;

/// <summary>Runs the parts of a study.</summary>
internal static class Parts
{
    /// <summary>Runs those that are named, or else all.</summary>
    public static void Run(string[] names, params (string Name, Action Run)[] parts)
    {
        if (names.Except(parts.Select(part => part.Name)).FirstOrDefault() is { } unknown)
            throw new ArgumentException($"There is no part '{unknown}'.", nameof(names));
        foreach (var part in parts.Where(part => names is [] || names.Contains(part.Name)))
            part.Run();
    }
}
