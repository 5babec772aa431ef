using Apelt.Noise;
using Apelt.Options;

namespace Apelt.Learning;

/// <summary>In which ways the noise clearly is not what the model assumes. Once seen, a fault stays.</summary>
/// <param name="Memories">For each column, how its sums vary, or null where no column is dependent.</param>
/// <param name="IsHeavy">Whether its tails are heavy.</param>
internal readonly record struct NoiseKind(Dependence[]? Memories, bool IsHeavy)
{
    public bool IsDependent => Memories is not null;

    public bool IsClean => !IsDependent && !IsHeavy;

    /// <summary>The same with what some residuals show.</summary>
    public NoiseKind With(double[][] residuals, Plan plan)
    {
        var memories = Memories;
        if (plan.AllowForDependence)
        {
            var seen = Array.ConvertAll(residuals, column => Dependence.Of(column, plan.Info, plan.LongestBlock));
            memories = Memories is not null ? [.. Memories.Zip(seen, Dependence.Worse)]
                : Array.Exists(seen, memory => memory.Factor > 1) ? seen
                : null;
        }

        // Counts and waits have the tail that their model expects, unless they also vary more than it says.
        bool hasTails = plan.AllowForTails && !plan.Info.TakesPValues
            && (memories is not null || (plan.Info.IsGaussian && (IsHeavy || Array.Exists(residuals, NoiseByLength.HasHeavyTails))));
        return new(memories, hasTails);
    }
}
