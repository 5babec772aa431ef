namespace Apelt;

/// <summary>Something about the data or the fit that the user should know.</summary>
/// <param name="Kind">What it is about.</param>
/// <param name="Message">A sentence for people. Its wording may change.</param>
public readonly record struct Warning(WarningKind Kind, string Message)
{
    /// <summary>What to try, as a sentence that names options of the command; empty where nothing helps.</summary>
    public string Advice { get; internal init; } = "";

    /// <summary>The message with its advice.</summary>
    public string Text => $"{Message} {Advice}".TrimEnd();
}

/// <summary>What a <see cref="Warning"/> is about. Later releases may add kinds.</summary>
public enum WarningKind
{
    /// <summary>Rows without a value were skipped.</summary>
    Missing,

    /// <summary>P-values of 0 or 1 were moved just inside that range.</summary>
    Clamped,

    /// <summary>A group was too short for any segment, and was called normal.</summary>
    ShortGroup,

    /// <summary>The values, or one column of them, do not vary.</summary>
    Constant,

    /// <summary>The noise is dependent. Never given, since <see cref="Detection.Summary"/> says so.</summary>
    Dependence,

    /// <summary>The series drifts, so it has no single normal level.</summary>
    Trend,

    /// <summary>Most rows lie in episodes.</summary>
    MostlyEpisodes,

    /// <summary>The search for the baseline ran out of solves before it was certain.</summary>
    Budget,

    /// <summary>An option had no effect, given the others.</summary>
    IdleOption,

    /// <summary>A regular series has a long stretch with no rows.</summary>
    Gap,

    /// <summary>The values only rise, as a counter's do.</summary>
    Counter,

    /// <summary>Differences that were flagged span more time than the others.</summary>
    UnevenSteps,

    /// <summary>The values are skewed, and their logarithms are not.</summary>
    Skew,

    /// <summary>A covariate is missing, constant, unseen or outside its learned range.</summary>
    Covariate,

    /// <summary>Some rows lie in events that the fit has not seen.</summary>
    Event,

    /// <summary>One of many columns is new, has no values, is stuck or hardly ever changes.</summary>
    Column,

    /// <summary>The false discovery rate may not hold.</summary>
    Fdr,

    /// <summary>Much of a genome has no reads.</summary>
    Assay,

    /// <summary>Several purities explain the episodes about equally well.</summary>
    Purity,

    /// <summary>Rows that were taken to follow a fit's do not begin where those ended.</summary>
    LaterRows,
}
