namespace Apelt;

/// <summary>A point far from its neighbours, which the search leaves out.</summary>
/// <param name="Index">The 0-based row.</param>
/// <param name="Column">The column in which it stands out most.</param>
/// <param name="Value">The value, after any transform.</param>
public readonly record struct Outlier(int Index, int Column, double Value);
