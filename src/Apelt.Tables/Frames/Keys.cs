using Apelt.Tables.Sources;

namespace Apelt.Tables.Frames;

/// <summary>Several columns that together name a frame's series.</summary>
internal static class Keys
{
    /// <summary>The columns with one in the place of those that a list names, under the list's own name.</summary>
    /// <param name="columns">A frame.</param>
    /// <param name="list">A column's name, or several between commas.</param>
    /// <exception cref="InputException">Two series would have one name.</exception>
    public static DataColumn[] Joined(DataColumn[] columns, string? list)
    {
        DataColumn? Named(string name) => Array.Find(columns, column => column.Name == name);
        if (list is null || Named(list) is not null || Array.ConvertAll(list.Split(','), Named) is not [_, _, ..] keys
            || keys.Contains(null))
        {
            return columns;
        }

        var joined = keys.Aggregate((one, other) => Pair(one!, other!))!;
        return joined.Labels.CountBy(name => name).FirstOrDefault(same => same.Value > 1).Key is { } twice
            ? throw new InputException($"{Frame.Title}: two sets of keys both give the name {Remarks.Quote(twice)}.")
            : [joined with { Name = list }, .. columns.Except(keys).OfType<DataColumn>()];
    }

    private static DataColumn Pair(DataColumn one, DataColumn other)
    {
        Span<char> room = stackalloc char[TypedCells.Room];
        Dictionary<(double, double), int> seen = [];
        List<string> names = [];
        double[] codes = new double[one.Values.Length];
        for (int row = 0; row < codes.Length; row++)
        {
            var pair = (one.Values.Span[row], other.Values.Span[row]);
            if (seen.TryAdd(pair, names.Count))
                names.Add($"{one.Spell(row, room)} {other.Spell(row, room)}");
            codes[row] = seen[pair];
        }

        return new(one.Name, ColumnKind.Labels, codes, default, [.. names]);
    }
}
