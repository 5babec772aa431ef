using Apelt.Evaluating;
using Apelt.Scoring;

namespace Apelt;

/// <summary>Scores findings against labelled rows, at each least score, over one series or many.</summary>
public sealed class Evaluation
{
    // With fewer labelled events, the best score is mostly chance.
    private const int FewestEvents = 10;

    private const int Steps = 20;

    private readonly List<Labelled> _series = [];

    private IReadOnlyList<EvaluationRow>? _scores;

    /// <summary>The labelled events so far: runs of labelled rows, joined across gaps of up to five rows.</summary>
    public int Events => _series.Sum(one => one.Events.Count);

    /// <summary>The figures at each least score from 0 to 0.95, in steps of 0.05, and at 0.99.</summary>
    public IReadOnlyList<EvaluationRow> Scores =>
        _scores ??= [.. Enumerable.Range(0, Steps).Select(k => (double)k / Steps).Append(0.99).Select(At)];

    /// <summary>
    /// The least score with the best F1 by events; of equal ones, the nearest to the default. Null where the labels are
    /// too few to choose by, or no score finds any.
    /// </summary>
    public double? Recommended => Events >= FewestEvents
        && Scores.MaxBy(row => (row.ByEvents.F1, -Math.Abs(row.MinScore - Score.Usual))) is { ByEvents.F1: > 0 } best
            ? best.MinScore
            : null;

    /// <summary>The recommendation in words.</summary>
    public string Advice => Recommended is double best
        ? $"--min-score {Figures.Exact(best)} has the best F1 by events. It was chosen on these labels, "
            + "so expect a little less on others."
        : Events >= FewestEvents ? "No score finds a labelled event."
        : $"The labels are too few to choose a score by: {Figures.Count(Events, "event")}, "
            + $"where {FewestEvents} are needed. Keep the default, 0.5.";

    /// <summary>The options under which to detect, so that all candidates are there to be scored.</summary>
    /// <param name="options">Those that are to be judged.</param>
    public static DetectionOptions WithAllCandidates(DetectionOptions? options) =>
        (options ?? new()) with { MinScore = 0 };

    /// <summary>Adds a series. A finding without a score counts at every score.</summary>
    /// <param name="detection">Its result under <see cref="WithAllCandidates"/>.</param>
    /// <param name="labels">For each row, whether it lies in an incident.</param>
    /// <exception cref="ArgumentException">The labels are not as many as the rows.</exception>
    public void Add(Detection detection, ReadOnlySpan<bool> labels)
    {
        ArgumentNullException.ThrowIfNull(detection);
        if (labels.Length != detection.Segments[^1].End)
            throw new ArgumentException("There must be a label for each row.", nameof(labels));
        _series.Add(new(detection, labels));
        _scores = null;
    }

    private EvaluationRow At(double least)
    {
        var all = _series.ConvertAll(one => one.At(least));
        double hits = all.Sum(one => one.Hits), alarms = hits + all.Sum(one => one.FalseAlarms);
        double right = all.Sum(one => (double)one.RightRows), flagged = all.Sum(one => (double)one.FlaggedRows);
        double rows = _series.Sum(one => (double)one.Length), labelled = _series.Sum(one => (double)one.LabelledRows);
        return new(least, new(hits / alarms, hits / Events), new(right / flagged, right / labelled), flagged / rows);
    }
}

/// <summary>How the findings do from one score on.</summary>
public sealed class EvaluationRow
{
    internal EvaluationRow(double minScore, Accuracy byEvents, Accuracy byRows, double flagged) =>
        (MinScore, ByEvents, ByRows, Flagged) = (minScore, byEvents, byRows, flagged);

    /// <summary>That score.</summary>
    public double MinScore { get; }

    /// <summary>By events: an alarm hits those that it touches, unless it is far longer.</summary>
    public Accuracy ByEvents { get; }

    /// <summary>By rows.</summary>
    public Accuracy ByRows { get; }

    /// <summary>The share of all rows that lie in a finding.</summary>
    public double Flagged { get; }
}

/// <summary>How well findings and labels agree.</summary>
/// <param name="Precision">The share of what was found that is labelled; NaN if nothing was found.</param>
/// <param name="Recall">The share of what is labelled that was found; NaN if nothing is labelled.</param>
public readonly record struct Accuracy(double Precision, double Recall)
{
    /// <summary>Their harmonic mean, or 0.</summary>
    public double F1 => Precision + Recall > 0 ? 2 * Precision * Recall / (Precision + Recall) : 0;
}
