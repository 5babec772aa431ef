namespace Apelt.CopyNumber;

/// <summary>Points at one level of copy number, with the sums by which its steps are judged.</summary>
internal sealed record Plateau(int Start, int End, double Weight, double Mean)
{
    /// <summary>Half the sum of the squared differences between its neighbours, in sigmas.</summary>
    public double Roughness { get; init; }

    /// <summary>The further points that its voids stand for. They count in its weight and its mean.</summary>
    public double Unseen { get; init; }

    /// <summary>Those of its heterozygous SNPs' distances from one half.</summary>
    public Moments Imbalance { get; init; }

    public int Length => End - Start;

    /// <summary>The points that it is worth.</summary>
    public double Size => Length + Unseen;

    /// <summary>Whether it is mostly a long stretch without reads, so that its ends are known.</summary>
    public bool IsVoid => Unseen > Length;

    public Plateau Joined(Plateau next) =>
        new(Start, next.End, Weight + next.Weight, Mean + ((next.Mean - Mean) * next.Weight / (Weight + next.Weight)))
        {
            // The difference across the border counts as an ordinary one.
            Roughness = Roughness + next.Roughness + 1,
            Unseen = Unseen + next.Unseen,
            Imbalance = Imbalance + next.Imbalance,
        };
}
