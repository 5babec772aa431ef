namespace Apelt.Watching;

/// <summary>Times as a few runs of equal steps, which is how most come. They take no room then.</summary>
internal sealed class EvenTimes
{
    private const int MostRuns = 64;

    private readonly List<(long Row, double Time, double Step)> _runs = [];

    /// <summary>
    /// Takes the times of the next rows, unless they are too uneven. The earlier ones stay in any case.
    /// </summary>
    public bool TryAdd(long row, ReadOnlySpan<double> times)
    {
        var (first, start, step) = _runs is [.., var last] ? last : (-2, double.NaN, 0);
        foreach (double time in times)
        {
            if (row == first + 1 && start + (time - start) == time)
                _runs[^1] = (first, start, step = time - start);
            else if (start + ((row - first) * step) != time)
                _runs.Add((first, start, step) = (row, time, 0));
            row++;
        }

        return _runs.Count <= MostRuns;
    }

    [MethodImpl(Hot)]
    public double[] Of(long from, long to)
    {
        double[] times = GC.AllocateUninitializedArray<double>((int)(to - from));
        for (int k = _runs.Count - 1; to > from; k--)
        {
            var (first, start, step) = _runs[k];
            for (; to > Math.Max(from, first); to--)
                times[to - 1 - from] = start + ((to - 1 - first) * step);
        }

        return times;
    }

    public void DropBefore(long row) => _runs.RemoveRange(0, Math.Max(0, _runs.FindLastIndex(run => run.Row <= row)));
}
