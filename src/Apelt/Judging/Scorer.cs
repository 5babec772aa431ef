using Apelt.Normal;
using Apelt.Outliers;
using Apelt.Proposing;
using Apelt.Scoring;
using Apelt.Search;

namespace Apelt.Judging;

/// <summary>Gives each finding of one proposal its score, and keeps those that reach the least.</summary>
/// <param name="proposal">The proposal.</param>
/// <param name="candidates">Its episodes before they were joined.</param>
internal sealed class Scorer(Proposal proposal, List<Piece> candidates)
{
    private readonly Adjusted _adjusted = proposal.Adjusted;
    private readonly Thresholds _noise = proposal.Problem.Plan.Thresholds;
    private readonly double _least = proposal.Problem.Plan.Options.MinScore ?? Score.Usual;
    private readonly Significance _significance = Judge.Of(proposal).Significance;
    private readonly Swings _swings = new(proposal);
    private readonly Queue<Piece> _parts = new(candidates);
    private readonly Dictionary<(FindingKind, int), Scored> _scores = [];

    /// <summary>
    /// What is not significant scores below the usual least, so it is looked at only under a lower one.
    /// </summary>
    public Verdict Sift(Verdict verdict)
    {
        bool takesAll = _least < Score.Usual;
        var significant = verdict.Pieces.FindAll(piece => piece.IsEpisode);
        List<Piece> told =
        [
            .. significant.Select(piece => (Piece: piece, Share: Infinity))
                .Concat(takesAll ? verdict.Dropped.Where(IsBrief) : [])
                .OrderBy(one => one.Piece.Start).Where(one => IsTold(one.Piece, one.Share)).Select(one => one.Piece),
        ];
        return verdict with
        {
            Pieces = told.SequenceEqual(significant) ? verdict.Pieces : Tiling.Around(told, _adjusted.Searched.Data),
            Outliers = (takesAll ? _adjusted.SetAside : verdict.Outliers).FindAll(IsTold),
            Shifts = (takesAll ? _adjusted.Curve.Shifts : verdict.Shifts)
                .FindAll(shift => IsTold(shift, verdict.Shifts.Contains(shift))),
            Scores = _scores,
        };
    }

    /// <summary>
    /// Longer candidates that are not significant are the noise's own swings, and cover much of a series.
    /// </summary>
    private static bool IsBrief((Piece Piece, double Share) one) => one.Piece.Length <= Finding.Brief;

    /// <summary>An episode has the evidence of its strongest part.</summary>
    private bool IsTold(Piece episode, double share)
    {
        List<Piece> parts = [episode];
        while (_parts.TryPeek(out var next) && next.End <= episode.End)
            parts.AddRange(_parts.Dequeue().Start >= episode.Start && next != episode ? [next] : []);
        double sum = parts.Max(part => _significance.OfSum(part));
        double ends = _noise.Steps is [] ? sum : parts.Max(_significance.OfEnds);
        var points = _adjusted.AmongAll(episode);
        return IsTold(FindingKind.Episode, points, (sum, ends), _swings.Of(points), share);
    }

    private bool IsTold(Suspect spike)
    {
        var (point, ratio) = (new RowRange(spike.Point, spike.Point + 1), spike.Height / _noise.Spike);
        var evidence = (spike.Size * spike.Size, spike.Height * spike.Height);
        return IsTold(FindingKind.Outlier, point, evidence, _swings.Of(point), ratio * ratio);
    }

    private bool IsTold(Shift shift, bool isSignificant)
    {
        double evidence = _significance.Of(shift), share = isSignificant ? Infinity : evidence / _significance.Needed;
        var swing = _swings.Of(shift.Point, shift.Size);
        return IsTold(FindingKind.LevelShift, new(shift.Point, shift.Point + 1), (evidence, evidence), swing, share);
    }

    private bool IsTold(
        FindingKind kind, RowRange points, (double Sum, double Ends) evidence, Swing swing, double share)
    {
        RowRange rows = new(_adjusted.All.Data.Row(points.Start), _adjusted.All.Data.Row(points.End - 1) + 1);
        double usual = _noise.Usual!.Value;
        var finding = Finding.Of(kind, rows, (evidence.Sum / usual, evidence.Ends / usual), swing, _noise);
        finding = share > 1 ? finding : finding with { Lacking = share };
        return (_scores[(kind, rows.End)] = new(rows, Score.Trained.Of(finding), share > 1, finding)).Score >= _least;
    }
}
