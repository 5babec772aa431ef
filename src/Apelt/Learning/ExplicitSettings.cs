using Apelt.Models;
using Apelt.Normal;
using Apelt.Options;

namespace Apelt.Learning;

/// <summary>Writes down what was learned as options.</summary>
internal static class ExplicitSettings
{
    /// <summary>The plan's options with what was learned in the place of every way to learn it.</summary>
    public static DetectionOptions Of(
        Plan plan, NormalState state, Penalty penalty, double outliers, Thresholds thresholds, NormalModel normal)
    {
        var (asked, rules, map, (sex, x, y)) = (plan.Options, plan.Rules, plan.Map, plan.Map.Karyotype);
        return asked with
        {
            Baseline = plan.Info.HasBaseline ? Baseline.Of(state.Baseline) : null,
            Sigma = plan.Sigma is null ? null : Sigma.Of(state.Sigma, state.Sigma.Length > 1 ? state.Correlation : []),
            Penalty = penalty,
            ColumnPenalty = state.Terms is { } terms ? [terms.ForEach, terms.ForAll] : asked.ColumnPenalty,
            MinLength = rules.MinEpisode,
            MinNormalLength = rules.Classical ? null : rules.MinNormal,
            MinShift = plan.MinShift,
            AllowAdjacent = rules.Adjacent,
            OutlierThreshold = outliers,
            AllowForDependence = false,
            AllowForTails = false,
            Thresholds = thresholds.AreKnown && plan.ArrayNoise is null ? thresholds : null,
            ArrayNoise = plan.ArrayNoise?.Numbers,
            MaxGap = map.MaxGap < Infinity ? map.MaxGap : asked.MaxGap,
            Sex = sex != Sex.Off || asked.Sex is not null ? sex : null,
            SexLevels = sex != Sex.Off ? [x, y] : null,
            Contigs = plan.Genome.Contigs == Contigs.Main ? Contigs.Main : asked.Contigs,
            Floor = map.Floor > -Infinity ? map.Floor : asked.Floor,
            Period = normal.Period,
            Drift = normal.Window is int rows ? Drift.Of(rows)
                : plan.HasPlainPattern || normal.Columns.Length == 0 ? null
                : Drift.None,
            WeightsArePrecisions = plan.WeightsArePrecisions ? true : null,
            MaxThreads = null,
        };
    }
}
