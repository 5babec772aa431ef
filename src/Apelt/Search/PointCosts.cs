namespace Apelt.Search;

/// <summary>
/// No segment within a batch costs less than its points do one by one, without those that cost more than 0.
/// </summary>
internal sealed class PointCosts<TCost>(TCost cost, Stretch stretch)
    where TCost : struct, ISegmentCost
{
    // Summed for many batches at a time, so that none waits for its own division.
    private readonly double[] _sums = new double[64];
    private int _first, _count, _furthest;

    public long Evaluations { get; private set; }

    [MethodImpl(Inline)]
    public double Of(int batch)
    {
        if ((uint)(batch - _first) >= (uint)_count)
            Sum(batch);
        return _sums[batch - _first];
    }

    [MethodImpl(Hot), SkipLocalsInit]
    private void Sum(int batch)
    {
        // An old batch is asked about alone.
        int count = batch < _furthest ? 1 : Math.Min(_sums.Length, stretch.Batches - batch);
        (_first, _count, _furthest) = (batch, count, Math.Max(_furthest, batch + count));
        for (int i = 0, point = stretch.Start + (batch * Width); i < count; i++, point += Width)
            _sums[i] = Total(Min(Vec.Zero, cost.Of(Spans.Points(point))));
        Evaluations += count;
    }
}
