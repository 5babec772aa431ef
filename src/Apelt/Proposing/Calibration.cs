using Apelt.Data;
using Apelt.Models;
using Apelt.Options;
using Apelt.Search;

namespace Apelt.Proposing;

/// <summary>
/// The penalties that noise alone beats with a given chance. False episodes come as rare clumps of overlapping
/// segments; their expected number follows Siegmund and Venkatraman (1995), with a chi-squared tail for any model.
/// </summary>
internal static class Calibration
{
    // An episode at a group's edge has one end to choose and one that covers it has none, so they can be cheaper.
    // They may be expected this often, for each inner one. Such episodes mostly coincide with inner ones.
    private const double EdgeShare = 1.0 / 4, WholeShare = 1.0 / 6;

    // A given baseline cannot follow the noise, so there an episode over all rows is a risk of its own.
    private const double WholeShareIfKnown = 1.0 / 16;

    // A run asks twice, and a fleet for each of its series, and the answer takes longer than a short search.
    [ThreadStatic]
    private static Answer? _last;

    /// <summary>The plan's limits with its penalties.</summary>
    /// <param name="plan">The options.</param>
    /// <param name="data">The series, of which only the numbers of points and groups matter.</param>
    public static Rules Penalised(Plan plan, Observations data)
    {
        var (info, rules) = (plan.Info, plan.Rules);
        if (plan.Penalty.Alpha is null)
        {
            double unit = Special.Ln(data.Count);
            return rules with
            {
                NormalPenalty = plan.Penalty.Normal ?? (unit * (1 + info.NormalParameters)),
                EpisodePenalty = plan.Penalty.Episode ?? (unit * (1 + info.EpisodeParameters)),
            };
        }

        var question = new Question(
            info, rules, Budget(plan, data), data.Count, plan.Sigma is { Values: null }, plan.Baseline.Values is null);
        if (_last?.Question != question)
        {
            double Expected(double gain, int freeEnds, double size) => Clumps(gain, freeEnds, info, rules, size);
            _last = new(question, Shared(rules, Gains(plan, data, Expected, info.SharedParameters, own: 0)));
        }

        return _last.Rules;
    }

    /// <summary>The gains that hold alpha for an inner episode, one at an edge, and one over a whole group.</summary>
    /// <param name="plan">The options.</param>
    /// <param name="data">The series.</param>
    /// <param name="expected">The number of clumps, by their gain, their free ends and the group's size.</param>
    /// <param name="shared">The parameters that were estimated along with one sigma.</param>
    /// <param name="own">What an episode pays beside these penalties.</param>
    public static (double Inner, double Edge, double Whole) Gains(
        Plan plan, Observations data, Func<double, int, double, double> expected, int shared, double own)
    {
        var (info, (size, wanted)) = (plan.Info, Budget(plan, data));
        double Threshold(int freeEnds, double share)
        {
            double gain = 2 + info.EpisodeParameters + (2 * Special.Ln(1 + (size / wanted)));
            for (int step = 0; step < 10; step++)
            {
                gain = Math.Max(
                    info.EpisodeParameters,
                    gain + (2 * Special.Ln(1e-300 + (expected(gain, freeEnds, size) / (share * wanted)))));
            }

            // An episode lowers the estimate of sigma along with the cost, as in an F test.
            double spare = Math.Max(1, data.Count - shared - info.EpisodeParameters);
            return plan.Sigma is not { Values: null } ? gain
                : plan is { Columns: > 1, Subsets: false, Info.FitsSpread: false }
                ? Hotelling(gain, data.Count, plan.Columns)
                : (spare * (Special.Exp(Math.Min((gain + own) / spare, 20)) - 1)) - own;
        }

        bool isKnown = plan.Baseline.Values is not null && info.HasBaseline;
        return (Threshold(2, 1), Threshold(1, EdgeShare), Threshold(0, isKnown ? WholeShareIfKnown : WholeShare));
    }

    /// <summary>
    /// The penalties that ask for such gains. An inner episode pays both, one at an edge its own, and a whole group the
    /// difference.
    /// </summary>
    public static Rules Shared(Rules rules, (double Inner, double Edge, double Whole) gains)
    {
        var (inner, edge, whole) = gains;
        double episode = Math.Max(edge, (inner + whole) / 2);
        if (episode < inner && !rules.Classical)
            return rules with { NormalPenalty = inner - episode, EpisodePenalty = episode };

        // In very short groups the edges are the greater risk, and all episodes share its cost.
        return rules with
        {
            EpisodePenalty = Math.Max(inner, (inner + episode) / 2),
        };
    }

