namespace Apelt.Noise;

/// <summary>How one of many columns behaves by itself, in its own units. Findings are scored against this.</summary>
/// <param name="Jump">A change over two rows that is large for it.</param>
/// <param name="Together">
/// The sum over all columns of their squared jumps, in those units, that marks an incident.
/// </param>
/// <param name="Range">The span of its values.</param>
/// <param name="Run">The most points in a row that have one value.</param>
/// <param name="FitsFrom">The length from which sums of its noise are as the model has them; 0 if none are.</param>
internal sealed record ColumnYardstick(double Jump, double Together, double Range, double Run, double FitsFrom)
{
    // A column is stuck after this many times its longest run, counted as at least this long.
    private const int Longer = 4, LeastRun = 4;

    public double[] Numbers => [Jump, Together, Range, Run, FitsFrom];

    /// <summary>The inverse of <see cref="Numbers"/>; null if it could not give them.</summary>
    public static ColumnYardstick? Of(double[] all) =>
        all is [> 0, > 0, > 0, >= 1, >= 0] ? new(all[0], all[1], all[2], all[3], all[4]) : null;

    public bool Fits(int length) => FitsFrom > 0 && length >= FitsFrom;

    /// <summary>
    /// The number of last rows with one value, if they are so many that the column is stuck; otherwise 0.
    /// </summary>
    public int StuckRows(ReadOnlySpan<double> values) =>
        values is [.., var last] && !double.IsNaN(last)
            && values.Length - 1 - values.LastIndexOfAnyExcept(last) is var run
            && run > Longer * Math.Max(LeastRun, Run) ? run : 0;
}
