using Apelt.Data;
using Apelt.Models;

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
        Centre = model.Columns is [var first, ..] ? Math.Max(1e-9, first.Centre) : 0,
    };

    /// <summary>The points as the search sees them, about a flat baseline.</summary>
    /// <param name="points">The observed points.</param>
    /// <param name="info">The model.</param>
    public Observations Flatten(Observations points, ModelInfo info)
    {
        if (Offsets.Length == 0)
            return points;

        if (info.Seasonality == Seasonality.Exposure)
            return points with { Trials = Array.ConvertAll(Offsets[0], Exposure) };
        var flat = points.Columns.Zip(Offsets, ReadOnlyMemory<double> (values, offsets) => Less(values.Span, offsets));
        points = points with { Columns = [.. flat], Unflattened = Offsets.Length > 1 ? points.Columns : null };
        if (Spreads is null || (info.FitsSpread && !points.WeightsArePrecisions))
            return points;
        double[] weights = new double[points.Count];
        var given = points.Weights.Span;
        for (int i = 0; i < weights.Length; i++)
            weights[i] = (given.IsEmpty ? 1 : given[i]) / (Spreads[i] * Spreads[i]);
        return points with { Weights = weights };
    }

    /// <summary>The error for a normal value that is no number, on which a search would never end.</summary>
    public static SeriesException OutOfRange() =>
        new("the normal value is out of range; check the times, and any stored fit");

    /// <summary>The inverse of <see cref="Flatten"/>: a flattened level at an offset.</summary>
    public double Restore(double level, double offset, ModelInfo info) =>
        info.Seasonality == Seasonality.Exposure ? level * Exposure(offset) : level + offset;

    // A phase at which nothing was ever counted still needs a rate above zero.
    private double Exposure(double offset) => Math.Max(0.02, 1 + (offset / Centre));

    [MethodImpl(Hot)]
    private static double[] Less(ReadOnlySpan<double> values, double[] offsets)
    {
        double[] rest = GC.AllocateUninitializedArray<double>(values.Length);
        for (int i = 0; i < rest.Length; i++)
            rest[i] = values[i] - offsets[i];
        return rest;
    }
}
