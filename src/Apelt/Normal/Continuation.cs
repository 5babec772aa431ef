using Apelt.Data;

namespace Apelt.Normal;

/// <summary>Carries a learned level and seasons on into other rows.</summary>
internal static class Continuation
{
    // A level is followed this many times its range so far, and as far again in as many rows. One path shows the pace
    // of a wandering level only roughly, so this is wide.
    private const double Ranges = 5;

    /// <summary>
    /// A pattern in rows has no origin of its own: other rows get it from their times, or from their values.
    /// </summary>
    public static Season Aligned(Season season, Extent learned, ReadOnlyMemory<double> values, Clock clock)
    {
        var cycle = season.Cycle;
        if (cycle.Period.Length is not double length || !clock.IsOneGroup || learned == Extent.Of(clock))
            return season;
        Season Leading(double rows) => season with { Cycle = cycle with { Origin = cycle.Origin - rows } };
        if (learned.First is double first && clock.HasTimes)
            return Leading(Math.Round((clock.Time(0) - first) / learned.Step!.Value));

        long[] ticks = new long[(int)Math.Min(clock.Count, PointsToAlign(length))];
        cycle.Locate(clock, 0, ticks);

        // Every phase is tried, so a long series' long period is judged on a few thousand of its points.
        int stride = clock.Count > Sample.Ordinary ? (ticks.Length / 2048) | 1 : 1;
        double[] errors = new double[ticks.Length / stride];
        double Error(int lead)
        {
            var span = values.Span;
            for (int i = 0; i < errors.Length; i++)
                errors[i] = span[i * stride] - season.Pattern[cycle.Phase(ticks[i * stride] + lead)];
            Huber.ClipAbout(errors, Order.Median(errors), Infinity);
            return errors.Sum(Math.Abs);
        }

        int best = Enumerable.Range(0, cycle.Phases).MinBy(Error);
        return Error(best) < 0.9 * Error(0) ? Leading(best * length / cycle.Phases) : season;
    }

    /// <summary>The most points by which a pattern of this length is aligned.</summary>
    public static double PointsToAlign(double length) => Math.Max(1024, 2 * length);

    /// <summary>
    /// The level of rows that follow the learned ones starts where that ended, so that they are not their own measure.
    /// </summary>
    public static List<(int Point, double Size)> Follow(
        NormalModel model, NormalShape shape, double[] values, int[] borders, Clock clock, double[] level)
    {
        int window = shape.Window!.Value;
        double? gap = clock.IsOneGroup ? model.Extent.GapTo(clock) : null;
        if (gap is not null && window >= model.Extent.Count)
        {
            Array.Fill(level, shape.Last.Level);
            return [];
        }

        if (gap is null)
            return Level.FollowGroups(values, borders, window, level);

        int past = gap > window && values.Length >= window ? 0 : window;
        double[] joined = past == 0 ? values : [.. Past(shape, gap.Value, values), .. values];
        double[] both = new double[joined.Length];
        var shifts = new Level(joined, window, goesOn: shape.Range is not null)
            .Follow(joined, window, both).ConvertAll(shift => (Point: Math.Max(0, shift.Point - past), shift.Size));
        both.AsSpan(past).CopyTo(level);
        if (shape.Range is not double range)
            return shifts;

        // A level that goes much further than it ever did is an episode, however slowly it gets there.
        for (int i = 0; i < level.Length; i++)
        {
            double reach = Ranges * range * (1 + ((gap.Value + i) / model.Extent.Count));
            level[i] = Math.Clamp(level[i], shape.Last.Level - reach, shape.Last.Level + reach);
        }

        bool IsFollowed(int point) => point < 0 || point >= level.Length || level[point] == both[past + point];
        return shifts.FindAll(shift => IsFollowed(shift.Point) && IsFollowed(shift.Point - 1));
    }

    /// <summary>
    /// One window of the past, as a line with the noise of the later values, so that edges are measured alike in both.
    /// </summary>
    private static IEnumerable<double> Past(NormalShape shape, double gap, double[] values)
    {
        // The noise is that between blocks, short enough for an episode to touch few of them, and clipped.
        int window = shape.Window!.Value,
            lag = Math.Max(1, Math.Min(window / Smoother.KnotsPerWindow, values.Length / 12));
        var changes = values.Zip(values.Skip(lag), (before, after) => (after - before) / Math.Sqrt(2));
        double[] noise = [.. changes.Take(window).DefaultIfEmpty()];
        double centre = Order.Median([.. noise]);
        Huber.ClipAbout(noise, centre, 3 * Order.Median([.. noise.Select(x => Math.Abs(x - centre))]));
        var (level, slope) = shape.Last;
        return Enumerable.Range(0, window)
            .Select(i => level + (slope * (i + 1 - window + gap)) + noise[i % noise.Length]);
    }
}
