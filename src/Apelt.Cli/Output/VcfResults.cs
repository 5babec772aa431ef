using System.Text;
using Apelt.Tables.Results;
using static System.FormattableString;

namespace Apelt.Cli.Output;

/// <summary>
/// Gains and losses as the symbolic alleles of VCF 4.3. Each series is a sample, and each episode a record of its own.
/// </summary>
internal sealed class VcfResults(Stream stream) : IResultWriter<Analysis>
{
    private const string Definitions = """
        ##ALT=<ID=DEL,Description="Fewer copies than normal">
        ##ALT=<ID=DUP,Description="More copies than normal">
        ##ALT=<ID=CNV,Description="The normal number of copies, all of one allele">
        ##INFO=<ID=LOH,Number=0,Type=Flag,Description="Loss of heterozygosity">
        ##INFO=<ID=IMPRECISE,Number=0,Type=Flag,Description="Imprecise structural variation">
        ##INFO=<ID=SVTYPE,Number=1,Type=String,Description="Type of structural variant">
        ##INFO=<ID=END,Number=1,Type=Integer,Description="End position of the variant">
        ##INFO=<ID=SVLEN,Number=.,Type=Integer,Description="Difference in length between REF and ALT alleles">
        ##INFO=<ID=CIPOS,Number=2,Type=Integer,Description="Approximate 95% interval around POS">
        ##INFO=<ID=CIEND,Number=2,Type=Integer,Description="Approximate 95% interval around END">
        ##INFO=<ID=GENES,Number=.,Type=String,Description="Genes that the variant overlaps">
        ##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">
        ##FORMAT=<ID=LOG2,Number=1,Type=Float,Description="Log2 ratio to the chromosome's normal level">
        ##FORMAT=<ID=BINS,Number=1,Type=Integer,Description="Number of bins or probes">
        ##FORMAT=<ID=EVIDENCE,Number=1,Type=Float,Description="Twice the log-likelihood ratio, to rank calls">
        ##FORMAT=<ID=CN,Number=1,Type=Integer,Description="Whole copies in the cells that carry the change">
        ##FORMAT=<ID=MCN,Number=1,Type=Integer,Description="Those of the rarer allele">
        """;

    private readonly List<string> _samples = [];
    private readonly OrderedDictionary<string, List<Call>> _contigs = [];

    public void Write(Analysis result)
    {
        foreach (var locus in GenomeFormats.Spans(result, Locus.OfCopyNumber))
        {
            string contig = ContigName(GenomeFormats.Chromosome(result, locus));
            _contigs.TryAdd(contig, []);
            if (locus.Segment.Change != Change.None)
                _contigs[contig].Add(Call.Of(locus, _samples.Count));
        }

        _samples.Add(Text.Printable(result.Name));
        if (_samples.Count > Limits.VcfSamples)
        {
            throw Flags.Output.Error(
                $"a VCF holds at most {Limits.VcfSamples:N0} samples, as it grows with their square; "
                    + "give \"{name}.vcf\" for a file each.");
        }
    }

    public void Finish()
    {
        using var text = Text.Writer(stream);
        text.WriteLine("##fileformat=VCFv4.3\n##source=apelt");
        foreach (string contig in _contigs.Keys)
            text.WriteLine($"##contig=<ID={contig}>");
        text.WriteLine(Definitions.ReplaceLineEndings("\n"));
        text.WriteLine($"#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t{string.Join('\t', _samples)}");
        foreach (var (contig, calls) in _contigs)
        {
            foreach (var call in calls.OrderBy(call => call.Position))
            {
                var samples = _samples.Select((_, index) => index == call.Sample ? call.Values : "./.");
                text.WriteLine(
                    $"{contig}\t{call.Position}\t.\tN\t<{call.Type}>\t.\tPASS\t{call.Info}\t{call.Keys}\t"
                    + string.Join('\t', samples));
            }
        }
    }

    /// <summary>Replaces the characters that the specification keeps out of a contig's name.</summary>
    private static string ContigName(string name) => name.Length == 0 ? "_" : string.Concat(name.Select((c, i) =>
        c is <= ' ' or > '~' || "\\,\"'`()[]{}<>".Contains(c) || (i == 0 && c is '*' or '=' or '#') ? '_' : c));

    private static string Escaped(string value)
    {
        var escaped = new StringBuilder();
        foreach (char c in Text.Printable(value))
            escaped.Append(c is ':' or ';' or '=' or '%' or ',' or ' ' ? $"%{(int)c:X2}" : c);
        return escaped.ToString();
    }

    private sealed record Call(int Sample, long Position, string Type, string Info, string Keys, string Values)
    {
        public static Call Of(Locus locus, int sample)
        {
            // A symbolic allele is placed on the base before it, if there is one.
            long position = Math.Max(1, locus.Start), end = Math.Max(position, locus.End);
            long length = locus.End - locus.Start;
            bool isLoss = locus.Segment.Change is Change.Loss or Change.Down;
            string type = locus.Segment.Change == Change.Loh ? "CNV" : isLoss ? "DEL" : "DUP";
            string genes = string.Join(',', locus.Genes.Select(Escaped));
            static string Around(long at, (long Low, long High) range) =>
                Invariant($"{Math.Min(0, Math.Max(1, range.Low) - at)},{Math.Max(0, range.High - at)}");
            string info = $"IMPRECISE;SVTYPE={type};END={end};SVLEN={(isLoss ? "-" : "")}{length};"
                + $"CIPOS={Around(position, locus.StartInterval)};CIEND={Around(end, locus.EndInterval)}"
                + (genes.Length > 0 ? $";GENES={genes}" : "")
                + (locus is { MinorCopies: 0, Copies: > 0, NormalCopies: 2 } ? ";LOH" : "");
            string genotype = locus.NormalCopies == 1
                ? "1"
                : locus.Copies switch { 0 => "1/1", 1 => "0/1", _ => "./1" };
            string values = Invariant($"{genotype}:{locus.Shift:G4}:{locus.Segment.Count}:{locus.Segment.Evidence:F1}");
            return locus.Copies is int copies
                ? new(sample, position, type, info, "GT:LOG2:BINS:EVIDENCE:CN:MCN",
                    $"{values}:{copies}:{$"{locus.MinorCopies}".PadLeft(1, '.')}")
                : new(sample, position, type, info, "GT:LOG2:BINS:EVIDENCE", values);
        }
    }
}
