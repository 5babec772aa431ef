using System.Collections.Concurrent;
using Apelt.Models;
using Apelt.Proposing;

namespace Apelt.Exploring;

/// <summary>Minimises the profile F(θ) by branch and bound over intervals of baselines, with a certified gap.</summary>
internal sealed class GlobalBaseline
{
    public const double TargetGap = 0.01;
    public const int DefaultBudget = 1000;

    // Intervals bounded at a time. It is fixed, so that the result does not depend on the number of threads.
    private const int Round = 8;

    // The most solves that one interval takes: one at its cut, two for the narrow bound and one for the wide.
    private const int SolvesPerInterval = 4;

    private readonly Problem _problem;
    private readonly NormalState _state;
    private readonly double _weight;
    private readonly ConcurrentDictionary<double, double> _profile = new();
    private Solved _best;

    private GlobalBaseline(Problem problem, Solved start)
    {
        (_problem, _best, _state) = (problem, start, start.State);
        _weight = problem.Likelihood.Overall.Weight;
        _profile[start.Baseline] = start.Objective;
    }

    /// <summary>The best baseline found, and how much lower the objective could still be at any other.</summary>
    /// <param name="problem">The objective.</param>
    /// <param name="start">The solve from which to descend first.</param>
    /// <param name="budget">The most further solves.</param>
    public static (Solved Best, double Gap) Find(Problem problem, Solved start, int budget)
    {
        int last = problem.Work.Solves + budget;
        return new GlobalBaseline(problem, LocalBaseline.Descend(problem, start, budget - 1)).Search(last);
    }

    private int Solves => _problem.Work.Solves;

    private (Solved Best, double Gap) Search(int lastSolve)
    {
        var likelihood = _problem.Likelihood;
        var (low, high) = likelihood.BaselineRange();

        // A baseline must leave room for an episode on the side that is asked for.
        var (shift, direction) = (_problem.Plan.MinShift, _problem.Plan.Options.Direction);
        double least = likelihood.BaselineLimits.Low + (direction == Direction.Down ? 1.000001 * shift : 0);
        double greatest = likelihood.BaselineLimits.High - (direction == Direction.Up ? 1.000001 * shift : 0);
        low = Math.Min(_best.Baseline, Math.Max(least, low - shift));
        high = Math.Max(_best.Baseline, Math.Min(greatest, high + shift));

        // With the least budget, one wide bound still makes the gap finite.
        var open = new List<Interval> { new(low, high, -Infinity) };
        double closed = Infinity;
        while (open.Count > 0)
        {
            open.Sort((a, b) => (a.Bound, a.Low).CompareTo((b.Bound, b.Low)));
            int count = Math.Min(Math.Min(open.Count, Round), (lastSolve - Solves - 1) / (2 * SolvesPerInterval));
            if (count <= 0)
                break;
            var halves = Split(open.GetRange(0, count), lastSolve - (2 * SolvesPerInterval * count) - 1);
            open.RemoveRange(0, count);
            open.AddRange(_problem.Work.Map(halves, likelihood.Data.Count, Bounded));
            foreach (var interval in open.FindAll(IsClosed))
                closed = Math.Min(closed, interval.Bound);
            open.RemoveAll(IsClosed);
        }

        double unexplored = open.Exists(interval => interval.Bound == -Infinity) ? Wide(low, high) : -Infinity;
        foreach (var interval in open)
            closed = Math.Min(closed, Math.Max(interval.Bound, unexplored));
        return (_best, Math.Max(0, _best.Objective - closed));
    }

    private bool IsClosed(Interval interval) => interval.Bound >= _best.Objective - TargetGap;

    private double Profile(double baseline) => _profile.GetOrAdd(baseline, x => SolveAt(x).Objective);

    /// <summary>
    /// Cuts each interval in two and solves at the cuts, descending from any that improves on the best.
    /// </summary>
    private List<Interval> Split(List<Interval> intervals, int lastSolve)
    {
        double unit = _problem.BaselineError(_best);
        var cuts = intervals.ConvertAll(interval => Cut(interval, unit));
        var solved = _problem.Work.Map(
            cuts.FindAll(cut => !_profile.ContainsKey(cut)), _problem.Likelihood.Data.Count, SolveAt);
        if (solved.MinBy(s => s.Objective) is { } lowest && lowest.Objective < _best.Objective)
        {
            _best = LocalBaseline.Descend(_problem, lowest, lastSolve - Solves);
            _profile[_best.Baseline] = _best.Objective;
        }

        var halves = new List<Interval>();
        foreach (var (interval, cut) in intervals.Zip(cuts))
            halves.AddRange(interval with { High = cut, Unit = unit }, interval with { Low = cut, Unit = unit });
        return halves;
    }

