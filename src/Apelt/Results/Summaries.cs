using Apelt.Models;
using Apelt.Noise;
using Apelt.Options;

namespace Apelt.Results;

/// <summary>Says in words what was estimated and applied.</summary>
internal static class Summaries
{
    public static List<string> Of(Detection detection)
    {
        List<string> sentences = [Estimates(detection.Fit.Asked, detection)];
        if (detection.Settings.Fit is not null)
        {
            sentences.Insert(0,
                $"Judged by a fit that was learned from {Figures.Count(detection.Fit.Normal.Extent.Count, "value")}.");
        }

        if (detection.Settings.Penalty?.Prior is { } prior)
            sentences.AddRange(Chances(detection, prior));
        if (detection.Purity is double purity)
        {
            sentences.Add(
                $"Copies are those in the {Figures.Fixed(100 * purity, 100)}% of the cells that carry the changes "
                + (detection.Settings.Purity is null ? "(estimated; --purity sets it)." : "(given)."));
        }

        if (TermSummary.Of(detection) is string normal)
            sentences.Add(normal);
        if (Noise(detection) is string noise)
            sentences.Add(noise);
        sentences.AddRange(PlainSummary.Of(detection));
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
        if (plan.Subsets)
            parts[0] += $" in any subset of {detection.Baseline.Count} columns";
        if (asked.Preset != Preset.Robust)
            parts.Add($"preset {OptionTable.Text(asked, "preset")}");
        if (asked.Classical)
            parts.Add("no normal state");
        else if (!asked.Model.TakesPValues())
            parts.Add($"baseline{Values(detection.Baseline, detection.Sigma)} ({baselineSource})");
        if (detection.Sigma.Count > 0)
            parts.Add($"sigma{Values(detection.Sigma, [])} ({sigmaSource})");
        parts.Add(detection.Settings.Penalty?.Fdr is double fdr ? $"false discovery rate {Figures.Exact(fdr)}"
            : asked.Classical ? $"penalty {Figures.Short(detection.EpisodePenalty)} ({penaltySource})"
            : $"penalty {Figures.Short(detection.NormalPenalty)} per normal segment and "
                + $"{Figures.Short(detection.EpisodePenalty)} per episode ({penaltySource})");
        if (plan.Subsets && detection.Settings.ColumnPenalty is [var each, var all])
            parts.Add($"plus {Figures.Short(each)} per column or {Figures.Short(all)} for all");
        return string.Join(", ", parts) + ".";
    }

    private static IEnumerable<string> Chances(Detection detection, Prior prior)
    {
        if (detection.Episodes.Count > 0)
        {
            double wrong = detection.Episodes.Sum(episode => 1 - episode.Probability!.Value);
            yield return $"Expected false episodes: {Figures.Short(wrong, 10)} of {detection.Episodes.Count}. With "
                + $"those too faint to report, episodes cover {Figures.Short(100 * prior.Cover, 10)}% of the rows.";
        }

        if (prior.Roughness is { } rough)
        {
            yield return rough.Phi > 0
                ? $"The probabilities allow for a correlation of {Figures.Short(rough.Phi, 1)} between neighbours."
                : "The probabilities allow for noise that reaches further than the model's.";
        }
    }

    private static string? Noise(Detection detection)
    {
        if (detection.Settings.Thresholds?.Columns is [_, ..] columns)
            return NoiseOfColumns(columns, detection.Fit.ColumnNames, detection.Curve.IsEstimated);
        var info = ModelInfo.Of(detection.Settings.Model);
        string dependent = info.FitsSpread ? "dependent or heavy-tailed"
            : info.FixesSigma ? "dependent"
            : "overdispersed or dependent";
        string? kind = (detection.DependenceFactor > 1.1, detection.TailFactor > 1.1) switch
        {
            (true, true) when !info.FitsSpread => $"{dependent} and heavy-tailed",
            (true, _) => dependent,
            (_, true) => "heavy-tailed",
            _ => null,
        };
        if (kind is null || detection.Settings.Thresholds is not { AreKnown: true } thresholds)
            return null;

        // Even in independent noise, the errors of a season or a drift can double the evidence needed.
        bool isSlight = Math.Max(detection.DependenceFactor, detection.TailFactor) < 2;
        string cause = isSlight && detection.Curve.IsEstimated
            ? "The normal value is only estimated"
            : $"The noise is {kind}";
        return $"{cause}, so an episode needed more evidence{(thresholds.Jump > 0 ? ", or a sharp edge" : "")}.";
    }

    private static string? NoiseOfColumns(Thresholds[] columns, IReadOnlyList<string> names, bool isEstimated)
    {
        const int MostNamed = 5;
        var rough = columns
            .Select((own, c) => (Name: names.ElementAtOrDefault(c) ?? $"column {c + 1}", Most: own.Factors.Max()))
            .Where(column => column.Most >= 2).OrderByDescending(column => column.Most).ToList();
        var named = rough.Take(MostNamed).Select(column => $"{Figures.Short(column.Most, 100)} in {column.Name}");
        string what = isEstimated ? "The noise, with the errors of the normal value," : "The noise";
        return rough.Count == 0 ? null
            : $"{what} is dependent or heavy-tailed in {Figures.Count(rough.Count, "column")}, where an episode "
                + $"needed up to this many times the usual evidence: {string.Join(", ", named)}"
                + (rough.Count > MostNamed ? ", and less in the others." : ".");
    }

    private static string Values(IReadOnlyList<double> values, IReadOnlyList<double> scale) =>
        values is [var only] ? " " + Figures.Short(only, scale is [var unit] ? unit : only) : " for each column";

    private static IEnumerable<string> Adjustments(Detection detection)
    {
        var settings = detection.Settings;
        if (settings.Transform != Transform.None)
            yield return $"{OptionTable.Text(settings, "transform")} transform";
        if (detection.OrdinarySpikes > 0)
            yield return $"{Figures.Count(detection.OrdinarySpikes, "ordinary spike")} ignored";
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
            string mean = $" (mean p-value at most {Figures.Short(detection.Baseline[0] - shift)})";
            yield return $"shift at least {Figures.Short(shift)}{(settings.Model.TakesPValues() ? mean : "")}";
        }

        if (settings.MinShiftShare is not null)
            yield return $"shift at least {OptionTable.Text(settings, "min-shift")}";
        if (settings.Direction != Direction.Both)
            yield return $"only {OptionTable.Text(settings, "direction")}ward episodes";
        if (settings.AllowAdjacent == true && !settings.Classical)
            yield return "adjacent episodes allowed";
    }
}
