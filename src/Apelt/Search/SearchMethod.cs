namespace Apelt;

/// <summary>How the optimum is found. All methods return the same one.</summary>
public enum SearchMethod
{
    /// <summary>The near-linear engine.</summary>
    Auto,

    /// <summary>The paper's Algorithm 1, which is quadratic in the length of the longest segment.</summary>
    Pruned,

    /// <summary>The recursion with no pruning, which is quadratic in the length of a group.</summary>
    Full,
}
