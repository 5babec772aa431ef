namespace Apelt;

/// <summary>An episode that keeps its two ends over a range of scales of the penalties.</summary>
public sealed record Survivor
{
    internal Survivor(Segment episode, double minScale, double maxScale) =>
        (Episode, MinScale, MaxScale) = (episode, minScale, maxScale);

    /// <summary>The episode, as it is at the least of those scales.</summary>
    public Segment Episode { get; }

    /// <summary>The least scale.</summary>
    public double MinScale { get; }

    /// <summary>The greatest scale.</summary>
    public double MaxScale { get; internal init; }
}

/// <summary>What the steps of a penalty path show together.</summary>
public static class PathSummary
{
    /// <summary>The step at scale 1, or the nearest to it.</summary>
    /// <param name="steps">The steps, by ascending scale.</param>
    public static PathStep Central(this IReadOnlyList<PathStep> steps) =>
        steps.FirstOrDefault(step => step.MaxScale >= 1) ?? steps[^1];

    /// <summary>The two penalties at scale 1.</summary>
    /// <param name="steps">The steps, by ascending scale.</param>
    [Obsolete(Obsoletion.Message, DiagnosticId = Obsoletion.Id)]
    public static (double Normal, double Episode) UnscaledPenalties(this IReadOnlyList<PathStep> steps)
    {
        var step = steps.Central();
        double middle = (step.MinScale + step.MaxScale) / 2;
        return (step.Detection.NormalPenalty / middle, step.Detection.EpisodePenalty / middle);
    }

    /// <summary>Each run of steps over which an episode keeps its two ends, in the order of the rows.</summary>
    /// <param name="steps">The steps, by ascending scale.</param>
    public static IReadOnlyList<Survivor> Survivors(this IReadOnlyList<PathStep> steps)
    {
        List<Survivor> all = [];
        Dictionary<RowRange, int> latest = [];
        foreach (var step in steps)
        {
            foreach (var episode in step.Detection.Episodes)
            {
                var rows = new RowRange(episode.Start, episode.End);
                if (latest.TryGetValue(rows, out int i) && all[i].MaxScale >= step.MinScale)
                {
                    all[i] = all[i] with { MaxScale = step.MaxScale };
                    continue;
                }

                latest[rows] = all.Count;
                all.Add(new(episode, step.MinScale, step.MaxScale));
            }
        }

        return [.. all.OrderBy(survivor => survivor.Episode.Start)];
    }
}
