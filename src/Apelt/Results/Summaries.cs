using Apelt.Options;

namespace Apelt.Results;

/// <summary>Says in words what was estimated and applied.</summary>
internal static class Summaries
{
    public static List<string> Of(Detection detection)
    {
        List<string> sentences = [Estimates(detection.Asked, detection)];
        if (string.Join(", ", Adjustments(detection)) is { Length: > 0 } applied)
            sentences.Add($"Applied: {applied}.");
        return sentences;
    }

    private static string Estimates(DetectionOptions asked, Detection detection)
    {
        var plan = new Plan(asked, detection.Baseline.Count);
        var (baseline, sigma) = (plan.Baseline, plan.Sigma);
        string baselineSource = baseline.Values is not null ? "given"
            : baseline == Baseline.Plugin ? "plug-in"
            : baseline == Baseline.Local ? "local minimum"
            : detection.CertifiedGap is double gap ? $"global minimum to within {Figures.Short(gap)}"
            : "estimated";
        string sigmaSource = sigma?.Values is not null ? "given" : sigma == Sigma.Local ? "local" : "estimated";
        string penaltySource = plan.Penalty switch
        {
            { Alpha: double alpha } => $"alpha {Figures.Exact(alpha)}",
            { Episode: not null } => "given",
            _ => "BIC",
        };

        List<string> parts = [$"Model {plan.Info.Name}"];
        if (asked.Preset != Preset.Robust)
            parts.Add($"preset {OptionTable.Text(asked, "preset")}");
        if (asked.Classical)
            parts.Add("no normal state");
        else if (!asked.Model.TakesPValues())
            parts.Add($"baseline{Values(detection.Baseline, detection.Sigma)} ({baselineSource})");
        if (detection.Sigma.Count > 0)
            parts.Add($"sigma{Values(detection.Sigma, [])} ({sigmaSource})");
        parts.Add(asked.Classical
            ? $"penalty {Figures.Short(detection.EpisodePenalty)} ({penaltySource})"
            : $"penalty {Figures.Short(detection.NormalPenalty)} per normal segment and {Figures.Short(detection.EpisodePenalty)} per "
                + $"episode ({penaltySource})");
        return string.Join(", ", parts) + ".";
    }

    private static string Values(IReadOnlyList<double> values, IReadOnlyList<double> scale) =>
        values is [var only] ? " " + Figures.Short(only, scale is [var unit] ? unit : only) : " for each column";

    private static IEnumerable<string> Adjustments(Detection detection)
    {
        var settings = detection.Settings;
        if (settings.Transform != Transform.None)
            yield return $"{OptionTable.Text(settings, "transform")} transform";
        if (settings.Period?.Rows is int rows)
            yield return $"seasonal pattern ({rows} rows) taken out";
        if (settings.Period?.Duration is TimeSpan duration)
            yield return $"seasonal pattern ({Durations.Format(duration)}) taken out";
        if (detection.DependenceFactor > 1)
            yield return $"penalty x{Figures.Short(detection.DependenceFactor)} for dependence";
        if (detection.TailFactor > 1)
            yield return $"penalty x{Figures.Short(detection.TailFactor)} for heavy tails";
        if (settings.OutlierThreshold is double threshold and < double.PositiveInfinity)
            yield return $"outliers beyond {Figures.Short(threshold)} sigma set apart";
        if (settings.MinLength > 1)
            yield return $"length at least {settings.MinLength}";
        if (settings.MaxLength is int longest)
            yield return $"length at most {longest}";
        if (settings.MinNormalLength > 1)
            yield return $"normal length at least {settings.MinNormalLength}";
        if (settings.MinShift is > 0 and double shift)
        {
            yield return settings.Model.TakesPValues()
                ? $"shift at least {Figures.Short(shift)} (mean p-value at most {Figures.Short(detection.Baseline[0] - shift)})"
                : $"shift at least {Figures.Short(shift)}";
        }

        if (settings.Direction != Direction.Both)
            yield return $"only {OptionTable.Text(settings, "direction")}ward episodes";
        if (settings.AllowAdjacent == true && !settings.Classical)
            yield return "adjacent episodes allowed";
    }
}
