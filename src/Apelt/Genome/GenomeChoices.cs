namespace Apelt.Genome;

/// <summary>What is asked for on a genome. A floor or a gap that is null is to be chosen from the series.</summary>
internal sealed record GenomeChoices(
    Sex Sex, IReadOnlyList<double>? SexLevels, Contigs Contigs, double? Floor, double? MaxGap)
{
    /// <summary>The baseline, if it is given.</summary>
    public double? Baseline { get; init; }

    /// <summary>Whether the rows are segments already.</summary>
    public bool Segmented { get; init; }

    /// <summary>
    /// Whether the values are copy numbers that are judged by their steps, with any allele fractions.
    /// </summary>
    public bool TakesAlleles { get; init; }

    /// <summary>The complaint about a choice that does not suit the series.</summary>
    public static ArgumentException Refusal(string choice, string reason) => new(reason, choice);
}
