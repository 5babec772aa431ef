using Apelt.Data;
using Apelt.Genome;
using Apelt.Legacy;
using Apelt.Models;
using Apelt.Noise;
using Apelt.Normal;
using Apelt.Scoring;
using Apelt.Search;

namespace Apelt.Options;

/// <summary>The options with the preset filled in. A series may settle more of them, in a copy.</summary>
internal sealed record Plan
{
    public const double DefaultAlpha = 0.05;

    // A cluster of p-values has a mean of a third or less. A fainter fit would reach far into the true nulls around it.
    private const double PValueMinShift = 1.0 / 6;

    /// <param name="options">What is asked for.</param>
    /// <param name="columns">The number of the series' columns.</param>
    /// <param name="fit">What was learned, which fills in all that the options leave open.</param>
    public Plan(DetectionOptions options, int columns, Fit? fit = null)
    {
        (Options, Columns) = (options, columns);
        if (fit is null)
            Check(options);
        Info = columns == 1 ? ModelInfo.Of(options.Model)
            : Subsets ? SubsetModel.Info(columns)
            : ModelInfo.Of(options.Model).Joint!(columns);
        var state = fit?.State;
        Baseline = Info.TakesPValues ? 0.5
            : options.Baseline ?? (state is not null ? Baseline.Of(state.Baseline)
                : IsRobust ? Baseline.Auto : Baseline.Plugin);
        Sigma = !Info.FixesSigma ? null
            : options.Sigma ?? (state is not null ? Sigma.Of(state.Sigma, columns > 1 ? state.Correlation : [])
                : IsRobust ? Sigma.Auto : Sigma.Local);
        Penalty = options.Penalty ?? fit?.Penalty ?? (IsRobust ? Penalty.ForAlpha(DefaultAlpha) : Penalty.Bic);
        ColumnPenalty = options.ColumnPenalty ?? (state?.Terms is { } terms ? [terms.ForEach, terms.ForAll] : null);
        OutlierThreshold = Info.TakesPValues || options.Segmented ? Infinity
            : options.OutlierThreshold ?? fit?.OutlierThreshold ?? (IsRobust ? null : Infinity);
        Noise = (INoiseModel?)ArrayNoise.Of(options.ArrayNoise) ?? EmpiricalNull.Of(options.EmpiricalNull)
            ?? (options.Thresholds is null ? fit?.Noise : null) ?? ChooseThresholds();
        MinShift = options.MinShift
            ?? (IsRobust && Info.OneSided && !options.Classical && Penalty.Fdr is null ? PValueMinShift : 0);
        Rules = ChooseRules();
        LearnsSteps = IsCopyNumber && Info.SharesSigma && Rules.Adjacent && Thresholds == Thresholds.Auto;

        // Such a run takes no automatic step that it does not name, so its result never changes.
        bool isPinned = fit is not null || !IsRobust || (Baseline.Values is not null && !Penalty.IsLearned);
        Genome = ChooseGenome(fit?.Genome, isAutomatic: !isPinned);
        IsFlat = IsCnv || Noise is ArrayNoise || Genome.Sex != Sex.Off || Genome.Floor != -Infinity;
        Period = fit?.Normal.Period ?? options.Period ?? (IsRobust && !IsFlat ? Period.Auto : Period.None);
        HasPlainPattern = isPinned && options.Drift is null && (Period.IsAuto || PlainPattern.Takes(Period));
        bool hasOneLevel = isPinned || IsFlat || options.Classical || Baseline != Baseline.Auto;
        Drift = options.Drift ?? (hasOneLevel ? Drift.None : Drift.Auto);
        WeightsArePrecisions = Info is { FitsSpread: true, IsGaussian: true }
            && (options.WeightsArePrecisions ?? !isPinned);
        Settings = fit is null ? options : Explicit(fit.Normal);

        // An option may contradict what the fit brings.
        if (fit is not null)
            Check(Settings);
    }

    /// <summary>What is asked for. Under a fit it holds no estimate but those given beside that.</summary>
    public DetectionOptions Options { get; }

    /// <summary>For output: the options, with all that a fit brings written into them.</summary>
    public DetectionOptions Settings { get; }

    public int Columns { get; }

    public ModelInfo Info { get; }

    public bool IsCnv => Options.Preset == Preset.Cnv;

    /// <summary>Whether episodes choose among several columns.</summary>
    public bool Subsets => Options.Subsets && Columns > 1;

