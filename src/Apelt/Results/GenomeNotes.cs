using Apelt.Genome;
using Apelt.Noise;
using Apelt.Options;

namespace Apelt.Results;

/// <summary>Says in words what was taken to be true of a genome.</summary>
internal static class GenomeNotes
{
    public static List<string> Of(Series series, Plan plan, DetectionOptions asked)
    {
        var map = plan.Map;
        List<string> notes = [];
        bool Has(ChromosomeKind kind) => Array.Exists(map.Kinds, own => own == kind);
        if (map.Karyotype.Sex != Sex.Off && (Has(ChromosomeKind.X) || Has(ChromosomeKind.Y)))
            notes.Add(OfSex(map, Has(ChromosomeKind.X), Has(ChromosomeKind.Y), asked.Sex is Sex.Male or Sex.Female));
        if (map.LeavesOutMinor && Has(ChromosomeKind.Minor))
        {
            string[] minor = [.. series.GroupNames.Where((_, g) => map.Kinds[g] == ChromosomeKind.Minor)];
            string others = minor.Length > 1 ? $" and {Figures.Count(minor.Length - 1, "other minor contig")}" : "";
            notes.Add($"Did not search {minor[0]}{others}; --contigs all does.");
        }

        if (map.Unreadable.Gaps.Length is > 0 and var gaps)
        {
            notes.Add($"Took {Figures.Count(gaps, "long run")} of zero depth for gaps in the assembly; --contigs all "
                + "searches them.");
        }

        if (map.Unreadable.Tips is not [])
            notes.Add("Did not search the pseudoautosomal regions of X and Y; --contigs all does.");
        if (plan.Noise is EmpiricalNull tests)
        {
            notes.Add("Judged the tests by their own null: an inflation (lambda) of "
                + $"{Figures.Fixed(tests.Inflation(map.AreSigned), 1)}, "
                + $"and a correlation of {Figures.Fixed(tests.Shared, 1)} between near neighbours. --dependence off "
                + "takes them as they are.");
        }

        if (plan.Repeats(series).Count is > 0 and var repeats)
        {
            notes.Add($"Counted {Figures.Count(repeats, "row")} that repeat a position and its p-value as no further "
                + "test.");
        }

        if (series.ExcludedRows > 0)
            notes.Add($"Excluded {Figures.Count(series.ExcludedRows, "row")}.");
        if (plan.Voids.Length > 0 && map.Voids.Absent > 0)
        {
            notes.Add($"Took {Figures.Count(map.Voids.Absent, "gap")} of absent bases for a depth of zero; "
                + "if the file has only some regions, give --max-gap 1.");
        }

        if (map.Voids.Skipped > 0)
        {
            notes.Add($"Did not take {Figures.Count(map.Voids.Skipped, "gap")} of absent bases for losses; "
                + "samtools depth -a lists the bases without reads.");
        }

        return notes;
    }

    public static List<string> OfNoise(DetectionOptions settings) => ArrayNoise.Of(settings.ArrayNoise) switch
    {
        null => [],
        { Wave: 0 } => ["Steps were judged against the noise, which shows no waves."],
        var noise => [$"Steps were judged against the noise and its waves, of {Figures.Fixed(noise.Wave, 0.1)}."],
    };

    private static string OfSex(GenomeMap map, bool hasX, bool hasY, bool isGiven)
    {
        var (_, x, y) = map.Karyotype;
        static string At(double offset) => offset == 0
            ? "at the baseline"
            : $"{Figures.Fixed(Math.Abs(offset), 1)} {(offset < 0 ? "below" : "above")} the baseline";
        var (nameOfX, nameOfY) = map.HasZW ? ("Z", "W") : ("X", "Y");
        List<string> parts = hasX ? [$"{nameOfX} is normal {At(x)}"] : [];
        if (hasY)
            parts.Add(map.LeavesOutY ? $"{nameOfY} is not searched" : $"{nameOfY} is normal {At(y)}");
        string name = (map.Sex == Sex.Male ? "male" : "female")
            + (map.Karyotype.IsAmbiguous && !isGiven
                ? $", or {(map.HasZW ? "female" : "male")} like its reference"
                : "");
        string source = isGiven ? "given" : "inferred; --sex sets it";
        return $"The sex is {name} ({source}): {string.Join(", and ", parts)}.";
    }
}
