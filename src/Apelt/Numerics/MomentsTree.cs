namespace Apelt.Numerics;

/// <summary>The moments of any range of some values, in a time that hardly depends on its length.</summary>
internal sealed class MomentsTree
{
    /// <summary>Shorter ranges are quicker to sum.</summary>
    public const int Shortest = 4 * Leaf;

    // Small enough to be in the first cache for its second pass.
    private const int Leaf = 1024;

    private readonly ReadOnlyMemory<double> _values, _weights;

    // Node i joins nodes 2i and 2i + 1. The second half are the leaves.
    private readonly Moments[] _nodes;

    /// <param name="values">The values.</param>
    /// <param name="weights">Their positive weights, or empty for all ones.</param>
    [MethodImpl(Hot)]
    public MomentsTree(ReadOnlyMemory<double> values, ReadOnlyMemory<double> weights)
    {
        int leaves = values.Length / Leaf;
        (_values, _weights, _nodes) = (values, weights, new Moments[2 * leaves]);
        for (int i = 0; i < leaves; i++)
            _nodes[leaves + i] = Summed(i * Leaf, (i + 1) * Leaf);
        for (int i = leaves - 1; i > 0; i--)
            _nodes[i] = _nodes[2 * i] + _nodes[(2 * i) + 1];
    }

    /// <summary>The moments of at least <see cref="Shortest"/> values.</summary>
    public Moments Of(int start, int end)
    {
        int low = (start + Leaf - 1) / Leaf, high = end / Leaf, leaves = _nodes.Length / 2;
        var all = Summed(start, low * Leaf) + Summed(high * Leaf, end);
        for ((low, high) = (low + leaves, high + leaves); low < high; (low, high) = (low / 2, high / 2))
        {
            if (low % 2 == 1)
                all += _nodes[low++];
            if (high % 2 == 1)
                all += _nodes[--high];
        }

        return all;
    }

    private Moments Summed(int start, int end) =>
        start == end ? default
            : Moments.Of(_values.Span[start..end], _weights.IsEmpty ? [] : _weights.Span[start..end]);
}
