using Apelt.Data;
using Apelt.Genome;
using Apelt.Models;
using Apelt.Noise;
using Apelt.Normal;
using Apelt.Search;

namespace Apelt.Options;

/// <summary>The options with the preset filled in.</summary>
internal sealed class Plan
{
    public const double DefaultAlpha = 0.05;

    // A cluster of p-values has a mean of a third or less. A fainter fit would reach far into the true nulls around it.
    private const double PValueMinShift = 1.0 / 6;

    // Fewer values cannot show both a normal state and a departure from it.
    public const int FewestValues = 3;

    // The pruned search tries this many segments in about ten milliseconds.
    private const double FewPairs = 1.5e7;

    private readonly int _columns;
    private bool _isSettled;

    public Plan(DetectionOptions options, int columns, SharedReads? reads = null)
    {
        OptionRules.Check(options);
        OptionRules.CheckColumns(options, columns);
        (Options, _columns) = (options, columns);
        Subsets = options.Subsets && columns > 1;
        Info = columns == 1 ? ModelInfo.Of(options.Model)
            : Subsets ? SubsetModel.Info(columns)
            : ModelInfo.Of(options.Model).Joint!(columns);

        bool robust = options.Preset != Preset.Paper,
            cnv = options.Preset == Preset.Cnv;
        Baseline = Info.TakesPValues ? 0.5 : options.Baseline ?? (robust ? Baseline.Auto : Baseline.Plugin);
        Sigma = Info.FixesSigma ? options.Sigma ?? (robust ? Sigma.Auto : Sigma.Local) : null;
        Penalty = options.Penalty ?? (robust ? Penalty.ForAlpha(DefaultAlpha) : Penalty.Bic);
        OutlierThreshold = Info.TakesPValues ? Infinity : options.OutlierThreshold ?? (robust ? null : Infinity);
        AllowForDependence = Penalty.IsLearned && (options.AllowForDependence ?? robust);
        AllowForTails = Penalty.IsLearned && (options.AllowForTails ?? robust);
        Thresholds = options.Thresholds ?? (AllowForDependence || AllowForTails ? Thresholds.Auto : Thresholds.None);
        Thresholds = Thresholds == Thresholds.Auto && Penalty.Alpha is null ? Thresholds.None : Thresholds;
        if (Subsets && Thresholds is { AreKnown: true, Columns: [] })
            Thresholds = Thresholds.OfColumns([.. Enumerable.Repeat(Thresholds, columns)]);
        Steps = StepNoise.Of(options.ArrayNoise);
        Thresholds = Steps?.Thresholds ?? Thresholds;
        bool hasLevels = columns == 1 && GenomeRules.WhyNoLevels(options) is null;
        LearnsSteps = cnv && hasLevels && options.Model == Model.Mean && options.AllowAdjacent != false
            && Thresholds == Thresholds.Auto;
        if (reads is not null && cnv && AllowForDependence && Sigma == Sigma.Auto && Thresholds == Thresholds.Auto)
            (Reads, Sigma, Thresholds) = (reads, Sigma.Of([reads.Sigma]), LearnsSteps ? Thresholds : reads.Thresholds);

        // Such a run takes no automatic step that it does not name, so its result never changes.
        bool isPinned = !robust || (Baseline.Values is not null && !Penalty.IsLearned);
        bool chooses = !isPinned && options.Fit is null, isCopyNumber = chooses && cnv && hasLevels;
        Genome = new(
            options.Sex ?? (isCopyNumber ? Sex.Auto : Sex.Off),
            options.SexLevels,
            options.Contigs ?? (chooses && cnv && !options.Classical ? Contigs.Main : Contigs.All),
            options.Floor ?? (isCopyNumber && options.Model == Model.Mean ? null : -Infinity),
            options.MaxGap ?? (chooses && Info.TakesPValues ? null : Infinity)) { Baseline = Baseline.Values?[0] };
        bool isFlat = cnv || Steps is not null || Genome.Sex != Sex.Off || Genome.Floor != -Infinity;
        Period = options.Period ?? (robust && !isFlat ? Period.Auto : Period.None);
        HasPlainPattern = isPinned && options.Drift is null && (Period.IsAuto || PlainPattern.Takes(Period));
        bool hasOneLevel = isPinned || isFlat || options.Classical || Baseline != Baseline.Auto;
        Drift = options.Drift ?? (hasOneLevel ? Drift.None : Drift.Auto);
        WeightsArePrecisions = Info is { FitsSpread: true, IsGaussian: true }
            && (options.WeightsArePrecisions ?? !isPinned);
        MinShift = options.MinShift
            ?? (robust && Info.OneSided && !options.Classical && Penalty.Fdr is null ? PValueMinShift : 0);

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

            // A long episode in one column must be able to give way to one in more, with no normal row between them.
            Adjacent = options.Classical || (options.AllowAdjacent ?? (cnv || Subsets)),
            Method = options.Search,
        };
    }

    public DetectionOptions Options { get; }

    public ModelInfo Info { get; }

    /// <summary>Whether episodes choose among several columns.</summary>
    public bool Subsets { get; }

    public Baseline Baseline { get; private set; }

    /// <summary>Null where the model does not fix sigma.</summary>
    public Sigma? Sigma { get; private set; }

    public Penalty Penalty { get; }

    /// <summary>Null where it is to be estimated.</summary>
    public double? OutlierThreshold { get; }

    public bool AllowForDependence { get; }

    public bool AllowForTails { get; }

    public Thresholds Thresholds { get; private set; }

    /// <summary>What the steps of copy number are judged by, once that is known.</summary>
    public StepNoise? Steps { get; private set; }

    /// <summary>Whether that is to be learned.</summary>
    public bool LearnsSteps { get; private set; }

    /// <summary>Whether the judge of steps decides, which also applies the limits on an episode's shift.</summary>
    public bool JudgesSteps => LearnsSteps || Steps is not null;

    public GenomeChoices Genome { get; }

    /// <summary>What came of those choices on one series.</summary>
    public GenomeMap Map { get; private set; } = GenomeMap.None;

    /// <summary>The rows that stand for long stretches without reads, where they can be episodes.</summary>
    public VoidRows[] Voids => JudgesSteps && Rules.MinEpisode <= 2 ? Map.Voids.Rows : [];

    /// <summary>Whether candidates are judged, and not all kept.</summary>
    public bool IsJudged => Thresholds != Thresholds.None;

    /// <summary>Whether episodes that all but touch are parts of one incident.</summary>
    public bool JoinsParts => (!Rules.Adjacent || Subsets) && Info.BaselineIsLevel;

    /// <summary>Whether a sharp edge can make an episode.</summary>
    public bool TakesJumps => _columns == 1 && Info.BaselineIsLevel && Options.Preset != Preset.Cnv;

    public Period Period { get; }

    /// <summary>Whether the seasonal pattern is that of <see cref="PlainPattern"/>.</summary>
    public bool HasPlainPattern { get; }

    public Drift Drift { get; }

    public bool WeightsArePrecisions { get; }

    public bool EstimatesNothing =>
        Baseline.Values is not null && Sigma is null or { Values: not null } && Penalty.IsKnown
        && OutlierThreshold is not null && !Period.IsAuto && !Drift.IsAuto && Drift.Duration is null
        && (Genome.Sex == Sex.Off || Genome.SexLevels is not null) && (!Subsets || Options.ColumnPenalty is not null);

    /// <summary>The normal state, where the baseline and sigma are known.</summary>
    public NormalState KnownState => new(PerColumn(Baseline.Values), PerColumn(Sigma?.Values))
    {
        Correlation = Subsets ? null : Correlation,
        Terms = Subsets && Options.ColumnPenalty is [var each, var all] ? Thresholds.Terms(each, all, _columns) : null,
    };

    /// <summary>The known correlation matrix, which is the identity unless it is given.</summary>
    public double[] Correlation =>
        Sigma?.Correlation?.ToArray()
            ?? [.. Enumerable.Range(0, _columns * _columns).Select(i => i % (_columns + 1) == 0 ? 1.0 : 0)];

    public double MinShift { get; }

    /// <summary>The limits, with both penalties still zero.</summary>
    public Rules Rules { get; }

    /// <summary>
    /// The longest blocks in which dependence is measured. In copy number, longer ones hold real changes in a share of
    /// the cells.
    /// </summary>
    public int LongestBlock => Options.Preset == Preset.Cnv ? 16 : int.MaxValue;

    /// <summary>The noise, where it is known from the overlap of reads and needs no learning.</summary>
    public SharedReads? Reads { get; }

    /// <summary>
    /// The plan under which estimates are made. They should not depend on a given penalty, nor take an episode that is
    /// too long or on the wrong side, or a faint cluster of p-values, for noise.
    /// </summary>
    public Plan Pilot
    {
        get
        {
            bool estimates =
                Baseline == Baseline.Auto || Sigma == Sigma.Auto || OutlierThreshold is null
                    || Thresholds == Thresholds.Auto;
            var options = Options with
            {
                Penalty = Penalty.Alpha is null ? Penalty.ForAlpha(DefaultAlpha) : Options.Penalty,
                Thresholds = Thresholds.AreKnown ? null : Options.Thresholds,
                ArrayNoise = null,
                ColumnPenalty = null,
                Direction = Direction.Both,
                MaxLength = null,
                Search = SearchMethod.Auto,
                MinShift = Info.OneSided ? 0 : Options.MinShift,
            };
            return estimates && !_isSettled ? new(options, _columns, Reads) { Map = Map } : this;
        }
    }

    /// <summary>A guess, for the progress bar.</summary>
    public int ExpectedSolves =>
        Baseline == Baseline.Profile ? 25
        : Baseline == Baseline.Local ? 4
        : Options.Preset == Preset.Paper || EstimatesNothing ? 1
        : 2;

    /// <summary>The first stage: the series' points, checked and transformed.</summary>
    public Observations Prepare(Series series)
    {
        OptionRules.Require(
            Info.NeedsTrials != series.Trials.IsEmpty || series.Length == 0,
            nameof(series.Trials),
            $"the {Info.Name} model {(Info.NeedsTrials ? "needs the number of trials" : "has no trials")}"
        );
        var observed = Intake.Read(series, Info.Domain, Options.Transform, Subsets);
        int needed = Options.Fit is null ? Math.Max(FewestValues, Rules.ShortestGroup) : 1;
        string TooFew(int count) => $"too few values: {count} observed, and at least {needed} are needed";
        if (observed.Count < needed)
            throw new SeriesException(TooFew(observed.Count));
        for (int c = 0; Options.Fit is null && c < observed.Holes?.Length; c++)
        {
            if (observed.Count - observed.Holes[c].Length is var own && own < needed)
                throw new SeriesException(TooFew(own), column: c);
        }

        if (!Subsets && _columns >= observed.Count && Options.Fit is null && Sigma?.Values is null)
            throw new SeriesException($"too few rows: {_columns} joint columns need at least {_columns + 1}");
        if (!Subsets && (long)_columns * _columns > Array.MaxLength)
            throw new SeriesException($"too many columns: the covariance of {_columns} does not fit in memory");
        return observed with { WeightsArePrecisions = WeightsArePrecisions };
    }

    /// <summary>
    /// <see cref="Rules"/>, with the pruned search where the chromosomes are so short that it finds the same optimum in
    /// less time than the engine takes to compile.
    /// </summary>
    public Rules RulesFor(Observations points)
    {
        double pairs = 0;
        for (int g = 1; g < points.Borders.Length; g++)
            pairs += Math.Pow(points.Borders[g] - points.Borders[g - 1], 2) / 2;
        return JudgesSteps && Rules.Method == SearchMethod.Auto && pairs < FewPairs
            ? Rules with { Method = SearchMethod.Pruned }
            : Rules;
    }

    /// <summary>The plan of one column by itself, with a share of alpha.</summary>
    public Plan ForColumn(int column, double share)
    {
        double Own(IReadOnlyList<double> values) => values[Math.Min(column, values.Count - 1)];
        var options = Options with
        {
            Subsets = false,
            ColumnPenalty = null,
            Baseline = Baseline.Values is { } baselines ? Own(baselines) : Baseline,
            Sigma = Sigma!.Values is { } sigmas ? Own(sigmas) : Sigma,
            Penalty = Penalty.Alpha is double alpha ? Penalty.ForAlpha(Math.Max(1e-300, alpha * share)) : Penalty,
            Thresholds = Thresholds.OfColumn(column),
        };
        return new(options, 1) { LearnsSteps = false };
    }

    /// <summary>The same, where episodes choose their columns, for some rows that follow a fit's.</summary>
    public Plan After(Fit fit, int count)
    {
        var plan = (Plan)MemberwiseClone();
        plan.Thresholds = LaterRows.Widened(Thresholds, fit, count);
        return plan;
    }

    public Plan On(GenomeMap map)
    {
        var plan = (Plan)MemberwiseClone();
        plan.Map = map;
        return plan;
    }

    /// <summary>The same, with estimates for copy number wherever it asks for them.</summary>
    public Plan Knowing(double baseline, double sigma, StepNoise steps)
    {
        var plan = (Plan)MemberwiseClone();
        plan.Baseline = Baseline == Baseline.Auto ? baseline : Baseline;
        plan.Sigma = Sigma == Sigma.Auto ? sigma : Sigma;
        (plan.Steps, plan.Thresholds) = LearnsSteps ? (steps, steps.Thresholds) : (Steps, Thresholds);
        (plan.LearnsSteps, plan._isSettled) = (false, true);
        return plan;
    }

    /// <summary>Known values, one for each column; none if they are not known.</summary>
    public double[] PerColumn(IReadOnlyList<double>? values) =>
        values is null ? [] : [.. Enumerable.Range(0, _columns).Select(c => values[Math.Min(c, values.Count - 1)])];

    /// <summary>The options with what was learned in the place of every way to learn it.</summary>
    public DetectionOptions Explicit(
        NormalState state, Penalty penalty, double outliers, Thresholds thresholds, NormalModel normal) =>
        Options with
        {
            Baseline = Info.HasBaseline ? Baseline.Of(state.Baseline) : null,
            Sigma = Sigma is null ? null : Sigma.Of(state.Sigma, state.Sigma.Length > 1 ? state.Correlation : []),
            Penalty = penalty,
            ColumnPenalty = state.Terms is { } terms ? [terms.ForEach, terms.ForAll] : Options.ColumnPenalty,
            MinLength = Rules.MinEpisode,
            MinNormalLength = Rules.Classical ? null : Rules.MinNormal,
            MinShift = MinShift,
            AllowAdjacent = Rules.Adjacent,
            OutlierThreshold = outliers,
            AllowForDependence = false,
            AllowForTails = false,
            Thresholds = thresholds.AreKnown && Steps is null ? thresholds : null,
            ArrayNoise = Steps?.Numbers,
            MaxGap = Map.MaxGap < Infinity ? Map.MaxGap : Options.MaxGap,
            Sex = Map.Karyotype.Sex != Sex.Off || Options.Sex is not null ? Map.Karyotype.Sex : null,
            SexLevels = Map.Karyotype.Sex != Sex.Off ? [Map.Karyotype.X, Map.Karyotype.Y] : null,
            Contigs = Genome.Contigs == Contigs.Main ? Contigs.Main : Options.Contigs,
            Floor = Map.Floor > -Infinity ? Map.Floor : Options.Floor,
            Period = normal.Period,
            Drift = normal.Window is int rows ? Drift.Of(rows) : HasPlainPattern || normal.Columns.Length == 0
                ? null
                : Drift.None,
            WeightsArePrecisions = WeightsArePrecisions ? true : null,
            MaxThreads = null,
        };

    /// <summary>What an episode's parameter may be, for some baseline between two bounds.</summary>
    public Allowed Episodes(double lowest, double highest) =>
        ConstrainsShift ? Allowed.Episodes(lowest, highest, MinShift, Options.Direction) : Allowed.Any;

    /// <summary>Whether a shift is large enough, and on the right side.</summary>
    public bool IsAskedFor(double shift) =>
        Math.Abs(shift) >= MinShift && Options.Direction != (shift > 0 ? Direction.Down : Direction.Up);

    public bool ConstrainsShift => (MinShift > 0 || Options.Direction != Direction.Both) && !JudgesSteps;
}
