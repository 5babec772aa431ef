using Apelt.Data;
using Apelt.Exploring;
using Apelt.Judging;
using Apelt.Learning;
using Apelt.Models;
using Apelt.Search;

namespace Apelt.Results;

/// <summary>Turns the searched segments into segments of rows, with their fits, evidence and intervals.</summary>
internal sealed class SegmentBuilder(Outcome outcome, Costs costs)
{
    // A p-value near an episode's end is rejected only if leaving it out would raise the cost by more than this.
    private const double RejectionRise = 0.5;

    private readonly Problem _problem = outcome.Estimate.Problem;
    private readonly NormalState _state = outcome.Estimate.Solved.State;
    private readonly Observations _searched = outcome.Estimate.Problem.Likelihood.Data;
    private readonly Ends _ends = new(costs, outcome.Estimate.Problem.Rules);

    /// <summary>Segments that tile the rows. A skipped row at an episode's edge goes to its normal neighbour.</summary>
    public List<Segment> Build()
    {
        var pieces = outcome.Estimate.Solved.Solution.Pieces;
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
        int first = outcome.Observed.PointAt(start),
            count = outcome.Observed.PointAt(end) - first;
        var observed =
            count == 0
                ? new RowRange(start, start)
                : new(outcome.Observed.Row(first), outcome.Observed.Row(first + count - 1) + 1);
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
        var parameters = new Dictionary<string, IReadOnlyList<double>>(fit.Parameters.Length);
        foreach (var (name, values) in fit.Parameters)
            parameters[name] = values;
        if (!piece.IsEpisode)
            return rows with { Parameters = parameters, Levels = fit.Levels };

        double scale = outcome.Estimate.Dependence;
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
            Levels = fit.Levels,
            Shift = shift,
            Change = joint || tests || _problem.Rules.Classical ? Change.None
                : _problem.Plan.Options.Preset == Preset.Cnv ? (shift < 0 ? Change.Loss : Change.Gain)
                : shift < 0 ? Change.Down : Change.Up,
            Evidence = costs.Of(piece with { IsEpisode = false }) - costs.Of(piece),
            StartInterval = new(Math.Min(rows.Start, _searched.Row(starts.Low)), _searched.Row(starts.High) + 1),
            EndInterval = new(_searched.Row(ends.Low - 1), Math.Max(rows.End, _searched.Row(ends.High - 1) + 1)),
            Rejected = tests ? Rejected(piece, before, after, fit) : null,
            MovedColumns = joint ? Moved(piece, fit) : [],
        };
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

        double needed = outcome.Estimate.Dependence * (10 + (2 * Special.Ln(fit.Means.Length)));
        return
        [
            .. Enumerable
                .Range(0, fit.Means.Length)
                .OrderByDescending(Evidence)
                .Where((c, rank) => rank == 0 || Evidence(c) > needed),
        ];
    }
}
