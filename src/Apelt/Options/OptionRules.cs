using System.Diagnostics.CodeAnalysis;
using Apelt.Data;
using Apelt.Models;
using Apelt.Search;

namespace Apelt.Options;

/// <summary>What makes options wrong whatever the data.</summary>
internal static class OptionRules
{
    public static void Check(DetectionOptions o)
    {
        Require(Enum.IsDefined(o.Model), nameof(o.Model), "there is no such model");
        Require(o.Preset is >= Preset.Robust and <= Preset.Cnv, nameof(o.Preset), "there is no such preset");
        Require(o.Search is >= SearchMethod.Auto and <= SearchMethod.Full, nameof(o.Search), "there is no such search");
        Require(
            o.Direction is >= Direction.Both and <= Direction.Down, nameof(o.Direction), "there is no such direction");
        Require(
            o.Transform is >= Transform.None and <= Transform.LogReturn,
            nameof(o.Transform),
            "there is no such transform");
        Require(o.RowsAreLearned is null || o.Fit is not null, "rows-are", "goes only with --fit");
        CheckRanges(o);
        CheckAgainstModel(o, ModelInfo.Of(o.Model));
        GenomeRules.Check(o);
        CheckSubsets(o);
        if (o.Classical)
            CheckClassical(o);
        if (o.Penalty?.Fdr is not null)
            CheckFdr(o);
    }

    /// <summary>The checks that depend on the series' shape.</summary>
    public static void CheckColumns(DetectionOptions o, int columns)
    {
        Require(
            o.Baseline?.Values is null or { Count: 1 } || o.Baseline.Values.Count == columns,
            nameof(o.Baseline),
            "give one value, or one for each column");
        Require(
            o.Sigma?.Values is null or { Count: 1 } || o.Sigma.Values.Count == columns,
            nameof(o.Sigma),
            "give one value, or one for each column");
        Require(
            o.Thresholds?.Columns is null or [] || o.Thresholds.Columns.Length == columns,
            nameof(o.Thresholds),
            "give one list, or one for each column");
        if (o.Sigma?.Correlation is { } matrix)
        {
            Require(
                matrix.Count == columns * columns,
                nameof(o.Sigma),
                $"the correlation matrix needs {columns * columns} values");
            for (int i = 0; i < matrix.Count; i++)
            {
                double expected = i / columns == i % columns ? 1 : matrix[(i % columns * columns) + (i / columns)];
                Require(
                    matrix[i] == expected,
                    nameof(o.Sigma),
                    "a correlation matrix is symmetric, with ones on its diagonal");
            }
        }

        if (columns == 1)
            return;
        GenomeRules.RefuseLevels(o, "joint columns have no single level");
        RefuseFdr(o, "it takes one column at a time, not joint ones");
        var info = ModelInfo.Of(o.Model);
        Require(
            info.Joint is not null,
            nameof(o.Model),
            $"the {info.Name} model takes one column; mean and mean-variance take several");
        Require(
            o.Baseline != Baseline.Profile,
            nameof(o.Baseline),
            "the profile needs a single baseline parameter, and joint columns have several");
        Require(o.Subsets || o is { MinShift: null or 0, MinShiftShare: null }, nameof(o.MinShift),
            "joint columns have no single shift; add --subsets");
        Require(o.Subsets || o.Direction == Direction.Both, nameof(o.Direction),
            "joint columns have no single direction; add --subsets");
    }

    public static void RefuseFdr(DetectionOptions? o, string reason) =>
        Require((o?.Penalty ?? o?.Fit?.Penalty)?.Fdr is null, nameof(Penalty.Fdr), reason);

    public static void Require([DoesNotReturnIf(false)] bool holds, string option, string otherwise)
    {
        if (!holds)
            throw new ArgumentException(otherwise, option);
    }

    private static void CheckRanges(DetectionOptions o)
    {
        Require(
            o.MinLength is null or (>= 1 and < Rules.Unlimited / 2),
            nameof(o.MinLength),
            "must be from 1 to 500 million");
        Require(
            o.MinNormalLength is null or (>= 1 and < Rules.Unlimited / 2),
            nameof(o.MinNormalLength),
            "must be from 1 to 500 million");
        Require(o.MaxLength is null or >= 1, nameof(o.MaxLength), "must be 1 or more");
        Require(
            !(o.MaxLength < o.MinLength),
            nameof(o.MaxLength),
            $"{o.MaxLength} is below the minimum length, {o.MinLength}");
        Require(
            o.MinShift is null or (>= 0 and < Infinity), nameof(o.MinShift), "must be a finite number, zero or more");
        Require(o.MinShiftShare is null or (>= 0 and < Infinity), nameof(o.MinShift), "must be 0% or more");
        Require(
            o.MinShiftShare is null || (o is { MinShift: null or 0, Classical: false, Preset: not Preset.Cnv }
                && !o.Model.TakesPValues()),
            nameof(o.MinShift),
            "a share needs a normal value to be a share of, and no other least shift");
        Require(o.MinScore is null or (>= 0 and <= 1), nameof(o.MinScore), "must be from 0 to 1");
        Require(o.OutlierThreshold is null or > 0, nameof(o.OutlierThreshold), "must be above zero");
        Require(o.MaxSolves is null or >= 1, nameof(o.MaxSolves), "must be 1 or more");
        Require(o.MaxThreads is null or >= 1, nameof(o.MaxThreads), "must be 1 or more");
    }

