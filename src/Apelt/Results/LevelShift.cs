namespace Apelt;

/// <summary>A lasting change of the normal level.</summary>
public sealed record LevelShift
{
    internal LevelShift(int index, int column, double shift) => (Index, Column, Shift) = (index, column, shift);

    /// <summary>The first row at the new level, 0-based.</summary>
    public int Index { get; }

    /// <summary>The column that changes.</summary>
    public int Column { get; }

    /// <summary>The new level less the old.</summary>
    public double Shift { get; }
}
