using System.Globalization;
using Apelt.Tables.Sources;

namespace Apelt.Tables.Annotations;

/// <summary>Reads the regions of a BED, GTF or GFF3 file, plain or packed. Each line shows which it is.</summary>
internal sealed class RegionFile(bool needsNames)
{
    private const int FeatureCells = 9;

    private readonly List<Region> _regions = [];

    // A file without lines for whole genes has them in parts, which are put together here.
    private readonly Dictionary<(string Chromosome, string Gene, string? Transcript), Region> _parts = [];
    private bool _hasGenes;

    /// <param name="path">The file.</param>
    /// <param name="needsNames">Whether the regions are genes, and of no use without names.</param>
    /// <param name="ct">Stops the work.</param>
    /// <exception cref="IOException">The file cannot be used; the message names it.</exception>
    public static Regions Read(string path, bool needsNames, CancellationToken ct) =>
        Open("the regions in", path, text => new Regions(new RegionFile(needsNames).Read(text)), ct);

    /// <summary>Reads a file of annotations as text.</summary>
    /// <exception cref="IOException">The file cannot be used; the message names it.</exception>
    public static T Open<T>(string what, string path, Func<StreamReader, T> read, CancellationToken ct)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            using var stream = Packing.Unpack(
                new(file, long.MaxValue, ct), long.MaxValue, _ => throw new InputException("bytes follow its end"), ct);
            using var text = new StreamReader(stream, TextEncoding.Of(stream.Peek(4), null, new()));
            return read(text);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or InputException
            or ArgumentException)
        {
            throw FileFault.Of(what, path, e, e is ArgumentException ? "no such file" : null);
        }
    }

    private List<Region> Read(StreamReader text)
    {
        bool mayBeHeader = true;
        int number = 0, header = 0;
        for (string? line; (line = text.ReadLine()?.Trim(' ')) is not (null or "##FASTA");)
        {
            number++;
            string[] cells = Cells(line);
            if (Array.TrueForAll(cells, cell => cell.Length == 0) || cells[0].StartsWith('#')
                || cells[0].Split(' ')[0] is "track" or "browser")
            {
                continue;
            }

            if (cells.Length >= 3 && Whole(cells[1]) is long start && Whole(cells[2]) is long end)
                AddInterval(new(cells[0], start, end, cells.ElementAtOrDefault(3) ?? ""), number);
            else if (cells.Length >= FeatureCells && (Whole(cells[3]), Whole(cells[4])) is ( > 0 and long at, long to))
                AddFeature(Checked(new(cells[0], at - 1, to), number), cells[2], cells[8]);
            else if (mayBeHeader && cells.Length >= 3 && !cells[1..].Any(cell => cell is [>= '0' and <= '9', ..]))
                header = number;
            else
                throw NoRegion(number);
            mayBeHeader = false;
        }

        _regions.AddRange(_hasGenes ? [] : _parts.Values);
        return _regions.Count > 0 || (!needsNames && header == 0) ? _regions
            : throw (header > 0 ? NoRegion(header) : new InputException("it has no named region"));
    }

    private static string[] Cells(string line)
    {
        char? mark = line.Contains('\t') ? '\t' : line.Split(' ')[0] is var word && word.Contains(';') ? ';'
            : word.Contains(',') ? ',' : null;
        string[] cells = mark is char known ? line.Split(known, StringSplitOptions.TrimEntries)
            : line.Split(' ', FeatureCells, StringSplitOptions.RemoveEmptyEntries);
        return Array.ConvertAll(cells, cell => cell is ['"', .. var inner, '"'] ? inner : cell);
    }

    /// <summary>R writes round coordinates as 1e+06, but a point alone may part thousands.</summary>
    private static long? Whole(string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double x)
        && x is >= 0 and < 1e15 && double.IsInteger(x) && (!cell.Contains('.') || cell.Contains('e')) ? (long)x : null;

    private static InputException NoRegion(int line) =>
        new($"line {line} is not BED (chromosome, start, end), GTF or GFF3");

    private static Region Checked(Region region, int line) =>
        region.Start <= region.End ? region : throw new InputException($"line {line} ends before it starts");

    private void AddInterval(Region region, int line)
    {
        if (needsNames && region.Name.Length == 0)
            throw new InputException($"line {line} has no name in a fourth column");
        _regions.Add(Checked(region, line));
    }

    private void AddFeature(Region region, string type, string attributes)
    {
        bool isGene = type is "gene" or "pseudogene" || type.EndsWith("_gene", StringComparison.Ordinal);
        if (!needsNames)
        {
            // These stand for a whole sequence.
            if (type is not ("chromosome" or "region" or "scaffold"))
                _regions.Add(region);
        }
        else if (isGene && Attribute(attributes, "gene_name", "Name", "gene", "gene_id", "ID") is string gene)
        {
            _regions.Add(region with { Name = gene });
            _hasGenes = true;
        }
        else if (!_hasGenes && type is not ("chromosome" or "region" or "scaffold")
            && Attribute(attributes, "gene_name", "gene", "gene_id", "Name") is string name)
        {
            var key = (region.Chromosome, name, Attribute(attributes, "transcript_id"));
            var known = _parts.GetValueOrDefault(key, region);
            _parts[key] =
                new(key.Chromosome, Math.Min(known.Start, region.Start), Math.Max(known.End, region.End), name);
        }
    }

    /// <summary>
    /// The first of some attributes that is there: <c>key "value";</c> in GTF, <c>key=value;</c> in GFF3.
    /// </summary>
    private static string? Attribute(string attributes, params string[] keys)
    {
        string[] all = attributes.Split(';', StringSplitOptions.TrimEntries);
        foreach (string key in keys)
        {
            foreach (string one in all)
            {
                if (one.Length > key.Length + 1 && one.StartsWith(key, StringComparison.Ordinal)
                    && one[key.Length] is ' ' or '='
                    && one[(key.Length + 1)..].Trim(' ', '"') is { Length: > 0 } value)
                {
                    return one[key.Length] == '=' ? Uri.UnescapeDataString(value) : value;
                }
            }
        }

        return null;
    }
}
