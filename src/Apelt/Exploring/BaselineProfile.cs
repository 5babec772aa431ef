namespace Apelt;

/// <summary>The least objective as a function of the baseline: the paper's F(θ).</summary>
public sealed record BaselineProfile
{
    internal BaselineProfile()
    {
    }

    /// <summary>Points on the curve, by ascending baseline. They include the three below.</summary>
    public IReadOnlyList<ProfilePoint> Curve { get; internal init; } = [];

    /// <summary>The point of <see cref="Baseline.Plugin"/>.</summary>
    public ProfilePoint Plugin { get; internal init; }

    /// <summary>The point of <see cref="Baseline.Local"/>.</summary>
    public ProfilePoint Local { get; internal init; }

    /// <summary>The point of <see cref="Baseline.Profile"/>.</summary>
    public ProfilePoint Global { get; internal init; }
}

/// <summary>The optimal segmentation at one baseline.</summary>
/// <param name="Baseline">The baseline.</param>
/// <param name="Objective">The least objective.</param>
/// <param name="Episodes">The number of episodes.</param>
public readonly record struct ProfilePoint(double Baseline, double Objective, int Episodes);