    /// <summary>The usual number of points in a group, and the number of false episodes that alpha allows it.</summary>
    public static (double Size, double Wanted) Budget(Plan plan, Observations data)
    {
        var (info, groups) = (plan.Info, data.Groups.Count(group => group.Length > 0));
        bool oneSided = info.OneSided || (plan.Options.Direction != Direction.Both && info.EpisodeParameters == 1);

        // The baseline follows a lone group's long segments, but not those of one group among many.
        double divisor = info.AlphaDivisor * (groups > 1 ? 1.25 : 1);
        double wanted = -Special.LogOnePlus(All(-plan.Penalty.Alpha!.Value))[0] * (oneSided ? 2 : 1) / groups / divisor;
        return ((double)data.Count / groups, wanted);
    }

    /// <summary>
    /// The expected number of clumps of segments with a given gain and number of free ends, in one group.
    /// </summary>
    private static double Clumps(double gain, int freeEnds, ModelInfo info, Rules rules, double size)
    {
        // Cutting a normal segment in two doubles its own parameters.
        int degrees = info.EpisodeParameters + ((freeEnds - 1) * info.NormalParameters);
        double Chance(double length)
        {
            // Fitted variances use up degrees of freedom, which stretches a short segment's tail.
            double stretch = Math.Max(0.1, 1 - (info.FreeVariances * (info.FreeVariances > 1 ? 0.75 : 1) / length));
            return Special.Exp(Special.LogChiSquaredTail(degrees, Math.Max(degrees, gain * stretch)));
        }

        return Clumps(gain, freeEnds, Chance, rules, size);
    }

    /// <summary>The same, from the chance that one segment reaches the gain.</summary>
    /// <param name="gain">The gain.</param>
    /// <param name="freeEnds">The number of ends that are chosen.</param>
    /// <param name="chance">That chance, by the segment's length.</param>
    /// <param name="rules">The limits on the length.</param>
    /// <param name="size">The points in the group.</param>
    /// <param name="drift">The share of the gain that fades as an end moves.</param>
    public static double Clumps(
        double gain, int freeEnds, Func<double, double> chance, Rules rules, double size, double drift = 1)
    {
        double clumps = 0, longest = Math.Max(rules.MinEpisode, Math.Min(rules.MaxEpisode, size));
        if (freeEnds == 0)
            return chance(longest);
        for (double first = rules.MinEpisode, count; first <= longest; first += count)
        {
            count = Math.Min(Math.Ceiling(first / 3), Math.Floor(longest - first) + 1);
            double length = first + ((count - 1) / 2);

            // The chance that moving one end does not raise the gain.
            double peak = drift * gain / (2 * length) * Overshoot(drift * Math.Sqrt(gain / length));
            clumps += count * chance(length) * peak * (freeEnds == 2 ? Math.Max(1, size - length + 1) * peak : 2);
        }

        return clumps;
    }

    /// <summary>
    /// The gain under an estimated covariance that is as rare as one under the true: Bartlett's form for Hotelling's
    /// T². Factors have few parameters for each column, and inflate it about as one sigma does.
    /// </summary>
    private static double Hotelling(double gain, int rows, int columns) => Covariance.NeedsFactors(rows, columns)
        ? gain * (1 + (20.0 / rows))
        : rows * (Special.Exp(Math.Min(gain / Math.Max(1, rows - 3 - (columns / 2.0)), 20)) - 1);

    /// <summary>A rational fit, within 6%, to Siegmund's correction ν for a walk that moves in steps.</summary>
    private static double Overshoot(double x)
    {
        double square = x * x, top = 1 + (0.07 * square * square);
        return top / (top + (0.583 * x) + (0.19 * square) + (0.035 * square * square * square));
    }

    /// <summary>All that the penalties depend on.</summary>
    private sealed record Question(
        ModelInfo Info, Rules Rules, (double, double) Budget, int Count, bool LearnsSigma, bool LearnsBaseline);

    private sealed record Answer(Question Question, Rules Rules);
}
