using Apelt.Chances;
using Apelt.Data;
using Apelt.Exploring;
using Apelt.Genome;
using Apelt.Judging;
using Apelt.Learning;
using Apelt.Noise;
using Apelt.Normal;
using Apelt.Options;
using Apelt.Proposing;
using Apelt.Results;
using Apelt.Search;

namespace Apelt;

/// <summary>One call of <see cref="Detector"/>: the stages, in order.</summary>
internal sealed class Run : IDisposable
{
    private readonly Series _series;
    private readonly Work _work;
    private readonly Observations _points;
    private readonly Clock _clock;
    private readonly Learned? _learned;
    private Proposal? _proposal;

    /// <summary>Prepares the series, and learns from it unless the options bring a fit.</summary>
    public Run(Series series, DetectionOptions options, Work work, int moreSolves = 0)
    {
        ArgumentNullException.ThrowIfNull(series);
        options.Fit?.CheckSuits(series);
        var plan = new Plan(options.Fit?.Under(options) ?? options, series.Columns.Count);
        (_series, _work) = (series, work);
        work.ThrowIfCancelled();
        work.Expect((long)series.Length * (plan.ExpectedSolves + moreSolves));
        _points = plan.Prepare(series);
        plan = SharedReads.Of(series, _points) is { } reads ? new(plan.Options, series.Columns.Count, reads) : plan;
        plan = plan.On(Survey.Map(series, _points, plan.Genome));
        _clock = new(series, _points);
        plan = options.Fit is null && plan.Pilot.LearnsSteps ? StepEstimator.Settle(_points, plan, work) : plan;
        _learned = options.Fit is null ? Learner.Learn(series, _points, _clock, plan, work) : null;
        _proposal = _learned?.Last;
        Fit = options.Fit ?? _learned!.Fit;
        Plan = options.Fit is not null ? plan
            : new Plan(Fit.Settings with { MaxThreads = options.MaxThreads }, series.Columns.Count).On(plan.Map);
        Plan = Plan.Subsets && IsLater ? Plan.After(Fit, _points.Count) : Plan;
    }

    public Fit Fit { get; }

    /// <summary>Options that leave nothing to estimate.</summary>
    private Plan Plan { get; }

    /// <summary>Whether these rows follow those of the fit, which then describes them a little less well.</summary>
    private bool IsLater => Plan.IsJudged && Fit.Normal.Extent.GapTo(_clock) is not null;

    public Detection Detect()
    {
        if (Plan.Penalty.Prior is { } prior)
            return Discover(prior);
        var proposal = Propose();
        return Describe(proposal, Judge(proposal));
    }

    public List<PathStep> Path(double minScale, double maxScale)
    {
        var central = Propose();
        Proposal At(double scale, Solution solution) => new(
            central.Adjusted,
            central.Problem with { Rules = central.Problem.Rules.Scaled(scale) },
            central.Solved with { Solution = solution },
            central.Costs);
        return PenaltyPath.Trace(central, (minScale, maxScale), (scale, solution) => Judge(At(scale, solution)))
            .ConvertAll(step =>
            {
                double scale = (step.From + step.To) / 2;
                var detection = Describe(At(scale, step.Solution), step.Verdict);
                var (normal, episode) =
                    (detection.Settings.Penalty!.Normal!.Value, detection.Settings.Penalty.Episode!.Value);
                var settings = detection.Settings with { Penalty = Penalty.Of(normal * scale, episode * scale) };
                return new PathStep(step.From, step.To, detection with { CertifiedGap = null, Settings = settings });
            });
    }

    public BaselineProfile Profile()
    {
        var proposal = Propose();
        return ProfileCurve.Of(proposal.Problem, proposal.Solved);
    }

    public void Dispose() => _proposal?.Dispose();

    private Adjusted Adjust() => _learned?.Adjusted ?? Stages.Adjust(_points, _clock, Fit, Plan);

    private Proposal Propose()
    {
        // Columns that are apart each have this allowance in their own thresholds.
        double unseen = IsLater && !Plan.Subsets ? Fit.Normal.Unseen : 1;
        return _proposal = Stages.Propose(Adjust(), Plan, unseen, _work, _proposal);
    }

    /// <summary>Under a false discovery rate, probabilities take the place of the search and the judge.</summary>
    private Detection Discover(Prior prior)
    {
        _proposal?.Dispose();
        (_proposal, var posterior) = Discoveries.Propose(Adjust(), Plan, prior, _work);
        return Describe(_proposal, new(_proposal.Solved.Solution.Pieces), posterior);
    }

    private Verdict Judge(Proposal proposal) =>
        Plan.Steps is { } steps ? new StepJudge(proposal, steps, proposal.Solved.Baseline).Decide()
        : Judging.Judge.By(Fit, proposal, Plan, IsLater).Decide();

    private Detection Describe(Proposal proposal, Verdict verdict, Posterior? posterior = null) =>
        DetectionBuilder.Build(new(_series, _clock, Fit, proposal, verdict.Pieces)
        {
            Posterior = posterior,
            Shifts = proposal.Adjusted.Curve.Shifts.FindAll(shift =>
                new Judge(proposal, Plan.Thresholds).Keeps(shift, Fit.Normal.Window!.Value)),
        });
}
