using Apelt.Judging;

namespace Apelt.Results;

/// <summary>Says in the data's own units what was normal, and what a change needed to be reported.</summary>
internal static class PlainSummary
{
    public static IEnumerable<string> Of(Detection detection)
    {
        var plan = detection.Plan;
        if (plan.Columns > 1 || !plan.Info.BaselineIsLevel || plan.Options.Classical || plan.IsCnv
            || detection.BandEdges is [])
        {
            yield break;
        }

        double spread = detection.Spread, unit = detection.BandEdges[1] - detection.BandEdges[0];
        string Short(double value) => Figures.Short(value, unit > 0 ? unit : value);
        double Normal(double offset) =>
            offset == 0 ? detection.Baseline[0] : detection.Curve.Restore(detection.Baseline[0], offset, plan.Info);
        var (low, high) = detection.Curve.Offsets is [var offsets] ? (offsets.Min(), offsets.Max()) : (0, 0);
        string normal = low == high
            ? $"was {Short(Normal(low))}"
            : $"ranged from {Short(Normal(low))} to {Short(Normal(high))}";
        var (below, above) = (Figures.Short(Math.Abs(detection.BandEdges[0])), Figures.Short(detection.BandEdges[1]));
        yield return plan.Info.TakesTrials
            ? $"The normal value {normal}."
            : $"The normal value {normal}, and 95% of normal rows lay from {below} below it to {above} above"
                + (detection.Curve.Spreads is null ? "." : ", on average.");
        if (plan.Info is { FitsSpread: false, TakesTrials: false } && plan.Penalty.Fdr is null
            && Needs(detection, spread) is [_, ..] needs)
        {
            yield return $"To be significant, a change had to be about {string.Join(", or ", needs)}.";
        }

        if (detection.NearMisses is [_, ..] misses)
        {
            yield return $"{Figures.Count(misses.Count, "more finding")} scored too low to be reported; "
                + "see --min-score.";
        }
    }

    /// <summary>The least mean shift at the shortest length and at each tenfold, by its sum or by sharp ends.</summary>
    private static List<string> Needs(Detection detection, double spread)
    {
        var (plan, noise) = (detection.Plan, detection.Plan.Thresholds);
        double needed = (detection.NormalPenalty + detection.EpisodePenalty) / noise.Search, previous = Infinity;
        List<string> needs = [];
        for (long length = plan.Rules.MinEpisode; needs.Count < 3; length *= 10)
        {
            if (length > Math.Min(plan.Rules.MaxEpisode, detection.Count / 2))
                break;
            double variance =
                noise.Steps.Select((one, k) => 1L << k <= length ? Significance.Choice * one / (1L << k) : Infinity)
                .Append(noise.FactorAt((int)length) / length).Min();
            double size = Math.Max(plan.MinShift, spread * Math.Sqrt(needed * variance));
            if (size > 0.8 * previous)
                break;
            needs.Add($"{Figures.Short(previous = size)} for {Figures.Count((int)length, "row")}");
        }

        return needs;
    }
}
