using Apelt.Tables.Cells;
using Apelt.Tables.Formats;
using Apelt.Tables.Layout;

namespace Apelt.Tables.Roles;

/// <summary>The columns that stand beside the values of a genome: normals, allele fractions and signs.</summary>
internal sealed class GenomicRoles(Table table, Format? format, InputOptions options)
{
    private readonly List<Column> _fractions = options.Fractions is null or "none"
        ? []
        : table.Matching(options.Fractions, "--baf");
    private readonly List<Column> _signs = options.Signs is null ? [] : table.Matching(options.Signs, "--sign");

    public List<Column> Normals { get; } =
        [.. options.Normals.SelectMany(name => table.Matching(name, "--panel")).Distinct()];

    /// <summary>
    /// Takes them from the candidates for the values. The normals stay if they are named or all that there is.
    /// </summary>
    public void Reserve(List<Column> free)
    {
        // A pattern also fits columns that have another role.
        Normals.RemoveAll(column => !free.Contains(column) && !options.Columns.Contains(column.Name));
        free.RemoveAll(column => _fractions.Contains(column) || _signs.Contains(column));
        if (options.Columns.Count == 0 && free.Except(Normals).Any(column => column.Kind == CellKind.Number))
            free.RemoveAll(Normals.Contains);
    }

    /// <summary>An array's file has them under the name of its log ratios, with another ending.</summary>
    public List<Column> FractionsOf(List<Column> values)
    {
        if (options is not { Fractions: null, Baseline: null, Joint: false }
            || format?.Fractions is not var (ratios, fractions))
        {
            return Paired(_fractions, values, "--baf");
        }

        var own = values.ConvertAll(value =>
            table.Columns.Find(column => column != value && column.Key == value.Key.Replace(ratios, fractions)));
        return own.Contains(null) ? [] : own.ConvertAll(column => column!);
    }

    public List<Column> SignsOf(List<Column> values) => Paired(_signs, values, "--sign");

    private static List<Column> Paired(List<Column> named, List<Column> values, string option) =>
        named.Count == 0 || named.Count == values.Count ? named
        : named is [var only] ? values.ConvertAll(_ => only)
        : throw new InputException(
            $"{option} fits {named.Names()}, but the values are {values.Names()}. Give one, or one for each.");
}
