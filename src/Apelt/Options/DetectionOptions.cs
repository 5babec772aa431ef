using Apelt.Options;

namespace Apelt;

/// <summary>How to look for episodes. An option left null takes its value from the <see cref="Preset"/>.</summary>
public sealed record DetectionOptions
{
    /// <summary>The source of the options that are left null.</summary>
    public Preset Preset { get; init; }

    /// <summary>The distribution of the values. A series of several columns takes Mean or MeanVariance.</summary>
    public Model Model { get; init; }

    /// <summary>The normal state's parameter. A number converts to a known baseline.</summary>
    public Baseline? Baseline { get; init; }

    /// <summary>The noise level, for the Mean and MeanVariance models. A number converts to a known sigma.</summary>
    public Sigma? Sigma { get; init; }

    /// <summary>What a segment costs. The default allows a 5% chance of any false episode in a quiet series.</summary>
    public Penalty? Penalty { get; init; }

    /// <summary>The fewest observed values in an episode.</summary>
    public int? MinLength { get; init; }

    /// <summary>The fewest observed values in a normal segment.</summary>
    public int? MinNormalLength { get; init; }

    /// <summary>The most observed values in an episode.</summary>
    public int? MaxLength { get; init; }

    /// <summary>
    /// The least distance of an episode's fitted parameter from the baseline, in the baseline's units. For
    /// <see cref="Model.PValue"/> it is how far the mean p-value lies below 0.5.
    /// </summary>
    public double? MinShift { get; init; }

    /// <summary>
    /// In the place of <see cref="MinShift"/>: the least shift as a share of the normal value, such as 0.1. Smaller
    /// episodes are dropped after the search.
    /// </summary>
    public double? MinShiftShare { get; init; }

    /// <summary>
    /// The least <see cref="Segment.Score"/> of a finding that is reported, from 0 to 1; 0.5 by default. A lower one
    /// only adds findings, and from below 0.5 also candidates that are not significant.
    /// </summary>
    public double? MinScore { get; init; }

    /// <summary>The side of the baseline on which episodes may lie.</summary>
    public Direction Direction { get; init; }

    /// <summary>Whether an episode may follow another with no normal segment between them.</summary>
    public bool? AllowAdjacent { get; init; }

    /// <summary>Whether to drop the normal state, as PELT does: every segment has its own parameters.</summary>
    public bool Classical { get; init; }

    /// <summary>
    /// Whether an episode of several columns changes only some of them, which <see cref="Segment.MovedColumns"/> names.
    /// Each column then has its own normal state, noise, outliers and missing values. For <see cref="Model.Mean"/>.
    /// </summary>
    public bool Subsets { get; init; }

    /// <summary>
    /// With <see cref="Subsets"/>: what an episode pays for each column that it changes, and what it may pay for all
    /// instead. By default both follow from the <see cref="Penalty"/> and the columns.
    /// </summary>
    public IReadOnlyList<double>? ColumnPenalty { get; init; }

    /// <summary>
    /// How many noise standard deviations from its neighbours make a point an outlier.
    /// <see cref="double.PositiveInfinity"/> switches outliers off.
    /// </summary>
    public double? OutlierThreshold { get; init; }

    /// <summary>Whether dependent noise and overdispersed counts raise thresholds that are set by alpha.</summary>
    public bool? AllowForDependence { get; init; }

    /// <summary>Whether heavy tails and skew raise thresholds that are set by alpha.</summary>
    public bool? AllowForTails { get; init; }

    /// <summary>What the search's candidates are judged by. They are learned where alpha sets the penalty.</summary>
    public Thresholds? Thresholds { get; init; }

    /// <summary>
    /// What steps in copy number are judged by, in the place of <see cref="Thresholds"/>: the six numbers of a result's
    /// <c>Settings</c>. <see cref="Preset.Cnv"/> learns them where alpha sets the penalty.
    /// </summary>
    public IReadOnlyList<double>? ArrayNoise { get; init; }

    /// <summary>
    /// No episode spans a larger gap between positions, in their own unit or in seconds. Only p-values on a genome have
    /// a limit by default; <see cref="double.PositiveInfinity"/> lifts it.
    /// </summary>
    public double? MaxGap { get; init; }

