using Apelt.Search;

namespace Apelt.Models;

/// <summary>
/// Twice the negative log-likelihood of the best Beta(a, b), from the sums of −log p − 1 and −log(1 − p) − 1.
/// </summary>
/// <param name="tether">
/// Each point also pays 2 × this × (a + b − 2). That keeps a + b below 1 / (2 × this) on ties, as a constraint would,
/// and leaves the cost a least value of sums over points.
/// </param>
internal readonly struct BetaLoss(double tether) : ILoss
{
    // A cell's least value is close enough up to this weight. Beyond it, a rough cost may be this much too low.
    private const double Short = 64, Slack = 0.5;

    public static bool UsesSecondSum => true;

    public static int RoughLength => Rules.Unlimited;

    public double Tether => tether;

    [MethodImpl(Inline)]
    public Vec Of(Vec weight, Vec first, Vec second) => weight * PerPoint(weight, first, second, slack: 0);

    [MethodImpl(Inline)]
    public Vec Rough(Vec weight, Vec first, Vec second) => weight * (Last(weight) <= Short
        ? BetaTable.Least(Mean(first, weight), Mean(second, weight))
        : PerPoint(weight, first, second, Slack / Last(weight)));

    [MethodImpl(Inline)]
    private Vec PerPoint(Vec weight, Vec first, Vec second, double slack)
    {
        Vec u = Mean(first, weight), v = Mean(second, weight);
        Vec cost = BetaTable.Costs(u, v, Bits(Below(Vec.Zero, weight)), slack, out Vec missing);
        return Bits(missing) == 0 ? cost : Choose(missing, Solve(weight, u, v), cost);
    }

    [MethodImpl(Inline)]
    private Vec Mean(Vec sum, Vec weight) => (sum * (All(1) / weight)) + All(1 + tether);

    [MethodImpl(Hot)]
    private Vec Solve(in Vec weight, in Vec u, in Vec v)
    {
        // Rounding in long prefix sums can make equal points look just impossible.
        Vec greater = Max(u, v), other = Min(u, v);
        Vec least = All(tether) - Log(All(1) - Special.Exp(-Clamp(greater, 0.5, 700)));
        other = Choose(Below(least - All(1e-7), other), Max(other, least), other);
        return BetaFit.Minimise(greater, other, All(1e-4) / Sqrt(weight), out _, out _);
    }
}
