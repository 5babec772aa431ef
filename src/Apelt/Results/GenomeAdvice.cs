using Apelt.Genome;
using Apelt.Noise;

namespace Apelt.Results;

/// <summary>Warnings about an assay, and about what cannot be told from it.</summary>
internal static class GenomeAdvice
{
    // From this correlation on, a run is worth few tests, and the tail of its mean is known too little for a rate.
    private const double Strong = 0.3;

    // An assay has failed when this share of the autosomes' rows have no reads.
    private const double Failed = 0.3;

    public static IEnumerable<Warning> Of(Outcome outcome)
    {
        var plan = outcome.Proposal.Problem.Plan;
        if (plan is { Penalty.Fdr: not null, Noise: EmpiricalNull { Shared: > Strong } })
        {
            yield return new(
                WarningKind.Fdr, "Neighbouring tests are strongly correlated, so --fdr may not hold its rate.")
            {
                Advice = "Compare with the calls under shuffled labels.",
            };
        }

        if (plan.IsCnv && !plan.Options.Segmented && Empty(outcome) is > Failed and var share)
        {
            yield return new(WarningKind.Assay,
                $"{Figures.Fixed(100 * share, 100)}% of the rows have next to no reads, so the assay may have failed.")
            {
                Advice = "If only some regions were captured, --exclude the others.",
            };
        }

        if (outcome.Verdict.Purity is { IsIdentifiable: false } purity)
        {
            yield return new(
                WarningKind.Purity,
                $"The purity is not identifiable: from {Figures.Fixed(purity.Low, 1)} to "
                    + $"{Figures.Fixed(purity.High, 1)} fit about equally well, with other copy numbers.")
            {
                Advice = "Give --purity if you know it.",
            };
        }
    }

    /// <summary>
    /// The share of the autosomes' points whose depth is zero, or that lie far below any covered one.
    /// </summary>
    private static double Empty(Outcome outcome)
    {
        var (points, map) = (outcome.Proposal.Adjusted.All.Data, outcome.Proposal.Problem.Plan.Map);
        var depths = outcome.Series.Depths;
        int stride = (points.Count / 4096) | 1;
        return Enumerable.Range(0, points.Count / stride).Select(k => points.Row(k * stride))
            .Where(row => map.KindOf(outcome.Series.GroupOf(row)) == ChromosomeKind.Autosome)
            .Select(row => (!depths.IsEmpty && depths.Span[row] == 0)
                || outcome.Series.Columns[0].Span[row] < 2 * Interpretation.LowestLogRatio ? 1.0 : 0)
            .DefaultIfEmpty().Average();
    }
}
