using Apelt.Data;
using Apelt.Models;
using Apelt.Search;

namespace Apelt.Options;

/// <summary>The options with the preset filled in.</summary>
internal sealed class Plan
{
    public const double DefaultAlpha = 0.05;

    // Below this a log ratio is within the waves of an ordinary array; one copy more in half the cells is 0.32.
    private const double CnvMinShift = 0.25;

    // A cluster of p-values has a mean of a third or less. A fainter fit would reach far into the true nulls around it.
    private const double PValueMinShift = 1.0 / 6;

    // Fewer values cannot show both a normal state and a departure from it.
    private const int FewestValues = 3;

    private readonly int _columns;

    public Plan(DetectionOptions options, int columns)
    {
        OptionRules.Check(options);
        OptionRules.CheckColumns(options, columns);
        (Options, _columns) = (options, columns);
        Info = columns == 1 ? ModelInfo.Of(options.Model) : ModelInfo.Of(options.Model).Joint!(columns);

        bool robust = options.Preset != Preset.Paper,
            cnv = options.Preset == Preset.Cnv;
        Baseline = Info.TakesPValues ? 0.5 : options.Baseline ?? (robust ? Baseline.Auto : Baseline.Plugin);
        Sigma = Info.FixesSigma ? options.Sigma ?? (robust ? Sigma.Auto : Sigma.Local) : null;
        Penalty = options.Penalty ?? (robust ? Penalty.ForAlpha(DefaultAlpha) : Penalty.Bic);
        OutlierThreshold = Info.TakesPValues ? Infinity : options.OutlierThreshold ?? (robust ? null : Infinity);
        AllowForDependence = Penalty.Alpha is not null && (options.AllowForDependence ?? robust);
        AllowForTails = Penalty.Alpha is not null && (options.AllowForTails ?? robust);
        Period = options.Period ?? (robust && !cnv ? Period.Auto : Period.None);
        bool takesShift =
            columns == 1 && Info.Domain == Domain.Real && Info.Baselines is (-Infinity, _) && !options.Classical;
        MinShift = options.MinShift
            ?? (
                cnv && takesShift ? CnvMinShift
                : robust && Info.OneSided && !options.Classical ? PValueMinShift
                : 0
            );

        // One or two points are outliers, except among p-values; two probes can also be a real deletion.
        int max = Math.Min(options.MaxLength ?? int.MaxValue, Rules.Unlimited);
        int min = options.MinLength
            ?? Math.Min(
                max,
                Math.Max(
                    Info.MinEpisode,
                    !robust || Info.TakesPValues ? 1
                        : cnv ? 2
                        : 3
                )
            );
        Rules = new(0, 0, options.Classical ? Rules.Unlimited : options.MinNormalLength ?? Info.MinNormal, min)
        {
            MaxEpisode = max,
            Adjacent = options.Classical || (options.AllowAdjacent ?? cnv),
            Method = options.Search,
        };
    }

    public DetectionOptions Options { get; }

    public ModelInfo Info { get; }

    public Baseline Baseline { get; }

    /// <summary>Null where the model does not fix sigma.</summary>
    public Sigma? Sigma { get; }

    public Penalty Penalty { get; }

    /// <summary>Null where it is to be estimated.</summary>
    public double? OutlierThreshold { get; }

    public bool AllowForDependence { get; }

    public bool AllowForTails { get; }

    public Period Period { get; }

    public double MinShift { get; }

    /// <summary>The limits, with both penalties still zero.</summary>
    public Rules Rules { get; }

    /// <summary>
    /// The longest blocks in which dependence is measured. Slower waves in copy number are real changes in a share of
    /// the cells, and the minimum shift deals with them.
    /// </summary>
    public int LongestBlock => Options.Preset == Preset.Cnv ? 16 : int.MaxValue;

    /// <summary>
    /// The plan under which estimates are made. They should not depend on a given penalty, nor take an episode that is
    /// too long or on the wrong side, or a faint cluster of p-values, for noise.
    /// </summary>
    public Plan Pilot
    {
        get
        {
            bool estimates =
                Baseline == Baseline.Auto || Sigma == Sigma.Auto || OutlierThreshold is null || AllowForDependence;
            var options = Options with
            {
                Penalty = Penalty.Alpha is null ? Penalty.ForAlpha(DefaultAlpha) : Options.Penalty,
                Direction = Direction.Both,
                MaxLength = null,
                Search = SearchMethod.Auto,
                MinShift = Info.OneSided ? 0 : Options.MinShift,
            };
            return estimates && options != Options ? new(options, _columns) : this;
        }
    }

    /// <summary>A guess, for the progress bar.</summary>
    public int ExpectedSolves =>
        Baseline == Baseline.Profile ? 25
        : Baseline == Baseline.Local ? 4
        : Options.Preset == Preset.Paper ? 1
        : 2;

    /// <summary>The first stage: the series' points, checked and transformed.</summary>
    public Observations Prepare(Series series)
    {
        OptionRules.Require(
            Info.NeedsTrials != series.Trials.IsEmpty || series.Length == 0,
            nameof(series.Trials),
            $"the {Info.Name} model {(Info.NeedsTrials ? "needs the number of trials" : "has no trials")}"
        );
        var observed = Intake.Read(series, Info.Domain, Options.Transform);
        int needed = Math.Max(FewestValues, Rules.ShortestGroup);
        if (observed.Count < needed)
            throw new SeriesException($"too few values: {observed.Count} observed, and at least {needed} are needed");
        return observed;
    }

    /// <summary>What an episode's parameter may be, for some baseline between two bounds.</summary>
    public Allowed Episodes(double lowest, double highest) =>
        ConstrainsShift ? Allowed.Episodes(lowest, highest, MinShift, Options.Direction) : Allowed.Any;

    public bool ConstrainsShift => MinShift > 0 || Options.Direction != Direction.Both;
}
