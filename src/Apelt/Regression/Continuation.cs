using Apelt.Data;
using Apelt.Normal;
using Apelt.Search;

namespace Apelt.Regression;

/// <summary>Lays a learned model over its own points, or carries it on into others.</summary>
internal static class Continuation
{
    // In later rows a level may move by this multiple of its learned range, plus the same again for every learned
    // length that passes. One path shows the pace of a wandering level only roughly, so this is wide.
    private const double Ranges = 5;

    public static NormalCurve Curve(NormalModel model, Observations points, Clock clock, Work work)
    {
        var curve = NormalCurve.Blank(model);
        bool isOwn = model.Extent.IsOf(clock);
        bool goesByRows = isOwn && (!(clock.HasTimes && model.IsInTime) || model.Extent == Extent.Of(clock));
        clock = clock with
        {
            IsInTime = clock.HasTimes && model.IsInTime,
            Lead = isOwn ? 0 : model.Extent.Count + (model.Extent.GapTo(clock) ?? 0),
            Delay = clock is { IsLearned: false, HasTimes: true }
                ? Math.Max(0, model.Extent.Last + model.Extent.Step - clock.Time(0) ?? 0)
                : 0,
        };
        foreach (var (c, learned) in model.Columns.Index())
        {
            var values = learned.Multiplies && !isOwn ? Column.Logarithms(points.Columns[c].Span) : points.Columns[c];
            var shape = isOwn ? learned : Aligned(learned, model.Extent, values, clock);
            int known = shape.Level.Term is null ? 0
                : goesByRows ? Math.Min(points.Count, model.Extent.Count)
                : clock.IsInTime ? clock.Before(Math.BitIncrement(model.Extent.Last!.Value))
                : 0;
            List<(double At, double From, double To)> shifts = known > 0 ? [.. shape.Level.Shifts] : [];
            double[] level = new double[points.Count - known];
            double[]? sums = level is [] ? null : Term.Sum(shape.Terms, clock);
            if (sums is not null)
            {
                values = learned.Multiplies && isOwn ? Column.Logarithms(values.Span) : values;
                double[] rest = [.. Enumerable.Range(known, level.Length).Select(i => values.Span[i] - sums[i])];
                shifts.AddRange(Follow(shape.Level, model, rest, clock, points.Borders, level));
            }

            foreach (var (at, from, to) in shifts.Where(shift => clock.Before(shift.At) < points.Count))
            {
                double[] sides = NormalShape.Plain([from, to], shape.Multiplies);
                if (at >= clock.Place(0) - (clock.IsInTime ? model.Extent.Step : 1) * 2)
                    curve.Shifts.Add(new(clock.Before(at), c, sides[1] - sides[0]));
            }

            (curve.Offsets[c], var spreads) = shape.Combine(level, sums, clock, work);
            curve = model.Columns.Length == 1 ? curve with { Spreads = spreads } : curve;
        }

        curve.Shifts.RemoveAll(shift => shift.Point > 0 && points.Borders.Contains(shift.Point));
        curve.Shifts.Sort((a, b) => (a.Point, a.Column).CompareTo((b.Point, b.Column)));
        return curve;
    }

    /// <summary>
    /// A pattern in rows has no origin of its own: other rows get it from their times, or from their values.
    /// </summary>
    public static NormalShape Aligned(NormalShape shape, Extent learned, ReadOnlyMemory<double> values, Clock clock) =>
        shape.WithOrigins(shape.Cycles.Select(cycle => cycle.Origin - (
            cycle.Period.Length is null || !clock.IsOneGroup || learned.IsOf(clock) ? 0
            : learned.First is double first && clock.HasTimes
                ? Math.Round((clock.Time(0) - first) / learned.Step!.Value)
            : Lead(shape.Terms.Where(term => term.Along == cycle), cycle, values.Span, clock))));

    /// <summary>The most points by which a pattern of this length is aligned.</summary>
    public static double PointsToAlign(double length) => Math.Max(1024, 2 * length);

