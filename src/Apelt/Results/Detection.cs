using Apelt.Normal;
using Apelt.Options;
using Apelt.Proposing;
using Apelt.Results;
using Apelt.Scoring;

namespace Apelt;

/// <summary>The segments of a series, and what was estimated on the way.</summary>
public sealed record Detection
{
    internal Detection()
    {
    }

    /// <summary>All segments in order. They tile the rows.</summary>
    public IReadOnlyList<Segment> Segments { get; internal init; } = [];

    /// <summary>The segments that are episodes.</summary>
    public IReadOnlyList<Segment> Episodes { get; internal init; } = [];

    /// <summary>The single points that stand out, in order. The search leaves them out.</summary>
    public IReadOnlyList<Outlier> Outliers { get; internal init; } = [];

    /// <summary>The lasting changes of the normal level, in order.</summary>
    public IReadOnlyList<LevelShift> LevelShifts { get; internal init; } = [];

    /// <summary>The share of the cells that carry the changes, where episodes have whole copies.</summary>
    public double? Purity { get; internal init; }

    /// <summary>What is significant, and scored below <see cref="DetectionOptions.MinScore"/>, in order.</summary>
    public IReadOnlyList<NearMiss> NearMisses { get; internal init; } = [];

    /// <summary>What the user should know about the data or the fit.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    /// <summary>The number of observed values, outliers included.</summary>
    public int Count { get; internal init; }

    /// <summary>The baseline of each column. For p-values it is 0.5, the uniform distribution's mean.</summary>
    public IReadOnlyList<double> Baseline { get; internal init; } = [];

    /// <summary>The noise's standard deviation in each column. Empty for the models that do not fix it.</summary>
    public IReadOnlyList<double> Sigma { get; internal init; } = [];

    /// <summary>The penalty of each normal segment.</summary>
    public double NormalPenalty { get; internal init; }

    /// <summary>The penalty of each episode.</summary>
    public double EpisodePenalty { get; internal init; }

    /// <summary>How far dependence or overdispersion raised the evidence that long episodes need; 1 for none.</summary>
    public double DependenceFactor { get; internal init; } = 1;

    /// <summary>The most that heavy tails or skew raised it further; 1 for none.</summary>
    public double TailFactor { get; internal init; } = 1;

    /// <summary>Twice the negative log-likelihood, constants included, plus the penalties.</summary>
    public double Objective { get; internal init; }

    /// <summary>Twice the negative log-likelihood, plus log n for each change point and each parameter.</summary>
    public double Bic { get; internal init; }

    /// <summary>How many times the series was segmented to learn the fit and apply it.</summary>
    public int Solves { get; internal init; }

    /// <summary>
    /// With <see cref="Apelt.Baseline.Profile"/>: no baseline has an objective lower than this one's by more than this.
    /// </summary>
    public double? CertifiedGap { get; internal init; }

    /// <summary>Options with every estimate made explicit. On the same series they give the same segments.</summary>
    public DetectionOptions Settings { get; internal init; } = new();

    /// <summary>What was estimated and applied, as a few sentences for people. Their wording may change.</summary>
    public IReadOnlyList<string> Summary => [.. Summaries.Of(this), .. GenomeNotes.OfNoise(Settings), .. Assumptions];

    /// <summary>The sentences of the summary that say what was taken to be true of a genome, such as its sex.</summary>
    public IReadOnlyList<string> Assumptions { get; internal init; } = [];

    /// <summary>What was learned, or given, and can judge other rows.</summary>
    public Fit Fit { get; internal init; } = new(new(), new());

    /// <summary>How the fit was applied.</summary>
    internal Plan Plan { get; init; } = null!;

    /// <summary>The normal value at each observed point.</summary>
    internal NormalCurve Curve { get; init; } = new([], []);

    internal Posterior? Posterior { get; init; }

    /// <summary>See <see cref="Fit.BandEdges"/>.</summary>
    internal double[] BandEdges { get; init; } = [];

    /// <summary>The first column's standard deviation in the normal state.</summary>
    internal double Spread { get; init; }

    /// <summary>The number of points that were left out of the search, but are too common to be outliers.</summary>
    internal int OrdinarySpikes { get; init; }

    /// <summary>All that was significant and scored, whether it is reported or not.</summary>
    internal IEnumerable<Finding> Findings { get; init; } = [];

    /// <summary>The series row by row, as the model saw it. A detection itself holds none of the values.</summary>
    /// <param name="series">The series that this is the result of.</param>
    /// <exception cref="ArgumentException">It is another series.</exception>
    public FittedRows Rows(Series series) => new(series, this);

    /// <summary>The rows and score of each episode, outlier and level shift. The last two default to 1.</summary>
    internal IEnumerable<(int Start, int End, double Score)> Reported(Func<Segment, double> unscored) =>
    [
        .. Episodes.Select(one => (one.Start, one.End, one.Score ?? unscored(one))),
        .. Outliers.Select(one => (one.Index, one.Index + 1, one.Score ?? 1)),
        .. LevelShifts.Select(one => (one.Index, one.Index + 1, one.Score ?? 1)),
    ];
}
