using Apelt.Tables.Files;
using Apelt.Tables.Sources;

namespace Apelt.Tables.Frames;

/// <summary>Reads a caller's columns as one typed batch, so that they give the same series as a file.</summary>
internal static class Frame
{
    /// <summary>What messages call the table.</summary>
    public const string Title = "data";

    /// <summary>The name of values that have none, as in a file of bare numbers.</summary>
    public const string Unnamed = "value";

    /// <exception cref="InputException">The columns cannot be used.</exception>
    public static IReadOnlyList<InputSeries> Read(DataColumn[] columns, InputOptions options, CancellationToken ct)
    {
        if (columns.Length == 0 || columns[0].Values.IsEmpty)
            throw new InputException($"{Title}: there are no values.");
        var values = Array.FindAll(columns, column => column.Kind == ColumnKind.Values);
        if (values.Length == columns.Length && options is { Sample: null, Group: null, Position: null, Weight: null }
            && options is { Trials: null, Zone: null, Labels: null, Every: null, Covariates.Count: 0 }
            && options is { HasPanel: false, Fractions: null, Signs: null }
            && !(options.Preset == Preset.Cnv && values.Any(HasInfinity)))
        {
            return options.Joint ? [Bare(values)] : Array.ConvertAll(values, column => Bare([column]));
        }

        // All columns of a matrix come as values, also one that is named as a covariate.
        string[] names = [.. values.Select(column => column.Name).Except(
            [.. options.Covariates, options.Fractions, options.Signs]).OfType<string>()];
        options = options with { DecimalMark = '.', Columns = names.Length > 0 ? names : options.Columns };
        try
        {
            using var source = Source(columns);
            return SeriesReader.Read(Title, source, options, new(), ct);
        }
        catch (InputException e)
        {
            throw new InputException($"{Title}: {e.Message}");
        }
    }

    // The reader takes a log ratio of minus infinity for a missing one, and refuses the others.
    private static bool HasInfinity(DataColumn column) =>
        column.Values.Span.ContainsAny(double.NegativeInfinity, double.PositiveInfinity);

    private static BatchSource Source(DataColumn[] columns)
    {
        var (cells, rows) = (Array.ConvertAll(columns, column => column.Cells()), columns[0].Values.Length);
        return new(Array.ConvertAll(columns, column => column.Name), [new(rows, column => [cells[column]])])
        {
            ExpectedRows = rows,
            TypeOf = column => columns[column].Kind switch
            {
                ColumnKind.Classes => ColumnType.Classes,
                ColumnKind.Flags => ColumnType.Flags,
                _ => ColumnType.Unknown,
            },
        };
    }

    private static InputSeries Bare(DataColumn[] columns)
    {
        string[] names = Array.ConvertAll(columns, column => column.Name);
        return new()
        {
            File = Title,
            Name = InputSeries.NameOf(names),
            Series = new(columns.Select(column => column.Values)) { ColumnNames = names },
            Place = row => $"row {row + 1}",
        };
    }
}
