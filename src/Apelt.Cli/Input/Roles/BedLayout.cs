using Apelt.Cli.Input.Cells;
using Apelt.Cli.Input.Tables;

namespace Apelt.Cli.Input.Roles;

/// <summary>What is known of BED and its relatives, which have no header and count from 0 with open ends.</summary>
internal static class BedLayout
{
    /// <summary>Names the columns of BED, bedGraph, mosdepth or samtools depth. Returns whether it did.</summary>
    public static bool TryName(Table table, string path)
    {
        List<Column> columns = table.Columns;
        if (table.HasHeader || columns is not [var chromosome, { IsWhole: true } start, { IsWhole: true } end, ..])
            return false;
        bool evident = HasBedExtension(path)
            || chromosome.Sample[0].StartsWith("chr", StringComparison.OrdinalIgnoreCase)
            || (table.Rest.Delimiter == '\t' && chromosome.Repeats
                && Share(start, start, 1, (next, last) => next > last) > 0.9);
        bool intervals = Share(end, start, 0, (to, from) => to >= from) == 1;
        string[] names = columns.Count switch
        {
            _ when !evident => [],
            3 when !intervals && chromosome.Kind == CellKind.Text => ["chrom", "pos", "value"],
            _ when !intervals => [],
            4 when columns[3].Kind != CellKind.Text => ["chrom", "start", "end", "value"],
            5 when columns[3].Kind == CellKind.Text || IsMosdepth(path) => ["chrom", "start", "end", "name", "value"],
            > 5 when columns[3].Kind == CellKind.Text => ["chrom", "start", "end", "name", "score"],
            _ => ["chrom", "start", "end"],
        };
        for (int i = 0; i < names.Length; i++)
            columns[i] = new(i, names[i], columns[i].Sample);
        return names.Length > 0;
    }

    /// <summary>What the chosen columns of a table that was named here hold.</summary>
    public static Quantity SignalOf(List<Column> values, string path) => values switch
    {
        [{ Key: "value" }] => IsMosdepth(path) ? Quantity.Depth : Quantity.Track,
        [{ Key: "score" } score] when score.IsWithin(0, 1) => Quantity.Track,
        _ => Quantity.Plain,
    };

    public static bool IsBedGraph(string path) => EndsWith(path, ".bedgraph", ".bdg", ".bg");

    /// <summary>Whether a table with a header counts as BED does. GATK, SEG and most others count from 1.</summary>
    public static bool IsZeroBased(Table table, string path, Column start, Column end)
    {
        if (table.Columns.Exists(column => column.Is("log2copyratio")))
            return false;
        return HasBedExtension(path) || IsCnvkit(table) || start.Is("chromstart")
            || Array.IndexOf(start.Numbers, 0) >= 0 || Share(start, end, 1, (next, last) => next == last) > 0.5;
    }

    public static bool IsCnvkit(Table table) =>
        Array.TrueForAll(["chromosome", "start", "end", "log2"], key => table.Columns.Exists(c => c.Is(key)))
        && table.Columns.Exists(c => c.Is("gene", "weight"));

    private static bool IsMosdepth(string path) => EndsWith(path, ".regions.bed", ".per-base.bed");

    private static bool HasBedExtension(string path) =>
        IsBedGraph(path) || EndsWith(path, ".bed", ".cnr", ".cnn", ".cns");

    private static bool EndsWith(string path, params string[] endings) => Array.Exists(
        endings,
        ending => Array.Exists(
            ["", ".gz", ".bgz"], packed => path.EndsWith(ending + packed, StringComparison.OrdinalIgnoreCase)));

    /// <summary>The share of the sample's rows in which one column relates so to another, some rows above.</summary>
    private static double Share(Column column, Column other, int lag, Func<double, double, bool> relation)
    {
        int rows = Math.Min(column.Numbers.Length, other.Numbers.Length), count = 0;
        for (int row = lag; row < rows; row++)
            count += relation(column.Numbers[row], other.Numbers[row - lag]) ? 1 : 0;
        return (double)count / Math.Max(rows - lag, 1);
    }
}
