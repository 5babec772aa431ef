namespace Apelt;

/// <summary>The side of the normal state on which a segment lies.</summary>
public enum Change
{
    /// <summary>No side: a normal or classical segment, or an episode of p-values or of several columns.</summary>
    None,

    /// <summary>Above the baseline.</summary>
    Up,

    /// <summary>Below the baseline.</summary>
    Down,

    /// <summary>Above the baseline of copy number.</summary>
    Gain,

    /// <summary>Below the baseline of copy number.</summary>
    Loss,

    /// <summary>Loss of heterozygosity: the normal number of copies, all of one allele.</summary>
    Loh,
}
