using Apelt.Learning;
using Apelt.Models;
using Apelt.Search;

namespace Apelt.Results;

/// <summary>Makes the public result.</summary>
internal static class DetectionBuilder
{
    // Objectives are doubles. Past this many times a typical segment's cost, that segment's ends are lost in rounding.
    private const double LargestShare = 1e12;

    public static Detection Build(Outcome outcome)
    {
        var costs = outcome.Estimate.Problem.Costs(outcome.Estimate.Solved.State);
        var detection = Build(outcome, costs);
        costs.Release();
        return detection;
    }

    public static Detection Build(Outcome outcome, Costs costs)
    {
        var (problem, (state, solution), dependence, tails) = outcome.Estimate;
        var (info, rules) = (problem.Plan.Info, problem.Rules);
        double cost = solution.Cost + problem.Likelihood.Constant;
        if (
            !(
                Math.Abs(cost) < LargestShare * 100
                || Math.Abs(cost) < LargestShare * Order.Median([.. solution.Pieces.Select(costs.Of)])
            )
        )
        {
            throw TooExtreme.For(problem.Likelihood, state);
        }

        var segments = new SegmentBuilder(outcome, costs).Build();
        int changes = solution.Pieces.Count - problem.Likelihood.Data.Groups.Count(group => group.Length > 0);
        int own = solution.Pieces.Sum(piece => piece.IsEpisode ? info.EpisodeParameters : info.NormalParameters);

        // A classical fit shares only what its segments do not fit themselves.
        int shared =
            !rules.Classical ? info.SharedParameters
            : info.FixesSigma ? info.SharedParameters - info.EpisodeParameters
            : 0;
        return new()
        {
            Segments = segments,
            Episodes = segments.FindAll(segment => segment.IsEpisode),
            Outliers = outcome.Outliers.ConvertAll(s => new Outlier(
                outcome.Observed.Row(s.Point),
                s.Column,
                outcome.Observed.Columns[s.Column].Span[s.Point]
            )),
            Warnings = Diagnoses.Of(outcome, Settings(outcome)),
            Count = outcome.Observed.Count,
            Baseline = state.Baseline,
            Sigma = state.Sigma,
            NormalPenalty = rules.NormalPenalty,
            EpisodePenalty = rules.EpisodePenalty,
            DependenceFactor = dependence,
            TailFactor = tails,
            Objective = cost + solution.Penalty,
            Bic = cost + ((changes + own + shared) * Special.Ln(problem.Likelihood.Data.Count)),
            Solves = problem.Work.Solves,
            CertifiedGap = outcome.Estimate.Gap,
            Settings = Settings(outcome),
            Asked = problem.Plan.Options,
            Patterns = outcome.Seasons.Patterns,
        };
    }

    private static DetectionOptions Settings(Outcome outcome)
    {
        var (plan, _, rules, _) = outcome.Estimate.Problem;
        var state = outcome.Estimate.Solved.State;
        return plan.Options with
        {
            Baseline = plan.Info.TakesPValues ? null : Baseline.Of(state.Baseline),
            Sigma = plan.Sigma is null ? null : Sigma.Of(state.Sigma, state.Sigma.Length > 1 ? state.Correlation : []),
            Penalty = Penalty.Of(rules.NormalPenalty, rules.EpisodePenalty),
            MinLength = rules.MinEpisode,
            MinNormalLength = rules.Classical ? null : rules.MinNormal,
            MinShift = plan.MinShift,
            AllowAdjacent = rules.Adjacent,
            OutlierThreshold = outcome.OutlierThreshold,
            AllowForDependence = false,
            AllowForTails = false,
            Period = outcome.Seasons.Period,
        };
    }
}
