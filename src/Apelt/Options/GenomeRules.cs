using Apelt.Models;
using Apelt.Noise;
using static Apelt.Options.OptionRules;

namespace Apelt.Options;

/// <summary>What makes the options for genomes wrong whatever the data.</summary>
internal static class GenomeRules
{
    public static void Check(DetectionOptions o)
    {
        Require(o.Sex is null or (>= Sex.Auto and <= Sex.Off), nameof(o.Sex), "there is no such choice");
        Require(o.Contigs is null or Contigs.Main or Contigs.All, nameof(o.Contigs), "there is no such choice");
        Require(o.MaxGap is null or > 0, nameof(o.MaxGap), "must be above zero");
        Require(o.Floor is null or < Infinity, nameof(o.Floor), "must be a number");
        if (o.SexLevels is not null)
        {
            Require(o.Sex is Sex.Male or Sex.Female, nameof(o.SexLevels), "needs --sex male or female");
            Require(
                o.SexLevels is [> -1e100 and < 1e100, > -1e100 and < 1e100],
                nameof(o.SexLevels),
                "give two numbers, for X and for Y");
        }

        if (o.ArrayNoise is not null)
        {
            Require(
                ArrayNoise.Of(o.ArrayNoise) is not null,
                nameof(o.ArrayNoise),
                "give the numbers that a result's arguments have");
            Require(o.Thresholds is null, nameof(o.ArrayNoise), "takes the place of --thresholds");
            Require(
                ModelInfo.Of(o.Model).SharesSigma && (o.AllowAdjacent ?? o.Preset == Preset.Cnv),
                nameof(o.ArrayNoise),
                "needs the mean model and adjacent episodes");
        }

        Require(o.Purity is null or (> 0 and <= 1), nameof(o.Purity), "must be above 0, and at most 1");
        if (o.EmpiricalNull is not null)
        {
            Require(o.Model == Model.PValue && !o.Classical, nameof(o.EmpiricalNull),
                "goes only with the pvalue model");
            Require(
                EmpiricalNull.Of(o.EmpiricalNull) is not null,
                nameof(o.EmpiricalNull),
                "give the numbers that a result's arguments have");
        }

        if (WhyNoLevels(o) is string reason)
            RefuseLevels(o, reason);
    }

    /// <summary>Why the values cannot be log ratios about one flat baseline; null if they can.</summary>
    public static string? WhyNoLevels(DetectionOptions o) =>
        ModelInfo.Of(o.Model) is { TakesLogRatios: false } info ? $"the {info.Name} model has no log ratios"
        : o.Classical ? "a classical fit has no normal state"
        : o.Transform is Transform.Diff or Transform.LogReturn ? "differences have no level"
        : (o.Period ?? Period.None) != Period.None || (o.Drift ?? Drift.None) != Drift.None
            ? "needs a flat normal level, without --period and --drift"
        : null;

    /// <summary>Refuses the options that are about levels of copy number.</summary>
    public static void RefuseLevels(DetectionOptions o, string reason)
    {
        Require(o.Sex is null or Sex.Off, nameof(o.Sex), reason);
        Require(o.Floor is null or double.NegativeInfinity, nameof(o.Floor), reason);
        Require(o.ArrayNoise is null, nameof(o.ArrayNoise), reason);
        Require(o.Purity is null, nameof(o.Purity), reason);
        Require(!o.Segmented, nameof(o.Segmented), reason);
    }
}
