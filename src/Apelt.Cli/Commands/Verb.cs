using Apelt.Cli.Output;

namespace Apelt.Cli.Commands;

/// <summary>A command: what its parser, its help and its run need.</summary>
/// <param name="Name">The word after <c>apelt</c>.</param>
/// <param name="Operands">What follows that word, for the usage line.</param>
/// <param name="Purpose">One line.</param>
/// <param name="Details">Paragraphs for the command's own help.</param>
/// <param name="Examples">Command lines.</param>
/// <param name="Sections">The options.</param>
/// <param name="Run">Does the work and gives the exit code.</param>
internal sealed record Verb(
    string Name,
    string Operands,
    string Purpose,
    string[] Details,
    string[] Examples,
    FlagSection[] Sections,
    Func<Invocation, int> Run)
{
    /// <summary>The few options that most people want, which the help lists first.</summary>
    public required Flag[] Usual { get; init; }

    public IEnumerable<Flag> Flags => Sections.SelectMany(section => section.Flags);
}

/// <summary>An option of a command.</summary>
/// <param name="Name">With its dashes.</param>
/// <param name="Value">What it takes, with alternatives between bars; null for a switch.</param>
/// <param name="Help">A sentence or two.</param>
/// <param name="Alias">A short name.</param>
/// <param name="Repeats">Whether it may be given more than once.</param>
internal sealed record Flag(string Name, string? Value, string Help, string? Alias = null, bool Repeats = false)
{
    /// <summary>The words of <see cref="Value"/>. Those of an enum are in the order of its members.</summary>
    public string[] Choices => Value!.Split('|');

    /// <summary>The words that give it a value.</summary>
    public string[] With(string value) => [Name, value];

    public UsageException Error(string problem) => new($"{Name}: {problem}");
}

internal sealed record FlagSection(string Title, params Flag[] Flags);

/// <summary>One run of a command.</summary>
internal sealed record Invocation(
    Arguments Arguments, StandardStreams Streams, Messages Messages, CancellationToken Cancellation);
