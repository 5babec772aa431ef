using Apelt.Simulation;

namespace Apelt.Bench;

/// <summary>The traits of real series that a <see cref="Mixture"/> combines.</summary>
/// <param name="Step">The time between rows.</param>
/// <param name="Season">The shape of a day, or of a year where rows are days or weeks. Weekends may be quieter.</param>
/// <param name="Level">How the level moves.</param>
/// <param name="Noise">The noise. All but the constant kind grow with the normal value.</param>
/// <param name="Rho">The noise's AR(1) coefficient.</param>
/// <param name="Holes">Which rows are left out.</param>
/// <param name="Episodes">The shape of the one to four episodes.</param>
internal sealed record Traits(
    Traits.Spacings Step, Traits.Seasons Season, Traits.Levels Level, Traits.Noises Noise, double Rho,
    Traits.Gaps Holes, Traits.Shapes Episodes)
{
    /// <summary>In seconds.</summary>
    public enum Spacings { FiveMinutes = 300, Hour = 3600, Day = 86_400, Week = 7 * Day }

    public enum Seasons { None, Smooth, Peaks, Plateau }

    public enum Levels { Flat, Trend, Growth, Wander, Shift }

    public enum Noises { Constant, Proportional, Counts, Heavy, Skewed }

    public enum Gaps { None, Scattered, Gap }

    public enum Shapes { None, Step, Wave, Fading, Outage }

    /// <summary>Each on its own, so that the pairs and triples which single cases never reach are tried too.</summary>
    public static Traits Draw(SeededRandom random)
    {
        T Any<T>(params T[] values) => values[random.Integer(0, values.Length - 1)];
        return new(
            Any(Enum.GetValues<Spacings>()), Any(Enum.GetValues<Seasons>()), Any(Enum.GetValues<Levels>()),
            Any(Enum.GetValues<Noises>()), Any(0, 0, 0.5, 0.8), Any(Gaps.None, Gaps.None, Gaps.Scattered, Gaps.Gap),
            Any(Enum.GetValues<Shapes>()));
    }
}
