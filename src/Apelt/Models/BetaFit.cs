namespace Apelt.Models;

/// <summary>The Beta distribution of greatest likelihood.</summary>
internal static class BetaFit
{
    private const int MaxSteps = 60;

    /// <summary>
    /// Newton's method. Returns the cost of a point, or minus infinity for means that no data can have.
    /// </summary>
    /// <param name="u">The mean of −log p.</param>
    /// <param name="v">The mean of −log(1 − p).</param>
    /// <param name="tolerance">
    /// The gain of a step after which to stop. The cost is then within its square of the least.
    /// </param>
    /// <param name="a">The fitted first shape.</param>
    /// <param name="b">The fitted second shape.</param>
    [MethodImpl(Hot)]
    public static Vec Minimise(Vec u, Vec v, Vec tolerance, out Vec a, out Vec b)
    {
        Vec nearP = Falling(u), nearComplement = Falling(v), gap = All(1) - nearP - nearComplement;
        Vec possible = Below(Vec.Zero, Min(gap, Min(u, v)));
        (u, v) = (Choose(possible, u, All(1)), Choose(possible, v, All(1)));

        // e^ψ(x) is nearly linear in x, which makes the likelihood equations a linear system.
        Vec restA = Rest(u, nearP), restB = Rest(v, nearComplement);
        a = Choose(possible, ((restA * (All(1) - nearComplement)) + (restB * nearP)) / gap, All(1));
        b = Choose(possible, ((restB * (All(1) - nearP)) + (restA * nearComplement)) / gap, All(1));

        // A lane stops by itself, so its result does not depend on its neighbours.
        Vec active = Same(Vec.Zero, Vec.Zero);
        for (int step = 0; step < MaxSteps && Bits(active) != 0; step++)
        {
            Special.Polygamma(a, out Vec digammaA, out Vec curveA);
            Special.Polygamma(b, out Vec digammaB, out Vec curveB);
            Special.Polygamma(a + b, out Vec digammaSum, out Vec cross);
            Vec slopeA = digammaSum - digammaA - u, slopeB = digammaSum - digammaB - v;
            (curveA, curveB) = (curveA - cross, curveB - cross);
            Vec inverse = All(1) / ((curveA * curveB) - (cross * cross));
            Vec moveA = ((curveB * slopeA) + (cross * slopeB)) * inverse,
                moveB = ((curveA * slopeB) + (cross * slopeA)) * inverse;
            Vec remaining = (slopeA * moveA) + (slopeB * moveB);

            Vec moving = active & Below(All(-1), remaining);
            (a, b) = (Choose(moving, Moved(a, moveA), a), Choose(moving, Moved(b, moveB), b));
            active &= Below(tolerance, remaining);
        }

        Vec cost = ((a - All(1)) * u) + ((b - All(1)) * v) + Special.LogBeta(a, b);
        return Choose(possible, cost + cost, All(-Infinity));
    }

    /// <summary>
    /// A right-hand side of that system, exact when the other shape is 1. Its series serves tiny means.
    /// </summary>
    [MethodImpl(Hot)]
    private static Vec Rest(in Vec mean, in Vec geometric) =>
        Choose(Below(mean, All(1e-3)), mean * All(0.5), ((All(1) - geometric) / mean) - geometric);

    /// <summary>A fall is taken in 1/x, in which ψ is nearly linear for small x. That also keeps x positive.</summary>
    [MethodImpl(Hot)]
    private static Vec Moved(in Vec x, in Vec move) => Choose(Below(move, Vec.Zero), x * x / (x - move), x + move);

    /// <summary>e^−x for x up to 700.</summary>
    [MethodImpl(Hot)]
    private static Vec Falling(in Vec x) => Special.Exp(-Clamp(x, -1, 700));
}
