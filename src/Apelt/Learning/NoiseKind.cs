using Apelt.Noise;
using Apelt.Options;
using Apelt.Proposing;

namespace Apelt.Learning;

/// <summary>In which ways the noise clearly is not what the model assumes. Once seen, a fault stays.</summary>
/// <param name="Dependences">For each column, how its sums vary, or null where no column is dependent.</param>
/// <param name="IsHeavy">Whether its tails are heavy.</param>
/// <param name="Trace">The factor of a dependence so slight that missed episodes may be all there is to it.</param>
internal readonly record struct NoiseKind(Dependence[]? Dependences, bool IsHeavy, double Trace)
{
    // Among this many columns some fail a test by chance, and a few weigh little in the sum over all. So there a fault
    // counts from this share of the columns on, or this excess of their mean variance.
    private const int Many = 32;
    private const double Few = 0.05;

    public static NoiseKind Clean { get; } = new(null, false, 1);

    public bool IsDependent => Dependences is not null;

    public bool IsClean => !IsDependent && !IsHeavy;

    /// <summary>
    /// The longest blocks in which dependence is measured. In copy number, longer ones hold real changes in a share of
    /// the cells.
    /// </summary>
    public static int LongestBlock(Plan plan) => plan.IsCnv ? 16 : int.MaxValue;

    /// <summary>The same with what some residuals show.</summary>
    public NoiseKind With(double[][] residuals, Proposal proposal)
    {
        var (plan, curve) = (proposal.Problem.Plan, proposal.Adjusted.Curve);
        var (dependences, trace) = (Dependences, 1.0);
        if (plan.AllowForDependence)
        {
            double means = proposal.Solved.Solution.Pieces.Count / (double)proposal.Problem.Likelihood.Data.Count;
            var seen = Array.ConvertAll(residuals, column =>
                Dependence.Of(column, means, plan.Info, LongestBlock(plan)));

            // A season or a drift that is taken out leaves slow errors, which no test of a few neighbours shows.
            if (curve.IsEstimated)
                seen = Array.ConvertAll(seen, dependence => dependence with { Longest = int.MaxValue });
            if (Dependences is not null)
                dependences = [.. Dependences.Zip(seen, Dependence.Worse)];
            else if (Array.TrueForAll(seen, dependence => dependence.IsSlight))
                trace = seen.Max(dependence => dependence.Factor);
            else if (seen.Length < Many || seen.Average(dependence => dependence.Factor) > 1 + Few)
                dependences = seen;
        }

        bool AreHeavy() => residuals.Length < Many
            ? Array.Exists(residuals, NoiseByLength.HasHeavyTails)
            : residuals.Count(NoiseByLength.HasHeavyTails) > Few * residuals.Length;

        // Counts and waits have the tail that their model expects, unless they also vary more than it says.
        bool hasTails = dependences is not null
            || (plan.Info.IsGaussian && (IsHeavy || AreHeavy()));
        return new(dependences, hasTails && plan.AllowForTails && !plan.Info.TakesPValues, trace);
    }
}
