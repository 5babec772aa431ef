namespace Apelt;

/// <summary>What only the caller knows about a series, for <see cref="ResultWriter"/>.</summary>
/// <param name="Name">The series' name, unique in its document.</param>
/// <param name="File">Where it was read from.</param>
public sealed record SeriesSource(string Name, string File)
{
    /// <summary>What was chosen or converted while reading it. These sentences lead the summary.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>What was wrong with it and was put right. These sentences lead the warnings.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The words of the command line that read it again. They lead the arguments.</summary>
    public IReadOnlyList<string> Arguments { get; init; } = [];
}
