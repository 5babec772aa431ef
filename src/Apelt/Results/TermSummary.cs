using Apelt.Normal;
using Apelt.Options;

namespace Apelt.Results;

/// <summary>Says in words what the normal value is made of.</summary>
internal static class TermSummary
{
    public static string? Of(Detection detection)
    {
        var (shapes, extent) = detection.Fit.Normal;
        var terms = shapes.SelectMany(shape => shape.Terms).ToList();
        List<string> parts = [];
        if (shapes.Min(shape => shape.Level.Window) is int window && window < extent.Count)
            parts.Add($"a level that bends over {Figures.Count(window, "row")}");
        else if (shapes.Any(shape => shape.Drifts(extent)))
            parts.Add("a steady trend");
        else if (detection.Fit.Normal.Moves)
            parts.Add("a level that is flat between its shifts");
        if (Cycles(terms) is [_, ..] periods)
        {
            parts.Add(
                $"{(periods is [_] ? "a seasonal pattern" : "seasonal patterns")} ({string.Join(", ", periods)})");
        }

        if (terms.Exists(term => term.By is DaysOff))
            parts.Add("a pattern of its own for days off");
        if (terms.Exists(term => term.By is Stretches))
            parts.Add("a lasting change of pattern");
        if (terms.Exists(term => term.Along is Cycle { SummerTime: not SummerTime.None }))
            parts.Add("a clock with daylight saving");
        parts.AddRange(detection.Fit.Normal.Covariates.Where(axis => axis.Knots > 1 || axis.Texts is not [])
            .Select(axis => $"an effect of '{axis.Name}'"));
        if (detection.Fit.Normal.Events.ToList() is [var first, ..] events)
            parts.Add(events.Count == 1 ? $"an effect of '{first}'" : $"effects of {events.Count} kinds of event");
        if (shapes is [{ Multiplies: true }] && terms.Count > 0)
            parts.Add("swings in proportion to the level");
        if (detection.Curve.Spreads is not null && shapes is [{ Spread: var spread }])
        {
            var causes = spread.Where(term => term.Along is not null)
                .Select(term => term.Along is NormalValue ? "level" : "phase");
            parts.Add($"noise that varies with the {string.Join(" and the ", causes)}");
        }

        return parts is [] ? null : $"The normal state has {string.Join(", ", parts)}.";
    }

    private static string[] Cycles(IEnumerable<Term> terms) =>
    [
        .. terms.Where(term => term.By is not CovariateAxis).Select(term => term.Along).OfType<Cycle>()
            .Select(cycle => cycle.Period).Distinct()
            .Select(period => period.Length is double rows
                ? $"{Figures.Short(rows, 1)} rows"
                : Write.Period(new() { Period = period })!),
    ];
}
