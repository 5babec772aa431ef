using Apelt.CopyNumber;
using Apelt.Data;
using Apelt.Judging;
using Apelt.Models;
using Apelt.Proposing;
using Apelt.Scoring;
using Apelt.Search;

namespace Apelt.Results;

/// <summary>Turns the searched segments into segments of rows, with their fits, evidence and intervals.</summary>
internal sealed class SegmentBuilder(Outcome outcome)
{
    // A p-value near an episode's end is rejected only if leaving it out would raise the cost by more than this.
    private const double RejectionRise = 0.5;

    // Where segments are this short on average, their ends' intervals read most of the sums.
    private const int Crowded = 256;

    private static readonly Segment Blank = new();

    private readonly Problem _problem = outcome.Proposal.Problem;
    private readonly NormalState _state = outcome.Proposal.Solved.State;
    private readonly Observations _searched = outcome.Proposal.Problem.Likelihood.Data;
    private readonly Observations _observed = outcome.Proposal.Adjusted.Observed;
    private readonly Ends _ends = new(outcome.Proposal.Costs, outcome.Proposal.Problem.Rules);

    private Cholesky Root => field ??= new(_state.Correlation!);

    /// <summary>Segments that tile the rows. A skipped row at an episode's edge goes to its normal neighbour.</summary>
    public List<Segment> Build()
    {
        var pieces = outcome.Pieces;
        var described = new Segment[pieces.Count];
        _problem.Work.ForSegments(pieces.Count, (first, end) =>
        {
            if (pieces[end - 1].End - pieces[first].Start < Crowded * (end - first))
                outcome.Proposal.Costs.Prefetch(pieces[first].Start, pieces[end - 1].End);
            for (int i = first; i < end; i++)
                described[i] = Describe(i);
        });

        var segments = new List<Segment>(pieces.Count);
        for (int g = 0, next = 0; g < _observed.Borders.Length - 1; g++)
        {
            int end = _searched.PointAt(FirstRow(g + 1));
            if (_searched.PointAt(FirstRow(g)) == end && FirstRow(g) < FirstRow(g + 1))
                segments.Add(Unsearched(g));
            for (; next < pieces.Count && pieces[next].End <= end; next++)
                segments.Add(described[next]);
        }

        return segments;
    }

    private int FirstRow(int group) =>
        group == 0 ? 0
        : group < outcome.Series.GroupStarts.Count ? outcome.Series.GroupStarts[group]
        : outcome.Series.Length;

    /// <summary>The row after a segment that does not end its group.</summary>
    private int RowAfter(Piece piece) => piece.IsEpisode ? _searched.Row(piece.End - 1) + 1 : _searched.Row(piece.End);

    /// <summary>A group that was left out of the search is normal, at its own mean.</summary>
    private Segment Unsearched(int group)
    {
        var rows = Rows(group, FirstRow(group), FirstRow(group + 1));
        if (rows.Count == 0)
            return rows;
        var (first, (rates, weights)) = (_observed.Borders[group], _observed.PerTrial());
        var own = weights.IsEmpty ? weights : weights.Slice(first, rows.Count);
        double[] means = Array.ConvertAll(rates, all => Moments.Of(all.Span.Slice(first, rows.Count), own.Span).Mean);
        var other = _problem.Fit(new(0, 1, false), _state);
        string name = Array.Find(other.Parameters, parameter => parameter.Values == other.Levels).Name ?? "mean";
        return rows with { Levels = means, Parameters = new NamedValues([(name, means)]) };
    }