    public Baseline Baseline { get; init; }

    /// <summary>Null where the model does not fix sigma.</summary>
    public Sigma? Sigma { get; init; }

    public Penalty Penalty { get; init; }

    /// <summary>Null where it is to be estimated, or episodes do not choose their columns.</summary>
    public IReadOnlyList<double>? ColumnPenalty { get; }

    /// <summary>The limits, with both penalties still zero.</summary>
    public Rules Rules { get; }

    public double MinShift { get; }

    public bool ConstrainsShift => (MinShift > 0 || Options.Direction != Direction.Both) && !JudgesSteps
        && !Options.Segmented;

    /// <summary>Null where it is to be estimated.</summary>
    public double? OutlierThreshold { get; }

    public bool AllowForDependence => Penalty.IsLearned && (Options.AllowForDependence ?? IsRobust);

    public bool AllowForTails => Penalty.IsLearned && (Options.AllowForTails ?? IsRobust);

    /// <summary>What the decider goes by; <see cref="Thresholds.Auto"/> while it is to be learned.</summary>
    public INoiseModel Noise { get; init; }

    /// <summary>The noise model if it is of this kind, and otherwise none.</summary>
    public Thresholds Thresholds => Noise as Thresholds ?? Thresholds.None;

    /// <summary>The number of points that a fit's baseline came from, where these are other rows.</summary>
    public int? BaselinePoints { get; init; }

    /// <summary>Whether candidates are judged, and not all kept.</summary>
    public bool IsJudged => Noise != Thresholds.None;

    /// <summary>
    /// Whether findings are of the kind that the score was trained on: changes in a lone column's level.
    /// </summary>
    public bool IsScored =>
        Columns == 1 && Info is { BaselineIsLevel: true, FitsSpread: false } && !IsFlat && !Options.Classical;

    /// <summary>Whether episodes that all but touch are parts of one incident.</summary>
    public bool JoinsParts => (!Rules.Adjacent || Subsets) && Info.BaselineIsLevel;

    /// <summary>
    /// Whether the values are copy numbers, whose normal level is flat unless an option says otherwise.
    /// </summary>
    public bool IsFlat { get; }

    public Period Period { get; }

    /// <summary>Whether the seasonal pattern is that of <see cref="PlainPattern"/>.</summary>
    public bool HasPlainPattern { get; }

    public Drift Drift { get; }

    public bool WeightsArePrecisions { get; }

    public GenomeChoices Genome { get; private init; }

    /// <summary>What came of those choices on one series.</summary>
    public GenomeMap Map { get; init; } = GenomeMap.None;

    /// <summary>The noise, where it is known from the overlap of reads and needs no learning.</summary>
    public SharedReads? Reads { get; private init; }

    /// <summary>Whether the noise is to be learned from steps of copy number.</summary>
    public bool LearnsSteps { get; init; }

    /// <summary>Whether the judge of steps decides, which also applies the limits on an episode's shift.</summary>
    public bool JudgesSteps => LearnsSteps || Noise is ArrayNoise;

    /// <summary>The rows that stand for long stretches without reads, where they can be episodes.</summary>
    public VoidRows[] Voids => JudgesSteps && Rules.MinEpisode <= 2 ? Map.Voids.Rows : [];

    public bool EstimatesNothing =>
        Baseline.Values is not null && Sigma is null or { Values: not null }
        && (Penalty.IsKnown || (Penalty.Fdr is not null && Noise is EmpiricalNull))
        && OutlierThreshold is not null && !Period.IsAuto
        && (Genome.Sex == Sex.Off || Genome.SexLevels is not null) && (!Subsets || ColumnPenalty is not null);

    /// <summary>The normal state, where the baseline and sigma are known.</summary>
    public NormalState KnownState => new(PerColumn(Baseline.Values), PerColumn(Sigma?.Values))
    {
        Correlation = Subsets ? null : Correlation,
        Terms = Subsets && ColumnPenalty is [var each, var all] ? Thresholds.Terms(each, all, Columns) : null,
    };

    /// <summary>The known correlation matrix, which is the identity unless it is given.</summary>
    public double[] Correlation => Sigma?.Correlation?.ToArray() ?? NormalState.Uncorrelated(Columns);

    private bool IsRobust => Options.Preset != Preset.Paper;

    /// <summary>Whether the values are log ratios of copy number about one flat baseline.</summary>
    private bool IsCopyNumber => IsCnv && Columns == 1 && GenomeRules.WhyNoLevels(Options) is null;

