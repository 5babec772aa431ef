using Apelt.Models;
using Apelt.Outliers;
using Apelt.Proposing;

namespace Apelt.Results;

/// <summary>Makes the public result.</summary>
internal static class DetectionBuilder
{
    // Objectives are doubles. Past this many times a typical segment's cost, that segment's ends are lost in rounding.
    private const double LargestShare = 1e12;

    public static Detection Build(Outcome outcome)
    {
        var (_, _, fit, proposal, pieces) = outcome;
        var (problem, state, costs, adjusted) =
            (proposal.Problem, proposal.Solved.State, proposal.Costs, proposal.Adjusted);
        var (plan, info, rules) = (problem.Plan, problem.Plan.Info, problem.Rules);
        double cost = problem.Likelihood.Constant + (pieces == proposal.Solved.Solution.Pieces
            ? proposal.Solved.Solution.Cost
            : costs.Offset + pieces.Sum(costs.Of));
        bool isSound = Math.Abs(cost) < LargestShare * 100
            || Math.Abs(cost) < LargestShare * Order.Median([.. pieces.Select(costs.Of)]);
        if (!isSound)
            throw TooExtreme.For(problem.Likelihood, state);

        var outliers =
            adjusted.SetAside.FindAll(suspect => suspect.Height > plan.Thresholds.OfColumn(suspect.Column).Spike);
        var segments = new SegmentBuilder(outcome).Build();
        int changes = pieces.Count - problem.Likelihood.Data.Groups.Count(group => group.Length > 0);
        int own = pieces.Sum(piece => piece.IsEpisode ? info.EpisodeParameters : info.NormalParameters);
        double fitted = cost;
        if (plan.Subsets)
        {
            // The columns' penalties and factors are in the cost, but are no part of the likelihood.
            fitted = problem.Likelihood.Constant + costs.Offset - segments.Sum(segment => segment.Evidence);
            own = segments.Sum(segment => segment.MovedColumns.Count);
        }

        // A classical fit shares only what its segments do not fit themselves.
        int shared =
            !rules.Classical ? info.SharedParameters
            : info.FixesSigma ? info.SharedParameters - info.EpisodeParameters
            : 0;
        return new()
        {
            Segments = segments,
            Episodes = segments.FindAll(segment => segment.IsEpisode),
            Outliers = outliers.ConvertAll(suspect => Outlier(suspect, adjusted)),
            LevelShifts =
            [
                .. outcome.Shifts.Where(shift => plan.IsAskedFor(shift.Size))
                    .Select(shift => new LevelShift(adjusted.Observed.Row(shift.Point), shift.Column, shift.Size)),
            ],
            Warnings = Diagnoses.Of(outcome),
            Assumptions = GenomeNotes.Of(outcome.Series, plan, fit.Asked),
            Count = adjusted.Observed.Count,
            Baseline = [.. state.Baseline],
            Sigma = [.. state.Sigma],
            NormalPenalty = rules.NormalPenalty,
            EpisodePenalty = rules.EpisodePenalty,
            DependenceFactor = fit.DependenceFactor,
            TailFactor = fit.TailFactor,
            Objective = cost + pieces.Sum(piece => rules.Penalty(piece.IsEpisode)),
            Bic = fitted + ((changes + own + shared) * Special.Ln(problem.Likelihood.Data.Count)),
            Solves = fit.Solves,
            CertifiedGap = outcome.IsLater ? null : fit.CertifiedGap,
            Settings = Settings(problem),
            Fit = fit,
            Curve = adjusted.Curve,
            Posterior = outcome.Posterior,
            OrdinarySpikes = adjusted.SetAside.Count - outliers.Count,
        };
    }

    /// <summary>The plan's options, with a penalty that was calibrated for a fit's new rows made explicit.</summary>
    private static DetectionOptions Settings(Problem problem) =>
        !problem.Plan.Penalty.IsKnown
            && Calibration.Penalised(problem.Plan, problem.Likelihood.Data) is var rules
            ? problem.Plan.Options with { Penalty = Penalty.Of(rules.NormalPenalty, rules.EpisodePenalty) }
            : problem.Plan.Options;

    private static Outlier Outlier(Suspect suspect, Adjusted adjusted)
    {
        var (row, observed) = (adjusted.RowOf(suspect), adjusted.Observed);
        return new(row, suspect.Column, observed.Columns[suspect.Column].Span[observed.PointAt(row)]);
    }
}