    private Segment Rows(int group, int start, int end, SegmentFit? fit = null)
    {
        int first = _observed.PointAt(start), count = _observed.PointAt(end) - first;
        var levels = fit is null ? []
            : outcome.Proposal.Adjusted.Curve.Moves ? Unflattened(fit.Levels, first..(first + count))
            : fit.Levels;
        var parameters = fit?.Parameters ?? [];
        for (int i = 0; i < parameters.Length; i++)
            parameters[i].Values = parameters[i].Values == fit!.Levels ? levels : parameters[i].Values;
        return Blank with
        {
            Group = group,
            Start = start,
            End = end,
            Count = count,
            Observed = count == 0 ? new(start, start) : new(_observed.Row(first), _observed.Row(first + count - 1) + 1),
            Parameters = new NamedValues(parameters),
            Levels = levels,
        };
    }

    private Segment Describe(int index)
    {
        var piece = outcome.Pieces[index];
        int part = _searched.GroupOf(piece.Start);
        bool classical = _problem.Rules.Classical;
        var (first, end) = (_searched.Borders[part], _searched.Borders[part + 1]);
        Piece before = piece.Start > first ? outcome.Pieces[index - 1] : new(first, first, classical),
            after = piece.End < end ? outcome.Pieces[index + 1] : new(end, end, classical);
        var fit = Deletions.Unfloored(_problem.Fit(piece, _state), piece, outcome.Proposal);
        fit = outcome.Verdict.Moved.TryGetValue(piece, out int[]? named)
            ? (fit.Departure! with { Moved = named }).Fit()
            : fit;

        // Gaps part a group for the search, but its segments tile it all the same.
        int group = outcome.Series.GroupOf(_searched.Row(piece.Start));
        bool isFirst = before.Length == 0 && piece.Start == _searched.PointAt(FirstRow(group));
        bool isLast = after.Length == 0 && piece.End == _searched.PointAt(FirstRow(group + 1));
        var rows = Rows(
            group,
            isFirst ? FirstRow(group) : RowAfter(outcome.Pieces[index - 1]),
            isLast ? FirstRow(group + 1) : RowAfter(piece),
            fit);
        if (!piece.IsEpisode)
            return rows;

        double scale = outcome.Decider.Widening(outcome.Proposal, piece);
        bool joint = fit.BaselineParameter.Length > 1, tests = _problem.Plan.Info.TakesPValues;
        var borders = fit.Departure is { } departure ? EndsIn(departure.Signals, piece.Length, before, after) : _ends;
        var starts = borders.Range(before, piece, Ends.Confident, scale);
        var ends = borders.Range(piece, after, Ends.Confident, scale);
        double shift = fit.Departure?.Distance
            ?? (joint ? Distance(fit) : fit.BaselineParameter[0] - _state.Baseline[0]);
        var copies = outcome.Verdict.Copies.GetValueOrDefault(piece);
        int[] moved = fit.Departure?.Moved ?? (joint ? Moved(piece, fit, scale) : []);
        return rows with
        {
            IsEpisode = true,
            IsOngoing = isLast && IsInTime,
            Shift = shift,
            Change = joint || tests || classical ? Change.None
                : copies is { Minor: 0 } && copies.Total == copies.Normal ? Change.Loh
                : _problem.Plan.IsCnv ? (shift < 0 ? Change.Loss : Change.Gain)
                : shift < 0 ? Change.Down : Change.Up,
            Evidence = fit.Departure?.Evidence ?? outcome.Proposal.Evidence(piece),
            Score = outcome.Verdict.ScoreOf(FindingKind.Episode, _searched.Row(piece.End - 1)),
            Excess = _problem.Plan is { Columns: 1, Info.BaselineIsLevel: true, IsFlat: false } && !classical
                ? Excesses.Of(outcome.Proposal, piece, fit.Spreads[0], (starts.High - starts.Low, ends.High - ends.Low))
                : null,
            Copies = copies?.Total,
            MinorCopies = copies?.Minor,
            Probability = outcome.Verdict.Posterior?.Of(piece.Start, piece.End),
            StartInterval = new(Math.Min(rows.Start, _searched.Row(starts.Low)), _searched.Row(starts.High) + 1),
            EndInterval = new(_searched.Row(ends.Low - 1), Math.Max(rows.End, _searched.Row(ends.High - 1) + 1)),
            Rejected = tests ? Rejected(piece, before, after, fit) : null,
            MovedColumns = joint ? moved : Blank.MovedColumns,
            MovedShifts = joint
                ? Array.ConvertAll(moved, c => fit.Departure?.Shift(c) ?? (fit.Means[c] - _state.Baseline[c]))
                : Blank.MovedShifts,
        };
    }

