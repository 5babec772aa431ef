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

    // Options that leave nothing to estimate.
    private readonly Plan _plan;

    // Whether these rows follow those of the fit, which then describes them a little less well.
    private readonly bool _isLater;
    private Proposal? _proposal;

    /// <summary>Prepares the series, and learns from it unless the options bring a fit.</summary>
    public Run(Series series, DetectionOptions options, Work work, int moreSolves = 0)
    {
        ArgumentNullException.ThrowIfNull(series);
        options.Fit?.CheckSuits(series);
        var plan = new Plan(options.UnderFit(), series.Columns.Count);
        (_series, _work) = (series, work);
        work.ThrowIfCancelled();
        work.Expect((long)series.Length * (ExpectedSolves(plan) + moreSolves));
        _points = Stages.Prepare(series, plan);
        var map = GenomeSurvey.Map(series, _points, plan.Genome);
        plan = plan.Knowing(SharedReads.Of(series, _points)) with { Map = map };
        _clock = new(series, _points);
        if (options.Fit is null)
        {
            _learned = Learner.Learn(series, _points, _clock, plan, work);
            _proposal = _learned.Last;
            var settings = _learned.Fit.Settings with { MaxThreads = options.MaxThreads };
            plan = new(settings, plan.Columns) { Map = _learned.Map };
        }

        Fit = options.Fit ?? _learned!.Fit;
        _isLater = plan.IsJudged && Fit.Normal.Extent.GapTo(_clock) is not null;
        _plan = plan.Subsets && _isLater
            ? plan with { Thresholds = LaterRows.Widened(plan.Thresholds, Fit, _points.Count) }
            : plan;
    }

    public Fit Fit { get; }

    public Detection Detect()
    {
        if (_plan.Penalty.Prior is { } prior)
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

    /// <summary>A guess, for the progress bar.</summary>
    private static int ExpectedSolves(Plan plan) =>
        plan.Baseline == Baseline.Profile ? 25
        : plan.Baseline == Baseline.Local ? 4
        : plan.Options.Preset == Preset.Paper || plan.EstimatesNothing ? 1
        : 2;

    private Adjusted Adjust() => _learned?.Adjusted ?? Stages.Adjust(_points, _clock, Fit, _plan);

    private Proposal Propose()
    {
        // Columns that are apart each have this allowance in their own thresholds.
        double unseen = _isLater && !_plan.Subsets ? Fit.Normal.Unseen : 1;
        return _proposal = Stages.Propose(Adjust(), _plan, unseen, _work, _proposal);
    }

    /// <summary>Under a false discovery rate, probabilities take the place of the search and the judge.</summary>
    private Detection Discover(Prior prior)
    {
        _proposal?.Dispose();
        (_proposal, var posterior) = Discoveries.Propose(Adjust(), _plan, prior, _work);
        return Describe(_proposal, new(_proposal.Solved.Solution.Pieces), posterior);
    }

    private Verdict Judge(Proposal proposal) =>
        _plan.ArrayNoise is { } noise ? new StepJudge(proposal, noise, proposal.Solved.Baseline).Decide()
        : Judging.Judge.By(Fit, proposal, _plan, _isLater).Decide();

    private Detection Describe(Proposal proposal, Verdict verdict, Posterior? posterior = null) =>
        DetectionBuilder.Build(new(_series, _clock, Fit, proposal, verdict.Pieces)
        {
            Posterior = posterior,
            Shifts = Fit.Normal.Window is int window ? new Judge(proposal, _plan.Thresholds).LevelShifts(window) : [],
        });
}
