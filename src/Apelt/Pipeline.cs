using Apelt.Chances;
using Apelt.CopyNumber;
using Apelt.Judging;
using Apelt.Learning;
using Apelt.Noise;
using Apelt.Options;
using Apelt.Screens;
using Apelt.Subsets;

namespace Apelt;

/// <summary>The one place where a plan chooses its parts.</summary>
internal static class Pipeline
{
    /// <summary>The choice is the same before and after learning.</summary>
    public static Decider DeciderOf(Plan plan) => plan switch
    {
        { Noise: EmpiricalNull } => new RegionDecider(),
        { Penalty.Fdr: not null } => new DiscoveryDecider(),
        { Options.Segmented: true } => new SegmentDecider(),
        { JudgesSteps: true } => new StepDecider(),
        { Subsets: true } => new SubsetDecider(),
        { IsJudged: true } => new IncidentDecider(),
        _ => new Decider(),
    };

    /// <summary>Copy number learns its normal state from steps, whatever then decides.</summary>
    public static Learner LearnerOf(Plan plan, Decider decider) => new(decider)
    {
        Settle = plan.Options.Segmented ? (observed, asked, _, _) => SegmentDecider.Settle(observed, asked)
            : plan.Pilot().LearnsSteps ? StepEstimator.Settle
            : null,
        Estimate = plan.Subsets
            ? ColumnEstimator.Run
            : (_, pilot, adjusted, _, work) => Estimator.Run(pilot, adjusted, work),
        Calibrate = plan.Penalty.Fdr is null ? null
            : plan.Noise is EmpiricalNull ? (_, state) => (state, plan.Penalty)
            : PriorLearner.Learn,
    };
}
