using Apelt.Data;
using Apelt.Models;
using Apelt.Search;

namespace Apelt.Normal;

/// <summary>A lasting change of the normal level, in points.</summary>
internal sealed record Shift(int Point, int Column, double Size);

/// <summary>The normal value at each point of one series.</summary>
/// <param name="Offsets">For each column, its normal value less the baseline; none if that is zero throughout.</param>
/// <param name="Shifts">The lasting changes of level.</param>
internal sealed record NormalCurve(double[][] Offsets, List<Shift> Shifts)
{
    /// <summary>
    /// The noise at each point over that at the centre, where that varies in a lone column.
    /// </summary>
    public double[]? Spreads { get; init; }

    /// <summary>The first column's value where its offset is zero, of which a count's offset is a share.</summary>
    public double Centre { get; init; }

    /// <summary>Whether the level moves, and not only the seasons.</summary>
    public bool Moves { get; init; }

    /// <summary>Whether it also moves between its shifts.</summary>
    public bool Drifts { get; init; }

    /// <summary>The terms that it is made of.</summary>
    public NormalShape[] Shapes { get; init; } = [];

    /// <summary>Their <see cref="NormalShape.Rounding"/>.</summary>
    public double[] Roundings { get; init; } = [];

    /// <summary>Whether it has errors that vary slowly, which no test of a few neighbours shows.</summary>
    public bool IsEstimated => Drifts || Array.Exists(Shapes, shape => shape.Terms.Length > 0);

    /// <summary>The greatest <see cref="NormalShape.Error"/> of any column.</summary>
    public double Error(double length) => Shapes.Select(shape => shape.Error(length)).DefaultIfEmpty().Max();

    /// <summary>A model's curve, with its offsets still to be filled in.</summary>
    public static NormalCurve Blank(NormalModel model) => new(new double[model.Columns.Length][], [])
    {
        Moves = model.Moves,
        Drifts = Array.Exists(model.Columns, shape => shape.Drifts(model.Extent)),
        Shapes = model.Columns,
        Roundings = Array.ConvertAll(model.Columns, shape => shape.Rounding),
        Centre = model.Columns is [var first, ..] ? Math.Max(1e-9, first.Centre) : 0,
    };

    /// <summary>The points as the search sees them, about a flat baseline.</summary>
    /// <param name="points">The observed points.</param>
    /// <param name="info">The model.</param>
    /// <param name="work">The threads.</param>
    public Observations Flatten(Observations points, ModelInfo info, Work? work = null)
    {
        if (Offsets.Length == 0)
            return points;
        var (given, columns) = (points.Weights, points.Columns);
        bool isExposure = info.Seasonality == Seasonality.Exposure;
        bool weighs = Spreads is not null && !isExposure && (!info.FitsSpread || points.WeightsArePrecisions);
        double[][] flat = Array.ConvertAll(Offsets, own => GC.AllocateUninitializedArray<double>(own.Length));
        double[] weights = weighs ? GC.AllocateUninitializedArray<double>(points.Count) : [];
        (work ?? new()).ForPoints(points.Count, (first, end) =>
        {
            if (Offsets.Append(Spreads).Any(own => own is not null && !CanBeSquared(own.AsSpan(first..end))))
                throw OutOfRange();
            for (int c = 0; c < flat.Length; c++)
            {
                if (isExposure)
                    Special.Map(Offsets[c].AsSpan(first..end), flat[c].AsSpan(first), Exposure);
                else
                    Subtract(c, columns[c].Span[..end], first, flat[c].AsSpan(..end));
            }

            if (weighs)
                Weigh(given.Span, first, weights.AsSpan(..end));
        });
        return isExposure ? points with { Trials = flat[0] } : points with
        {
            Columns = [.. flat],
            Unflattened = Offsets.Length > 1 ? columns : null,
            Weights = weighs ? weights : given,
        };
    }

    /// <summary>The error for a normal value that is no number, on which a search would never end.</summary>
    public static SeriesException OutOfRange() =>
        new("the normal value is out of range; check the times, and any stored fit");

    /// <summary>The inverse of <see cref="Flatten"/>: a flattened level at an offset.</summary>
    public double Restore(double level, double offset, ModelInfo info) =>
        info.Seasonality == Seasonality.Exposure ? level * Exposure(All(offset))[0] : level + offset;

    [MethodImpl(Hot)]
    private static bool CanBeSquared(ReadOnlySpan<double> numbers)
    {
        int lanes = AllLanes;
        for (int i = 0; i < numbers.Length; i += Width)
            lanes &= Bits(AtMost(Abs(Some(numbers, i)), All(Domain.Squarable)));
        return lanes == AllLanes;
    }

    // A phase at which nothing was ever counted still needs a rate above zero.
    [MethodImpl(Hot)]
    private Vec Exposure(Vec offset) => Max(All(0.02), All(1) + (offset / All(Centre)));

    /// <summary>
    /// What is only rounding is left out, or it would be searched as the noise of a curve that has none.
    /// </summary>
    [MethodImpl(Hot)]
    private void Subtract(int column, ReadOnlySpan<double> values, int first, Span<double> flat)
    {
        var (centre, rounding) = column < Roundings.Length ? (Shapes[column].Centre, Roundings[column]) : (0, 0);
        for (int i = first; i < flat.Length; i += Width)
        {
            Vec rest = Some(values, i) - Some(Offsets[column], i);
            Put(flat, i, Choose(Below(Abs(rest - All(centre)), All(rounding)), All(centre), rest));
        }
    }

    [MethodImpl(Hot)]
    private void Weigh(ReadOnlySpan<double> given, int first, Span<double> weights)
    {
        for (int i = first; i < weights.Length; i += Width)
            Put(weights, i, (given.IsEmpty ? All(1) : Some(given, i)) / (Some(Spreads, i) * Some(Spreads, i)));
    }
}
