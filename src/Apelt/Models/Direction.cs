namespace Apelt;

/// <summary>The side of the baseline on which episodes may lie.</summary>
public enum Direction
{
    /// <summary>Either side.</summary>
    Both,

    /// <summary>Above the baseline.</summary>
    Up,

    /// <summary>Below the baseline.</summary>
    Down,
}
