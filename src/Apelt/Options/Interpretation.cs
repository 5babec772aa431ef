using Apelt.Genome;
using Apelt.Models;

namespace Apelt;

/// <summary>A series as its model expects it, with the preset and the model that its values call for.</summary>
public sealed class Interpretation
{
    // A bin with no reads has no logarithm. This is far below the -1 of one lost copy, so the loss of both shows.
    internal const int LowestLogRatio = -5;

    private Interpretation(Series series) => Series = series;

    /// <summary>
    /// The series, with depths as log ratios, those without their covariates' effects, and −log10 p as p.
    /// </summary>
    public Series Series { get; }

    /// <summary>The preset that the values call for, if any.</summary>
    public Preset? Preset { get; private init; }

    /// <summary>The model that the values call for, if any.</summary>
    public Model? Model { get; private init; }

    /// <summary>What was chosen or converted, as sentences for people.</summary>
    public IReadOnlyList<string> Notes { get; private init; } = [];

    /// <summary>Settles what the values are, in view of what the user asked for, and converts them.</summary>
    /// <param name="series">The values as their source has them.</param>
    /// <param name="quantity">What the source says that they are.</param>
    /// <param name="preset">The preset that the user named, if any.</param>
    /// <param name="model">The model that the user named, if any.</param>
    /// <exception cref="SeriesException">A depth is negative, or none is above zero.</exception>
    public static Interpretation Of(Series series, Quantity quantity, Preset? preset = null, Model? model = null)
    {
        ArgumentNullException.ThrowIfNull(series);
        var read = Converted(series, quantity, preset, model);
        return (preset ?? read.Preset) == Apelt.Preset.Cnv && series is { Covariates.Count: > 0, Columns.Count: 1 }
            ? new(Bias.Without(read.Series))
            {
                Preset = read.Preset,
                Notes = [.. read.Notes,
                    $"Took out the effects of {Figures.Names(series.Covariates.Select(one => one.Name))}."],
            }
            : read;
    }

    private static Interpretation Converted(Series series, Quantity quantity, Preset? preset, Model? model)
    {
        if (quantity is Quantity.Track or Quantity.SignalTrack)
            quantity = OfTrack(series.Columns[0].Span, quantity == Quantity.Track && preset != Apelt.Preset.Cnv);

        // Another preset, or a model for counts, asks for the depths themselves.
        bool wantsRatios = preset is null or Apelt.Preset.Cnv
            && (model is null || ModelInfo.Of(model.Value).TakesLogRatios);
        List<string> notes = [];
        switch (quantity)
        {
            case Quantity.LogRatio:
                return new(series) { Preset = Apelt.Preset.Cnv };
            case Quantity.Depth when wantsRatios:
                var ratios = series.Columns.Select((depths, column) => LogRatios(depths.Span, column, notes));
                return new(series.With(ratios, series.Columns[0])) { Preset = Apelt.Preset.Cnv, Notes = notes };
            case Quantity.Depth:
                return new(series.With(series.Columns, series.Columns[0]));
            case Quantity.PValue:
                if (model is null)
                    notes.Add("Took the values as p-values; --model chooses otherwise.");
                return new(series) { Model = Apelt.Model.PValue, Notes = notes };
            case Quantity.MinusLog10PValue:
                notes.Add("Took the values as -log10 of p-values and used the p-values.");
                var plain = series.With(series.Columns.Select(PValues), default);
                return new(plain) { Model = Apelt.Model.PValue, Notes = notes };
            default:
                return new(series);
        }
    }

    /// <summary>Each depth's log2 ratio to the median of those above zero.</summary>
    [MethodImpl(Hot)]
    private static ReadOnlyMemory<double> LogRatios(ReadOnlySpan<double> depths, int column, List<string> notes)
    {
        var ratios = new double[depths.Length];
        int covered = 0, floored = 0;
        for (int row = 0; row < depths.Length; row++)
        {
            if (depths[row] < 0)
                throw new SeriesException($"the depth {Figures.Exact(depths[row])} is negative", row, column);
            if (depths[row] > 0)
                ratios[covered++] = depths[row];
        }

        if (covered == 0)
            throw new SeriesException("it has no depth above zero", column: column);
        double median = Order.Median(ratios.AsSpan(0, covered)), logMedian = Math.Log2(median);
        for (int row = 0; row < depths.Length; row++)
        {
            double ratio = Math.Log2(depths[row]) - logMedian;
            floored += ratio < LowestLogRatio ? 1 : 0;
            ratios[row] = Math.Max(ratio, LowestLogRatio);
        }

        notes.Add(FormattableString.Invariant(
            $"Took the values as read depths and used their log2 ratios to the median, {median:G6}; ")
            + "--preset robust keeps them as they are.");
        if (floored > 0)
        {
            notes.Add(
                $"Set {Figures.Count(floored, "row")} with little or no coverage to a log2 ratio of {LowestLogRatio}.");
        }

        return ratios;
    }

    private static ReadOnlyMemory<double> PValues(ReadOnlyMemory<double> minusLogs) =>
        Array.ConvertAll(minusLogs.ToArray(), minusLog => Math.Pow(10, -Math.Abs(minusLog)));

    [MethodImpl(Hot)]
    private static Quantity OfTrack(ReadOnlySpan<double> values, bool mayBePValues)
    {
        double highest = 0;
        bool whole = true;
        foreach (double value in values)
        {
            if (value < 0)
                return Quantity.LogRatio;
            whole &= !(value % 1 > 0);
            highest = value > highest ? value : highest;
        }

        return highest > 1 ? Quantity.Depth : !whole && mayBePValues ? Quantity.PValue : Quantity.Plain;
    }
}
