using Apelt.Judging;
using Apelt.Learning;
using Apelt.Models;
using Apelt.Noise;
using Apelt.Normal;
using Apelt.Options;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.Subsets;

/// <summary>
/// The estimates for episodes that choose their columns. Each column is learned as a series of its own, so that none
/// sets the thresholds of another. The clean ones are then refitted without the episodes that only all together show.
/// </summary>
internal static class ColumnEstimator
{
    private const int MaxRounds = 4;

    // The baselines have settled when their moves would add no more than this share of a penalty to any gain.
    private const double Tolerance = 0.1;

    // Recurring noise is this many episodes or more, over this share of a column, that raise its variance by less than
    // this.
    private const int RecurringEpisodes = 3;
    private const double RecurringShare = 0.2, RecurringVariance = 2;

    // A sigma that is lower than the plain one by more than this factor has ignored a wild spell, as it should.
    private const double MostRaised = 1.1;

    public static Estimate Run(Plan plan, Plan pilot, Adjusted adjusted, NormalModel normal, Work work)
    {
        var model = (SubsetModel)adjusted.Searched;
        long cells = (long)model.Data.Count * model.Alone.Length;
        Plan PlanOf(int column) => pilot.ForColumn(column, share: 1.0 / model.Alone.Length);
        var rules = Calibration.Penalised(PlanOf(0), model.Data);
        Estimate[] Each(int count, Func<int, Estimate> learn) =>
            work.Map([.. Enumerable.Range(0, count)], cells, (int k) =>
        {
            work.ThrowIfCancelled();
            return learn(k);
        });

        var own = Each(model.Alone.Length, c =>
            Alone(PlanOf(c), rules, Column(adjusted, c), normal.Columns.ElementAtOrDefault(c), normal));
        var state = new NormalState(
            [.. own.Select(column => column.State.Baseline[0])], [.. own.Select(column => column.State.Sigma[0])]);
        var columns = Array.ConvertAll(own, column => column.Thresholds);
        if (plan.Thresholds == Thresholds.Auto)
        {
            double together =
                YardstickLearner.Together(adjusted.All.Values, Array.ConvertAll(columns, one => one.Yardstick!.Jump));
            columns = Array.ConvertAll(columns, one => one.With(one.Yardstick! with { Together = together }));
        }

        // A given baseline or sigma is that of a column, and says nothing of its contrast.
        var contrasts = plan is { AllowForDependence: true, Baseline.Values: null, Sigma.Values: null }
            && plan.Thresholds == Thresholds.Auto ? FactorLearner.Of(model) : [];
        var peers = contrasts is [] ? [] : model.Of(contrasts).Alone;
        var left = Each(contrasts.Length, k => Alone(
            PlanOf(contrasts[k].Column), rules, new(peers[k].Data, adjusted.Curve, peers[k], [], peers[k]),
            contrasts[k].IsOfObserved ? null : normal.Columns.ElementAtOrDefault(contrasts[k].Column), normal));
        foreach (var (contrast, (its, noise, _, _)) in contrasts.Zip(left))
        {
            ref var column = ref columns[contrast.Column];
            column = column.With(
                column.Yardstick, (contrast with { Baseline = its.Baseline[0], Sigma = its.Sigma[0] }, noise));
        }

        var learned = Thresholds.OfColumns(columns);
        var signals =
            model.Data with { Columns = [.. model.Values, .. contrasts is [] ? [] : model.Of(contrasts).Values] };
        Estimate[] noises = [.. own, .. left];
        var correlations = new Lazy<double[]>(() => Correlations.Of(signals.Columns, k => noises[k].Dependence > 1));
        ColumnTerms Terms(Plan under)
        {
            var noise = under.Thresholds == Thresholds.Auto ? learned : under.Thresholds;
            var (each, all) = SubsetCalibration.ColumnPenalties(under, signals, () => correlations.Value);
            return noise.Terms(each, all, own.Length);
        }

        Proposal? last = null;
        if (plan.Baseline == Baseline.Auto || plan.Sigma == Sigma.Auto)
        {
            var problem = new Problem(pilot, model, SubsetCalibration.Penalised(pilot, model.Data), work);
            last = Settled(adjusted, problem, state with { Terms = Terms(pilot) });
            state = last.Solved.State;
        }

        var (dependence, tails) = (own.Max(column => column.Dependence), own.Max(column => column.Tails));
        return new(state with { Terms = Terms(plan) }, learned, dependence, tails) { Last = last };
    }

