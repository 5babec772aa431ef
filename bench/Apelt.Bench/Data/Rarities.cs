using Apelt.Simulation;

namespace Apelt.Bench;

/// <summary>A series with all of its episodes.</summary>
internal sealed record Rarity(Series Series, params RowRange[] Planted)
{
    /// <summary>
    /// Whether the episodes are the planted ones, each to within a quarter of its length at either end.
    /// </summary>
    public bool IsFound(DetectionOptions options) => Detector.Detect(Series, options).Episodes is var found
        && found.Count == Planted.Length
        && found.Zip(Planted).All(pair => 4 * Math.Max(
            Math.Abs(pair.First.Start - pair.Second.Start), Math.Abs(pair.First.End - pair.Second.End))
                <= pair.Second.Length);
}

/// <summary>
/// Kinds of series that the labelled sets and the mixtures hardly hold, in sizes and shapes drawn at random.
/// </summary>
internal static class Rarities
{
    private const double Hour = 3600, Day = 24 * Hour;

    // The Monday 2024-02-05, and the two changes of European clocks in that year.
    private const double February = 1_707_091_200, Spring = 1_711_846_800, Autumn = 1_729_990_800;

    public static readonly (string Name, Func<SeededRandom, Rarity> Draw)[] Kinds =
    [
        ("closure", Closure),
        ("frozen", Frozen),
        ("stairs", Stairs),
        ("clock change", random => Daily(random, (time, _) => time + (time is >= Spring and < Autumn ? Hour : 0))),
        ("new pattern", random => Daily(random, (time, share) => time + (share > 0.45 ? 7 * Hour : 0))),
        ("nightly job", NightlyJob),
        ("one side", OneSide),
        ("faint", Faint),
    ];

    /// <summary>Noisy daily sales, with a few days of nearly none.</summary>
    private static Rarity Closure(SeededRandom random)
    {
        int n = random.Integer(400, 1000);
        var (shut, noise) = (Somewhere(n, random.Integer(2, 5), random), random.Uniform(0.15, 0.3));
        double Sales(int day) => Math.Exp(5 + (0.4 * double.SinPi(day / 3.5)) + (1.0 * day / n));
        return new(
            Timed(n, Day, day => Sales(day) * (Holds(shut, day) ? 0.03 : 1) * Math.Exp(noise * random.Normal())), shut);
    }

    /// <summary>A sensor that sticks at the middle of its daily swing for some days.</summary>
    private static Rarity Frozen(SeededRandom random)
    {
        int n = 24 * random.Integer(25, 60);
        var (stuck, size) = (Somewhere(n, random.Integer(48, 100), random), random.Uniform(10, 30));
        return new(Timed(n, Hour, i => Holds(stuck, i) ? 0 : (size * double.SinPi(i / 12.0)) + random.Normal()), stuck);
    }

    /// <summary>Two episodes that touch, the second far beyond the first.</summary>
    private static Rarity Stairs(SeededRandom random)
    {
        int n = random.Integer(400, 2000);
        var first = Somewhere(n, random.Integer(20, 50), random);
        var (second, size) = (new RowRange(first.End, first.End + random.Integer(12, 40)), random.Uniform(4, 8));
        double Level(int i) => Holds(first, i) ? size : Holds(second, i) ? 5 * size : 0;
        return new(Timed(n, Day, i => Level(i) + random.Normal()), first, second);
    }

    /// <summary>Office hours by some clock of the time and its share of the series, and one raised spell.</summary>
    private static Rarity Daily(SeededRandom random, Func<double, double, double> clock)
    {
        int n = 24 * random.Integer(80, 400), opens = random.Integer(6, 10);
        var (raised, size) = (Somewhere(n, random.Integer(12, 40), random), random.Uniform(10, 30));
        bool IsOpen(int i) => (clock(February + (i * Hour), (double)i / n) % Day / Hour) - opens is >= 0 and < 9;
        return new(Timed(n, Hour, i => (IsOpen(i) ? size : 0) + (Holds(raised, i) ? 4 : 0) + random.Normal()), raised);
    }

    /// <summary>A brief job every night, which once does not run.</summary>
    private static Rarity NightlyJob(SeededRandom random)
    {
        const int PerDay = 288;
        int days = random.Integer(7, 20), at = random.Integer(10, 50), length = random.Integer(4, 9);
        var (missed, size) = ((random.Integer(2, days - 1) * PerDay) + at, random.Uniform(10, 30));
        bool Runs(int i) => (i % PerDay) - at is >= 0 and var row && row < length && i - row != missed;
        return new(
            Timed(days * PerDay, Day / PerDay, i => (Runs(i) ? size : 0) + random.Normal()),
            new RowRange(missed, missed + length));
    }

    /// <summary>Faint episodes that all lie to one side, and cover two fifths of the series.</summary>
    private static Rarity OneSide(SeededRandom random)
    {
        int length = random.Integer(200, 400), count = random.Integer(4, 9), start = 0;
        var planted = Array.ConvertAll(new int[count], _ =>
            new RowRange(start += random.Integer(length, 2 * length), start += length));
        double size = random.Uniform(1, 2);
        double Level(int i) => planted.Any(rows => Holds(rows, i)) ? size : 0;
        return new(new(Enumerable.Range(0, start + length).Select(i => Level(i) + random.Normal()).ToArray()), planted);
    }

    /// <summary>Several low episodes on a daily wave, of which none stands out from the others.</summary>
    private static Rarity Faint(SeededRandom random)
    {
        var (n, size) = (24 * random.Integer(120, 200), random.Uniform(1.2, 1.5));
        RowRange[] raised =
            [.. Enumerable.Range(1, 7).Select(k => new RowRange(k * n / 8, (k * n / 8) + random.Integer(40, 60)))];
        double Level(int i) => (5 * double.SinPi(i / 12.0)) + (raised.Any(rows => Holds(rows, i)) ? size : 0);
        return new(Timed(n, Hour, i => Level(i) + random.Normal()), raised);
    }

    private static RowRange Somewhere(int n, int length, SeededRandom random) =>
        random.Integer(n / 2, 3 * n / 4) is var start ? new(start, start + length) : default;

    private static bool Holds(RowRange rows, int row) => rows.Start <= row && row < rows.End;

    private static Series Timed(int n, double step, Func<int, double> value) =>
        new(Enumerable.Range(0, n).Select(value).ToArray())
        {
            Times = Enumerable.Range(0, n).Select(i => February + (i * step)).ToArray(),
        };
}
