namespace Apelt.Bench;

/// <summary>One measurement in each of some rounds. NaN stands for a missing program.</summary>
internal sealed record Times(double[] Rounds)
{
    /// <summary>Other work on the machine only ever adds to a time.</summary>
    public double Least => Rounds.Min();

    public static string Ratio(double ratio) =>
        ratio >= 9.95 ? $"{ratio:N0}" : ratio >= 0.95 ? $"{ratio:0.0}" : $"{ratio:0.00}";

    /// <summary>The ratio of the least times, with the range of the rounds' own ratios.</summary>
    public string Over(Times other) => double.IsNaN(Least) ? "not installed"
        : Rounds.Zip(other.Rounds, (a, b) => a / b).ToArray() is var all && double.IsFinite(all.Max())
            ? $"{Ratio(Least / other.Least)} ({Ratio(all.Min())}–{Ratio(all.Max())})"
            : "";

    public override string ToString() => Least switch
    {
        double.NaN => "not installed",
        double.PositiveInfinity => $"over {Peers.LimitSeconds} s",
        < 0.01 => $"{1000 * Least:0.0} ms",
        < 1 => $"{1000 * Least:0} ms",
        _ => $"{Least:0.0} s",
    };
}
