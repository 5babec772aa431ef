using Apelt.Data;
using Apelt.Judging;
using Apelt.Models;
using Apelt.Options;
using Apelt.Outliers;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.Subsets;

/// <summary>Decides on episodes that choose their columns. Each column's noise is part of the search's cost.</summary>
internal sealed class SubsetDecider : ThresholdDecider
{
    public override Rules Penalised(Plan plan, Observations points) => SubsetCalibration.Penalised(plan, points);

    public override Plan ForLaterRows(Plan plan, Fit fit, int count) =>
        plan.IsJudged ? plan with { Noise = LaterRows.Widened(plan.Thresholds, fit, count) } : plan;

    /// <summary>Sets each suspect aside in its own column only.</summary>
    public override Adjusted SetAside(Adjusted flattened, List<Suspect> suspects, Plan plan, double[]? floors)
    {
        var (all, found) = ((SubsetModel)flattened.All, suspects.ToLookup(suspect => suspect.Column));
        var data = all.Data;
        List<Suspect> lone = [];
        int[][] holes = new int[data.Columns.Length][];
        for (int c = 0; c < holes.Length; c++)
        {
            List<Suspect> own = plan.Rules.MinEpisode > 2 ? [.. found[c]] : Pairs.Without([.. found[c]], null, data);
            Adjusted.RequireSomeLeft(all.Alone[c].Data.Count, own.Count, c);
            holes[c] = [.. own.Select(flattened.RowOf).Concat(data.Holes?[c] ?? []).Order()];
            lone.AddRange(own);
        }

        return flattened with
        {
            SetAside = [.. lone.OrderBy(suspect => suspect.Point)],
            Searched = lone.Count == 0 ? all : plan.Info.Bind(data with { Holes = holes }),
        };
    }

    // Pairs were never set aside, so none is to be taken back.
    public override Proposal Propose(Adjusted adjusted, Plan plan, Work work, Proposal? known) =>
        Solve(adjusted, plan, work, known);

    public override Verdict Decide(Proposal proposal) => proposal.Problem.Plan.Thresholds.AreScored
        ? new SubsetScorer(proposal).Sift(base.Decide(proposal))
        : base.Decide(proposal);

    /// <summary>
    /// Names only the columns that move far enough and to the right side, and drops an episode that the others made.
    /// Limits on the search itself would defeat its bounds.
    /// </summary>
    public override Verdict Conclude(Proposal proposal)
    {
        var (verdict, plan, state) = (Decide(proposal), proposal.Problem.Plan, proposal.Solved.State);
        if (!plan.ConstrainsShift && plan.Options.MinShiftShare is null)
            return verdict;
        bool IsAskedFor(int column, double shift, RowRange points, double less = 0) => plan.IsAskedFor(shift)
            && Math.Abs(shift) >= (plan.Options.MinShiftShare ?? 0) * Math.Abs(state.Baseline[column] - less
                + (proposal.Adjusted.Curve.Offsets is [_, ..] offsets
                    ? Moments.MeanOf(offsets[column].AsSpan(points.Start..points.End))
                    : 0));
        Dictionary<Piece, int[]> kept = [];
        foreach (var episode in verdict.Pieces.Where(piece => piece.IsEpisode))
        {
            var departure = proposal.Problem.Fit(episode, state).Departure!;
            var points = proposal.Adjusted.AmongAll(episode);
            int[] named = verdict.Moved.GetValueOrDefault(episode, departure.Moved);
            int[] asked = Array.FindAll(named, c => IsAskedFor(c, departure.Shift(c), points));
            var signals = (departure with { Moved = asked }).Signals.ToHashSet();
            if (asked.Length == named.Length
                || departure.Gain(signals.Contains) > proposal.Problem.Rules.EpisodePenalty)
            {
                kept[episode] = asked;
            }
        }

        return verdict with
        {
            Pieces = Tiling.Around([.. kept.Keys.OrderBy(piece => piece.Start)], proposal.Adjusted.Searched.Data),
            Moved = kept,
            Shifts = verdict.Shifts.FindAll(
                shift => IsAskedFor(shift.Column, shift.Size, new(shift.Point, shift.Point + 1), less: shift.Size)),
        };
    }

    protected override List<Piece> Candidates(Proposal proposal) =>
        proposal.Problem.Plan.IsJudged ? Aftermath.Without(base.Candidates(proposal), proposal) : [];
}
