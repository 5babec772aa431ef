using Apelt.Models;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.CopyNumber;

/// <summary>
/// The exact search of log ratios and allelic imbalances together. They are two columns, of which an episode changes
/// one or both.
/// </summary>
internal static class AlleleSearch
{
    // What a column must gain to count: about twice what it does by chance.
    private const double ForEach = 2;

    /// <summary>The plain proposal where there are no allele fractions.</summary>
    public static Proposal Of(Adjusted adjusted, Problem problem, NormalState state, Proposal? known = null)
    {
        if (problem.Plan.Map.Alleles is not { } alleles)
            return Proposal.Of(adjusted, problem, state, known);
        known?.Dispose();
        var (ratios, memory) = (problem.Likelihood, new Scratch());
        var (sizes, isKnown) = alleles.Of(ratios.Data);
        var weights = ratios.Weights.Span;
        SubsetColumn[] columns =
        [
            new(PrefixSums.Accumulate(memory, ratios.Values[0].Span, weights, state.Baseline[0], 1 / state.Sigma[0]),
                null, null),
            new(
                PrefixSums.Accumulate(memory, sizes, isKnown, alleles.Normal, 1 / alleles.Sigma),
                PrefixSums.OfWeights(memory, isKnown),
                null),
        ];
        double least = 1;
        foreach (double weight in weights)
            least = Math.Min(least, weight);
        var costs = new SubsetCosts(
            new(columns, PrefixSums.OfWeights(memory, weights), least / 2, ForEach, 2 * ForEach))
        {
            Offset = new MeanModel.Gaussian(state.Baseline[0], state.Sigma[0], 0).NormalCost(ratios.Overall),
            Memory = memory,
        };
        var rules = problem.Rules with
        {
            Method = problem.Rules.Method == SearchMethod.Full
            ? SearchMethod.Full
            : SearchMethod.Auto
        };
        return new(adjusted, problem, new(state, costs.Solve(ratios.Data.Borders, rules, problem.Work)), costs);
    }
}
