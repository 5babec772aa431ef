namespace Apelt.Evaluating;

/// <summary>One series' findings and labels, without its values.</summary>
internal sealed class Labelled
{
    // Rows at most this far apart are one event or one alarm, and an alarm may miss by this much.
    private const int Gap = 5, Slack = 3;

    // An alarm that is longer than both of these, in rows and in the event's lengths, does not point at it.
    private const int Long = 60, Longer = 5;

    private readonly List<(int Start, int End, double Score)> _findings;
    private readonly List<RowRange> _runs = [];

    public Labelled(Detection detection, ReadOnlySpan<bool> labels)
    {
        for (int start = 0, end; labels[start..].IndexOf(true) is >= 0 and var next; start = end)
        {
            start += next;
            end = labels[start..].IndexOf(false) is >= 0 and var length ? start + length : labels.Length;
            _runs.Add(new(start, end));
        }

        (Length, Events) = (labels.Length, Merged(_runs, Gap));
        _findings = [.. detection.Reported(unscored: _ => 1)];
    }

    public int Length { get; }

    public List<RowRange> Events { get; }

    public int LabelledRows => _runs.Sum(run => run.Length);

    public (int Hits, int FalseAlarms, int RightRows, int FlaggedRows) At(double least)
    {
        var flagged = Merged(
            _findings.Where(one => one.Score >= least).Select(one => new RowRange(one.Start, one.End)), 0);
        var alarms = Merged(flagged, Gap);
        var hits = Meeting(alarms, Events, Slack)
            .Where(pair => pair.One.Length <= Math.Max(Long, (long)Longer * pair.Other.Length)).ToList();
        int right = Meeting(flagged, _runs, 0)
            .Sum(pair => Math.Min(pair.One.End, pair.Other.End) - Math.Max(pair.One.Start, pair.Other.Start));
        return (
            hits.DistinctBy(pair => pair.Other).Count(),
            alarms.Count - hits.DistinctBy(pair => pair.One).Count(),
            right,
            flagged.Sum(rows => rows.Length));
    }

    /// <summary>The pairs from two ordered lists that overlap, or nearly.</summary>
    private static IEnumerable<(RowRange One, RowRange Other)> Meeting(
        List<RowRange> some, List<RowRange> others, int slack)
    {
        int first = 0;
        foreach (var one in some)
        {
            while (first < others.Count && others[first].End + slack <= one.Start)
                first++;
            for (int k = first; k < others.Count && others[k].Start - slack < one.End; k++)
                yield return (one, others[k]);
        }
    }

    private static List<RowRange> Merged(IEnumerable<RowRange> spans, int gap)
    {
        List<RowRange> merged = [];
        foreach (var span in spans.OrderBy(span => span.Start))
        {
            if (merged is [.., var last] && span.Start - last.End <= gap)
                merged[^1] = last with { End = Math.Max(last.End, span.End) };
            else
                merged.Add(span);
        }

        return merged;
    }
}
