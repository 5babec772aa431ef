namespace Apelt.Search;

/// <summary>The parts of a cell that the sieve could not clear. Positions count from the cell's start.</summary>
internal sealed class Flags
{
    // Starts are told apart in runs of this many points.
    private const int Run = 32;

    private readonly RowRange _cell;

    // For each run, how far the flagged segments that start in it reach.
    private readonly int[] _reach;
    private readonly int _runs;

    // How far those of the first so many runs reach.
    private int _passed, _covered;

    public Flags(RowRange cell, Scratch memory)
    {
        (_cell, _runs) = (cell, (cell.Length / Run) + 1);
        _reach = memory.Rent<int>(_runs);
        Array.Clear(_reach, 0, _runs);
    }

    [MethodImpl(Inline)]
    public void Add(int start, long end) =>
        _reach[start / Run] = Math.Max(_reach[start / Run], (int)Math.Min(end, _cell.Length));

    /// <summary>Whether some points are known to be flagged. Starts must be asked about in order.</summary>
    [MethodImpl(Inline)]
    public bool Covers(int start, int end)
    {
        for (; _passed <= start / Run; _passed++)
            _covered = Math.Max(_covered, _reach[_passed]);
        return end <= _covered;
    }

    [MethodImpl(Hot)]
    public void AddTo(Flagged found)
    {
        for (int i = 0; _reach.AsSpan(i.._runs).IndexOfAnyExcept(0) is >= 0 and var skipped;)
        {
            int start = (i += skipped) * Run, end = _reach[i++];
            for (; i < _runs && i * Run <= end; i++)
                end = Math.Max(end, _reach[i]);
            found.Add(_cell.Start + start, _cell.Start + end);
        }
    }
}
