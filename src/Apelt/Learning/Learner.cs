using Apelt.Data;
using Apelt.Exploring;
using Apelt.Genome;
using Apelt.Judging;
using Apelt.Legacy;
using Apelt.Models;
using Apelt.Normal;
using Apelt.Options;
using Apelt.Outliers;
using Apelt.Proposing;
using Apelt.Regression;
using Apelt.Search;

namespace Apelt.Learning;

/// <summary>A fit, with the work on its own rows that detecting them need not repeat.</summary>
internal sealed record Learned(Fit Fit, GenomeMap Map, Adjusted Adjusted, Proposal? Last);

/// <summary>From points to a fit: seasons and drift, then spikes, then the estimates that need the search.</summary>
/// <param name="decider">What will decide by the fit.</param>
internal sealed class Learner(Decider decider)
{
    /// <summary>From the points, the plan and its pilot: estimates that the later steps take as given.</summary>
    public Func<Observations, Plan, Plan, Work, Plan>? Settle { get; init; }

    /// <summary>From the plan, its pilot and the adjusted points: the normal state and the noise.</summary>
    public required Func<Plan, Plan, Adjusted, NormalModel, Work, Estimate> Estimate { get; init; }

    /// <summary>Learns what takes the place of the decider's two penalties, and may refit the state.</summary>
    public Func<Problem, NormalState, (NormalState, Penalty)>? Calibrate { get; init; }

    public Learned Learn(Series series, Observations observed, Clock clock, Plan plan, Work work)
    {
        var pilot = plan.Pilot();
        if (Settle is not null)
            plan = pilot = Settle(observed, plan, pilot, work);
        var normal = Normal(series, observed, clock, plan, work);
        work.ThrowIfCancelled();
        var adjusted = Adjusted.Of(observed, clock, normal, plan, null, work);
        double[] spikeNoise = plan.OutlierThreshold == Infinity ? [] : Suspects.Noise(adjusted.All);
        Adjusted Without(double size) =>
            decider.SetAside(adjusted, Suspects.Find(adjusted.All, spikeNoise, size, plan.IsJudged), plan, null);
        double outliers = plan.OutlierThreshold ?? Suspects.RareSize(plan.Info, observed);
        adjusted = Without(outliers);
        work.ThrowIfCancelled();

        var estimate = Estimate(plan, pilot, adjusted, normal, work);
        bool learnsNoise = plan.Noise == Thresholds.Auto;
        plan = learnsNoise ? plan with { Noise = estimate.Noise } : plan;

        // With no judge to call a spike ordinary, it stays in the search.
        double ordinary = Enumerable.Range(0, plan.Columns).Max(estimate.Noise.OrdinarySpike);
        if (!plan.IsJudged && plan.OutlierThreshold is null && ordinary > outliers)
            adjusted = Without(outliers = ordinary);
        var rules = decider.Penalised(plan, adjusted.Searched.Data);
        plan = learnsNoise ? plan with { Noise = decider.Completed(plan, rules, estimate.Last, estimate.Tails) } : plan;
        var problem = new Problem(plan, adjusted.Searched, rules.Scaled(decider.SearchFactor(plan)), work);
        var found = Baselines.Find(problem, estimate.State);
        var last = found is null ? estimate.Last : new(adjusted, problem, found.Value.Best);
        var state = found?.Best.State ?? estimate.State;
        (state, var penalty) =
            Calibrate?.Invoke(problem, state) ?? (state, Penalty.Of(rules.NormalPenalty, rules.EpisodePenalty));
        var (sex, (_, x, y)) = (plan.Map.Sex, plan.Map.Karyotype);
        var fit = new Fit(plan.Options with { MaxThreads = null }, Choices(plan, normal))
        {
            Normal = normal,
            State = state,
            Noise = plan.Noise,
            Penalty = penalty,
            Genome = new(sex, sex == Sex.Off ? null : [x, y], plan.Genome.Contigs, plan.Map.Floor, plan.Map.MaxGap),
            OutlierThreshold = outliers,
            ColumnNames = [.. series.ColumnNames],
            Columns = series.Columns.Count,
            Floors = adjusted.All.FloorsToKeep(adjusted.Searched),
            SpikeNoise = spikeNoise,
            DependenceFactor = learnsNoise ? estimate.Dependence : 1,
            TailFactor = learnsNoise ? estimate.Tails : 1,

            // The count includes the solve that detects.
            Solves = work.Solves + (last?.Solves(problem, state) == true ? 0 : 1),
            CertifiedGap = found?.Gap,
        };
        return new(fit, plan.Map, adjusted, last);
    }

    /// <summary>The preset's choices are spelled out, so that no later default changes a fit.</summary>
    private static DetectionOptions Choices(Plan plan, NormalModel normal) => plan.Options with
    {
        MinLength = plan.Rules.MinEpisode,
        MinNormalLength = plan.Rules.Classical ? null : plan.Rules.MinNormal,
        MinShift = plan.Options.MinShiftShare is null ? plan.MinShift : null,
        AllowAdjacent = plan.Rules.Adjacent,
        Drift = normal.Columns is [] || (plan.HasPlainPattern && !normal.Covariates.Any() && !normal.Events.Any())
            ? null
            : plan.Drift,
        WeightsArePrecisions = plan.WeightsArePrecisions ? true : null,
    };

    private static NormalModel Normal(Series series, Observations observed, Clock clock, Plan plan, Work work)
    {
        bool isExplained = series.IsExplained;
        string option = series.Covariates.Count > 0 ? "covariate" : "events";
        OptionRules.Require(
            !isExplained || plan.Info.Seasonality is not null, option, $"the {plan.Info.Name} model takes none");
        OptionRules.Require(
            !isExplained || !plan.IsFlat, option, "copy number has a flat normal level, and takes none");
        if (plan.Info.Seasonality is null || (plan.Period == Period.None && plan.Drift == Drift.None && !isExplained))
            return new([], Extent.Of(clock));
        if (plan.HasPlainPattern && !isExplained)
            return PlainPattern.Learn(observed, series, clock, plan.Period);
        var normal = NormalLearner.Learn(observed, clock, plan.Period, plan.Drift, work);
        bool isPinned = plan is { Baseline.Values: not null, Info.BaselineIsLevel: true, Penalty.IsKnown: true };
        double[] sigmas = plan.Drift == Drift.None ? [] : plan.PerColumn(plan.Sigma?.Values);
        return isPinned && !plan.Drift.IsAuto
            ? FirstCentres.At(normal, plan.PerColumn(plan.Baseline.Values), sigmas, plan.Thresholds)
            : normal;
    }
}