    /// <summary>The rows by which some values lead a pattern, if they clearly do.</summary>
    private static double Lead(IEnumerable<Term> terms, Cycle cycle, ReadOnlySpan<double> values, Clock clock)
    {
        double[] pattern = new double[cycle.Phases];
        foreach (var term in terms)
            pattern = [.. pattern.Zip(term.Values, (a, b) => a + b)];
        double[] places = new double[(int)Math.Min(clock.Count, PointsToAlign(cycle.Period.Length!.Value))];
        double[] first = values[..places.Length].ToArray();
        cycle.Locate(clock, 0, places);

        // Every phase is tried, so a long series' long period is judged on a few thousand of its points.
        int stride = clock.Count > Sample.Ordinary ? (places.Length / 2048) | 1 : 1;
        double[] errors = new double[places.Length / stride];
        double Error(int lead)
        {
            for (int i = 0; i < errors.Length; i++)
                errors[i] = first[i * stride] - pattern[(int)(places[i * stride] + lead + 0.5) % cycle.Phases];
            Huber.ClipAbout(errors, Order.Median(errors), Infinity);
            return errors.Sum(Math.Abs);
        }

        int best = Enumerable.Range(0, cycle.Phases).MinBy(Error);
        return Error(best) < 0.9 * Error(0) ? best * cycle.Period.Length.Value / cycle.Phases : 0;
    }

    /// <summary>
    /// The level of the last points, which the fit has not seen. A straight one goes on as it is. One that bends starts
    /// where it ended, so that the points are not their own measure.
    /// </summary>
    private static List<(double At, double From, double To)> Follow(
        Level learned, NormalModel model, double[] values, Clock clock, int[] borders, Span<double> level)
    {
        var (extent, first) = (model.Extent, clock.Count - values.Length);
        var (step, end) = clock.IsInTime ? (extent.Step!.Value, extent.Last!.Value) : (1, extent.Count - 1);
        double[] ahead = [.. Enumerable.Range(first, values.Length).Select(point => (clock.Place(point) - end) / step)];
        for (int i = 0; i < level.Length; i++)
            level[i] = learned.Last + (learned.Slope * ahead[i]);

        // Without its course, or a place after it, the level can only be found anew.
        bool isAnew = !clock.IsOneGroup || (learned.Term is null && extent.GapTo(clock) is null);
        if (learned.Window is not int window || (window >= extent.Count && !isAnew))
            return [];
        int past = isAnew || (ahead[0] > window && values.Length >= window) ? 0 : window;
        double[] joined = [.. Past(learned, past, values), .. values];
        double[] times = [.. Enumerable.Range(1 - past, past).Select(k => (double)k), .. ahead];
        var both = new Clock(
            new(joined) { Times = clock.IsOneGroup ? times : default },
            new([joined], default, default, [0, joined.Length], null));
        var rule = new LevelRule(
            Math.Min(window, joined.Length - (window < extent.Count ? 1 : 0)), MayShift: true, MustBend: true)
        {
            Starts = borders[1..^1],

            // A fault of a machine may last to the end, and all its columns must report it alike.
            TakesSteps = isAnew || model.Columns.Length == 1,
        };
        if (joined.Length < Level.LeastWindow)
            return [];
        var followed = new Level(LevelChoice.Of(joined, default, both, rule).Term, 0);
        double[] course = Term.Sum([followed.Term!], both);

        // A level that goes much further than it ever did is an episode, however slowly it gets there.
        double Reach(double rows) =>
            isAnew ? Infinity : Ranges * (learned.Range ?? Infinity) * (1 + (Math.Abs(rows) / extent.Count));
        for (int i = 0; i < level.Length; i++)
            level[i] = Math.Clamp(course[past + i], level[i] - Reach(ahead[i]), level[i] + Reach(ahead[i]));
        return
        [
            .. followed.Shifts.Where(shift => Math.Abs(shift.To - learned.Last) < Reach(shift.At))
                .Select(shift => shift with { At = clock.Place(first + Math.Max(0, both.Before(shift.At) - past)) }),
        ];
    }

    /// <summary>
    /// One window of the past, as a line with the noise of the later values, so that edges are measured alike in both.
    /// </summary>
    private static IEnumerable<double> Past(Level level, int count, double[] values)
    {
        // The noise is that between blocks, short enough for an episode to touch few of them, and clipped.
        int lag = Math.Max(1, Math.Min(count, values.Length) / 16);
        var changes = values.Zip(values.Skip(lag), (before, after) => (after - before) / Math.Sqrt(2));
        double[] noise = [.. changes.Take(count).DefaultIfEmpty()];
        double centre = Order.Median([.. noise]);
        Huber.ClipAbout(noise, centre, 3 * Order.Median([.. noise.Select(x => Math.Abs(x - centre))]));
        return Enumerable.Range(0, count)
            .Select(i => level.Last + (level.Slope * (i + 1 - count)) + noise[i % noise.Length]);
    }
}