    /// <summary>
    /// Bounds are tight in proportion to the distance from the best baseline, so cuts are geometric in it.
    /// </summary>
    private double Cut(Interval interval, double unit)
    {
        double best = _best.Baseline, middle = interval.Low + ((interval.High - interval.Low) / 2);
        if (best > interval.Low && best < interval.High)
            return best;
        var (near, far) = Distances(interval);
        double distance =
            near < unit / 16
                ? Math.Min(unit * 0.8, near + ((far - near) / 4))
                : Math.Min(Math.Sqrt(near * far), 10 * near);
        double cut = best + (middle > best ? distance : -distance);
        return cut > interval.Low && cut < interval.High ? cut : middle;
    }

    private (double Near, double Far) Distances(Interval interval)
    {
        double a = Math.Abs(interval.Low - _best.Baseline), b = Math.Abs(interval.High - _best.Baseline);
        return (Math.Min(a, b), Math.Max(a, b));
    }

    private Interval Bounded(Interval interval)
    {
        if (Math.BitIncrement(interval.Low) >= interval.High)
            return interval with { Bound = Math.Min(Profile(interval.Low), Profile(interval.High)) };

        var (near, far) = Distances(interval);

        // A baseline at the very edge of a model's domain, such as a rate near zero, is too extreme to solve at.
        bool distant = near >= 4 * interval.Unit && far - near >= 4 * interval.Unit;
        var (least, greatest) = _problem.Likelihood.BaselineLimits;
        bool atEdge = interval.Low <= least || interval.High >= greatest;
        if (!IsClosed(interval) && far <= 11 * Math.Max(near, interval.Unit) && !atEdge)
            interval = interval with { Bound = Math.Max(interval.Bound, Narrow(interval.Low, interval.High)) };
        if (!IsClosed(interval) && (distant || atEdge))
            interval = interval with { Bound = Math.Max(interval.Bound, Wide(interval.Low, interval.High)) };
        return interval;
    }

    /// <summary>Lets each normal segment pick its own baseline in the interval.</summary>
    private double Wide(double low, double high) =>
        Relaxed(Math.Clamp(_best.Baseline, low, high), low, high, new(low, high));

    /// <summary>Bounds the interval from its two ends, by a concave function that lies below F.</summary>
    private double Narrow(double low, double high)
    {
        var likelihood = _problem.Likelihood;
        if (likelihood.Canonical(low, _state) is not { } a || likelihood.Canonical(high, _state) is not { } b)
        {
            // Each normal point's squared error is at least its tangent at the middle, which is linear in θ.
            double discount = (high - low) * (high - low) / 4;
            return Math.Min(
                Relaxed(low, low, high, new(low, low, discount)), Relaxed(high, low, high, new(high, high, discount)));
        }

        // F less the convex part of every point's normal loss is concave in the natural parameter: it is above its
        // chord.
        double AtEnd(double end) => _problem.Plan.ConstrainsShift ? Relaxed(end, low, high, null) : Profile(end);
        double atLow = AtEnd(low), atHigh = AtEnd(high);
        double Under(double baseline)
        {
            var (natural, convex) = likelihood.Canonical(baseline, _state)!.Value;
            double share = b.Natural == a.Natural ? 0 : (natural - a.Natural) / (b.Natural - a.Natural);
            return atLow
                + (share * (atHigh - atLow))
                + (_weight * (convex - a.Convex - (share * (b.Convex - a.Convex))));
        }

        var (left, right) = (low, high);
        for (int step = 0; step < 60; step++)
        {
            double third = (right - left) / 3;
            (left, right) = Under(left + third) < Under(right - third) ? (left, right - third) : (left + third, right);
        }

        return Under(left);
    }

    private double Relaxed(double baseline, double low, double high, Relaxation? relaxation) =>
        _problem.Solve(_problem.Likelihood.Costs(
            _state with { Baseline = [baseline] }, _problem.Plan.Episodes(low, high), relaxation)).Objective;

    private Solved SolveAt(double baseline)
    {
        var solved = _problem.Solve(_state with { Baseline = [baseline] });
        _profile[baseline] = solved.Objective;
        return solved;
    }

    private readonly record struct Interval(double Low, double High, double Bound, double Unit = 0);
}
