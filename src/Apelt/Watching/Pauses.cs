namespace Apelt.Watching;

/// <summary>The longest recent gaps between a stream's times, which tell a pause from a silence.</summary>
internal sealed class Pauses
{
    // A silence is this many times the second longest gap. The longest may have been an outage, or a mistyped time.
    private const double Silence = 5;

    // Writers hold fast rows back for a while, so it lasts at least these seconds.
    private const double Least = 60;

    // A gap counts half after about 8,000 rows.
    private const double Fading = 1 - 8.5e-5;

    public double Longest { get; set; }

    public double Second { get; set; }

    /// <summary>The seconds after which a row is overdue; infinite until two gaps are known.</summary>
    public double Patience => Second > 0 ? Math.Max(Least, Silence * Second) : Infinity;

    public void Add(double gap) => (Longest, Second) =
        (Math.Max(gap, Fading * Longest), Math.Max(Math.Min(gap, Fading * Longest), Fading * Second));
}
