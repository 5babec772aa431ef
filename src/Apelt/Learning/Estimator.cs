using Apelt.Data;
using Apelt.Exploring;
using Apelt.Models;
using Apelt.Noise;
using Apelt.Options;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.Learning;

/// <summary>Estimates that have settled.</summary>
/// <param name="State">The normal state.</param>
/// <param name="Thresholds">How far the noise reaches.</param>
/// <param name="Dependence">The factor that its dependence puts into the thresholds.</param>
/// <param name="Tails">The greatest further factor for its tails.</param>
internal sealed record Estimate(NormalState State, Thresholds Thresholds, double Dependence = 1, double Tails = 1)
{
    /// <summary>The noise model that the fit keeps: the thresholds, unless there is another.</summary>
    public INoiseModel Noise { get => field ?? Thresholds; init; }

    /// <summary>The last solve, which is at that state or near it.</summary>
    public Proposal? Last { get; init; }
}

/// <summary>
/// The one loop: propose, judge, and refit on what is left. It starts from the noise between neighbours, so that
/// episodes are found first and never count as noise; dependent noise shows in the residuals all the same. A long
/// series goes through it on a sample first, and then mostly needs one solve.
/// </summary>
/// <param name="adjusted">The points.</param>
/// <param name="problem">Their objective, with the penalties for noise that is all that the model assumes.</param>
/// <param name="isSample">Whether all the points follow, so that a rough result will do.</param>
internal sealed class Estimator(Adjusted adjusted, Problem problem, bool isSample = false)
{
    private const int MaxRounds = 8;

    // After these the baseline may jump only to a third of the points, so that the rounds cannot go in circles.
    private const int FreeRounds = 3;

    // Estimates have settled when they would move the penalty by less than this share. Candidates that are judged
    // afterwards depend little on it.
    private const double Tolerance = 0.02, ToleranceIfJudged = 0.2;

    private const int SamplePoints = Sample.Plenty / 2;

    // A fit to all points is more precise than the sample's estimate, if it lies within this many errors of that.
    private const double Agreement = 3;

    // A new segment may be this many times the longest one. The least reach settles a baseline within 0.005 deviations.
    private const int Longer = 8, LeastReach = 1 << 15;

    private readonly Plan _plan = problem.Plan;
    private readonly int _count = problem.Likelihood.Data.Count;

    private bool RefitsBaseline => _plan.Baseline.Values is null && _plan.Baseline != Baseline.Plugin;

    private bool IsLong => _count >= Sample.Plenty;

    /// <param name="plan">The options.</param>
    /// <param name="adjusted">The points.</param>
    /// <param name="work">Where progress and counts go.</param>
    /// <param name="calibrated">The plan's penalties, where many columns share them.</param>
    public static Estimate Run(Plan plan, Adjusted adjusted, Work work, Rules? calibrated = null)
    {
        var (likelihood, state) = (adjusted.Searched, FirstEstimates.Of(plan, adjusted.Searched));
        if (plan.Baseline != Baseline.Auto && plan.Sigma != Sigma.Auto && plan.Thresholds != Thresholds.Auto)
            return new(state, Thresholds.Clean);

        var rules = calibrated ?? Calibration.Penalised(plan, likelihood.Data);
        var all = new Estimator(adjusted, new(plan, likelihood, rules, work));
        var first = new Guess(state, Search: 1, NoiseKind.Clean, Rounds: 0, IsCommon: false);
        return all.IsLong ? all.BySample(first) : all.Settle(first).Estimate;
    }

    private (Estimate Estimate, Guess Next) Settle(Guess guess)
    {
        for (Proposal? proposal = null; ;)
        {
            var scaled = problem with { Rules = problem.Rules.Scaled(guess.Search) };
            proposal = Proposal.Of(adjusted, scaled, guess.State, proposal);
            var (estimate, next) = Refit(proposal, guess);
            bool mayStop = guess.Rounds > 0 || (isSample && next.Kind.IsClean);
            if (next.Rounds == MaxRounds || (mayStop && HasSettled(proposal, estimate, guess.Search, next)))
                return (estimate with { Thresholds = estimate.Thresholds.Under(guess.Search), Last = proposal }, next);
            guess = next;
        }
    }