    private static void CheckAgainstModel(DetectionOptions o, ModelInfo info)
    {
        string model = $"the {info.Name} model";
        Require(
            info.FixesSigma || o.Sigma is null || o.Sigma == Sigma.Auto,
            nameof(o.Sigma),
            $"{model} has no sigma to set");
        Require(
            o.MinLength is not null || !(o.MaxLength < info.MinEpisode),
            nameof(o.MaxLength),
            $"{o.MaxLength} is below {model}'s minimum length, {info.MinEpisode}");
        Require(
            info.Seasonality is not null || o.Period?.Parts.Any() != true,
            nameof(o.Period),
            $"{model} cannot take out a seasonal pattern");
        Require(
            info.Seasonality is not null || o.Drift is null or { IsAuto: true } or { Rows: null, Duration: null },
            nameof(o.Drift),
            $"{model} cannot follow a moving level");
        Require(
            info.Domain.Low < 0
                || o.Transform == Transform.None
                || (o.Transform == Transform.Diff && info.HasBaseline),
            nameof(o.Transform),
            $"its result is not {info.Domain.Description}, which {model} needs");
        if (info.Baselines is var (low, high))
        {
            bool isVast = o.Baseline?.Values?.Any(v => Math.Abs(v) > Domain.Squarable) == true;
            Require(!isVast, nameof(o.Baseline), "must be below 1e150");
            string range = high < Infinity ? "between 0 and 1" : "above 0";
            Require(
                o.Baseline?.Values?.All(v => v > low && v < high) ?? true,
                nameof(o.Baseline),
                $"must be {range} for {model}");
            return;
        }

        string uniform = $"the normal state of {model} is the uniform distribution, which";
        Require(
            o.Baseline is null || o.Baseline == Baseline.Auto || o.Baseline == Baseline.Plugin,
            nameof(o.Baseline),
            $"{uniform} has no baseline to set");
        Require(o.MinShift is null or 0 || info.OneSided, nameof(o.MinShift), $"{model} fits a shape, not a shift");
        Require(o.MinShift is null or < 0.5, nameof(o.MinShift), "must be below 0.5, the mean of uniform p-values");
        Require(
            o.Direction == Direction.Both || (info.OneSided && o.Direction == Direction.Down),
            nameof(o.Direction),
            info.OneSided
                ? $"{model} finds small p-values only"
                : $"{model} has no direction; pvalue finds small p-values only");
    }

    private static void CheckFdr(DetectionOptions o)
    {
        string[] models = [.. Enum.GetValues<Model>().Select(ModelInfo.Of).Where(m => m.IsTilted).Select(m => m.Name)];
        Require(
            ModelInfo.Of(o.Model).IsTilted,
            nameof(Penalty.Fdr),
            $"the {ModelInfo.Of(o.Model).Name} model has no probabilities; {string.Join(", ", models[..^1])} and "
                + $"{models[^1]} have");
        Require(!o.Classical, nameof(Penalty.Fdr), "a classical fit has no normal state, so no episode is false");
        Require(
            o.Baseline != Baseline.Local && o.Baseline != Baseline.Profile,
            nameof(o.Baseline),
            "it minimises the search's objective, which --fdr does not use");
        Require(
            o.Thresholds?.AreKnown != true && o.ArrayNoise is null,
            o.ArrayNoise is null ? nameof(o.Thresholds) : nameof(o.ArrayNoise),
            "under --fdr, episodes are judged by their probabilities");
    }

    private static void CheckSubsets(DetectionOptions o)
    {
        if (!o.Subsets)
        {
            Require(o.ColumnPenalty is null, nameof(o.ColumnPenalty), "goes only with --subsets");
            Require(o.Thresholds?.Columns is null or [], nameof(o.Thresholds), "several lists need --subsets");
            return;
        }

        Require(ModelInfo.Of(o.Model).SharesSigma, nameof(o.Subsets), "goes only with the mean model");
        Require(!o.Classical, nameof(o.Subsets), "a classical fit has no normal state for columns to stay in");
        Require(
            o.ColumnPenalty is null or [>= 0 and < 1e100, >= 0 and < 1e100],
            nameof(o.ColumnPenalty),
            "give two numbers, zero or more: the penalty of each column, and that of all");
        Require(o.Sigma?.Correlation is null, "correlation", "--subsets fits each column by itself, and takes none");
        Require(
            o.Search != SearchMethod.Pruned,
            nameof(o.Search),
            "the paper's pruning is not exact with --subsets; use auto or full");
    }

    private static void CheckClassical(DetectionOptions o)
    {
        const string NoNormal = "a classical fit has no normal state";
        Require(o.MinNormalLength is null, nameof(o.MinNormalLength), NoNormal);
        Require(o.MinShift is null or 0, nameof(o.MinShift), $"{NoNormal} to shift from");
        Require(o.Direction == Direction.Both, nameof(o.Direction), $"{NoNormal} to shift from");
        Require(
            o.Baseline != Baseline.Local && o.Baseline != Baseline.Profile, nameof(o.Baseline), $"{NoNormal} to fit");
    }
}
