namespace Apelt.Normal;

/// <summary>What a term is a function of. It places each point among some knots, or in one of some classes.</summary>
internal abstract record Axis
{
    public abstract int Knots { get; }

    /// <summary>Whether the first knot follows the last.</summary>
    public virtual bool IsCyclic => false;

    /// <summary>Where the knots lie, if not evenly. Between two that coincide, a curve may jump.</summary>
    public virtual double[]? Spacing => null;

    /// <summary>
    /// The places of some points: a knot's index, plus the share of the way to the next. NaN where a term has no
    /// effect.
    /// </summary>
    public abstract void Locate(Clock clock, int first, Span<double> places);

    /// <summary>
    /// Turns values into their places among ascending knots. Beyond the ends they go on in their units.
    /// </summary>
    [MethodImpl(Hot)]
    protected static void Among(double[] knots, Span<double> values)
    {
        // Most neighbours lie between the same two knots.
        for (int i = 0, near = 0; i < values.Length;)
        {
            if (i + Width <= values.Length && Load(values, i) is var x
                && Bits(AtMost(All(knots[near]), x) & Below(x, All(knots[near + 1]))) == AllLanes)
            {
                (All(near) + ((x - All(knots[near])) / All(knots[near + 1] - knots[near]))).CopyTo(values, i);
                i += Width;
                continue;
            }

            for (int end = Math.Min(values.Length, i + Width); i < end; i++)
                values[i] = Among(knots, values[i], ref near);
        }
    }

    [MethodImpl(Inline)]
    private static double Among(double[] knots, double value, ref int near)
    {
        if (value < knots[near] || value >= knots[near + 1])
        {
            near = 0;
            for (int half, left = knots.Length - 1; left > 1; left -= half)
                near += knots[near + (half = left / 2)] <= value ? half : 0;
        }

        return near + ((value - knots[near]) / (knots[near + 1] - knots[near]));
    }
}

/// <summary>Time itself, or the rows of a series that has no times.</summary>
/// <param name="Times">The knots. A time that stands twice is a lasting shift.</param>
internal sealed record Timeline(double[] Times) : Axis
{
    public override int Knots => Times.Length;

    public override double[] Spacing => Times;

    public override void Locate(Clock clock, int first, Span<double> places)
    {
        clock.CopyPlaces(first, places);
        Locate(places);
    }

    /// <summary>Turns times into places.</summary>
    public void Locate(Span<double> times) => Among(Times, times);
}

/// <summary>The stretches between some times, as classes.</summary>
/// <param name="Starts">Where each begins. Points before the first are in none.</param>
internal sealed record Stretches(double[] Starts) : Axis
{
    public override int Knots => Starts.Length;

    public override void Locate(Clock clock, int first, Span<double> places)
    {
        clock.CopyPlaces(first, places);
        Locate(places);
    }

    /// <inheritdoc cref="Timeline.Locate(Span{double})"/>
    [MethodImpl(Hot)]
    public void Locate(Span<double> times)
    {
        int stretch = -1;
        foreach (ref double time in times)
        {
            while (stretch >= 0 && time < Starts[stretch])
                stretch--;
            while (stretch + 1 < Starts.Length && time >= Starts[stretch + 1])
                stretch++;
            time = stretch < 0 ? double.NaN : stretch;
        }
    }
}

/// <summary>The one class of the points that lie in the same hours of every week.</summary>
/// <param name="From">The first hour, counted from a Thursday's midnight, as times are.</param>
/// <param name="Hours">Their number.</param>
/// <param name="SummerTime">The clock that they follow.</param>
internal sealed record DaysOff(int From, int Hours, SummerTime SummerTime) : Axis
{
    public const int HoursOfWeek = 7 * 24;

    public override int Knots => 1;

    /// <summary>The hours of the week in which some points lie.</summary>
    [MethodImpl(Hot)]
    public static void Locate(Clock clock, int first, Span<double> hours, SummerTime rule)
    {
        clock.CopyTimes(first, hours);
        if (rule != SummerTime.None)
            new LocalClock(rule).Localise(hours);
        Special.Map(hours, hours, [MethodImpl(Hot)] (time) =>
        {
            Vec hour = Floor(time / All(Clock.Hour));
            return Clamp(hour - (All(HoursOfWeek) * Floor(hour / All(HoursOfWeek))), 0, HoursOfWeek - 1);
        });
    }

    public bool Holds(int hour) => (hour - From + HoursOfWeek) % HoursOfWeek < Hours;

    [MethodImpl(Hot)]
    public override void Locate(Clock clock, int first, Span<double> places)
    {
        Locate(clock, first, places, SummerTime);
        for (int i = 0; i < places.Length; i += Width)
        {
            Vec since = Some(places, i) - All(From);
            since += Below(since, Vec.Zero) & All(HoursOfWeek);
            Put(places, i, Choose(Below(since, All(Hours)), Vec.Zero, All(double.NaN)));
        }
    }
}

/// <summary>The normal value itself, which the noise's spread may follow.</summary>
/// <param name="Values">The knots. The spread goes on for one more on each side, and then stays.</param>
internal sealed record NormalValue(double[] Values) : Axis
{
    public override int Knots => Values.Length;

    public override void Locate(Clock clock, int first, Span<double> places)
    {
        clock.Expected.AsSpan(first, places.Length).CopyTo(places);
        Among(Values, places);
        Huber.Clamp(places, -1, Knots);
    }
}
