using Apelt.Tables.Cells;

namespace Apelt.Tables;

/// <summary>What a file's own cells settled. A fit keeps it, so that later rows are read in the same terms.</summary>
internal sealed record Conventions
{
    private const double Hour = 3600;

    /// <summary>The unit of each column whose cells have one.</summary>
    public IReadOnlyDictionary<string, string> Units { get; init; } = new Dictionary<string, string>();

    /// <summary>The offsets from UTC of the clock that seasons follow, where no zone is known.</summary>
    public IReadOnlyList<double> Offsets { get; init; } = [];

    /// <summary>Whether days come before months, if any date could tell.</summary>
    public bool? DayFirst { get; init; }

    /// <summary>The columns such as a host's that have one name in all rows, with that name.</summary>
    public IReadOnlyDictionary<string, string> Subjects { get; init; } = new Dictionary<string, string>();

    /// <summary>What some series have in common.</summary>
    public static Conventions Shared(IEnumerable<Conventions> each)
    {
        Conventions[] all = [.. each];
        static Dictionary<string, string> Agreed(IEnumerable<KeyValuePair<string, string>> pairs) =>
            pairs.Distinct().GroupBy(pair => pair.Key).Where(same => same.Count() == 1).Select(Enumerable.First)
                .ToDictionary();
        return new()
        {
            Units = Agreed(all.SelectMany(one => one.Units)),
            Offsets = [.. all.SelectMany(one => one.Offsets).Distinct()],
            DayFirst = all.Select(one => one.DayFirst).OfType<bool>().Distinct().ToArray() is [var only] ? only : null,
            Subjects = Agreed(all.SelectMany(one => one.Subjects)),
        };
    }

    /// <summary>
    /// The clock on which to put times with some offset, if not their own, and what to say about that.
    /// </summary>
    public (Zone? Clock, string? Warning) ClockFor(double offset)
    {
        if (Offsets is [] || Offsets.Contains(offset))
            return default;
        double own = Offsets.MinBy(learned => Math.Abs(learned - offset));
        string differ = $"These times have the offset {Text.Offset(offset)}, and those of the fit {Text.Offset(own)}";
        return Math.Abs(own - offset) == Hour
            ? (null, $"{differ}. That was taken for daylight saving; learn with --zone to be sure.")
            : (Zone.Named(Text.Offset(own)), $"{differ}. They were put on the fit's clock; --zone changes that.");
    }
}
