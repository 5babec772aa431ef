using Apelt.Judging;
using Apelt.Models;
using Apelt.Normal;
using Apelt.Outliers;
using Apelt.Proposing;
using Apelt.Scoring;
using Apelt.Search;

namespace Apelt.Subsets;

/// <summary>
/// Scores the significant findings among many columns, and keeps those that reach the least score. A finding's odds
/// add up from three ways to be an incident: it is sudden, it is larger than a column's range, or it shows in columns
/// whose noise fits the model.
/// </summary>
internal sealed class SubsetScorer(Proposal proposal)
{
    // A long episode is as sudden as this many points at each of its ends.
    private const int Edge = 3;

    // A column is to blame for a sudden episode if it makes this share of its large jump.
    private const double Blamed = 0.5;

    // A slow episode is large when a column shifts by this many times its range.
    private const double Large = 2;

    private readonly Adjusted _adjusted = proposal.Adjusted;
    private readonly NormalState _state = proposal.Solved.State;
    private readonly Thresholds[] _noise = proposal.Problem.Plan.Thresholds.Signals;
    private readonly double _least = proposal.Problem.Plan.Options.MinScore ?? Score.Usual;
    private readonly Dictionary<(FindingKind, int), Scored> _scores = [];
    private readonly Dictionary<Piece, int[]> _moved = [];

    private int Columns => _state.Baseline.Length;

    private double[] Usual => field ??=
        [.. _adjusted.All.Values.Select((values, c) => YardstickLearner.Adapted(_noise[c].Yardstick!, values.Span))];

    public Verdict Sift(Verdict verdict)
    {
        var episodes = verdict.Pieces.FindAll(piece => piece.IsEpisode);
        var reported =
            episodes.FindAll(episode => IsReported(FindingKind.Episode, _adjusted.AmongAll(episode), Odds(episode)));
        return verdict with
        {
            Pieces =
                reported.Count == episodes.Count ? verdict.Pieces : Tiling.Around(reported, _adjusted.Searched.Data),
            Outliers = Reported(verdict.Outliers),
            Shifts = verdict.Shifts.FindAll(shift => IsReported(FindingKind.LevelShift, At(shift.Point), Odds(shift))),
            Moved = _moved,
            Scores = _scores,
        };
    }

    private static RowRange At(int point) => new(point, point + 1);

    private static double Square(double x) => x * x;

    /// <summary>The outliers of one row stand or fall together.</summary>
    private List<Suspect> Reported(List<Suspect> outliers) =>
    [
        .. outliers.GroupBy(one => one.Point).Where(row => IsReported(
            FindingKind.Outlier,
            At(row.Key),
            Square(Squares(row.Key, Enumerable.Range(0, Columns)))
                + (row.Any(one => _noise[one.Column].Yardstick!.Fits(1)) ? 1 : 0))).SelectMany(row => row),
    ];

    private bool IsReported(FindingKind kind, RowRange points, double odds)
    {
        RowRange rows = new(_adjusted.All.Data.Row(points.Start), _adjusted.All.Data.Row(points.End - 1) + 1);
        double score = 1 - (1 / (1 + odds));
        _scores[(kind, rows.End)] = new(rows, score, IsSignificant: true);
        return score >= _least;
    }

    private double Odds(Shift shift) => _noise[shift.Column].Yardstick is { } own
        ? Square(Square(shift.Size / own.Jump) / own.Together) + (own.Fits(int.MaxValue) ? 1 : 0)
        : 0;

    private double Odds(Piece episode)
    {
        var departure = proposal.Problem.Fit(episode, _state).Departure!;
        var points = _adjusted.AmongAll(episode);
        int[] counted = Counted(points), all = [.. Enumerable.Range(0, Columns)];
        double sudden = counted.Max(point => Squares(point, points.Length <= Finding.Brief ? all : departure.Moved));
        double large = departure.Moved.Max(c => Math.Abs(departure.Shift(c)) / _noise[c].Yardstick!.Range) / Large;
        bool Fits(int signal) => _noise[signal].Yardstick!.Fits(episode.Length);
        bool fits = departure.Signals.All(Fits) || departure.Gain(Fits) > proposal.Problem.Rules.EpisodePenalty;

        // Where the sums do not make the episode, the columns that only jump are to blame as well.
        double[] jumps = fits ? [] : Array.ConvertAll(all, c => counted.Max(point => Jump(point, c)));
        _moved[episode] =
        [
            .. departure.Moved.Union(
                jumps.Index().Where(one => one.Item > Blamed).OrderByDescending(one => one.Item).Select(
                    one => one.Index)),
        ];
        return Square(sudden) + Square(Square(large)) + (fits ? 1 : 0);
    }

    /// <summary>A long episode holds some jump by chance, so there only the ends count.</summary>
    private static int[] Counted(RowRange points) => points.Length <= Finding.Brief
        ? [.. Enumerable.Range(points.Start, points.Length)]
        : [.. Enumerable.Range(points.Start, Edge), .. Enumerable.Range(points.End - Edge, Edge)];

    private double Squares(int point, IEnumerable<int> columns) =>
        columns.Sum(c => Square(Jump(point, c)) / _noise[c].Yardstick!.Together);

    /// <summary>The greater change from two rows before or after, as far as it leads away from normal.</summary>
    private double Jump(int point, int column)
    {
        var values = _adjusted.All.Values[column].Span;
        double before = values[Math.Max(0, point - Swings.JumpRows)];
        double after = values[Math.Min(values.Length - 1, point + Swings.JumpRows)];
        double jump = Math.Max(Math.Abs(values[point] - before), Math.Abs(values[point] - after));
        return Math.Min(jump, Math.Abs(values[point] - _state.Baseline[column])) / Usual[column];
    }
}
