namespace Apelt.Normal;

/// <summary>The time since the latest event of one name began, while it lasts.</summary>
/// <param name="Name">The events' name.</param>
/// <param name="Count">The number of knots.</param>
/// <param name="Width">The seconds from each to the next.</param>
/// <param name="Lead">The seconds that a row stands for after its time, where rows are weeks or months.</param>
internal sealed record EventAxis(string Name, int Count, double Width, double Lead) : Axis
{
    private const int MostKnots = 512, MostNames = 200;

    public override int Knots => Count;

    /// <summary>A curve for each name that touches a point.</summary>
    public static IEnumerable<Term> Terms(Clock clock)
    {
        double lead = clock.Step > 1.5 * Clock.Day ? clock.Step - 1 : 0;
        double[] places = new double[clock.Events.Count == 0 ? 0 : clock.Count];
        int names = 0, stride = clock.Stride;
        foreach (var own in clock.Events.GroupBy(one => one.Name))
        {
            double steps = Math.Ceiling(own.Max(one => one.End - one.Start) / (stride * clock.Step));
            int count = (int)Math.Clamp(steps, 1, MostKnots);
            var axis = new EventAxis(own.Key, count, stride * clock.Step * Math.Max(1, steps / count), lead);
            axis.Locate(clock, 0, places);
            if (!places.AsSpan().ContainsAnyExcept(double.NaN))
                continue;
            yield return ++names <= MostNames ? new(axis) : throw new SeriesException(
                $"its events have more than {MostNames} names; give like ones one name, or use --exclude");
        }
    }

    [MethodImpl(Hot)]
    public override void Locate(Clock clock, int first, Span<double> places)
    {
        places.Fill(double.NaN);
        double low = Infinity, high = -Infinity;
        for (int i = 0; i < places.Length && clock.HasTimes; i++)
            (low, high) = (double.MinNative(low, clock.Time(first + i)), double.MaxNative(high, clock.Time(first + i)));
        var own = clock.Events.Where(one => one.Name == Name && one.End > low && one.Start - Lead <= high);
        foreach (var (_, start, end) in own.OrderBy(one => one.Start))
        {
            int from = clock.IsInTime ? Math.Max(0, clock.Before(start - Lead + clock.Delay) - first) : 0;
            for (int i = from; i < places.Length; i++)
            {
                double time = clock.Time(first + i);
                if (time >= end && clock.IsInTime)
                    break;
                if (time >= start - Lead && time < end)
                    places[i] = Math.Min(Count - 1, Math.Floor((time - start + Lead) / Width));
            }
        }
    }
}
