namespace Apelt.Judging;

/// <summary>Points at one level of copy number, with the sums by which its steps are judged.</summary>
internal sealed record Plateau(int Start, int End, double Weight, double Mean)
{
    /// <summary>Half the sum of the squared differences between its neighbours, in sigmas.</summary>
    public double Roughness { get; init; }

    /// <summary>Whether it stands for a long stretch without reads, so that its ends are known.</summary>
    public bool IsVoid { get; init; }

    public int Length => End - Start;

    public Plateau Joined(Plateau next) =>
        new(Start, next.End, Weight + next.Weight, Mean + ((next.Mean - Mean) * next.Weight / (Weight + next.Weight)))
        {
            // The difference across the border counts as an ordinary one.
            Roughness = Roughness + next.Roughness + 1,
            IsVoid = IsVoid && next.IsVoid,
        };
}