    /// <summary>The plan of some options, under their fit if they have one.</summary>
    public static Plan Of(DetectionOptions options, int columns) =>
        options.Fit?.Under(options) ?? new(options, columns);

    /// <summary>
    /// The plan under which estimates are made. They should not depend on a given penalty, nor take an episode that is
    /// too long or on the wrong side, or a faint cluster of p-values, for noise.
    /// </summary>
    public Plan Pilot()
    {
        if (Baseline != Baseline.Auto && Sigma != Sigma.Auto && OutlierThreshold is not null
            && Thresholds != Thresholds.Auto)
        {
            return this;
        }

        var options = Options with
        {
            Penalty = Penalty.ForAlpha(DefaultAlpha),
            Thresholds = Thresholds.AreKnown ? null : Options.Thresholds,
            ArrayNoise = null,
            ColumnPenalty = null,
            Direction = Direction.Both,
            MaxLength = null,
            Search = SearchMethod.Auto,
            MinShift = Info.OneSided ? 0 : Options.MinShift,
        };
        return new Plan(options, Columns) { Map = Map }.Knowing(Reads);
    }

    /// <summary>The same, with the noise that overlapping reads show, where copy number leaves that open.</summary>
    public Plan Knowing(SharedReads? reads) =>
        reads is null || !IsCnv || !AllowForDependence || Sigma != Sigma.Auto || Thresholds != Thresholds.Auto
        ? this
        : this with { Reads = reads, Sigma = reads.Sigma, Noise = LearnsSteps ? Noise : reads.Thresholds };

    /// <summary>The same with the null that some tests show, where that is left open.</summary>
    public Plan WithNullOf(Series series, Observations points) =>
        Info.OneSided && AllowForDependence && Options is { Classical: false, Thresholds: null, Fit: null }
            && Noise is not EmpiricalNull && EmpiricalNull.Of(series, points) is { } learned
            ? this with { Noise = learned, Genome = Genome with { MaxGap = Genome.MaxGap ?? Gaps.OfRuns(series) } }
            : this;

    /// <summary>The rows that repeat the test before them, and so are not searched.</summary>
    public List<int> Repeats(Series series) => Info.TakesPValues && IsRobust ? Gaps.Repeats(series) : [];

    /// <summary>The plan of one column by itself, with a share of alpha.</summary>
    public Plan ForColumn(int column, double share)
    {
        var options = Options with
        {
            Subsets = false,
            ColumnPenalty = null,
            Baseline = Baseline.Values is { } baselines ? OfColumn(baselines, column) : Baseline,
            Sigma = Sigma!.Values is { } sigmas ? OfColumn(sigmas, column) : Sigma,
            Penalty = Penalty.Alpha is double alpha ? Penalty.ForAlpha(Math.Max(1e-300, alpha * share)) : Penalty,
            Thresholds = Thresholds.OfColumn(column),
        };
        return new(options, 1) { LearnsSteps = false };
    }

    /// <summary>A series' points, checked and transformed.</summary>
    /// <param name="series">The series.</param>
    /// <param name="isTransformed">Whether its values have been through the transform already.</param>
    public Observations Read(Series series, bool isTransformed = false)
    {
        var unjudged = series.Events.Count == 0
            ? []
            : TimeSpans.Rows(series.Times.Span, Unseen(series).Select(one => (one.Start, one.End)));
        unjudged.AddRange(Repeats(series));
        var transform = isTransformed ? Transform.None : Options.Transform;
        var points = Intake.Read(series, Info.Domain, transform, Subsets, Needs, unjudged);
        return points with { WeightsArePrecisions = WeightsArePrecisions };
    }

    /// <summary>The events whose effect the fit has not learned, so that their rows cannot be judged.</summary>
    public IEnumerable<KnownEvent> Unseen(Series series) => Options.Fit?.Normal.Events.ToHashSet() is { } known
        ? series.Events.Where(one => !known.Contains(one.Name))
        : [];

    /// <summary>Known values, one for each column; none if they are not known.</summary>
    public double[] PerColumn(IReadOnlyList<double>? values) =>
        values is null ? [] : [.. Enumerable.Range(0, Columns).Select(c => OfColumn(values, c))];

    /// <summary>What an episode's parameter may be, for some baseline between two bounds.</summary>
    public Allowed Episodes(double lowest, double highest) =>
        ConstrainsShift ? Allowed.Episodes(lowest, highest, MinShift, Options.Direction) : Allowed.Any;

