using Apelt.Simulation;

namespace Apelt.Tests;

/// <summary>A series with the episodes that were put into it.</summary>
internal sealed record Planted(double[] Values, params RowRange[] Episodes)
{
    public const double Minute = 60, Hour = 3600, Day = 24 * Hour;

    /// <summary>Midnight before a Monday in January.</summary>
    public static readonly DateTime Monday = new(2025, 1, 6, 0, 0, 0, DateTimeKind.Utc);

    public double[] Times { get; init; } = [];

    public double[] Weights { get; init; } = [];

    public DetectionOptions Options { get; init; } = new();

    /// <summary>The rows by which an episode's end may be off.</summary>
    public int Slack { get; init; } = 3;

    /// <summary>The further episodes that are allowed.</summary>
    public int Others { get; init; }

    public Series Series => new(Values) { Times = Times, Weights = Weights };

    /// <summary>Unit noise on a normal value, with one shifted spell in the middle half.</summary>
    public static Planted Spell(SeededRandom random, int n, int length, double shift, Func<int, double> normal)
    {
        int start = random.Integer(n / 4, (3 * n / 4) - length);
        double Value(int row) => normal(row) + random.Normal() + (row >= start && row < start + length ? shift : 0);
        return new([.. Enumerable.Range(0, n).Select(Value)], new RowRange(start, start + length));
    }

    public static double Seconds(DateTime time) => (time - DateTime.UnixEpoch).TotalSeconds;

    /// <summary>Asserts that all but a few of many draws give the planted episodes, and no level shift.</summary>
    public static void AreFound(Func<SeededRandom, Planted> draw)
    {
        const int Seeds = 30, Allowed = 4;
        var faults = Enumerable.Range(1, Seeds).Select(seed => draw(new(seed)).Fault(seed)).OfType<string>().ToList();
        Assert.True(faults.Count <= Allowed, $"{faults.Count} wrong: {string.Join("; ", faults.Take(6))}");
    }

    public Planted Every(double seconds) => At(row => Monday.AddSeconds(row * seconds));

    public Planted At(Func<int, DateTime> time) =>
        this with { Times = [.. Values.Select((_, row) => Seconds(time(row)))] };

    public Planted With(Func<int, double, double> change) =>
        this with { Values = [.. Values.Select((value, row) => change(row, value))] };

    public Detection Detect() => Series.Detect(Options);

    private string? Fault(int seed)
    {
        var found = Detect();
        bool IsFound(RowRange rows) =>
            found.Episodes.Any(e => Math.Abs(e.Start - rows.Start) <= Slack && Math.Abs(e.End - rows.End) <= Slack);
        return Episodes.All(IsFound) && found.Episodes.Count + found.LevelShifts.Count <= Episodes.Length + Others
            ? null
            : $"seed {seed} has {string.Concat(found.Spans().Take(5))} and {found.LevelShifts.Count} shifts for "
                + string.Concat(Episodes.Select(rows => (rows.Start, rows.End)));
    }
}
