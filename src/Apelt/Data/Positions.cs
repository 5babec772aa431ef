using Apelt.Data;

namespace Apelt;

/// <summary>What the positions of a series stand for.</summary>
public enum PositionKind
{
    /// <summary>Plain numbers.</summary>
    Number,

    /// <summary>Coordinates on chromosomes, which are the groups.</summary>
    Genomic,

    /// <summary>Dates or times; the values are seconds since 1970.</summary>
    Time,

    /// <summary>Labels with no order of their own; the values are the rows' ranks.</summary>
    Text,
}

/// <summary>Where each row of a series lies.</summary>
public sealed record Positions
{
    /// <summary>What the positions are called.</summary>
    public required string Name { get; init; }

    /// <summary>What they stand for.</summary>
    public required PositionKind Kind { get; init; }

    /// <summary>Each row's position. For an interval this is its start, as the source gives it.</summary>
    public required ReadOnlyMemory<double> Values { get; init; }

    /// <summary>Each row's end as the source gives it, where rows are intervals; else empty.</summary>
    public ReadOnlyMemory<double> Ends { get; init; }

    /// <summary>Whether the source counts from 0 with open ends, as BED does, and not from 1.</summary>
    public bool ZeroBased { get; init; }

    /// <summary>The bases in one unit of a coordinate, such as 1000 for kb. NaN for a genetic map.</summary>
    public double BasesPerUnit { get; init; } = 1;

    /// <summary>Gives a row's position as the source spells it. Null for numbers that a double holds exactly.</summary>
    public Func<int, string>? Text { get; init; }

    /// <summary>Whether they can be places on a chromosome, in some unit.</summary>
    internal bool AreCoordinates
    {
        get
        {
            foreach (double position in Kind is PositionKind.Genomic or PositionKind.Number ? Values.Span : [-1])
            {
                if (position < 0 || (Kind == PositionKind.Number && BasesPerUnit == 1 && !double.IsInteger(position)))
                    return false;
            }

            return true;
        }
    }

    /// <summary>
    /// Whether they convert to bases. A bin's middle may end in a half; other fractions have another unit.
    /// </summary>
    internal bool AreBases
    {
        get
        {
            foreach (double position in BasesPerUnit == 1 ? Values.Span : [])
            {
                if (!double.IsInteger(2 * position))
                    return false;
            }

            return BasesPerUnit >= 1;
        }
    }

    /// <summary>The median distance from one row to the next.</summary>
    internal double UsualStep
    {
        get
        {
            const int most = 4096;
            int stride = Math.Max(1, (Values.Length - 1) / most);
            double[] steps = new double[Math.Max(0, Values.Length - 1) / stride];
            for (int k = 0; k < steps.Length; k++)
                steps[k] = Math.Abs(Values.Span[Sample.Place(k, stride) + 1] - Values.Span[Sample.Place(k, stride)]);
            return steps.Length == 0 ? 0 : Order.Median(steps);
        }
    }

    /// <summary>A row's first base, 0-based.</summary>
    internal long StartOf(int row) => Math.Max(0, (long)Bases(Values.Span[row]) - (ZeroBased ? 0 : 1));

    /// <summary>The base after a row's last.</summary>
    internal long EndOf(int row) =>
        (long)Math.Ceiling(Ends.IsEmpty ? Bases(Values.Span[row]) + (ZeroBased ? 1 : 0) : Bases(Ends.Span[row]));

    // In kb or Mb, a position stands for the nearest base.
    private double Bases(double position) => BasesPerUnit == 1 ? position : Math.Round(position * BasesPerUnit);
}
