using Apelt.Judging;
using Apelt.Models;
using Apelt.Options;
using Apelt.Outliers;
using Apelt.Proposing;
using Apelt.Scoring;

namespace Apelt.Results;

/// <summary>Makes the public result.</summary>
internal static class DetectionBuilder
{
    // Objectives are doubles. Past this many times a typical segment's cost, that segment's ends are lost in rounding.
    private const double LargestShare = 1e12;

    /// <param name="outcome">What the stages made.</param>
    /// <param name="plan">The plan, without any allowance for later rows.</param>
    public static Detection Build(Outcome outcome, Plan plan)
    {
        var (fit, proposal, verdict, pieces) = (outcome.Fit, outcome.Proposal, outcome.Verdict, outcome.Pieces);
        var (problem, state, costs, adjusted) =
            (proposal.Problem, proposal.Solved.State, proposal.Costs, proposal.Adjusted);
        var (info, rules) = (plan.Info, problem.Rules);
        double cost = problem.Likelihood.Constant + (pieces == proposal.Solved.Solution.Pieces
            ? proposal.Solved.Solution.Cost
            : costs.Offset + pieces.Sum(costs.Of));
        bool isSound = Math.Abs(cost) < LargestShare * 100 || state.Terms?.Farthest < Infinity
            || Math.Abs(cost) < LargestShare * Order.Median([.. pieces.Select(costs.Of)]);
        if (!isSound)
            throw TooExtreme.For(problem.Likelihood, state);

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
            Outliers = verdict.Outliers.ConvertAll(suspect => Outlier(suspect, adjusted, verdict)),
            LevelShifts =
            [
                .. verdict.Shifts.Where(shift => plan.IsAskedFor(shift.Size))
                    .Select(shift => new LevelShift(adjusted.Observed.Row(shift.Point), shift.Column, shift.Size)
                    {
                        Score = verdict.ScoreOf(FindingKind.LevelShift, adjusted.Observed.Row(shift.Point)),
                    }),
            ],
            NearMisses =
            [
                .. verdict.Scores.Values.Where(one => one.IsSignificant)
                    .Select(one => new NearMiss(one.Rows.Start, one.Rows.End, one.Score))
                    .Where(miss => miss.Score < (plan.Options.MinScore ?? Score.Usual)).OrderBy(miss => miss.Start),
            ],
            BandEdges = fit.BandEdges is [] ? BandEdges.Of(outcome) : fit.BandEdges,
            Spread = info.BaselineIsLevel ? proposal.Spreads[0] : double.NaN,
            Warnings = Diagnoses.Of(outcome),
            Assumptions = GenomeNotes.Of(outcome.Series, plan, fit.Asked),
            Purity = verdict.Purity?.Best,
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
            Settings = Settings(plan, outcome),
            Plan = plan,
            Fit = fit,
            Curve = adjusted.Curve,
            Posterior = verdict.Posterior,
            Findings = verdict.Scores.Values.Select(one => one.Finding).OfType<Finding>(),
            OrdinarySpikes = adjusted.SetAside.Count - verdict.Outliers.Count,
        };
    }

    /// <summary>The plan's settings, with a penalty that was calibrated for a fit's new rows made explicit.</summary>
    private static DetectionOptions Settings(Plan plan, Outcome outcome) =>
        plan.Penalty is { IsKnown: false, Fdr: null }
            && outcome.Decider.Penalised(plan, outcome.Proposal.Problem.Likelihood.Data) is var rules
            ? plan.Settings with { Penalty = Penalty.Of(rules.NormalPenalty, rules.EpisodePenalty) }
            : plan.Settings;

    private static Outlier Outlier(Suspect suspect, Adjusted adjusted, Verdict verdict)
    {
        var (row, observed) = (adjusted.RowOf(suspect), adjusted.Observed);
        return new(row, suspect.Column, observed.Columns[suspect.Column].Span[observed.PointAt(row)])
        {
            Score = verdict.ScoreOf(FindingKind.Outlier, row),
        };
    }
}
