namespace Apelt.Normal;

/// <summary>The size of a series and its place in time, by which later rows are known to be later.</summary>
/// <param name="Count">The number of its points.</param>
/// <param name="Digest">Tells it from other series, where there are no times to do so.</param>
/// <param name="First">The time of the first, if there are times.</param>
/// <param name="Last">The time of the last.</param>
/// <param name="Step">The usual time between two.</param>
internal readonly record struct Extent(int Count, int Digest, double? First, double? Last, double? Step)
{
    public static Extent Of(Clock clock) => double.IsFinite(clock.Step)
        ? new(clock.Count, clock.Digest, clock.Time(0), clock.Time(clock.Count - 1), clock.Step)
        : new(clock.Count, clock.Digest, null, null, null);

    /// <summary>Whether some points are these, or are said to begin with them.</summary>
    public bool IsOf(Clock clock) => clock.IsLearned ?? this == Of(clock);

    /// <summary>The points that lie between this series and another that follows it; null if that does not.</summary>
    /// <remarks>Where there are groups, the first point may be later than the last.</remarks>
    public double? GapTo(Clock later) =>
        later.IsLearned is bool isLearned ? (isLearned ? null : GapTo(later with { IsLearned = null }) ?? 0)
        : Last is not double last || !later.HasTimes ? ((later.Count, later.Digest) == (Count, Digest) ? null : 0)
        : later.Time(0) > Math.Max(last, First!.Value) ? Math.Max(0, ((later.Time(0) - last) / Step!.Value) - 1)
        : null;
}
