using Apelt.Models;

namespace Apelt.Options;

/// <summary>
/// Every option as text, under the one name that the command line, a result's arguments and a stored fit share.
/// </summary>
internal static class OptionTable
{
    // Options are read in this order, so one may build on those above it.
    private static readonly Entry[] Entries =
    [
        Choice("preset", "robust|paper|cnv", o => (int)o.Preset, (o, i) => o with { Preset = (Preset)i }),
        Choice("model", ModelNames(), o => (int)o.Model, (o, i) => o with { Model = (Model)i }),
        Choice(
            "transform",
            "none|diff|log|log-return",
            o => (int)o.Transform,
            (o, i) => o with { Transform = (Transform)i }),
        new("classical", "", o => Named(o.Classical), (o, v) => o with { Classical = v.Switch }),
        new("subsets", "", o => Named(o.Subsets), (o, v) => o with { Subsets = v.Switch }),
        new("baseline", "X|auto|plugin|local|profile", Write.Baseline, (o, v) =>
            o with { Baseline = Read.Baseline(v) }),
        new("sigma", "X|auto|local", Write.Sigma, (o, v) => o with { Sigma = Read.Sigma(v) }),
        new("correlation", "R,R,...", o => Write.List(o.Sigma?.Correlation), Read.Correlation),
        new("alpha", "A", o => Write.Number(o.Penalty?.Alpha), (o, v) =>
            o with { Penalty = Penalty.ForAlpha(v.Number) }),
        new("fdr", "Q", o => Write.Number(o.Penalty?.Fdr), (o, v) => o with { Penalty = Penalty.ForFdr(v.Number) }),
        new("prior", "X,X,...", o => Write.List(o.Penalty?.Prior?.Numbers), Read.Prior),
        new("penalty", "bic|P0,P1", Write.Penalty, (o, v) => o with { Penalty = Read.Penalty(v, o.Classical) }),
        new("column-penalty", "EACH,ALL", o => Write.List(o.ColumnPenalty), (o, v) =>
            o with { ColumnPenalty = v.Numbers }),
        Count("min-length", o => o.MinLength, (o, n) => o with { MinLength = n }),
        Count("min-normal-length", o => o.MinNormalLength, (o, n) => o with { MinNormalLength = n }),
        Count("max-length", o => o.MaxLength, (o, n) => o with { MaxLength = n }),
        new("min-shift", "X|X%", Write.MinShift, Read.MinShift),
        new("min-score", "X", o => Write.Number(o.MinScore), (o, v) => o with { MinScore = v.Number }),
        Choice("direction", "both|up|down", o => (int)o.Direction, (o, i) => o with { Direction = (Direction)i }),
        new("allow-adjacent", "", o => Named(o.AllowAdjacent), (o, v) => o with { AllowAdjacent = v.Switch }),
        new("no-adjacent", "", o => Named(!o.AllowAdjacent), (o, v) => o with { AllowAdjacent = !v.Switch }),
        new("outliers", "auto|off|Z", Write.Outliers, (o, v) => o with { OutlierThreshold = Read.Outliers(v) }),
        Allowance("dependence", o => o.AllowForDependence, (o, on) => o with { AllowForDependence = on }),
        Allowance("tails", o => o.AllowForTails, (o, on) => o with { AllowForTails = on }),
        new("period", "auto|off|ROWS|DURATION|month|year", Write.Period, (o, v) => o with { Period = Read.Period(v) }),
        new("drift", "auto|off|ROWS|DURATION", Write.Drift, (o, v) => o with { Drift = Read.Drift(v) }),
        new("thresholds", "auto|off|X,X,...", Write.Thresholds, (o, v) => o with { Thresholds = Read.Thresholds(v) }),
        new("array-noise", "X,X,...", o => Write.List(o.ArrayNoise), (o, v) => o with { ArrayNoise = v.Numbers }),
        new("empirical-null", "X,X,X", o => Write.List(o.EmpiricalNull),
            (o, v) => o with { EmpiricalNull = v.Numbers }),
        new("purity", "X", o => Write.Number(o.Purity), (o, v) => o with { Purity = v.Number }),
        new("segmented", "", o => Named(o.Segmented), (o, v) => o with { Segmented = v.Switch }),
        new("max-gap", "X|DURATION|off", o => Write.Limit(o.MaxGap), (o, v) => o with { MaxGap = Read.Gap(v) }),
        Choice("sex", "auto|male|female|off", o => (int?)o.Sex, (o, i) => o with { Sex = (Sex)i }),
        new("sex-levels", "X,Y", o => Write.List(o.SexLevels), (o, v) => o with { SexLevels = v.Numbers }),
        Choice("contigs", "main|all", o => (int?)o.Contigs, (o, i) => o with { Contigs = (Contigs)i }),
        new("floor", "X|off", o => Write.Limit(o.Floor), (o, v) => o with { Floor = v.IsOff ? -Infinity : v.Number }),
        new(
            "weights-are",
            "precisions|repeats",
            o => o.WeightsArePrecisions is bool precisions ? (precisions ? "precisions" : "repeats") : null,
            (o, v) => o with { WeightsArePrecisions = v.Choice == 0 }),
        new(
            "rows-are",
            "learned|later",
            o => o.RowsAreLearned is bool learned ? (learned ? "learned" : "later") : null,
            (o, v) => o with { RowsAreLearned = v.Choice == 0 }),

        // These change no result that explicit settings give, so they are not written.
        new("search", "auto|pruned|full", _ => null, (o, v) => o with { Search = (SearchMethod)v.Choice }),
        Count("max-solves", _ => null, (o, n) => o with { MaxSolves = n }),
        Count("threads", _ => null, (o, n) => o with { MaxThreads = n }),
    ];

