namespace Apelt.Normal;

/// <summary>
/// The normal level of one group: smooth between lasting shifts, and led past the episodes that have sharp edges.
/// </summary>
internal sealed class Level
{
    public const int LeastWindow = 8;

    // A level that follows anything shorter than an eighth of the series, or this many points, would follow incidents.
    private const int ShortestWindow = 32, LongestLeastWindow = 4096;

    // A wider window is better if the variance that it leaves is within this factor.
    private const double HardlyMore = 1.2;

    private readonly Knots _knots;
    private readonly Wander _wander;
    private readonly bool _goesOn;

    /// <param name="values">The values, without their seasons.</param>
    /// <param name="window">The window in points, if it is given.</param>
    /// <param name="goesOn">
    /// Whether the values go on from a level that is known to drift and to be normal, so that a return ends an episode
    /// however late it comes.
    /// </param>
    public Level(ReadOnlySpan<double> values, int? window, bool goesOn = false)
    {
        (Count, _goesOn) = (values.Length, goesOn);
        int finest = Math.Min(window ?? int.MaxValue, Finest);
        _knots = Knots.OfMeans(values, (int)Math.Clamp((long)Count * Smoother.KnotsPerWindow / finest, 1, Count));
        _wander = Wander.Of(_knots.Values, goesOn);
    }

    private int Count { get; }

    private int Finest => FinestWindow(Count);

    /// <summary>The narrowest window that is ever chosen for so many points.</summary>
    public static int FinestWindow(int count) => Math.Clamp(count / 8, ShortestWindow, LongestLeastWindow);

    /// <summary>Follows the level through each group by itself.</summary>
    public static List<(int Point, double Size)> FollowGroups(
        double[] values, int[] borders, int window, double[] level)
    {
        List<(int Point, double Size)> shifts = [];
        foreach (var (start, end) in borders.Zip(borders.Skip(1)).Where(group => group.Second > group.First))
        {
            var own = values.AsSpan(start..end);
            foreach (var (point, size) in new Level(own, window).Follow(own, window, level.AsSpan(start..end)))
                shifts.Add((start + point, size));
        }

        return shifts;
    }

    /// <summary>
    /// The window that the values call for: their number if the level only shifts, and null if it is flat.
    /// </summary>
    public int? ChooseWindow()
    {
        if (!_wander.Drifts)
            return Excursions.Of(_knots, _wander, null).Shifts.Count > 0 ? Math.Max(LeastWindow, Count) : null;

        // The widest window that leaves hardly more than the finest does.
        double[] steady = Steady(Excursions.Of(_knots, _wander, Finest / _knots.Block));
        double Left(int window) => Huber.Bulk(
            [.. steady.Zip(Smoother.Of(steady, window / _knots.Block), (x, fit) => x - fit).Where(double.IsFinite)]);
        double least = Left(Finest);
        for (int window = Count / 2; window > Finest; window /= 2)
        {
            if (Left(window) <= HardlyMore * least)
                return window;
        }

        return Finest;
    }

    /// <summary>Writes the level at each point, and returns its lasting shifts.</summary>
    /// <param name="values">The values.</param>
    /// <param name="window">The window in points. From their number on, the level is flat between its shifts.</param>
    /// <param name="level">Takes the level.</param>
    [MethodImpl(Hot)]
    public List<(int Point, double Size)> Follow(ReadOnlySpan<double> values, int window, Span<double> level)
    {
        bool isFlat = window >= Count;
        var excursions =
            Excursions.Of(_knots, _wander, isFlat ? null : Math.Min(window, Finest) / _knots.Block, _goesOn);
        double[] steady = Steady(excursions);
        var curve = _knots with { Values = isFlat ? [0] : Smoother.Of(steady, window / _knots.Block) };
        for (int i = 0; i < level.Length; i++)
            level[i] = curve.At(i);

        // Each stretch between two shifts gets the height that its own knots show about the curve.
        List<(int Point, double Size)> shifts = [];
        double before = 0;
        for (int s = 0, start = 0; s <= excursions.Shifts.Count; s++)
        {
            int from = s == 0 ? 0 : excursions.Shifts[s - 1].Knot;
            int to = s < excursions.Shifts.Count ? excursions.Shifts[s].Knot : _knots.Count;
            int end = to == _knots.Count ? Count : Math.Max(start, Place(values, excursions.Shifts[s]));
            double height = !isFlat ? excursions.Shifts.Take(s).Sum(shift => shift.Size) : Height(steady, from, to);
            foreach (ref double value in level[start..end])
                value += height;
            if (s > 0)
                shifts.Add((start, height - before));
            (start, before) = (end, height);
        }

        return shifts;
    }

    private double Height(double[] steady, int from, int to)
    {
        double[] own =
            [.. Enumerable.Range(from, to - from).Where(k => !double.IsNaN(steady[k])).Select(k => _knots.Values[k])];
        return Order.MeanNearMedian(own.Length > 0 ? own : _knots.Values[from..to], 3 * _wander.Noise);
    }

    /// <summary>The knots without their lasting shifts, and NaN in their episodes.</summary>
    private double[] Steady(Excursions excursions)
    {
        double[] steady = [.. _knots.Values];
        foreach (var (knot, size) in excursions.Shifts)
        {
            foreach (ref double value in steady.AsSpan(knot))
                value -= size;
        }

        // The blocks on both sides of an edge may hold some of each level.
        var edges = excursions.Shifts.Select(shift => new RowRange(shift.Knot, shift.Knot));
        foreach (var (start, end) in excursions.Episodes.Concat(edges))
            steady.AsSpan(Math.Max(0, start - 1)..Math.Min(steady.Length, end + 1)).Fill(double.NaN);
        return Array.TrueForAll(steady, double.IsNaN) ? [.. _knots.Values] : steady;
    }

    /// <summary>The point near a shift's knot that parts the two levels best.</summary>
    private int Place(ReadOnlySpan<double> values, Edge shift)
    {
        int reach = 3 + (_knots.Count / 128), first = Math.Max(0, shift.Knot - reach);
        int last = Math.Min(_knots.Count, shift.Knot + reach), best = _knots.Start(shift.Knot);
        double middle =
            (Knots.Median(_knots.Values, first..shift.Knot) + Knots.Median(_knots.Values, shift.Knot..last)) / 2;
        double reachOfOne = Math.Abs(shift.Size) + (3 * _wander.Noise * Math.Sqrt(_knots.Block)), sum = 0, least = 0;
        for (int i = _knots.Start(first); i < _knots.Start(last) - 1; i++)
        {
            sum += Math.Sign(shift.Size) * Math.Clamp(values[i] - middle, -reachOfOne, reachOfOne);
            (least, best) = sum < least ? (sum, i + 1) : (least, best);
        }

        return best;
    }
}
