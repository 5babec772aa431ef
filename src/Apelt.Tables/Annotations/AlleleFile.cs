using System.Globalization;

namespace Apelt.Tables.Annotations;

/// <summary>The allele depths (AD) of the SNPs in a VCF, plain or packed.</summary>
internal sealed class AlleleFile
{
    // Fewer reads tell a fraction too roughly.
    private const int FewestReads = 10;

    // A normal's SNP without a genotype is heterozygous within this distance of one half.
    private const double Heterozygous = 0.2;

    private const int FirstSample = 9;

    private readonly List<(string Chromosome, long Position, Call[] Calls)> _sites = [];
    private readonly string _path;
    private string[] _samples = [];

    /// <exception cref="IOException">The file cannot be used; the message names it.</exception>
    public AlleleFile(string path, CancellationToken ct)
    {
        _path = path;
        RegionFile.Open("the allele depths in", path, Read, ct);
    }

    public static bool IsOne(string name) =>
        Array.Exists([".vcf", ".vcf.gz", ".vcf.bgz"], end => name.EndsWith(end, StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// The fractions of the sample with a series' name, or of the only one. Of two samples, the other is the normal,
    /// which shows the heterozygous SNPs.
    /// </summary>
    /// <exception cref="InputException">The file does not show which sample is meant.</exception>
    public IEnumerable<(string Chromosome, long Position, double Fraction)> Of(params string[] names)
    {
        int own = _samples.Length == 1 ? 0 : Array.FindIndex(_samples, names.Contains);
        if (own < 0)
        {
            throw new InputException(
                $"{_path} has no sample {Remarks.Quote(names[0])}; it has {Remarks.List(_samples)}. Keep one, as "
                    + "with bcftools view -s.");
        }

        int normal = _samples.Length == 2 ? 1 - own : own;
        return from site in _sites
               let call = site.Calls[normal]
               where call.IsHeterozygous ?? (normal == own || Math.Abs(call.Fraction - 0.5) < Heterozygous)
               where !double.IsNaN(site.Calls[own].Fraction)
               select (site.Chromosome, site.Position, site.Calls[own].Fraction);
    }

    private int Read(StreamReader text)
    {
        int number = 0;
        for (string? line; (line = text.ReadLine()) is not null;)
            Add(line.Split('\t'), ++number);
        return _sites.Count > 0 ? number : throw new InputException("it has no SNP with allele depths (the field AD)");
    }

    private void Add(string[] cells, int number)
    {
        _samples = cells[0] == "#CHROM" ? [.. cells.Skip(FirstSample)] : _samples;
        if (cells[0] is "" or ['#', ..])
            return;
        if (cells.Length != FirstSample + _samples.Length
            || !long.TryParse(cells[1], CultureInfo.InvariantCulture, out long position))
        {
            throw new InputException($"line {number} is no record of a VCF with the samples of its header");
        }

        string[] keys = cells[FirstSample - 1].Split(':');
        var (depths, genotype) = (Array.IndexOf(keys, "AD"), Array.IndexOf(keys, "GT"));
        if (depths < 0 || cells[3].Length != 1 || cells[4].Split(',')[0] is not [not '.'])
            return;
        Call Parse(string[] fields) => new(
            fields.ElementAtOrDefault(depths)?.Split(',') is [var first, var second, ..]
                && int.TryParse(first, out int reference) && int.TryParse(second, out int other)
                    && (long)reference + other >= FewestReads
                ? other / ((double)reference + other)
                : double.NaN,
            fields.ElementAtOrDefault(genotype)?.Split('/', '|') is [not "." and var one, not "." and var two]
                ? one != two
                : null);
        string chromosome = _sites is [.., var last] && last.Chromosome == cells[0] ? last.Chromosome : cells[0];
        _sites.Add((chromosome, position - 1, [.. cells.Skip(FirstSample).Select(cell => Parse(cell.Split(':')))]));
    }

    private readonly record struct Call(double Fraction, bool? IsHeterozygous);
}
