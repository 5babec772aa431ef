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
    /// The noise at each point over that at the centre, where it grows with the level of a lone column.
    /// </summary>
    public double[]? Spreads { get; init; }

    /// <summary>The first column's value where its offset is zero, of which a count's offset is a share.</summary>
    public double Centre { get; init; }

    /// <summary>Whether the level moves, and not only the seasons.</summary>
    public bool Moves { get; init; }

    /// <summary>Whether it also moves between its shifts.</summary>
    public bool Drifts { get; init; }

    public bool HasSeasons { get; init; }

    /// <summary>A model's curve, with its offsets still to be filled in.</summary>
    public static NormalCurve Blank(NormalModel model) => new(new double[model.Columns.Length][], [])
    {
        Moves = model.Window is not null,
        Drifts = model.Window < model.Extent.Count,
        HasSeasons = model.Period != Period.None,
        Centre = model.Columns is [var first, ..] ? Math.Max(1e-9, first.Plain(first.Centre)) : 0,
    };

    /// <summary>
    /// Lays a model over some points. The seasons are fixed; a moving level is followed through the points.
    /// </summary>
    public static NormalCurve Of(NormalModel model, Observations points, Clock clock)
    {
        var curve = Blank(model);
        foreach (var (c, shape) in model.Columns.Index())
        {
            var values = shape.Multiplies ? Logarithms(points.Columns[c].Span) : points.Columns[c];
            double[] offsets = curve.Offsets[c] = new double[points.Count];
            foreach (var season in shape.Seasons)
                Continuation.Aligned(season, model.Extent, values, clock).AddTo(offsets, clock);
            double[] level = model.Window is null ? [] : new double[points.Count];
            if (model.Window is not null)
            {
                double[] rest = Less(values.Span, offsets);
                foreach (var (point, size) in Continuation.Follow(model, shape, rest, points.Borders, clock, level))
                    curve.Shifts.Add(new(point, c, shape.Plain(level[point]) - shape.Plain(level[point] - size)));
            }

            Combine(offsets, level, shape);
            if (shape.NoisePower > 0 && level.Length > 0 && model.Columns.Length == 1)
                curve = curve with { Spreads = NoiseRatios(level, shape) };
        }

        curve.Shifts.Sort((a, b) => (a.Point, a.Column).CompareTo((b.Point, b.Column)));
        return curve;
    }

    /// <summary>
    /// Whether nearly all values are above zero. The others, as in an outage, are far below normal on any scale.
    /// </summary>
    public static bool HasLogarithms(ReadOnlySpan<double> values) => Order.Quantile(Sample.Strided(values), 0.1) > 0;

    [MethodImpl(Hot)]
    public static double[] Logarithms(ReadOnlySpan<double> values)
    {
        double[] positive = Array.FindAll(Sample.Strided(values), value => value > 0);
        double least = positive.Length == 0 ? 1e-300 : Math.Max(1e-300, Order.Quantile(positive, 0.02) / 10);
        return Special.Map(values, [MethodImpl(Hot)] (x) => Log(Max(x, All(least))));
    }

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
        points = points with { Columns = [.. flat] };
        if (Spreads is null || (info.FitsSpread && !points.WeightsArePrecisions))
            return points;
        double[] weights = new double[points.Count];
        var given = points.Weights.Span;
        for (int i = 0; i < weights.Length; i++)
            weights[i] = (given.IsEmpty ? 1 : given[i]) / (Spreads[i] * Spreads[i]);
        return points with { Weights = weights };
    }

    /// <summary>The inverse of <see cref="Flatten"/>: a flattened level at an offset.</summary>
    public double Restore(double level, double offset, ModelInfo info) =>
        info.Seasonality == Seasonality.Exposure ? level * Exposure(offset) : level + offset;

    // A phase at which nothing was ever counted still needs a rate above zero.
    private double Exposure(double offset) => Math.Max(0.02, 1 + (offset / Centre));

    /// <summary>Turns the seasons' sum into offsets.</summary>
    [MethodImpl(Hot)]
    public static void Combine(double[] offsets, double[] level, NormalShape shape)
    {
        for (int i = 0; i < level.Length; i++)
            offsets[i] += level[i] - shape.Centre;
        if (!shape.Multiplies)
            return;
        double centre = Special.Exp(shape.Centre);
        Special.Map(offsets, [MethodImpl(Hot)] (x) => All(centre) * (Special.Exp(Clamp(x, -200, 200)) - All(1)))
            .CopyTo(offsets, 0);
    }

    public static double[] NoiseRatios(double[] level, NormalShape shape) => Special.Map(level, [MethodImpl(Hot)] (x) =>
    {
        // A level near zero does not make the noise vanish.
        Vec growth = shape.Multiplies ? x - All(shape.Centre) : Log(Max(x / All(shape.Centre), All(1e-9)));
        return Special.Exp(All(shape.NoisePower) * Clamp(growth, -3, 20));
    });

    [MethodImpl(Hot)]
    private static double[] Less(ReadOnlySpan<double> values, double[] offsets)
    {
        double[] rest = GC.AllocateUninitializedArray<double>(values.Length);
        for (int i = 0; i < rest.Length; i++)
            rest[i] = values[i] - offsets[i];
        return rest;
    }
}
