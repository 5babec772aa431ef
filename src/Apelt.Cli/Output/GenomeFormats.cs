using Apelt.Tables.Results;

namespace Apelt.Cli.Output;

/// <summary>BED, SEG and CNS. A segment reaches from its first observed row to its last.</summary>
internal static class GenomeFormats
{
    /// <summary>The top of BED's range of scores.</summary>
    private const int MaxScore = 1000;

    /// <summary>The episodes, 0-based and half-open. Their genes follow BED's first six columns.</summary>
    public static Sheet Bed(Analysis analysis, bool allSegments, bool withGenes) => new(
        [],
        Spans(analysis, Locus.Of).Where(span => allSegments || span.Segment.IsEpisode).Select(string[] (span) =>
        [
            OneWord(analysis.Chromosome(span)),
            $"{span.Start}",
            $"{span.End}",
            OneWord($"{analysis.Name}:{span.Segment.Side() ?? span.Segment.State()}"),
            $"{(int)Math.Clamp(Math.Round(span.Segment.Evidence), 0, MaxScore)}",
            .. withGenes ? [".", OneWord(string.Join(',', span.Genes.DefaultIfEmpty(".")))] : (string[])[],
        ]));

    /// <summary>
    /// All segments as DNAcopy writes them, 1-based and inclusive. IGV takes the last column for the mean.
    /// </summary>
    public static Sheet Seg(Analysis analysis)
    {
        // Some readers take only six columns, so the copies that a format's own fractions gave do not add any.
        bool areAsked = analysis.HasCopies
            && (analysis.Input.FractionColumn is null || analysis.Detection.Settings.Purity is not null);
        string[] IfAsked(params string[] cells) => areAsked ? cells : [];
        return new(
            ["ID", "chrom", "loc.start", "loc.end", "num.mark", .. IfAsked("copies", "minor.copies"), "seg.mean"],
            Spans(analysis, Locus.OfCopyNumber).Select(string[] (span) =>
            [
                analysis.Name, analysis.Chromosome(span), $"{span.Start + 1}", $"{span.End}", Probes(analysis, span),
                .. IfAsked($"{span.Copies}", $"{span.MinorCopies}"), Text.Exact(span.Level),
            ]));
    }

    /// <summary>All segments as CNVkit writes them, 0-based and half-open.</summary>
    public static Sheet Cns(Analysis analysis) => new(
        [
            "chromosome", "start", "end", "gene", "log2", "depth", "probes", "weight",
            .. analysis.HasCopies ? ["cn", "cn1", "cn2"] : (string[])[],
        ],
        Spans(analysis, Locus.OfCopyNumber).Select(string[] (span) =>
        [
            analysis.Chromosome(span), $"{span.Start}", $"{span.End}", string.Join(',', span.Genes.DefaultIfEmpty("-")),
            Text.Exact(span.Level), Text.Exact(span.Depth), Probes(analysis, span), Text.Exact(span.Weight),
            .. analysis.HasCopies
                ? [$"{span.Copies}", $"{span.Copies - span.MinorCopies}", $"{span.MinorCopies}"]
                : (string[])[],
        ]));

    /// <exception cref="InputException">The series cannot be put on a genome in this way.</exception>
    public static IReadOnlyList<Locus> Spans(Analysis analysis, Func<Series, Detection, IReadOnlyList<Locus>> place)
    {
        InputException Refusal(string reason) =>
            new($"{analysis.Input.File}: {reason}. --format csv or json writes any result.");
        if (analysis.Input.HasOtherGroups)
            throw Refusal($"the groups of {Remarks.Quote(analysis.Input.GroupColumn)} are not chromosomes");
        try
        {
            return place(analysis.Input.Series, analysis.Detection);
        }
        catch (SeriesException e)
        {
            throw Refusal(e.Reason);
        }
    }

    public static string Chromosome(this Analysis analysis, Locus span) =>
        analysis.Input.GroupOf(span.Segment) ?? analysis.Name;

    private static string Probes(Analysis analysis, Locus span) =>
        $"{(analysis.Detection.Settings.Segmented ? (long)span.Weight : span.Segment.Count)}";

    /// <summary>Some readers of BED split at spaces.</summary>
    private static string OneWord(string text) => Text.Printable(text).Replace(' ', '_');
}
