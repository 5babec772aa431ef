namespace Apelt.Models;

/// <summary>The values that a segment's parameter may take: one interval, or two.</summary>
internal readonly record struct Allowed(
    double Low, double High, double OtherLow = double.NaN, double OtherHigh = double.NaN)
{
    public static Allowed Any => new(-Infinity, Infinity);

    public bool HasTwo => !double.IsNaN(OtherLow);

    /// <summary>The parameters far enough, and on the right side, from some baseline between two bounds.</summary>
    public static Allowed Episodes(double lowest, double highest, double minShift, Direction direction) =>
        direction switch
        {
            Direction.Up => new(lowest + minShift, Infinity),
            Direction.Down => new(-Infinity, highest - minShift),
            _ => highest - minShift >= lowest + minShift
                ? Any
                : new(-Infinity, highest - minShift, lowest + minShift, Infinity),
        };

    /// <summary>The same set after an increasing change of units.</summary>
    public Allowed Map(Func<double, double> units) => new(units(Low), units(High), units(OtherLow), units(OtherHigh));

    /// <summary>The part within a model's domain.</summary>
    /// <exception cref="SeriesException">No part is.</exception>
    public Allowed Within(double low, double high)
    {
        Allowed first = new(Math.Max(Low, low), Math.Min(High, high));
        Allowed second = new(Math.Max(OtherLow, low), Math.Min(OtherHigh, high));
        return (first.Low <= first.High, second.Low <= second.High) switch
        {
            (true, true) => first with { OtherLow = second.Low, OtherHigh = second.High },
            (true, false) => first,
            (false, true) => second,
            _ => throw new SeriesException("the model has no parameter that far from the baseline in that direction"),
        };
    }

    /// <summary>The member with the least loss, given where the loss is least overall.</summary>
    public double Best(double free, Func<double, double> loss)
    {
        double first = Math.Clamp(free, Low, High),
            second = HasTwo ? Math.Clamp(free, OtherLow, OtherHigh) : first;
        return first == second || loss(first) <= loss(second) ? first : second;
    }
}
