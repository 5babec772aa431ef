using Apelt.Normal;

namespace Apelt.Regression;

/// <summary>
/// The form of a level. A constant, a line and a curve are each alternated with the exact search on the means of
/// blocks, and the least objective wins. So a level moves only where that explains more than episodes would.
/// </summary>
/// <param name="Term">The level on the blocks.</param>
/// <param name="Limits">How far it may bend.</param>
/// <param name="Episodes">The points in long episodes, which it leaves out.</param>
internal sealed record LevelChoice(Term Term, Bending Limits, List<RowRange> Episodes)
{
    private const int BlocksPerWindow = 32, KnotsPerWindow = 8, MostBlocks = 4096;

    // Fewer blocks tell no form from another.
    private const int FewestBlocks = 12;

    private static Bending Straight => Bending.Straight;

    public bool Bends => Limits != Straight;

    /// <summary>Whether it is one number.</summary>
    public bool IsFlat => Term.Values.Length == 1;

    /// <param name="values">The points' values, without their seasons.</param>
    /// <param name="weights">Their precisions, or empty.</param>
    /// <param name="clock">When they lie.</param>
    /// <param name="rule">What the level may do.</param>
    public static LevelChoice Of(
        ReadOnlyMemory<double> values, ReadOnlyMemory<double> weights, Clock clock, LevelRule rule)
    {
        int n = values.Length, window = Math.Min(rule.Window, Level.FinestWindow(n));
        var blocks = new Blocks(
            values, weights, clock, (int)Math.Min(Math.Min(n, MostBlocks), (long)n * BlocksPerWindow / window), window);
        var one = new Term(null, new Stretches([double.MinValue]));
        if (!rule.MayShift || (!rule.MustBend && (blocks.Count < FewestBlocks || blocks.AreLevel())))
            return new(one with { Values = [blocks.Middle] }, Straight, []);

        var flat = rule.MustBend ? null : new LevelFit(blocks, one, Straight, []).FromCommonest();
        if (flat?.LeavesNothing == true)
            return flat.Choice;

        List<(Term Term, Bending Limits)> moving = [];
        var sharp = Excursions.None;
        if (rule.Window < n && clock.Place(0) < clock.Place(n - 1))
        {
            sharp = Excursions.OfDrift(blocks, rule.TakesSteps ? (int)((long)window * blocks.Count / n) : null);
            double[] jumps = Jumps(blocks, sharp, clock, rule);
            double windows = (double)n / rule.Window;
            var curve = new Term(Knots(clock, (int)Math.Min(KnotsPerWindow * windows, blocks.Count / 2.0) + 2, jumps));
            var limits = new Bending(rule.MustBend ? windows : 1, 2 * windows, HasCorners: true);
            var first = new LevelFit(blocks, curve, limits, sharp.Episodes).Afresh();
            blocks.Remeasure(first.Residuals, first.Pieces);
            if (rule.MustBend)
                return new LevelFit(blocks, curve, limits, sharp.Episodes).Afresh().Choice;
            moving = [(curve, limits with { HasCorners = false }), (curve, limits)];
            if (!rule.IsOneOfMany)
                moving.Insert(0, (new(Knots(clock, 2, jumps)), Straight));
        }

        var best = new LevelFit(blocks, one, Straight, []).FromCommonest();

        // The episodes about one level also stand for its shifts, which are told from them afterwards.
        if (Excursions.OfSegments(blocks, best.Pieces) is var steps
            && (steps.Shifts is not [] || rule.Starts is not []))
        {
            var stretches = new Stretches([double.MinValue, .. Jumps(blocks, steps, clock, rule)]);
            var shifted = new LevelFit(blocks, new(null, stretches), Straight, steps.Episodes).FromCommonest();
            best = shifted.Cost < best.Cost + Excursions.Lasting || rule.Starts is not [] ? shifted : best;
        }

        foreach (var (term, limits) in moving)
        {
            var own = new LevelFit(blocks, term, limits, sharp.Episodes).Afresh();
            best = own.Cost < best.Cost - Smooth.Needed ? own : best;
        }

        return best.Choice;
    }

    private static double[] Jumps(Blocks blocks, Excursions steps, Clock clock, LevelRule rule) =>
    [
        .. steps.Shifts.Select(edge => blocks.Locate(edge, Excursions.Side)).Concat(rule.Starts).Select(clock.Place)
            .Where(time => time > clock.Place(0) && time < clock.Place(clock.Count - 1)).Distinct().Order(),
    ];

    /// <summary>Knots with equally many points between them, and two at each jump.</summary>
    private static Timeline Knots(Clock clock, int count, double[] jumps)
    {
        int last = clock.Count - 1;
        int[] near = Array.ConvertAll(jumps, clock.Before);
        var times = Enumerable.Range(0, count).Select(k => (int)((long)k * last / (count - 1)))
            .Where(point =>
                point == 0 || point == last || !near.Any(jump => 2L * count * Math.Abs(jump - point) < last))
            .Select(clock.Place).Except(jumps);
        return new([.. times.Concat(jumps).Concat(jumps).Order()]);
    }
}

/// <summary>What a level may do.</summary>
/// <param name="Window">The fewest points over which it may bend. From their number on, it does not drift.</param>
/// <param name="MayShift">Whether it may be anything but one number.</param>
/// <param name="MustBend">Whether the user has asked for that window.</param>
internal sealed record LevelRule(int Window, bool MayShift, bool MustBend)
{
    /// <summary>Whether a sharp step can become normal.</summary>
    public bool TakesSteps { get; init; } = true;

    /// <summary>The points at which groups begin, each at a level of its own.</summary>
    public int[] Starts { get; init; } = [];

    /// <summary>
    /// Whether the column is one of several. It then need not have their seasons, and is never taken for a straight
    /// line: in later rows, one line that does not hold would hide all the other columns.
    /// </summary>
    public bool IsOneOfMany { get; init; }
}
