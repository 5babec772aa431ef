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
    private readonly int[] _starts = [.. candidates.Select(piece => piece.Start)];

    /// <summary>
    /// What is not significant scores below the usual least, so it is looked at only under a lower one.
    /// </summary>
    public Verdict Sift(Verdict verdict)
    {
        bool takesAll = _least < Score.Usual;
        var significant = verdict.Pieces.FindAll(piece => piece.IsEpisode);
        var episodes = significant.ConvertAll(piece => (Piece: piece, Share: Infinity));
        if (takesAll)
            episodes = [.. episodes.Concat(verdict.Dropped.Where(IsBrief)).OrderBy(one => one.Piece.Start)];
        Dictionary<(FindingKind, int), Scored> scores = new(episodes.Count);
        List<T> Reported<T>(List<T> findings, Func<T, Scored> score)
        {
            var own = proposal.Problem.Work.MapSegments(findings, score);
            foreach (var one in own)
                scores[(one.Finding!.Kind, one.Rows.End)] = one;
            return [.. findings.Where((_, k) => own[k].Score >= _least)];
        }

        var pieces = Reported(episodes, one => Of(one.Piece, one.Share)).ConvertAll(one => one.Piece);
        return verdict with
        {
            Pieces =
                pieces.SequenceEqual(significant) ? verdict.Pieces : Tiling.Around(pieces, _adjusted.Searched.Data),
            Outliers = Reported(takesAll ? _adjusted.SetAside : verdict.Outliers, Of),
            Shifts = Reported(
                takesAll ? _adjusted.Curve.Shifts : verdict.Shifts, shift => Of(shift, verdict.Shifts.Contains(shift))),
            Scores = scores,
        };
    }

    /// <summary>
    /// Longer candidates that are not significant are the noise's own swings, and cover much of a series.
    /// </summary>
    private static bool IsBrief((Piece Piece, double Share) one) => one.Piece.Length <= Finding.Brief;

    /// <summary>An episode has the evidence of its strongest part.</summary>
    private Scored Of(Piece episode, double share)
    {
        (double Sum, double Ends) Evidence(Piece part) => _significance.OfSum(part) is var sum && _noise.Steps is []
            ? (sum, sum)
            : (sum, _significance.OfEnds(part));
        var most = Evidence(episode);
        int first = _starts.AsSpan().BinarySearch(episode.Start) is var at && at >= 0 ? at : ~at;
        for (int k = first; k < candidates.Count && candidates[k].End <= episode.End && candidates[k] != episode; k++)
        {
            var own = Evidence(candidates[k]);
            most = (Math.Max(most.Sum, own.Sum), Math.Max(most.Ends, own.Ends));
        }

        var points = _adjusted.AmongAll(episode);
        return Of(FindingKind.Episode, points, most, _swings.Of(points), share);
    }

    private Scored Of(Suspect spike)
    {
        var (point, ratio) = (new RowRange(spike.Point, spike.Point + 1), spike.Height / _noise.Spike);
        var evidence = (spike.Size * spike.Size, spike.Height * spike.Height);
        return Of(FindingKind.Outlier, point, evidence, _swings.Of(point), ratio * ratio);
    }

    private Scored Of(Shift shift, bool isSignificant)
    {
        double evidence = _significance.Of(shift), share = isSignificant ? Infinity : evidence / _significance.Needed;
        var swing = _swings.Of(shift.Point, shift.Size);
        return Of(FindingKind.LevelShift, new(shift.Point, shift.Point + 1), (evidence, evidence), swing, share);
    }

    private Scored Of(FindingKind kind, RowRange points, (double Sum, double Ends) evidence, Swing swing, double share)
    {
        RowRange rows = new(_adjusted.All.Data.Row(points.Start), _adjusted.All.Data.Row(points.End - 1) + 1);
        double usual = _noise.Usual!.Value;
        var finding = Finding.Of(kind, rows, (evidence.Sum / usual, evidence.Ends / usual), swing, _noise);
        finding = share > 1 ? finding : finding with { Lacking = share };
        return new(rows, Score.Trained.Of(finding), share > 1, finding);
    }
}
