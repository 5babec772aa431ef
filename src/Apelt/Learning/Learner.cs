using Apelt.Chances;
using Apelt.Data;
using Apelt.Exploring;
using Apelt.Genome;
using Apelt.Models;
using Apelt.Normal;
using Apelt.Options;
using Apelt.Outliers;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.Learning;

/// <summary>A fit, with the work on its own rows that detecting them need not repeat.</summary>
internal sealed record Learned(Fit Fit, GenomeMap Map, Adjusted Adjusted, Proposal? Last);

/// <summary>From points to a fit: seasons and drift, then spikes, then the estimates that need the search.</summary>
internal static class Learner
{
    public static Learned Learn(Series series, Observations observed, Clock clock, Plan plan, Work work)
    {
        // Copy number has an estimator of its own, whose results the later steps take as given.
        var pilot = plan.Pilot();
        if (pilot.LearnsSteps)
            plan = pilot = StepEstimator.Settle(observed, plan, pilot, work);
        var normal = Normal(series, observed, clock, plan, work);
        work.ThrowIfCancelled();
        var adjusted = Adjusted.Of(observed, clock, normal, plan, null);
        double[] spikeNoise = plan.OutlierThreshold == Infinity ? [] : Suspects.Noise(adjusted.All);
        Adjusted Without(double size) =>
            adjusted.Without(Suspects.Find(adjusted.All, spikeNoise, size, plan.IsJudged), plan, null);
        double outliers = plan.OutlierThreshold ?? Suspects.RareSize(plan.Info, observed);
        adjusted = Without(outliers);
        work.ThrowIfCancelled();

        var estimate = plan.Subsets
            ? ColumnEstimator.Run(plan, pilot, adjusted, normal, work)
            : Estimator.Run(pilot, adjusted, work);
        var thresholds = plan.Thresholds == Thresholds.Auto ? estimate.Thresholds : plan.Thresholds;

        // With no judge to call a spike ordinary, it stays in the search.
        if (!plan.IsJudged && plan.OutlierThreshold is null && estimate.Thresholds.Spike > outliers)
            adjusted = Without(outliers = estimate.Thresholds.Spike);
        var rules = Calibration.Penalised(plan, adjusted.Searched.Data);
        var problem = new Problem(plan, adjusted.Searched, rules.Scaled(thresholds.Search), work);
        var found = Baselines.Find(problem, estimate.State);
        var last = found is null ? estimate.Last : new(adjusted, problem, found.Value.Best);
        var state = found?.Best.State ?? estimate.State;
        var penalty = plan.Penalty.Fdr is null ? Penalty.Of(rules.NormalPenalty, rules.EpisodePenalty) : plan.Penalty;
        if (!penalty.IsKnown)
        {
            (state, var prior) = new PriorLearner(problem).Learn(state);
            penalty = penalty with { Prior = prior };
        }

        bool learnedThresholds = plan.Thresholds == Thresholds.Auto;
        var settings = ExplicitSettings.Of(plan, state, penalty, outliers, thresholds, normal);
        var fit = new Fit(plan.Options with { MaxThreads = null }, settings, normal)
        {
            ColumnNames = [.. series.ColumnNames],
            Columns = series.Columns.Count,
            Floors = adjusted.All.FloorsToKeep(adjusted.Searched),
            SpikeNoise = spikeNoise,
            DependenceFactor = learnedThresholds ? estimate.Dependence : 1,
            TailFactor = learnedThresholds ? estimate.Tails : 1,

            // The count includes the solve that detects.
            Solves = work.Solves + (last?.Solves(problem, state) == true ? 0 : 1),
            CertifiedGap = found?.Gap,
        };
        return new(fit, plan.Map, adjusted, last);
    }

    private static NormalModel Normal(Series series, Observations observed, Clock clock, Plan plan, Work work)
    {
        if (plan.Info.Seasonality is null || (plan.Period == Period.None && plan.Drift == Drift.None))
            return new([], null, Extent.Of(clock));
        bool isRate = plan.Info.Seasonality == Seasonality.Exposure;
        return plan.HasPlainPattern
            ? PlainPattern.Learn(observed, series, clock, plan.Period)
            : NormalLearner.Learn(observed, clock, plan.Period, plan.Drift, isRate, plan.Subsets, work);
    }
}
