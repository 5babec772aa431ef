namespace Apelt;

/// <summary>The rows from <paramref name="Start"/> up to, but without, <paramref name="End"/>.</summary>
/// <param name="Start">The first row, 0-based.</param>
/// <param name="End">The row after the last.</param>
public readonly record struct RowRange(int Start, int End)
{
    internal int Length => End - Start;
}
