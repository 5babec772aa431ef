using Apelt.Service.Options;

namespace Apelt.Service.Jobs;

/// <summary>The words by which a fit file keeps its <see cref="Conventions"/>.</summary>
internal static class StoredConventions
{
    private static readonly Flag
        Unit = new("--learned-unit", "COLUMN=UNIT", "", Repeats: true),
        Offsets = new("--learned-offsets", "X", ""),
        Subject = new("--learned-of", "COLUMN=NAME", "", Repeats: true);

    public static Flag[] Flags => [Unit, Offsets, Subject];

    public static IEnumerable<string> Spell(Conventions own) =>
    [
        .. own.Units.SelectMany(pair => Unit.With(Joined(pair))),
        .. own.Offsets is [] ? [] : Offsets.With(string.Join(',', own.Offsets.Select(Text.Exact))),
        .. own.Subjects.SelectMany(pair => Subject.With(Joined(pair))),
        .. own.DayFirst is bool dayFirst ? Options.Flags.DateOrder.With(dayFirst ? "dmy" : "mdy") : [],
    ];

    /// <exception cref="UsageException">A word is wrong.</exception>
    public static Conventions Read(Arguments stored)
    {
        Dictionary<string, string> Pairs(Flag flag) => stored.All(flag).Select(word => word.Split('=', 2))
            .DistinctBy(parts => parts[0])
            .ToDictionary(parts => Uri.UnescapeDataString(parts[0]), parts => parts[^1]);
        double[] offsets = stored.Numbers(Offsets);
        return Array.Exists(offsets, offset => Math.Abs(offset) > 18 * 3600)
            ? throw stored.Invalid(Offsets)
            : new() { Units = Pairs(Unit), Offsets = offsets, Subjects = Pairs(Subject) };
    }

    private static string Joined(KeyValuePair<string, string> pair) => $"{Uri.EscapeDataString(pair.Key)}={pair.Value}";
}
