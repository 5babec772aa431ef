using Apelt.Judging;
using Apelt.Models;
using Apelt.Normal;
using Apelt.Options;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.Watching;

/// <summary>A fit, ready to be applied to any rows of one stream by the stages of the batch search.</summary>
internal sealed class AppliedFit
{
    // A level that is forecast from one window errs like the mean of this many times fewer points.
    private const int ForecastLoss = 2;

    private readonly int? _points;

    /// <param name="fit">The fit.</param>
    /// <param name="options">What was given beside it.</param>
    /// <param name="isLater">Whether the stream follows the fit's rows.</param>
    /// <param name="horizon">The most rows in which an episode is looked for.</param>
    public AppliedFit(Fit fit, DetectionOptions options, bool isLater, int horizon)
    {
        // A stream has no length, so an alpha is that of as many rows as were learned.
        var (plan, count) = (fit.Under(options), fit.Normal.Extent.Count);
        (Fit, Decider, IsLater) = (fit, Pipeline.DeciderOf(plan), isLater && plan.IsJudged);
        var rules =
            Decider.Penalised(plan, new(new ReadOnlyMemory<double>[fit.Columns], default, default, [0, count], null));
        plan = plan with { Penalty = Penalty.Of(rules.NormalPenalty, rules.EpisodePenalty) };
        Plan = isLater ? Decider.ForLaterRows(plan, fit, Math.Max(count, horizon)) : plan;
        Plan = NormalCurve.Blank(fit.Normal).Drifts ? Plan with { BaselinePoints = Window / ForecastLoss } : Plan;
        (Rules, State) = (rules.Scaled(Decider.SearchFactor(Plan)), Plan.KnownState);
        _points = Plan.BaselinePoints;
    }

    public Decider Decider { get; }

    public Fit Fit { get; }

    public Plan Plan { get; private set; }

    public bool IsLater { get; }

    public NormalState State { get; private set; }

    /// <summary>The limits and penalties of the search.</summary>
    public Rules Rules { get; }

    /// <summary>
    /// The points over which a drifting level bends. A window that was chosen to look both ways would lag behind every
    /// bend, so the narrowest takes its place.
    /// </summary>
    public int Window => Math.Min(
        Fit.Normal.Window,
        Fit.Asked.Drift is { IsAuto: false } ? int.MaxValue : Level.FinestWindow(Fit.Normal.Extent.Count));

    /// <summary>Whether a lasting shift can become normal. One from a baseline that the user gave cannot.</summary>
    public bool MayShift =>
        Plan.Info.HasBaseline && (Fit.Asked.Baseline?.Values ?? Plan.Options.Baseline?.Values) is null;

    /// <param name="baseline">The baseline from now on.</param>
    /// <param name="points">The points that the normal level now rests on, if those are not the fit's.</param>
    public void Move(double[] baseline, int? points)
    {
        Plan = Plan with { Baseline = Baseline.Of(baseline), BaselinePoints = points < _points ? points : _points };
        State = Plan.KnownState;
    }

    /// <summary>Some rows of a tail, or null if none can be judged.</summary>
    public Rows? Read(Tail tail, long from, long to)
    {
        // A covariate may act through its past values.
        long first = tail.Form!.Covariates is [] ? from : tail.First;
        var series = tail.Part(first, to);
        var points = Plan.Read(series, isTransformed: true);
        points = first == from ? points : points.Without([.. Enumerable.Range(0, points.PointAt((int)(from - first)))]);
        return points.Count == 0 ? null : new(first, series, points);
    }

    /// <summary>The rows about a flat baseline.</summary>
    public Adjusted Flatten(Rows rows, NormalCurve curve) => Adjusted.Of(rows.Points, curve, Plan, Fit.Floors);

    public Proposal Propose(Adjusted flattened) =>
        Decider.Propose(Decider.WithoutSpikes(flattened, Fit, Plan), Plan, new(), null);
}
