using Apelt.Data;
using Apelt.Judging;
using Apelt.Models;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.Results;

/// <summary>Turns the searched segments into segments of rows, with their fits, evidence and intervals.</summary>
internal sealed class SegmentBuilder(Outcome outcome)
{
    // A p-value near an episode's end is rejected only if leaving it out would raise the cost by more than this.
    private const double RejectionRise = 0.5;

    private readonly Problem _problem = outcome.Proposal.Problem;
    private readonly NormalState _state = outcome.Proposal.Solved.State;
    private readonly Observations _searched = outcome.Proposal.Problem.Likelihood.Data;
    private readonly Observations _observed = outcome.Proposal.Adjusted.Observed;
    private readonly Ends _ends = new(outcome.Proposal.Costs, outcome.Proposal.Problem.Rules);

    /// <summary>Segments that tile the rows. A skipped row at an episode's edge goes to its normal neighbour.</summary>
    public List<Segment> Build()
    {
        var pieces = outcome.Pieces;
        var starts = outcome.Series.GroupStarts;
        var segments = new List<Segment>(pieces.Count);
        int next = 0;
        foreach (var (g, group) in _searched.Groups.Index())
        {
            int row = g == 0 ? 0 : starts[g],
                groupEnd = g + 1 < starts.Count ? starts[g + 1] : outcome.Series.Length;
            if (group.Length == 0 && row < groupEnd)
                segments.Add(Rows(g, row, groupEnd));
            for (; next < pieces.Count && pieces[next].End <= group.End; next++)
            {
                var piece = pieces[next];
                Piece before =
                    piece.Start > group.Start
                        ? pieces[next - 1]
                        : new(piece.Start, piece.Start, _problem.Rules.Classical);
                Piece after =
                    piece.End < group.End ? pieces[next + 1] : new(piece.End, piece.End, _problem.Rules.Classical);
                int end =
                    after.Length == 0 ? groupEnd
                    : piece.IsEpisode ? _searched.Row(piece.End - 1) + 1
                    : _searched.Row(piece.End);
                segments.Add(Describe(Rows(g, row, end), piece, before, after));
                row = end;
            }
        }

        return segments;
    }

    private Segment Rows(int group, int start, int end)
    {
        int first = _observed.PointAt(start),
            count = _observed.PointAt(end) - first;
        var observed =
            count == 0
                ? new RowRange(start, start)
                : new(_observed.Row(first), _observed.Row(first + count - 1) + 1);
        return new()
        {
            Group = group,
            Start = start,
            End = end,
            Count = count,
            Observed = observed,
        };
    }

    private Segment Describe(Segment rows, Piece piece, Piece before, Piece after)
    {
        var fit = _problem.Fit(piece, _state);
        double[] levels = outcome.Proposal.Adjusted.Curve.Moves ? Unflattened(fit.Levels, rows) : fit.Levels;
        var parameters = new Dictionary<string, IReadOnlyList<double>>(fit.Parameters.Length);
        foreach (var (name, values) in fit.Parameters)
            parameters[name] = values == fit.Levels ? levels : values;
        if (!piece.IsEpisode)
            return rows with { Parameters = parameters, Levels = levels };

        double scale = _problem.Plan.Thresholds.FactorAt(piece.Length);
        bool joint = fit.BaselineParameter.Length > 1,
            tests = _problem.Plan.Info.TakesPValues;
        var (starts, ends) = (
            _ends.Range(before, piece, Ends.Confident, scale),
            _ends.Range(piece, after, Ends.Confident, scale)
        );
        double shift = joint ? Distance(fit) : fit.BaselineParameter[0] - _state.Baseline[0];
        return rows with
        {
            IsEpisode = true,
            Parameters = parameters,
            Levels = levels,
            IsOngoing = after.Length == 0 && IsInTime,
            Shift = shift,
            Change = joint || tests || _problem.Rules.Classical ? Change.None
                : _problem.Plan.Options.Preset == Preset.Cnv ? (shift < 0 ? Change.Loss : Change.Gain)
                : shift < 0 ? Change.Down : Change.Up,
            Evidence = outcome.Proposal.Evidence(piece),
            StartInterval = new(Math.Min(rows.Start, _searched.Row(starts.Low)), _searched.Row(starts.High) + 1),
            EndInterval = new(_searched.Row(ends.Low - 1), Math.Max(rows.End, _searched.Row(ends.High - 1) + 1)),
            Rejected = tests ? Rejected(piece, before, after, fit) : null,
            MovedColumns = joint ? Moved(piece, fit) : [],
        };
    }

    /// <summary>Rows are taken to be in time unless they are plainly something else.</summary>
    private bool IsInTime => !_problem.Rules.Classical && (outcome.Clock.HasTimes || (outcome.Clock.IsOneGroup
        && outcome.Series.Positions?.Kind != PositionKind.Genomic
        && _problem.Plan is { Options.Preset: not Preset.Cnv, Info.TakesPValues: false }));

    /// <summary>Where the level moves, a segment's mean is stated at the level of its own rows.</summary>
    private double[] Unflattened(double[] levels, Segment rows)
    {
        var curve = outcome.Proposal.Adjusted.Curve;
        var points = _observed.PointAt(rows.Start).._observed.PointAt(rows.End);
        return [.. levels.Select((level, c) => curve.Restore(level, Moments.MeanOf(curve.Offsets[c].AsSpan(points)), _problem.Plan.Info))];
    }

    /// <summary>None where the p-values are large, which the beta model also calls an episode.</summary>
    private RowRange Rejected(Piece piece, Piece before, Piece after, SegmentFit fit)
    {
        int first =
            before.IsEpisode || before.Length == 0 ? piece.Start : _ends.Range(before, piece, RejectionRise, 1).High;
        int end = after.IsEpisode || after.Length == 0 ? piece.End : _ends.Range(piece, after, RejectionRise, 1).Low;
        (first, end) = first < end ? (first, end) : (piece.Start, piece.End);
        return new(_searched.Row(first), fit.Means[0] > 1 ? _searched.Row(end - 1) + 1 : _searched.Row(first));
    }

    private double Distance(SegmentFit fit)
    {
        double[] shift = [.. fit.BaselineParameter.Select((mean, c) => (mean - _state.Baseline[c]) / _state.Sigma[c])];
        new Cholesky(_state.Correlation!).Whiten(shift);
        return Math.Sqrt(Moments.Dot(shift, shift));
    }

    /// <summary>
    /// The columns whose own evidence is more than the choice of the episode's ends explains; at least one.
    /// </summary>
    private int[] Moved(Piece piece, SegmentFit fit)
    {
        double weight = _problem.Likelihood.MomentsOf(piece.Start, piece.End).Weight;
        double Evidence(int c)
        {
            double shift = (fit.Means[c] - _state.Baseline[c]) / _state.Sigma[c],
                spread = fit.Spreads[c] / _state.Sigma[c];
            return weight * ((shift * shift) + (spread * spread) - 1 - (2 * Special.Ln(spread)));
        }

        double needed = _problem.Plan.Thresholds.FactorAt(piece.Length) * (10 + (2 * Special.Ln(fit.Means.Length)));
        return
        [
            .. Enumerable
                .Range(0, fit.Means.Length)
                .OrderByDescending(Evidence)
                .Where((c, rank) => rank == 0 || Evidence(c) > needed),
        ];
    }
}
