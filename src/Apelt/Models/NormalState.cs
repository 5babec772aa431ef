namespace Apelt.Models;

/// <summary>The normal state.</summary>
/// <param name="Baseline">One value for each column.</param>
/// <param name="Sigma">One value for each column, or none where the model does not fix it.</param>
/// <param name="Correlation">The columns' correlation matrix, row by row, where there are several.</param>
internal sealed record NormalState(double[] Baseline, double[] Sigma, double[]? Correlation = null)
{
    /// <summary>Where episodes choose their columns, these take the place of the correlation.</summary>
    public ColumnTerms? Terms { get; init; }

    /// <summary>The correlation matrix of uncorrelated columns.</summary>
    public static double[] Uncorrelated(int columns)
    {
        double[] matrix = new double[columns * columns];
        for (int i = 0; i < columns; i++)
            matrix[(i * columns) + i] = 1;
        return matrix;
    }

    public bool IsSameAs(NormalState other) =>
        Baseline.SequenceEqual(other.Baseline) && Sigma.SequenceEqual(other.Sigma)
        && (Terms?.IsSameAs(other.Terms) ?? (Sigma.Length < 2 || Correlation!.SequenceEqual(other.Correlation!)));
}

/// <summary>What the objective of episodes that choose their columns needs beside a baseline and a sigma.</summary>
/// <param name="ForEach">The penalty of each column that an episode changes.</param>
/// <param name="ForAll">The penalty of changing them all.</param>
/// <param name="Factors">How much more each column's sums of 1, 2, 4 and more points vary than sigma says.
/// Those of the contrasts follow.</param>
internal sealed record ColumnTerms(double ForEach, double ForAll, double[][] Factors)
{
    public Contrast[] Contrasts { get; init; } = [];

    /// <summary>The sigmas at which the search clips the values.</summary>
    public double Farthest { get; init; } = Infinity;

    public bool IsSameAs(ColumnTerms? other) =>
        (ForEach, ForAll, Farthest) == (other?.ForEach, other?.ForAll, other?.Farthest)
        && Contrasts.SequenceEqual(other!.Contrasts)
            && Factors.Zip(other.Factors).All(pair => pair.First.SequenceEqual(pair.Second));
}
