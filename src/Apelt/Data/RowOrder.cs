namespace Apelt;

/// <summary>The rows of one group of one sample, which are adjacent in analysed order.</summary>
/// <param name="Sample">The sample's code.</param>
/// <param name="Group">The group's code.</param>
/// <param name="Rows">Its rows, in analysed order.</param>
[Obsolete(Obsoletion.Message, DiagnosticId = Obsoletion.Id)]
public readonly record struct RowBlock(int Sample, int Group, RowRange Rows);

/// <summary>
/// The order in which a table's rows are analysed: by sample, then by group as first met, then stably by position.
/// </summary>
[Obsolete(Obsoletion.Message, DiagnosticId = Obsoletion.Id)]
public sealed class RowOrder
{
    private readonly int _rows;

    // Each analysed row's rank in the table. Null while the two orders are the same, which spares every copy.
    private readonly int[]? _sources;

    /// <summary>Brings the rows of each sample and group together.</summary>
    /// <param name="rows">The number of rows.</param>
    /// <param name="samples">A code for each row's sample, or empty for one sample.</param>
    /// <param name="groups">A code for each row's group, or empty for one group.</param>
    /// <exception cref="ArgumentException">There is not one code for each row.</exception>
    [MethodImpl(Hot)]
    public RowOrder(int rows, ReadOnlySpan<int> samples, ReadOnlySpan<int> groups)
    {
        if ((!samples.IsEmpty && samples.Length != rows) || (!groups.IsEmpty && groups.Length != rows))
            throw new ArgumentException("Give one code for each row, or none.", nameof(rows));
        Dictionary<long, int> indexes = [];
        List<int> firstRows = [], lengths = [], runEnds = [], runBlocks = [];
        for (int row = 0, end; row < rows; row = end)
        {
            int sample = Code(samples, row), group = Code(groups, row);
            end = samples.IsEmpty ? EndOfRun(groups, row, rows) : row + 1;
            while (end < rows && Code(samples, end) == sample && Code(groups, end) == group)
                end++;

            // A long hashes to the exclusive or of its halves, so a plain shift would collide all the time.
            long key = (sample * 0x1_9E37_79B1L) + group;
            if (indexes.TryAdd(key, lengths.Count))
            {
                firstRows.Add(row);
                lengths.Add(0);
            }

            int index = indexes[key];
            lengths[index] += end - row;
            runEnds.Add(end);
            runBlocks.Add(index);
        }

        // Each block's sample above its index, so that sorting keeps the groups as they were met.
        var ranked = new long[lengths.Count];
        for (int index = 0; index < ranked.Length; index++)
            ranked[index] = ((long)Code(samples, firstRows[index]) << 32) + index;
        Array.Sort(ranked);
        var (blocks, next) = (new RowBlock[ranked.Length], new int[ranked.Length]);
        bool inOrder = runEnds.Count == ranked.Length;
        for (int i = 0, start = 0; i < blocks.Length; start = blocks[i++].Rows.End)
        {
            int index = (int)ranked[i], first = firstRows[index];
            next[index] = start;
            blocks[i] = new(Code(samples, first), Code(groups, first), new(start, start + lengths[index]));
            inOrder &= index == i;
        }

        (_rows, Blocks, _sources) = (rows, blocks.AsReadOnly(), inOrder ? null : new int[rows]);
        for (int run = 0, row = 0; _sources is not null && run < runEnds.Count; run++)
        {
            for (; row < runEnds[run]; row++)
                _sources[next[runBlocks[run]]++] = row;
        }
    }

    private RowOrder(IReadOnlyList<RowBlock> blocks, int[] sources) =>
        (Blocks, _sources, _rows) = (blocks, sources, sources.Length);

    /// <summary>The groups of each sample, in analysed order.</summary>
    public IReadOnlyList<RowBlock> Blocks { get; }

    /// <summary>Whether the table is in this order already.</summary>
    public bool IsUnchanged => _sources is null;

    /// <summary>The table's row that is analysed in a given place.</summary>
    /// <param name="row">The 0-based place in analysed order.</param>
    public int Source(int row) => _sources is null ? row : _sources[row];

    /// <summary>A column in analysed order. It is the column itself where nothing moves.</summary>
    /// <param name="column">A value for each row of the table, or empty.</param>
    public ReadOnlyMemory<double> Apply(ReadOnlyMemory<double> column) =>
        _sources is null || column.IsEmpty ? column : Gathered(column.Span, _sources);

    /// <summary>The same blocks, each with its rows in the order of their positions.</summary>
    /// <param name="positions">A position for each row of the table.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    [MethodImpl(Hot)]
    public RowOrder SortedBy(ReadOnlySpan<double> positions, CancellationToken cancellationToken = default)
    {
        int[] sources = _sources is null ? [.. Enumerable.Range(0, _rows)] : [.. _sources];
        Span<double> keys = Gathered(positions, sources);
        foreach (var (_, _, (start, end)) in Blocks)
        {
            cancellationToken.ThrowIfCancellationRequested();
            keys[start..end].Sort(sources.AsSpan(start..end));

            // That sort is not stable, so ties are put back in the table's order.
            for (int row = start, next; row < end; row = next)
            {
                for (next = row + 1; next < end && keys[next] == keys[row];)
                    next++;
                if (next - row > 1)
                    sources.AsSpan(row..next).Sort();
            }
        }

        return new(Blocks, sources);
    }

    private static int Code(ReadOnlySpan<int> codes, int row) => codes.IsEmpty ? 0 : codes[row];

    private static int EndOfRun(ReadOnlySpan<int> codes, int row, int rows) =>
        !codes.IsEmpty && codes[row..].IndexOfAnyExcept(codes[row]) is >= 0 and var length ? row + length : rows;

    [MethodImpl(Hot)]
    private static double[] Gathered(ReadOnlySpan<double> column, int[] sources)
    {
        double[] arranged = GC.AllocateUninitializedArray<double>(sources.Length);
        for (int row = 0; row < arranged.Length; row++)
            arranged[row] = column[sources[row]];
        return arranged;
    }
}