    /// <summary>One column as a series of its own.</summary>
    private static Adjusted Column(Adjusted adjusted, int c)
    {
        var (all, searched) = (((SubsetModel)adjusted.All).Alone[c], ((SubsetModel)adjusted.Searched).Alone[c]);
        var own = adjusted.SetAside.Where(suspect => suspect.Column == c)
            .Select(suspect => suspect with { Point = all.Data.PointAt(adjusted.RowOf(suspect)), Column = 0 });
        return new(adjusted.Observed.Column(c), adjusted.Curve, all, [.. own], searched);
    }

    private static Estimate Alone(Plan plan, Rules rules, Adjusted column, NormalShape? shape, NormalModel normal)
    {
        var curve = NormalCurve.Blank(normal with { Columns = shape is null ? [] : [shape] });
        var estimate = Estimator.Run(plan, column with { Curve = curve }, new(), rules);
        estimate.Last?.Dispose();
        var yardstick = plan.Thresholds != Thresholds.Auto ? null : YardstickLearner.Of(
            column.Observed.Columns[0].Span, column.All.Values[0].Span, estimate);
        if (plan is { AllowForDependence: true, Baseline.Values: null } && plan.Thresholds == Thresholds.Auto
            && IsRestless(estimate.Last!))
        {
            estimate = AsNoise(estimate, estimate.Last!.Problem);
        }
        else if (plan.Sigma == Sigma.Auto && estimate.Thresholds.Factors is [] or [1])
        {
            estimate = estimate with { State = WithPlainSigma(estimate.Last!) };
        }

        if (plan.Sigma == Sigma.Auto && yardstick is not null && Ties.Rests(column.Observed.Columns[0].Span))
            estimate = WithWholeSigma(estimate, column.All.Overall);
        double[] factors = WithFadingTail([.. estimate.Thresholds.Factors.DefaultIfEmpty(1)], column.Observed.Count);
        return estimate with { Thresholds = estimate.Thresholds.With(yardstick, null, factors), Last = null };
    }

    /// <summary>A column that hardly ever changes has no noise to measure, so its changes set its sigma.</summary>
    private static Estimate WithWholeSigma(Estimate estimate, Moments all)
    {
        double old = estimate.State.Sigma[0], sigma = Math.Max(old, Math.Sqrt(all.Scatter / all.Weight));
        double[] factors =
            Array.ConvertAll(estimate.Thresholds.Factors, one => Math.Max(1, one * old / sigma * old / sigma));
        return estimate with
        {
            State = estimate.State with { Sigma = [sigma] },
            Thresholds = estimate.Thresholds.With(null, null, factors),
        };
    }

    /// <summary>
    /// The excess of a tail halves with each doubling of a sum. Where it ended at once, the false alarms of many
    /// columns would gather.
    /// </summary>
    private static double[] WithFadingTail(double[] factors, int count)
    {
        double[] all =
            [.. factors, .. Enumerable.Repeat(factors[^1], Math.Max(0, int.Log2(count) + 2 - factors.Length))];
        for (int k = 1; k < all.Length; k++)
            all[k] = Math.Max(all[k], (1 + all[k - 1]) / 2);
        return factors is [1] ? factors : all;
    }

