namespace Apelt.Tables.Cells;

/// <summary>A unit after a number, as dashboards write one in each cell and change it with the number's size.</summary>
/// <param name="Name">As written.</param>
/// <param name="Base">What it measures. Only units with the same base convert to each other.</param>
/// <param name="Size">How many of the base it is.</param>
internal sealed record Unit(string Name, string Base, double Size)
{
    private const int Longest = 10;

    /// <summary>That of a bare number.</summary>
    public static Unit None { get; } = new("", "", 1);

    public static Unit? Named(string? name) => name is null ? null : Known.All.GetValueOrDefault(name);

    /// <summary>The unit that ends a cell, if what comes before it is a number.</summary>
    public static Unit? Split(ReadOnlySpan<char> cell, out ReadOnlySpan<char> number)
    {
        number = cell[..(cell.LastIndexOfAnyInRange('0', '9') + 1)];
        ReadOnlySpan<char> rest = cell[number.Length..], name = rest.TrimStart();

        // A whole number with one letter, such as 12B, may be an id.
        bool mayBeId = rest is [not ('s' or 'k' or 'K' or 'M')] && !number.ContainsAnyExceptInRange('0', '9');
        if (name.Length is 0 or > Longest || mayBeId
            || !(NumberText.TryParse(number, '.', out _) || NumberText.TryParse(number, ',', out _)))
        {
            return null;
        }

        // Bytes come whole, so 1.2B is billions.
        return Known.All.GetValueOrDefault(rest is "B" ? "Bil" : name.ToString());
    }

    // A class of its own, so that the table is built only for a file that needs it.
    private static class Known
    {
        public static readonly Dictionary<string, Unit> All = [];

        static Known()
        {
            (string, double)[] counts = [("K", 1e3), ("k", 1e3), ("M", 1e6), ("Mil", 1e6), ("Bil", 1e9), ("Tri", 1e12)];
            (string, double)[] large = [("k", 1e3), ("K", 1e3), ("M", 1e6), ("G", 1e9), ("T", 1e12), ("P", 1e15)];
            (string, double)[] small = [("m", 1e-3), ("µ", 1e-6), ("μ", 1e-6), ("u", 1e-6), ("n", 1e-9)];
            (string, double)[] binary = [.. "KMGTP".Select((letter, i) => ($"{letter}i", Math.Pow(1024, i + 1)))];
            (string, double)[] times =
                [("sec", 1), ("min", 60), ("hour", 3600), ("day", 86_400), ("week", 604_800)];
            foreach ((string name, double size) in counts)
                All[name] = new(name, None.Base, size);
            foreach ((string name, double size) in times)
                (All[name], All[$"{name}s"]) = (new(name, "s", size), new($"{name}s", "s", size));
            Add("s", small);
            Add("B b B/s b/s Bps bps", [.. large, .. binary]);
            Add("Hz W Wh VA V A J Pa bar g m L Ω lux", [.. large, .. small]);
            Add("p/s rpm ppm ppb dB dBm °C °F m/s km/h", large);
            Add("c/s io/s ops/s ops/m req/s req/m reqps rd/s wr/s", [.. large, ("K ", 1e3), ("M ", 1e6), ("B ", 1e9)]);
            All["cm"] = new("cm", "m", 0.01);
            All["hPa"] = new("hPa", "Pa", 100);
        }

        private static void Add(string bases, (string Prefix, double Size)[] prefixes)
        {
            foreach (string name in bases.Split(' '))
            {
                foreach ((string prefix, double size) in prefixes.Append(("", 1)))
                    All[prefix + name] = new(prefix + name, name, size);
            }
        }
    }
}