    private static readonly (string One, string Other)[] Rivals =
    [
        ("alpha", "penalty"), ("fdr", "alpha"), ("fdr", "penalty"), ("allow-adjacent", "no-adjacent"),
        ("thresholds", "array-noise"), ("thresholds", "empirical-null"), ("prior", "empirical-null"),
    ];

    public static IReadOnlyDictionary<string, string> Forms { get; } =
        Entries.ToDictionary(entry => entry.Name, entry => entry.Forms).AsReadOnly();

    public static DetectionOptions Parse(IReadOnlyDictionary<string, string> given)
    {
        foreach (string name in given.Keys)
            OptionRules.Require(Forms.ContainsKey(name), name, "there is no such option");
        foreach (var (one, other) in Rivals)
        {
            bool both = given.ContainsKey(one) && given.ContainsKey(other);
            OptionRules.Require(!both, one, $"--{one} and --{other} contradict each other; give one of them");
        }

        var options = new DetectionOptions();
        foreach (var entry in Entries)
        {
            try
            {
                if (given.TryGetValue(entry.Name, out string? text))
                    options = entry.Read(options, new(entry.Name, entry.Forms, text));
            }
            catch (ArgumentException e) when (e.ParamName != entry.Name)
            {
                string cause = e.Message.Replace($" (Parameter '{e.ParamName}')", "", StringComparison.Ordinal);
                throw new ArgumentException(cause, entry.Name, e);
            }
        }

        return options;
    }

    public static OrderedDictionary<string, string> Format(DetectionOptions options)
    {
        OrderedDictionary<string, string> named = [];
        foreach (var entry in Entries)
        {
            if (entry.Write(options) is string text)
                named[entry.Name] = text;
        }

        return named;
    }

    /// <summary>One option's text, or null where it is unset.</summary>
    public static string? Text(DetectionOptions options, string name) =>
        Array.Find(Entries, entry => entry.Name == name)!.Write(options);

    private static string ModelNames() =>
        string.Join('|', Array.ConvertAll(Enum.GetValues<Model>(), model => ModelInfo.Of(model).Name));

    private static string? Named(bool? on) => on == true ? "" : null;

    private static Entry Choice(
        string name,
        string forms,
        Func<DetectionOptions, int?> get,
        Func<DetectionOptions, int, DetectionOptions> set) =>
        new(name, forms, o => get(o) is int index ? forms.Split('|')[index] : null, (o, v) => set(o, v.Choice));

    private static Entry Count(
        string name, Func<DetectionOptions, int?> get, Func<DetectionOptions, int, DetectionOptions> set) =>
        new(name, "N", o => Write.Number(get(o)), (o, v) => set(o, v.Integer()));

    /// <summary>An allowance has no effect on a given penalty, and is then not written.</summary>
    private static Entry Allowance(
        string name, Func<DetectionOptions, bool?> get, Func<DetectionOptions, bool, DetectionOptions> set) =>
        new(
            name,
            "on|off",
            o => get(o) is bool on && o.Penalty?.IsKnown != true ? (on ? "on" : "off") : null,
            (o, v) => set(o, v.Switch));

    private sealed record Entry(
        string Name,
        string Forms,
        Func<DetectionOptions, string?> Write,
        Func<DetectionOptions, OptionValue, DetectionOptions> Read);
}
