namespace Apelt;

/// <summary>An episode, outlier or level shift that is significant, and scored too low to be reported.</summary>
public sealed class NearMiss
{
    internal NearMiss(int start, int end, double score) => (Start, End, Score) = (start, end, score);

    /// <summary>Its first row.</summary>
    public int Start { get; }

    /// <summary>The row after its last.</summary>
    public int End { get; }

    /// <summary>Its score.</summary>
    public double Score { get; }
}
