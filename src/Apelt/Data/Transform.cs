namespace Apelt;

/// <summary>A function applied to the values first. A difference belongs to the later of its two rows.</summary>
public enum Transform
{
    /// <summary>The values as they are.</summary>
    None,

    /// <summary>Each value minus the previous one in its group.</summary>
    Diff,

    /// <summary>The natural logarithm.</summary>
    Log,

    /// <summary>The difference of successive logarithms.</summary>
    LogReturn,
}
