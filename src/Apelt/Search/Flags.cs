namespace Apelt.Search;

/// <summary>The parts of a group that the screen could not clear. Positions count from the group's start.</summary>
internal sealed class Flags
{
    // Starts are told apart in cells of this many points.
    private const int Cell = 32;

    private readonly Stretch _group;

    // For each cell, how far the flagged segments that start in it reach.
    private readonly int[] _reach;
    private readonly int _cells;

    // How far those of the first so many cells reach.
    private int _passed, _covered;

    public Flags(Stretch group, Scratch memory)
    {
        (_group, _cells) = (group, (group.Length / Cell) + 1);
        _reach = memory.Rent<int>(_cells);
        Array.Clear(_reach, 0, _cells);
    }

    [MethodImpl(Inline)]
    public void Add(int start, long end) =>
        _reach[start / Cell] = Math.Max(_reach[start / Cell], (int)Math.Min(end, _group.Length));

    /// <summary>Whether some points are known to be flagged. Starts must be asked about in order.</summary>
    [MethodImpl(Inline)]
    public bool Covers(int start, int end)
    {
        for (; _passed <= start / Cell; _passed++)
            _covered = Math.Max(_covered, _reach[_passed]);
        return end <= _covered;
    }

    /// <summary>Joins flagged cells into stretches, each with room for a normal segment on both sides.</summary>
    [MethodImpl(Hot)]
    public List<Stretch> Stretches(int margin)
    {
        var (stretches, group) = (new List<Stretch>(), _group);
        for (int cell = 0; cell < _cells; cell++)
        {
            if (_reach[cell] == 0)
                continue;
            int start = Math.Max(group.Start, group.Start + (cell * Cell) - margin);
            int end = group.Start + Math.Min(group.Length, _reach[cell] + margin);
            if (stretches.Count > 0 && start <= stretches[^1].End)
            {
                (start, end) = (stretches[^1].Start, Math.Max(end, stretches[^1].End));
                stretches.RemoveAt(stretches.Count - 1);
            }

            stretches.Add(new(start, end, start > group.Start ? Opening.Normal : Opening.Any, end < group.End));
        }

        return stretches;
    }
}
