namespace Apelt.Search;

/// <summary>
/// What one search of the tree leaves for the next ones: the few blocks and starts that came near winning, and a
/// single anchored bound for all others. While that bound holds, the tree need not be walked again.
/// </summary>
/// <param name="anchorsLate">Whether the anchor is the batch's last end, and not its first.</param>
internal sealed class Frontier(bool anchorsLate)
{
    /// <summary>The level of a single start.</summary>
    public const int Start = -1;

    // Noise after the anchor seldom lowers a cost by more than this, so the bound lasts.
    private const double Lead = 3;

    // Rivals go stale and newer starts pile up, so a frontier serves for this many visits, with a few for each batch.
    private const int Lifetime = 192;

    // After a bound that failed at once, the next ones probably would too.
    private const int Pause = 8;

    private const int Never = int.MinValue / 2;

    private readonly (int Level, int First)[] _rivals = new (int, int)[Lifetime];
    private int _count, _batch = Never, _resume;

    /// <summary>The blocks, by their first leaf, and the starts that the bound leaves out.</summary>
    public ReadOnlySpan<(int Level, int First)> Rivals => _rivals.AsSpan(0, _count);

    /// <summary>The leaf before which all starts are covered.</summary>
    public int Leaves { get; private set; }

    public int Anchor => (_batch * Width) + (anchorsLate ? Width : 1);

    /// <summary>A lower bound on the value of a segment that ends at the anchor.</summary>
    public double Least { get; private set; }

    /// <summary>Whether a search is being noted.</summary>
    public bool IsOpen { get; private set; }

    [MethodImpl(Inline)]
    public bool Serves(int batch) => batch > _batch && (long)(batch - _batch) * (_count + 4) <= Lifetime;

    /// <summary>
    /// Starts to note a search of the leaves before a given one, unless that is likely to be in vain.
    /// </summary>
    public void Open(int batch, int leaves)
    {
        if (batch == _batch + 1)
            _resume = batch + Pause;
        IsOpen = batch >= _resume;
        (_batch, _count, Leaves, Least) = (IsOpen ? batch : Never, 0, leaves, Infinity);
    }

    [MethodImpl(Inline)]
    public void Note(int level, int first, Vec bounds, Vec limits)
    {
        var (bound, limit) = anchorsLate ? (Last(bounds), Last(limits)) : (First(bounds), First(limits));
        if (bound >= limit + Lead)
            Least = double.MinNative(Least, bound);
        else if (_count < _rivals.Length)
            _rivals[_count++] = (level, first);
        else
            Least = -Infinity;
    }

    public void Close() => IsOpen = false;
}
