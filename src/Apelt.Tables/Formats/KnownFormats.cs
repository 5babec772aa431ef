using Apelt.Tables.Delimited;
using Apelt.Tables.Layout;

namespace Apelt.Tables.Formats;

/// <summary>The tools' tables that have a header. The first description that fits is taken.</summary>
internal static class KnownFormats
{
    private const string Chromosome = "chr|chrom|chromosome";

    private static readonly RowFilter
        Unplaced = new(Chromosome, "0", Keeps: false, "on chromosome 0, which have no place in the genome"),
        Covariates = new("test", "ADD", Keeps: true, "of covariates and other tests");

    private static readonly Format
        LogRatios = new("") { Quantity = Quantity.LogRatio, HoldsUnderPaper = true },
        Cnvkit = LogRatios with
        {
            Name = "CNVkit ratios",
            Header = ["chromosome", "start", "end", "log2", "gene|weight"],
            Values = "log2",
            Weight = "weight",
            CountsFrom = 0,
        };

    private static readonly Format[] All =
    [
        Cnvkit with { Name = "CNVkit segments", Header = [.. Cnvkit.Header, "probes"], IsSegmented = true },
        Cnvkit,
        LogRatios with { Name = "GATK copy ratios", Header = ["log2copyratio"], Values = "log2copyratio" },
        LogRatios with
        {
            Name = "an Illumina or PennCNV signal file",
            Header = ["*logrratio"],
            Values = "*logrratio",
            Fractions = ("logrratio", "ballelefreq"),
            Sample = "sampleid|samplename",
            Filters = [Unplaced],
        },
        new("GATK linear copy ratios", "contig", "linearcopyratio")
        {
            Values = "linearcopyratio",
            Quantity = Quantity.Depth,
        },
        new("GATK segments", "contig", "numpointscopyratio")
        {
            Values = "meanlog2copyratio|log2copyratioposterior50",
            Quantity = Quantity.LogRatio,
            IsSegmented = true,
        },
        new("SEG", "segmean|segmentmean")
        {
            Values = "segmean|segmentmean",
            Quantity = Quantity.LogRatio,
            Sample = "id|gdcaliquot*|sample|sampleid|samplename",
            CountsFrom = null,
            IsSegmented = true,
        },
        new("Control-FREEC ratios", "chromosome", "start", "ratio", "medianratio")
        {
            Values = "ratio",
            Quantity = Quantity.Depth,
            Missing = -1,
        },
        new("WisecondorX bins", "chr", "start", "end", "id", "ratio", "zscore")
        {
            Values = "ratio",
            Quantity = Quantity.LogRatio,
        },
        new("samtools depth", "chrom", "pos")
        {
            Also = table => table.Columns.Count > 2
                && table.Columns[2..].TrueForAll(column => column.IsWhole && column.Fits("*bam|*cram|*sam|*stdin|")),
            Values = "*",
            Quantity = Quantity.Depth,
        },
        new("regenie results", "chrom", "genpos", "log10p*") { Filters = [Covariates] },
        new("PLINK results", Chromosome, "bp|pos", "snp|id", "p|log10p|neglog10p") { Filters = [Covariates, Unplaced] },
        new("PLINK results", Chromosome, "snp", "test", "p") { Filters = [Covariates, Unplaced] },
        new(WiggleSource.Format)
        {
            Also = table => table.Rest.Origin == WiggleSource.Format,
            Values = "value",
            Quantity = Quantity.SignalTrack,
            HoldsUnderPaper = true,
        },
    ];

    /// <summary>The table's format, if it is a known one. This names the columns of one that has no header.</summary>
    public static Format? Of(Table table, string path) =>
        table.HasHeader ? Array.Find(All, format => format.Fits(table)) : BedFamily.Describe(table, path);
}
