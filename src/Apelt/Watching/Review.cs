using Apelt.Data;
using Apelt.Judging;
using Apelt.Outliers;
using Apelt.Proposing;
using Apelt.Results;
using Apelt.Scoring;
using Apelt.Search;

namespace Apelt.Watching;

/// <summary>The batch result for the tail up to one row, in the stream's own rows.</summary>
internal sealed class Review : IDisposable
{
    // An episode is clear at this many times the least odds.
    private const double ClearOdds = 4;

    // A level that multiplies cannot fall to zero, so it falls to this share.
    private const double Faintest = 1e-6;

    private readonly AppliedFit _applied;
    private readonly Rows _rows;
    private readonly Proposal _proposal;
    private readonly Verdict _verdict;
    private readonly Observations _searched;
    private readonly List<Piece> _pieces;
    private readonly int _earliest;
    private List<Segment>? _segments;

    /// <param name="applied">The fit.</param>
    /// <param name="rows">The rows.</param>
    /// <param name="forecast">Gives their normal value.</param>
    /// <param name="open">The first row that is not settled. Those before it only give context.</param>
    /// <exception cref="SeriesException">A value is too extreme.</exception>
    public Review(AppliedFit applied, Rows rows, Forecast forecast, long open)
    {
        (_applied, _rows, _proposal) = (applied, rows, applied.Propose(applied.Flatten(rows, forecast.Lay(rows))));
        _searched = _proposal.Problem.Likelihood.Data;
        _verdict = applied.Decider.Conclude(_proposal);
        _earliest = _searched.PointAt((int)(open - rows.First));
        List<Piece> settled = [];
        foreach (var piece in _verdict.Pieces.FindAll(piece => piece.IsEpisode))
        {
            // What reaches out of the settled rows must stand by itself.
            var rest = piece with { Start = Math.Max(piece.Start, _earliest) };
            if (rest == piece || (rest.Length >= applied.Rules.MinEpisode && StandsInside(rest)))
                Episodes.Add(rest);
            else if (piece.End <= _earliest)
                settled.Add(piece);
        }

        _pieces = Tiling.Around([.. settled, .. Episodes], _searched);
    }

    /// <summary>The row after the last.</summary>
    public long End => _rows.End;

    /// <summary>The episodes that are not settled.</summary>
    public List<Piece> Episodes { get; } = [];

    /// <summary>The row from which on a spike may still come or go.</summary>
    public long SpikesKnownTo => _proposal.Adjusted.All.Data is var all && all.Count > Suspects.LookAhead
        ? _rows.First + all.Row(all.Count - Suspects.LookAhead)
        : _rows.First;

    /// <summary>The rows that the search left out, and whether each is an outlier.</summary>
    public IEnumerable<(long Row, int Column, bool IsOutlier)> Spikes
    {
        get
        {
            var outliers = _verdict.Outliers.ToHashSet();
            return _proposal.Adjusted.SetAside.Select(suspect =>
                (_rows.First + _proposal.Adjusted.RowOf(suspect), suspect.Column, outliers.Contains(suspect)));
        }
    }

    public StreamRange Rows(Piece episode) =>
        new(_rows.First + _searched.Row(episode.Start), _rows.First + _searched.Row(episode.End - 1) + 1);

    public bool IsOngoing(Piece episode) => episode.End == _searched.Count;

    /// <summary>The end of the rows so far is no edge, so it earns an episode no discount.</summary>
    public bool IsWorthOpening(Piece episode) => !IsOngoing(episode) || StandsInside(episode);

    /// <summary>
    /// Whether its score may have passed the least only for now. Each row is another try, which favours an episode that
    /// has grown slowly in noise that does not fit the model.
    /// </summary>
    public bool IsDoubtful(Piece episode)
    {
        var scored = _verdict.Scores.GetValueOrDefault((FindingKind.Episode, _searched.Row(episode.End - 1) + 1));
        double least = _applied.Plan.Options.MinScore ?? Score.Usual;
        return scored?.Finding is { Fits: false } && episode.Length > _applied.Rules.MinEpisode + 1
            && scored.Score * (1 - least) < ClearOdds * least * (1 - scored.Score);
    }

    public bool IsFinal(Piece episode, int reach) => new Finality(_proposal, reach).IsFinal(episode, _earliest);

    public double Shift(Piece episode) => _applied.Plan.Columns > 1
        ? Describe(episode).Shift
        : _proposal.Problem.Fit(episode, _applied.State).BaselineParameter[0] - _applied.State.Baseline[0];

    /// <summary>
    /// By how much each column's level, or else its baseline, must move for some points to be normal.
    /// </summary>
    public double[] Move(Piece points, bool ofLevel)
    {
        var (curve, info, (start, end)) =
            (_proposal.Adjusted.Curve, _applied.Plan.Info, _proposal.Adjusted.AmongAll(points));
        return [.. _proposal.Problem.Fit(points, _applied.State).BaselineParameter.Select((own, c) =>
        {
            double baseline = _applied.State.Baseline[c];
            if (!ofLevel)
                return _proposal.Problem.Likelihood.ClampBaseline(own) - baseline;
            double offset = Moments.MeanOf(curve.Offsets[c].AsSpan(start..end));
            var (from, to) = (curve.Restore(baseline, offset, info), curve.Restore(own, offset, info));
            return curve.Shapes[c].Multiplies ? Special.Ln(Math.Clamp(to / from, Faintest, 1 / Faintest)) : to - from;
        })];
    }

    public WatchEvent Describe(Piece episode)
    {
        if (_segments is null)
        {
            var verdict = _verdict with { Pieces = _pieces };
            _segments = new SegmentBuilder(
                new(_rows.Series, _rows.Clock, _applied.Fit, _applied.Decider, _proposal, verdict)).Build();
        }

        var segment = _segments[_pieces.IndexOf(episode)];
        StreamRange? Moved(RowRange? rows) => rows is { } r ? new(_rows.First + r.Start, _rows.First + r.End) : null;
        return new()
        {
            Start = _rows.First + (_rows.Series.Covariates.Count > 0 ? segment.Observed.Start : segment.Start),
            End = _rows.First + segment.End,
            From = Time(segment.Observed.Start),
            To = Time(segment.Observed.End - 1),
            Count = segment.Count,
            Parameters = segment.Parameters,
            Shift = segment.Shift,
            Change = segment.Change,
            IsOngoing = IsOngoing(episode),
            Evidence = segment.Evidence,
            Score = segment.Score,
            Excess = segment.Excess,
            StartInterval = Moved(segment.StartInterval),
            EndInterval = Moved(segment.EndInterval),
            Rejected = Moved(segment.Rejected),
            MovedColumns = segment.MovedColumns,
            MovedShifts = segment.MovedShifts,
        };
    }

    public WatchEvent Outlier(long row, int column) => new()
    {
        Start = row,
        End = row + 1,
        From = Time((int)(row - _rows.First)),
        To = Time((int)(row - _rows.First)),
        Column = column,
        Value = _rows.Series.Columns[column].Span[(int)(row - _rows.First)],
        Score = _verdict.ScoreOf(FindingKind.Outlier, (int)(row - _rows.First)),
    };

    public void Dispose() => _proposal.Dispose();

    private bool StandsInside(Piece episode) => _applied.Decider.StandsInside(_proposal, episode);

    private double? Time(int row) => _rows.Series.Times is { IsEmpty: false } times ? times.Span[row] : null;
}
