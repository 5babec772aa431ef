namespace Apelt;

/// <summary>A run of rows in one state. Rows are 0-based and count those with a missing value.</summary>
public sealed record Segment
{
    internal Segment()
    {
    }

    /// <summary>The index of the segment's group.</summary>
    public int Group { get; internal init; }

    /// <summary>The first row.</summary>
    public int Start { get; internal init; }

    /// <summary>The row after the last.</summary>
    public int End { get; internal init; }

    /// <summary>The rows from the first observed value to the last. Empty when a whole group is missing.</summary>
    public RowRange Observed { get; internal init; }

    /// <summary>The number of observed values, outliers included.</summary>
    public int Count { get; internal init; }

    /// <summary>Whether this is an episode. In a classical fit every segment is one.</summary>
    public bool IsEpisode { get; internal init; }

    /// <summary>
    /// The fitted parameters by name: <c>mean</c>, <c>sd</c>, <c>rate</c>, <c>probability</c>, or <c>a</c> and
    /// <c>b</c>. Each has one value for each column. Empty when nothing was observed.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Parameters { get; internal init; } =
        new Dictionary<string, IReadOnlyList<double>>();

    /// <summary>The fitted mean of each column; for the binomial model, the probability.</summary>
    public IReadOnlyList<double> Levels { get; internal init; } = [];

    /// <summary>
    /// An episode's parameter minus the baseline; for several columns, the distance between them in sigmas.
    /// Zero for a normal segment.
    /// </summary>
    public double Shift { get; internal init; }

    /// <summary>Whether an episode reaches the end of a series in time, so that it may not be over.</summary>
    public bool IsOngoing { get; internal init; }

    /// <summary>The side of the normal state on which an episode lies, where it has one.</summary>
    public Change Change { get; internal init; }

    /// <summary>
    /// Twice the log-likelihood ratio of an episode against the normal state. The search chose the episode's
    /// ends, so this is not a chi-squared statistic. Zero for a normal segment.
    /// </summary>
    public double Evidence { get; internal init; }

    /// <summary>From 0 to 1: how much an episode looks like an incident. Null where it was not scored.</summary>
    public double? Score { get; internal init; }

    /// <summary>
    /// By how much an episode's values exceed normal in all. Null unless a lone column's level changed.
    /// </summary>
    public Excess? Excess { get; internal init; }

    /// <summary>An episode's whole copies in the cells that carry it, where those were asked for.</summary>
    public int? Copies { get; internal init; }

    /// <summary>Those of its rarer allele, where the allele fractions show them.</summary>
    public int? MinorCopies { get; internal init; }

    /// <summary>Under <see cref="Penalty.ForFdr"/>: the chance that an episode is real.</summary>
    public double? Probability { get; internal init; }

    /// <summary>The rows on which an episode may begin: an approximate 95% interval.</summary>
    public RowRange? StartInterval { get; internal init; }

    /// <summary>The rows that may be an episode's last: an approximate 95% interval.</summary>
    public RowRange? EndInterval { get; internal init; }

    /// <summary>For an episode of p-values, the rows whose tests are rejected.</summary>
    public RowRange? Rejected { get; internal init; }

    /// <summary>For an episode of several columns, those that moved, the clearest first.</summary>
    public IReadOnlyList<int> MovedColumns { get; internal init; } = [];

    /// <summary>The mean shift of each of the <see cref="MovedColumns"/>, in its own units.</summary>
    public IReadOnlyList<double> MovedShifts { get; internal init; } = [];
}
