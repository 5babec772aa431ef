using System.Globalization;

namespace Apelt.Genome;

internal enum ChromosomeKind
{
    /// <summary>Also any name that means nothing here.</summary>
    Autosome,
    X,
    Y,

    /// <summary>A scaffold, an alternate or decoy contig, or the mitochondrion.</summary>
    Minor,
}

/// <summary>What the names of chromosomes mean, as UCSC, Ensembl, RefSeq and PLINK spell them.</summary>
internal static class Chromosomes
{
    private const int HumanX = 23, HumanY = 24;

    private static readonly string[] MinorParts =
        ["_RANDOM", "_ALT", "_FIX", "_HAP", "_PATCH", "DECOY", "SCAFFOLD", "CONTIG", "UNPLACED"];

    // Unplaced sequences, alleles of HLA, decoys and viruses, and the accessions of scaffolds and patches.
    private static readonly string[] MinorStarts =
    [
        "UN", "HLA-", "HSCHR", "HS37D5", "HS38D1", "EBV", "NC_007605", "PHIX", "NT_", "NW_", "GL", "JH", "KB", "KI",
        "KN", "KQ", "KV", "KZ", "ML", "MU",
    ];

    /// <summary>The one spelling under which two files' names are compared.</summary>
    public static string Key(string name)
    {
        string key = name.Trim().ToUpperInvariant();
        key = key.StartsWith("CHR", StringComparison.Ordinal) ? key[3..] : key;
        string accession = key.Split('.')[0];
        return key is "M" or "MITO" || accession == "NC_012920" ? "MT"
            : accession.StartsWith("NC_0000", StringComparison.Ordinal) && Number(accession[3..]) is > 0 and <= HumanY
                and int number ? Human(number)
            : key;
    }

    /// <summary>The keys of one genome's chromosomes. If 23 or 24 is the last, these are a human's X and Y.</summary>
    public static string[] Keys(IReadOnlyList<string> names)
    {
        string[] keys = [.. names.Select(Key)];
        bool numbersSexes =
            Array.TrueForAll(keys, key => key is not ("X" or "Y" or "Z" or "W") && Number(key) <= HumanY);
        return numbersSexes ? Array.ConvertAll(keys, key => Number(key) >= HumanX ? Human(Number(key)) : key) : keys;
    }

    /// <summary>Among Roman numerals that reach nine, as yeast's do, X is the tenth.</summary>
    public static ChromosomeKind[] Kinds(IReadOnlyList<string> names)
    {
        string[] keys = Keys(names);
        bool isRoman = keys.Contains("IX"), hasZW = HasZW(names);
        return Array.ConvertAll(keys, key =>
            isRoman && key == "X"
                ? ChromosomeKind.Autosome
                : KindOf(!hasZW ? key : key == "Z" ? "X" : key == "W" ? "Y" : key));
    }

    public static bool HasZW(IReadOnlyList<string> names) =>
        names.Select(Key).ToList() is var keys && keys.Contains("Z") && !keys.Contains("X") && !keys.Contains("Y");

    private static ChromosomeKind KindOf(string key) => key switch
    {
        "X" => ChromosomeKind.X,
        "Y" => ChromosomeKind.Y,
        "MT" => ChromosomeKind.Minor,
        _ when Array.Exists(MinorParts, key.Contains)
            || Array.Exists(MinorStarts, start => key.StartsWith(start, StringComparison.Ordinal)) =>
            ChromosomeKind.Minor,
        _ => ChromosomeKind.Autosome,
    };

    private static int Number(string key) =>
        int.TryParse(key, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : 0;

    private static string Human(int number) =>
        number == HumanX ? "X" : number == HumanY ? "Y" : number.ToString(CultureInfo.InvariantCulture);
}