    /// <summary>
    /// An episode's ends as the columns that it or its neighbours move show them, each with its noise at that length.
    /// </summary>
    private Ends EndsIn(int[] moved, int length, params Piece[] neighbours)
    {
        int[] columns =
            [.. moved.Union(neighbours.SelectMany(one => _problem.Fit(one, _state).Departure?.Signals ?? []))];
        var costs = (SubsetCosts)outcome.Proposal.Costs;
        return new(costs.In(columns, c => 1 / Doublings.At(_state.Terms!.Factors[c], length)), _problem.Rules);
    }

    /// <summary>Rows are taken to be in time unless they are plainly something else.</summary>
    private bool IsInTime => !_problem.Rules.Classical && (outcome.Clock.HasTimes || (outcome.Clock.IsOneGroup
        && outcome.Series.Positions?.Kind != PositionKind.Genomic
        && _problem.Plan is { IsCnv: false, Info.TakesPValues: false }));

    /// <summary>Where the level moves, a segment's mean is stated at the level of its own rows.</summary>
    private double[] Unflattened(double[] levels, Range points)
    {
        var curve = outcome.Proposal.Adjusted.Curve;
        return [.. levels.Select(
            (level, c) => curve.Restore(level, Moments.MeanOf(curve.Offsets[c].AsSpan(points)), _problem.Plan.Info))];
    }

    /// <summary>None where the p-values are large, which the beta model also calls an episode.</summary>
    private RowRange Rejected(Piece piece, Piece before, Piece after, SegmentFit fit)
    {
        // Probabilities have already chosen the tests.
        if (outcome.Verdict.Posterior is not null)
            return new(_searched.Row(piece.Start), _searched.Row(piece.End - 1) + 1);
        int first =
            before.IsEpisode || before.Length == 0 ? piece.Start : _ends.Range(before, piece, RejectionRise, 1).High;
        int end = after.IsEpisode || after.Length == 0 ? piece.End : _ends.Range(piece, after, RejectionRise, 1).Low;
        (first, end) = first < end ? (first, end) : (piece.Start, piece.End);
        return new(_searched.Row(first), fit.Means[0] > 1 ? _searched.Row(end - 1) + 1 : _searched.Row(first));
    }

    private double Distance(SegmentFit fit)
    {
        Vec[] lanes =
            [.. fit.BaselineParameter.Select((mean, c) => All((mean - _state.Baseline[c]) / _state.Sigma[c]))];
        Root.Whiten(lanes);
        double[] shift = Array.ConvertAll(lanes, First);
        return Math.Sqrt(Moments.Dot(shift, shift));
    }

    /// <summary>
    /// The columns whose own evidence is more than the choice of the episode's ends explains; at least one.
    /// </summary>
    private int[] Moved(Piece piece, SegmentFit fit, double widening)
    {
        double weight = _problem.Likelihood.MomentsOf(piece.Start, piece.End).Weight;
        double Evidence(int c)
        {
            double shift = (fit.Means[c] - _state.Baseline[c]) / _state.Sigma[c],
                spread = fit.Spreads[c] / _state.Sigma[c];
            return weight * ((shift * shift) + (spread * spread) - 1 - (2 * Special.Ln(spread)));
        }

        double needed = widening * (10 + (2 * Special.Ln(fit.Means.Length)));
        return
        [
            .. Enumerable
                .Range(0, fit.Means.Length)
                .OrderByDescending(Evidence)
                .Where((c, rank) => rank == 0 || Evidence(c) > needed),
        ];
    }
}