    /// <summary>
    /// Whether faint episodes come again and again and fill much of a column. They are its noise, and would otherwise
    /// cut up the episodes of all the others.
    /// </summary>
    private static bool IsRestless(Proposal proposal)
    {
        var (all, sigma) = (proposal.Problem.Likelihood.Overall, proposal.Solved.State.Sigma[0]);
        var episodes = proposal.Solved.Solution.Pieces.FindAll(piece => piece.IsEpisode);
        return episodes.Count >= RecurringEpisodes && Piece.Points(episodes) > RecurringShare * all.Count
            && all.Scatter < RecurringVariance * sigma * sigma * all.Count;
    }

    /// <summary>The estimate if all that a column does about its mean is noise.</summary>
    private static Estimate AsNoise(Estimate estimate, Problem problem)
    {
        var state = estimate.State with { Baseline = [problem.Likelihood.Overall.Mean] };
        int count = problem.Likelihood.Data.Count;
        double[] residuals = Residuals.Standardised(problem, state, [new(0, count, false)])[0];
        double[] variances = NoiseByLength.Of(residuals, problem.Rules.InnerPenalty, int.MaxValue, bulkOnly: false)
            .Extended(int.Log2(count) + 2, mayGrow: true);
        double[] factors = [.. variances.Select((one, k) => Math.Max(one, estimate.Thresholds.FactorAt(1 << k)))];
        return new(state, new(1, estimate.Thresholds.Spike, 0, factors), factors[^1], estimate.Tails);
    }

    /// <summary>The sigma of a lone clean column is a little low on purpose, which would add up over many.</summary>
    private static NormalState WithPlainSigma(Proposal proposal)
    {
        var (likelihood, (state, solution)) = (proposal.Problem.Likelihood, proposal.Solved);
        var points = Outside(likelihood, solution.Pieces.Where(piece => piece.IsEpisode), 0);
        double spread = Math.Sqrt(points.SquaresAbout(state.Baseline[0]) / (points.Count - 1));
        return 2 * points.Count > likelihood.Data.Count && spread > state.Sigma[0]
            ? state with { Sigma = [Math.Min(spread, MostRaised * state.Sigma[0])] }
            : state;
    }

    /// <summary>Alternates solves with refits of the clean columns' baselines.</summary>
    private static Proposal Settled(Adjusted adjusted, Problem problem, NormalState state)
    {
        var (proposal, count) = (Proposal.Of(adjusted, problem, state), problem.Likelihood.Data.Count);
        for (int round = 1; round < MaxRounds && problem.Plan.Baseline == Baseline.Auto; round++)
        {
            var episodes = proposal.Solved.Solution.Pieces.Where(piece => piece.IsEpisode)
                .SelectMany(piece => problem.Fit(piece, state).Departure!.Moved.Select(c => (Column: c, Piece: piece)))
                .ToLookup(pair => pair.Column, pair => pair.Piece);
            double[] baseline = [.. state.Baseline], gains = new double[baseline.Length];
            foreach (var own in episodes.Where(own => state.Terms!.Factors[own.Key] is [1]))
            {
                var (c, points) = (own.Key, Outside(problem.Likelihood, own, own.Key));
                baseline[c] = 2 * points.Count > count ? points.Mean : baseline[c];
                double move = (baseline[c] - state.Baseline[c]) / state.Sigma[c];
                gains[c] = move * move * points.Weight;
            }

            double ofAll = problem.Rules.InnerPenalty + Math.Max(0, state.Terms!.ForAll - baseline.Length);
            if (gains.Max() < Tolerance * state.Terms.ForEach && gains.Sum() < Tolerance * ofAll)
                break;
            state = state with { Baseline = baseline };
            proposal = Proposal.Of(adjusted, problem, state, proposal);
        }

        return proposal;
    }

    /// <summary>A column's points outside some episodes.</summary>
    private static Moments Outside(Likelihood likelihood, IEnumerable<Piece> episodes, int column) =>
        Tiling.Around([.. episodes], likelihood.Data).Where(piece => !piece.IsEpisode)
            .Aggregate(default(Moments), (sum, piece) => sum + likelihood.MomentsOf(piece.Start, piece.End, column));
}