    private Estimate BySample(Guess first)
    {
        var (all, runs) = (problem.Likelihood, Sample.Of(_count, SamplePoints));
        var sample = _plan.Info.Bind(all.Data.Within(runs) with { Floors = all.Floors });
        var some = new Estimator(adjusted with { Searched = sample }, problem with { Likelihood = sample }, true);
        var (estimate, guess) = some.Settle(first);
        estimate.Last!.Dispose();

        // P-values have no normal state that more points could refine.
        if (_plan.Info.TakesPValues)
            return estimate with { Last = null };
        List<Piece> everything = [new(0, _count, false)];
        var whole = RefitsBaseline ? problem.Refit(guess.State, everything) : guess.State;
        if (_plan.Info.FitsSpread && _plan.Sigma == Sigma.Auto)
            whole = NoiseEstimate.OfNormal(problem, whole, everything);
        double errors = Math.Sqrt(Move(estimate.Last, guess.State, whole) * SamplePoints / estimate.Dependence);
        return Settle(guess with { State = errors < Agreement ? whole : guess.State, Rounds = 1 }).Estimate;
    }

    /// <summary>One round: the thresholds that a solve shows, and what to solve next.</summary>
    private (Estimate Estimate, Guess Next) Refit(Proposal proposal, Guess guess)
    {
        double[][] residuals = NoiseEstimate.Residuals(proposal.Problem, proposal.Solved);
        var kind = guess.Kind.With(residuals, proposal);
        var (estimate, pieces) = new ThresholdLearner(proposal, problem.Rules, kind).Learn();
        var judged = proposal.Solved with { Solution = proposal.Solved.Solution with { Pieces = pieces } };
        residuals = pieces == proposal.Solved.Solution.Pieces ? residuals : NoiseEstimate.Residuals(problem, judged);
        var common = CommonLevel.Pieces(proposal, judged, fewest: guess.Rounds < FreeRounds ? 0 : _count / 3);

        // Until the columns have been levelled, the roughest decides the verdict, which then says little.
        bool isEarly = guess.Rounds == 0 && kind.Dependences is { Length: > 1 };
        var state = RefitsBaseline && !isEarly ? problem.Refit(judged.State, common) : judged.State;
        state = _plan.Sigma == Sigma.Auto ? NoiseEstimate.Refit(problem, state, residuals, common, kind) : state;

        // The thresholds are in units of the old sigma, and a new one takes their place.
        double shrunk = state.Sigma.Length == 0 ? 1 : judged.State.Sigma[0] / state.Sigma[0];
        double search = state.Sigma.Length == 0 || _plan.Options.Classical ? estimate.Thresholds.Search
            : kind.IsDependent ? estimate.Thresholds.Search * shrunk * shrunk
            : 1;
        return (estimate, new(state, search, kind, guess.Rounds + 1, IsCommon: 3L * Piece.Points(common) > _count));
    }

    /// <summary>
    /// Whether another solve would change too little. A move of the normal state counts for as many points as a
    /// segment can sum it over. In a long series that depends on its segments, and it is none on a curve, where no
    /// state is common and the rounds would only wander.
    /// </summary>
    private bool HasSettled(Proposal current, Estimate estimate, double search, Guess next)
    {
        var (old, tolerance) = (current.Solved.State, next.Kind.IsClean ? Tolerance : ToleranceIfJudged);
        double allowed = tolerance * estimate.Dependence * Math.Max(1, current.Problem.Rules.InnerPenalty);
        long reach = isSample ? LeastReach / 4
            : !IsLong ? _count
            : next.IsCommon ? Math.Clamp((long)Longer * current.Solved.Longest.Length, LeastReach, _count)
            : 0;
        return Math.Abs((estimate.Thresholds.Search / search) - 1) <= 2 * tolerance
            && next.State.Sigma.Zip(old.Sigma, (a, b) => a / b).All(noise => Math.Abs((noise * noise) - 1) <= tolerance)
            && Move(current, old, next.State) * reach <= allowed;
    }

    /// <summary>The most evidence that a point gains from the change in one parameter that episodes refit.</summary>
    private double Move(Proposal proposal, NormalState from, NormalState to)
    {
        var moves = proposal.Problem.UsualSpreads(proposal.Solved)
            .Select((spread, c) => (to.Baseline[c] - from.Baseline[c]) / spread);
        if (_plan.Info.FitsSpread)
        {
            moves = moves.Concat(to.Sigma.Zip(from.Sigma, (a, b) => Math.Sqrt(2) * ((a / b) - 1)))
                .Concat((to.Correlation ?? []).Zip(from.Correlation ?? [], (a, b) => a - b));
        }

        return moves.Max(move => move * move);
    }

    /// <summary>What a round starts from.</summary>
    /// <param name="State">The normal state.</param>
    /// <param name="Search">The factor on the penalties.</param>
    /// <param name="Kind">What is known of the noise.</param>
    /// <param name="Rounds">The rounds that led to it.</param>
    /// <param name="IsCommon">Whether a third of the points are in that state.</param>
    private sealed record Guess(NormalState State, double Search, NoiseKind Kind, int Rounds, bool IsCommon);
}
