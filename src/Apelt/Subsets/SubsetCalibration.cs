using Apelt.Data;
using Apelt.Options;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.Subsets;

/// <summary>
/// The penalties of episodes that choose their columns. Each column costs 2 log d, which few of d quiet ones gain. The
/// segments' penalties then hold false episodes in a few columns to their share of alpha, and the penalty of all
/// columns holds those in many to the rest.
/// </summary>
internal static class SubsetCalibration
{
    /// <summary>The share of alpha that goes to episodes in a few columns.</summary>
    private const double FewShare = 0.7;

    // Chance seldom takes more columns than this past their penalty at once.
    private const int MostByChance = 8;

    /// <summary>The plan's limits with its penalties.</summary>
    public static Rules Penalised(Plan plan, Observations data)
    {
        if (plan.Penalty.Alpha is null)
            return Calibration.Penalised(plan, data);
        int d = data.Columns.Length;
        double Expected(double gain, int freeEnds, double size) =>
            Clumps(gain, freeEnds, d, plan.Rules, size) / FewShare;
        var (inner, edge, whole) = Calibration.Gains(plan, data, Expected, plan.Info.SharedParameters / d, ForEach(d));
        double more = LeastInner(plan, data) - inner is > 0 and var lack ? lack : 0;
        return Calibration.Shared(plan.Rules, (inner + more, edge + more, whole + more));
    }

    private static double ForEach(int columns) => 2 * Special.Ln(columns);

    /// <summary>The expected number of clumps in which the columns gain this much beyond their own penalties.</summary>
    private static double Clumps(double gain, int freeEnds, int columns, Rules rules, double size)
    {
        double each = ForEach(columns), clumps = 0, choices = 0;
        for (int k = 1; k <= Math.Min(columns, MostByChance); k++)
        {
            // The excess of each of k columns is about exponential, so their sum is about chi-squared.
            choices += Special.Ln((columns - k + 1.0) / k);
            double passing = (Special.Ln(2 / (Math.PI * (each + (gain / k)))) - each) / 2;
            double tail = gain > 2 * k ? Special.LogChiSquaredTail(2 * k, gain) : 0;
            clumps += Special.Exp(choices + (k * passing) + tail)
                * Calibration.Clumps(gain + (k * each), freeEnds, _ => 1, rules, size);
        }

        return clumps;
    }

    /// <summary>The penalties of each column and of all, which the plan may give.</summary>
    /// <param name="plan">The options.</param>
    /// <param name="data">The series, with its contrasts as further columns.</param>
    /// <param name="correlations">How the columns' noise is correlated.</param>
    public static (double ForEach, double ForAll) ColumnPenalties(
        Plan plan, Observations data, Func<double[]> correlations)
    {
        if (plan.ColumnPenalty is [var ownEach, var ownAll])
            return (ownEach, ownAll);
        var (d, inner) = (data.Columns.Length, Penalised(plan, data).InnerPenalty);
        double all = plan.Penalty.Alpha is null ? d + Math.Sqrt(2 * d * inner) + inner : OfAll(plan, data);
        double each = ForEach(d);
        if (plan.AllowForDependence && correlations() is [_, ..] sizes)
        {
            double lone = Calibration.Penalised(plan.ForColumn(0, share: 1), data.Column(0)).InnerPenalty;
            (each, all) = (Correlated(sizes, d, (lone, inner, all)), all + Excess(sizes, d, lone, all));
        }

        return (each, Math.Clamp(all - inner, 0, d * each));
    }

    /// <summary>The least penalty of an inner episode under which given penalties of columns hold alpha.</summary>
    private static double LeastInner(Plan plan, Observations data) =>
        plan.ColumnPenalty is not [var each, var all] ? 0
        : each < ForEach(data.Columns.Length) ? OfAll(plan, data)
        : all < each * data.Columns.Length ? OfAll(plan, data) - all
        : 0;

    /// <summary>The gain that all of some independent columns together seldom reach.</summary>
    private static double OfAll(Plan plan, Observations data)
    {
        var (size, wanted) = Calibration.Budget(plan, data);
        int d = data.Columns.Length;
        double low = d, high = (3 * d) + 3000;
        for (int step = 0; step < 32; step++)
        {
            // Only the part of the gain beyond its mean makes a peak narrow.
            double gain = (low + high) / 2, tail = Special.Exp(Special.LogChiSquaredTail(d, gain));
            double clumps = tail * (1 + Calibration.Clumps(gain, 2, _ => 1, plan.Rules, size, drift: 1 - (d / gain)));
            (low, high) = clumps > wanted * (1 - FewShare) ? (gain, high) : (low, gain);
        }

        // An estimated sigma inflates each column's gain, as in an F test.
        return plan.Sigma is { Values: null } ? high * (1 + ((1 + (high / d)) / Math.Max(1, data.Count - 2))) : high;
    }

    /// <summary>
    /// The penalty of each column under which no number k of correlated ones passes too often. The root of their gain
    /// is its usual size, plus the swings of what they share and of what they do not, added as variances.
    /// </summary>
    /// <param name="sizes">The correlations of one column.</param>
    /// <param name="d">The number of columns.</param>
    /// <param name="gains">
    /// What chance reaches in a lone column, in a few independent ones beyond their penalties, and in all of those.
    /// </param>
    private static double Correlated(double[] sizes, int d, (double Lone, double Inner, double All) gains)
    {
        var (lone, inner, all) = gains;
        double each = ForEach(d), sum = 0;
        for (int k = 2; k <= d; k++)
        {
            sum += k - 2 < sizes.Length ? sizes[k - 2] : 0;

            // The mean of the k greatest of d normal values is close to the root of this logarithm.
            double share = sum / (k - 1), usual = Math.Sqrt(k * 1.35 * Special.Ln((double)d / k));
            double own = Math.Max(0, Math.Sqrt(Math.Min(all, inner + (k * ForEach(d)))) - usual);
            double root = (Math.Sqrt(1 - share) * usual) + Math.Sqrt((share * k * lone) + ((1 - share) * own * own));
            each = Math.Max(each, ((root * root) - inner) / k);
        }

        return each;
    }

    /// <summary>What correlation adds to the gain of all columns, by the form of Laurent and Massart's bound.</summary>
    private static double Excess(double[] sizes, int d, double lone, double all) =>
        (Math.Max(0, all - d - lone) * (Math.Sqrt(1 + Moments.Dot(sizes, sizes)) - 1)) + (lone * sizes.Sum());
}
