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
    private readonly Decider _decider;

    // It leaves nothing to estimate.
    private readonly Plan _plan;
    private Proposal? _proposal;

    /// <summary>Prepares the series, and learns from it unless the options bring a fit.</summary>
    public Run(Series series, DetectionOptions options, Work work, int moreSolves = 0)
    {
        ArgumentNullException.ThrowIfNull(series);
        options.Fit?.CheckSuits(series);
        var plan = Plan.Of(options, series.Columns.Count);
        (_series, _work) = (series, work);
        work.ThrowIfCancelled();
        work.Expect((long)series.Length * (ExpectedSolves(plan) + moreSolves));
        _points = Stages.Prepare(series, plan);

        // So few rows show no spike, and only a fit can judge them.
        if (options is { Fit.Asked.MinLength: null, MinLength: null } && _points.Count < plan.Rules.MinEpisode
            && _points.Count >= plan.Info.MinEpisode)
        {
            plan = Plan.Of(options with { MinLength = _points.Count }, plan.Columns);
        }

        plan = plan.WithNullOf(series, _points);
        var map = GenomeSurvey.Map(series, _points, plan.Genome, plan.Noise as EmpiricalNull);
        plan = plan.Knowing(SharedReads.Of(series, _points)) with { Map = map };
        _clock = new(series, _points) { IsLearned = options.RowsAreLearned };
        _decider = Pipeline.DeciderOf(plan);
        if (options.Fit is null)
        {
            _learned = Pipeline.LearnerOf(plan, _decider).Learn(series, _points, _clock, plan, work);
            _proposal = _learned.Last;
            var choices = _learned.Fit.Choices with { MaxThreads = options.MaxThreads };
            plan = new(choices, plan.Columns, _learned.Fit) { Map = _learned.Map };
        }

        (Fit, _plan) = (options.Fit ?? _learned!.Fit, plan);
    }

    public Fit Fit { get; }

    /// <summary>The fit, with the band of the rows that its own verdict leaves normal.</summary>
    public Fit Learn()
    {
        if (_learned is not null)
            Conclude();
        return Fit;
    }

    public Detection Detect() => DetectionBuilder.Build(Conclude(), _plan);

    public List<PathStep> Path(double minScale, double maxScale)
    {
        var central = Propose();
        Proposal At(double scale, Solution solution) => new(
            central.Adjusted,
            central.Problem with { Rules = central.Problem.Rules.Scaled(scale) },
            central.Solved with { Solution = solution },
            central.Costs);
        Verdict Decide(double scale, Solution solution) => _decider.Conclude(At(scale, solution));
        return PenaltyPath.Trace(central, (minScale, maxScale), Decide)
            .ConvertAll(step =>
            {
                double scale = (step.From + step.To) / 2;
                var verdict = Decide(scale, step.Solution) with { Pieces = step.Verdict.Pieces };
                var detection = Describe(At(scale, step.Solution), verdict);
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

    private Outcome Conclude()
    {
        var proposal = Propose();
        var outcome = new Outcome(_series, _clock, Fit, _decider, proposal, _decider.Conclude(proposal));
        if (_learned is not null)
            Fit.BandEdges = BandEdges.Of(outcome);
        return outcome;
    }

    private Proposal Propose()
    {
        bool isLater = Fit.Normal.Extent.GapTo(_clock) is not null;
        var plan = isLater ? _decider.ForLaterRows(_plan, Fit, _points.Count) : _plan;
        var adjusted = _learned?.Adjusted
            ?? _decider.WithoutSpikes(Adjusted.Of(_points, _clock, Fit.Normal, plan, Fit.Floors, _work), Fit, plan);
        return _proposal = _decider.Propose(adjusted, plan, _work, _proposal);
    }

    private Detection Describe(Proposal proposal, Verdict verdict) =>
        DetectionBuilder.Build(new(_series, _clock, Fit, _decider, proposal, verdict), _plan);
}
