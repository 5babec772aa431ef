using Apelt.Data;
using Apelt.Judging;
using Apelt.Noise;
using Apelt.Options;
using Apelt.Outliers;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.CopyNumber;

/// <summary>Decides on steps of copy number, by an <see cref="ArrayNoise"/>.</summary>
internal sealed class StepDecider : Decider
{
    // The pruned search tries this many segments in about ten milliseconds.
    private const double FewPairs = 1.5e7;

    // Half of a tumour is often altered, and its neutral level is still plainly the most common.
    public override double MostCovered => 2.0 / 3;

    /// <summary>
    /// With the pruned search where the chromosomes are so short that it finds the same optimum in less time than the
    /// engine takes to compile.
    /// </summary>
    public override Rules Penalised(Plan plan, Observations points)
    {
        var rules = base.Penalised(plan, points);
        bool areShort = points.Groups.Sum(group => (double)group.Length * group.Length / 2) < FewPairs;
        return areShort && rules.Method == SearchMethod.Auto ? rules with { Method = SearchMethod.Pruned } : rules;
    }

    public override Adjusted SetAside(Adjusted flattened, List<Suspect> suspects, Plan plan, double[]? floors) =>
        flattened.Without(suspects.Count > 0 ? Deletions.Lone(suspects, flattened.All.Data, plan) : [], plan, floors);

    // Pairs were never set aside, so none is to be taken back.
    public override Proposal Propose(Adjusted adjusted, Plan plan, Work work, Proposal? known) =>
        AlleleSearch.Of(
            adjusted,
            new(plan, adjusted.Searched, Penalised(plan, adjusted.Searched.Data).Scaled(SearchFactor(plan)), work),
            plan.KnownState,
            known);

    public override Verdict Decide(Proposal proposal)
    {
        var (noise, outliers) = ((ArrayNoise)proposal.Problem.Plan.Noise, Unusual(proposal));
        Verdict Judged(double? relief) =>
            new StepJudge(proposal, noise, proposal.Solved.Baseline, relief).Decide() with { Outliers = outliers };
        if (!WholeCopies.AreAskedFor(proposal.Problem.Plan))
            return Judged(null);

        // Once there are changes, alpha is not at stake. Each makes the next likelier, if it has whole copies too.
        var sure = Judged(null) is var plain && plain.Pieces.Exists(piece => piece.IsEpisode) ? plain : Judged(0);
        int count = sure.Pieces.Count(piece => piece.IsEpisode);
        return count == 0 ? sure : WholeCopies.Of(
            sure with { Margin = 1 }, proposal, Judged(2 * Special.Ln(1 + count)).Pieces);
    }
}