    /// <summary>Whether a shift is large enough, and on the right side.</summary>
    public bool IsAskedFor(double shift) =>
        Math.Abs(shift) >= MinShift && Options.Direction != (shift > 0 ? Direction.Down : Direction.Up);

    private static double OfColumn(IReadOnlyList<double> values, int column) => values[values.Count == 1 ? 0 : column];

    /// <summary>A missing class is a class of its own, as the days without a holiday's name are.</summary>
    public bool Needs(Covariate covariate) =>
        covariate.HasNumbers && Options.Fit?.Normal.Covariates.Any(axis => axis.Name == covariate.Name) != false;

    private void Check(DetectionOptions options)
    {
        OptionRules.Check(options);
        OptionRules.CheckColumns(options, Columns);
    }

    private DetectionOptions Explicit(NormalModel normal) => Options with
    {
        Drift = Options.Drift?.IsAuto == true ? Drift.Learned(normal.Window) : Options.Drift,
        Baseline = Info.HasBaseline ? Baseline : Options.Baseline,
        Sigma = Sigma ?? Options.Sigma,
        Penalty = Penalty,
        ColumnPenalty = ColumnPenalty,
        OutlierThreshold = OutlierThreshold,
        Thresholds = Options.Thresholds ?? (Thresholds.AreKnown && Options.ArrayNoise is null ? Thresholds : null),
        ArrayNoise = Options.ArrayNoise ?? (Noise as ArrayNoise)?.Numbers,
        EmpiricalNull = Options.EmpiricalNull ?? (Noise as EmpiricalNull)?.Numbers,
        MaxGap = Genome.MaxGap < Infinity ? Genome.MaxGap : Options.MaxGap,
        Sex = Genome.Sex != Sex.Off || Options.Sex is not null ? Genome.Sex : null,
        SexLevels = Genome.SexLevels,
        Contigs = Genome.Contigs == Contigs.Main ? Contigs.Main : Options.Contigs,
        Floor = Genome.Floor > -Infinity ? Genome.Floor : Options.Floor,
        Period = Period,
        MinScore = Options.MinScore ?? (Thresholds.AreScored ? Score.Usual : null),
    };

    private Thresholds ChooseThresholds()
    {
        var asked = Options.Thresholds ?? (AllowForDependence || AllowForTails ? Thresholds.Auto : Thresholds.None);
        return asked == Thresholds.Auto && Penalty.Alpha is null ? Thresholds.None
            : Subsets && asked is { AreKnown: true, Columns: [] }
                ? Thresholds.OfColumns([.. Enumerable.Repeat(asked, Columns)])
            : asked;
    }

    private Rules ChooseRules()
    {
        // One or two points are outliers, except among p-values; two probes can also be a real deletion.
        int usual = !IsRobust || Info.TakesPValues ? 1 : IsCnv ? 2 : 3;
        int max = Math.Min(Options.MaxLength ?? int.MaxValue, Rules.Unlimited);
        int min = Options.MinLength ?? (Options.Segmented ? 1 : Math.Min(max, Math.Max(Info.MinEpisode, usual)));
        return new(0, 0, Options.Classical ? Rules.Unlimited : Options.MinNormalLength ?? Info.MinNormal, min)
        {
            MaxEpisode = max,

            // A long episode in one column must be able to give way to one in more, with no normal row between them.
            Adjacent = Options.Classical || (Options.AllowAdjacent ?? (IsCnv || Subsets)),
            Method = Options.Search,
        };
    }

    private GenomeChoices ChooseGenome(GenomeChoices? learned, bool isAutomatic) => new(
        learned?.Sex ?? Options.Sex ?? (isAutomatic && IsCopyNumber ? Sex.Auto : Sex.Off),
        Options.SexLevels ?? learned?.SexLevels,
        Options.Contigs ?? learned?.Contigs
            ?? (isAutomatic && IsCnv && !Options.Classical ? Contigs.Main : Contigs.All),
        Options.Floor ?? learned?.Floor ?? (isAutomatic && IsCopyNumber && Info.SharesSigma ? null : -Infinity),
        Options.MaxGap ?? learned?.MaxGap ?? (isAutomatic && Info.TakesPValues ? null : Infinity))
    {
        Baseline = Baseline.Values?[0],
        Segmented = Options.Segmented,
        TakesAlleles = JudgesSteps && !Options.Segmented,
    };
}