    /// <summary>The sample's sex. <see cref="Preset.Cnv"/> infers it.</summary>
    public Sex? Sex { get; init; }

    /// <summary>With a given <see cref="Sex"/>: the normal levels of X and of Y, less the baseline.</summary>
    public IReadOnlyList<double>? SexLevels { get; init; }

    /// <summary>Which sequences of a genome are searched. <see cref="Preset.Cnv"/> takes the main ones.</summary>
    public Contigs? Contigs { get; init; }

    /// <summary>
    /// The search sees lower log ratios as this one. <see cref="Preset.Cnv"/> chooses it;
    /// <see cref="double.NegativeInfinity"/> is no floor.
    /// </summary>
    public double? Floor { get; init; }

    /// <summary>
    /// The share of the cells that carry the changes; 1 for a germline. It asks for whole copy numbers, as
    /// <see cref="Series.AlleleFractions"/> do, with which it is estimated unless it is given.
    /// </summary>
    public double? Purity { get; init; }

    /// <summary>
    /// Whether the rows are segments of copy number already, with their numbers of probes as weights. Each is then
    /// judged as it stands.
    /// </summary>
    public bool Segmented { get; init; }

    /// <summary>
    /// For p-values along a genome: the centre, the scale and the shared variance of their normal scores where nothing
    /// differs. They are learned unless they are given.
    /// </summary>
    public IReadOnlyList<double>? EmpiricalNull { get; init; }

    /// <summary>The seasonal patterns to take out.</summary>
    public Period? Period { get; init; }

    /// <summary>How the normal level may move.</summary>
    public Drift? Drift { get; init; }

    /// <summary>
    /// For the models that fit variances: whether a weight divides its row's variance, as it does under
    /// <see cref="Model.Mean"/>, and does not count the row that many times.
    /// </summary>
    public bool? WeightsArePrecisions { get; init; }

    /// <summary>
    /// What was learned from this series or another, so that nothing is estimated. Limits, a penalty, a baseline or a
    /// sigma that are given beside it take the place of its own.
    /// </summary>
    public Fit? Fit { get; init; }

    /// <summary>
    /// Whether the rows begin with those that the <see cref="Fit"/> was learned from, or follow them. By default their
    /// times tell, and without times only the very same values are the learned ones.
    /// </summary>
    public bool? RowsAreLearned { get; init; }

    /// <summary>A function applied to the values first.</summary>
    public Transform Transform { get; init; }

    /// <summary>How the optimum is found.</summary>
    public SearchMethod Search { get; init; }

    /// <summary>The most solves that <see cref="Baseline.Profile"/> may spend; 1,000 by default.</summary>
    public int? MaxSolves { get; init; }

    /// <summary>The most threads that one call uses; all cores by default. The result does not depend on it.</summary>
    public int? MaxThreads { get; init; }

    /// <summary>Checks the options against each other. Every call of <see cref="Detector"/> does this too.</summary>
    /// <exception cref="ArgumentException">
    /// An option is out of range or contradicts another. <see cref="ArgumentException.ParamName"/> is its name.
    /// </exception>
    public void Validate() => OptionRules.Check(Fit?.Under(this).Settings ?? this);

    /// <summary>
    /// The name of every option on the command line, without dashes, and what it takes: alternatives between bars, or
    /// nothing for a switch.
    /// </summary>
    [Obsolete(Obsoletion.Message, DiagnosticId = Obsoletion.Id)]
    public static IReadOnlyDictionary<string, string> Forms => OptionTable.Forms;

    /// <summary>Reads options from their names and values, as the command line has them.</summary>
    /// <param name="named">Some of the names in <see cref="Forms"/>, each with its text.</param>
    /// <exception cref="ArgumentException">
    /// A name or value is wrong. <see cref="ArgumentException.ParamName"/> is the name.
    /// </exception>
    public static DetectionOptions Parse(IReadOnlyDictionary<string, string> named) => OptionTable.Parse(named);

    /// <summary>The options that can change a result, as words of the command line.</summary>
    public IReadOnlyList<string> ToArguments()
    {
        List<string> words = [];
        foreach (var (name, text) in OptionTable.Format(this))
            words.AddRange(text.Length == 0 ? [$"--{name}"] : [$"--{name}", text]);
        return words;
    }
}
