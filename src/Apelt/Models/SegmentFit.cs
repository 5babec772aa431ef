namespace Apelt.Models;

/// <summary>A segment's fitted distribution.</summary>
/// <param name="Means">The mean of each of the likelihood's columns.</param>
/// <param name="Spreads">The standard deviation, in each, of a point of unit weight.</param>
/// <param name="Parameters">The parameters as users know them.</param>
internal sealed record SegmentFit(double[] Means, double[] Spreads, params (string Name, double[] Values)[] Parameters)
{
    /// <summary>The mean of the data, where the likelihood's columns are a function of it.</summary>
    public double[] Levels { get; init; } = Means;

    /// <summary>The segment's values of the parameter that the baseline sets.</summary>
    public double[] BaselineParameter { get; init; } = Means;

    /// <summary>For an episode that chooses its columns: which those are.</summary>
    public Departure? Departure { get; init; }
}
