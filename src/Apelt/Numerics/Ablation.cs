namespace Apelt.Numerics;

/// <summary>The rules of learning and judging that a study can switch off, to show what each is for.</summary>
internal enum Rule
{
    /// <summary>The regression leaves out the episodes that the search finds.</summary>
    Masks,

    /// <summary>It also leaves out spells in which all residuals are large.</summary>
    RoughSpells,

    /// <summary>It takes back what is left out in most cycles or most of a class.</summary>
    Reclaim,

    /// <summary>A curve may have corners, by a heavy-tailed prior on its changes of slope.</summary>
    Corners,

    /// <summary>Terms may multiply.</summary>
    LogLink,

    /// <summary>They do so only for a clear gain.</summary>
    LogPrice,

    /// <summary>The noise's spread may follow the normal value and the phase.</summary>
    Spread,

    /// <summary>Days off may have a pattern of their own.</summary>
    DaysOff,

    /// <summary>They begin at midnight, unless another hour is clearly better.</summary>
    Midnight,

    /// <summary>A pattern may change for good.</summary>
    SeasonChange,

    /// <summary>A pattern may follow daylight saving time.</summary>
    SummerTime,

    /// <summary>Periods that no calendar has are searched for.</summary>
    OtherPeriods,

    /// <summary>Those need more evidence than the calendar's.</summary>
    Picked,

    /// <summary>Evenly spaced plateaus are episodes, and no season.</summary>
    Plateaus,

    /// <summary>A moving level ignores sharp edges that the series comes back from, and jumps at the others.</summary>
    Excursions,

    /// <summary>A level pays for episodes that cover much of the series.</summary>
    Coverage,

    /// <summary>Long and very faint episodes are not left out of the level.</summary>
    Faintest,

    /// <summary>A value that half of the rows have is the normal one.</summary>
    Resting,

    /// <summary>The steps at its ends can make an episode significant.</summary>
    Ends,

    /// <summary>The thresholds allow for the terms' own errors.</summary>
    FitError,

    /// <summary>Noise is not measured next to an episode.</summary>
    Flanks,

    /// <summary>Episodes that cover much of a series count as its noise.</summary>
    Crowding,

    /// <summary>Incidents do not count as the tail of dependent noise.</summary>
    TailCap,

    /// <summary>Where spikes are many, they and their chance clusters are noise.</summary>
    SpikeCrowd,

    /// <summary>Candidates that are stronger together are joined.</summary>
    Joins,

    /// <summary>The baseline moves to the level that most points share.</summary>
    CommonLevel,

    /// <summary>A spike among others that lie far out stays in the search, to be found as an episode.</summary>
    Bursts,

    /// <summary>Significant findings are reported only if they look like incidents.</summary>
    Score,

    /// <summary>Dependent noise fits the model if its steps and sums have Gaussian tails.</summary>
    Tame,

    /// <summary>A fall to nearly nothing counts on the log scale.</summary>
    Depth,

    /// <summary>Parts are one episode where the values stand still while the normal value moves.</summary>
    Standstill,

    /// <summary>Two flat levels with a sharp step between them stay two episodes.</summary>
    Stairs,

    /// <summary>Noise is not measured in a long run of one value.</summary>
    Rests,

    /// <summary>What columns leave of their common factors is searched too.</summary>
    Peers,
}

/// <summary>The switch of the ablation study. No option reaches it, so users always have every rule.</summary>
internal static class Ablation
{
    /// <summary>The rule that is off. It holds for the whole process, so set it only between detections.</summary>
    public static Rule? Off { get; set; }

    public static bool Keeps(Rule rule) => Off != rule;
}
