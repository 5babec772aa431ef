namespace Apelt.Search;

/// <summary>
/// Short windows so strong that the screen need not look across them. Any part of an optimal episode that holds a wall
/// gains at least the wall's gain less the penalties for cutting it out, or that cut would be better. So an episode
/// that crosses walls is a chain of parts which each reach the screen's limit, and each lie between two neighbours.
/// </summary>
internal static class Walls
{
    /// <summary>The cells from each wall to the next, both included; without walls, the whole stretch.</summary>
    /// <param name="sums">The prefix sums.</param>
    /// <param name="loss">The episode's loss.</param>
    /// <param name="stretch">The points.</param>
    /// <param name="rules">The penalties and limits.</param>
    /// <param name="gain">The screen's limit.</param>
    public static List<RowRange> Cells<TLoss>(PrefixSums sums, TLoss loss, Stretch stretch, Rules rules, double gain)
        where TLoss : struct, ILoss
    {
        // Room for a normal segment beside a wall, and for what is left of the episode beyond that.
        int pad = rules.MinNormal + rules.MinEpisode, first = stretch.Start + pad + 1, start = stretch.Start;
        int marks = (int)Math.Max(0, (stretch.End - 1L - pad - first) / Width);
        using var memory = new Scratch();

        // Cutting a wall out takes two more episodes and two normal segments. The rest is for rounding.
        double needed = gain + (2 * rules.InnerPenalty) + 1;
        int[] lengths = Lengths(sums, loss, (first, marks), rules.MinEpisode, needed, memory);
        List<RowRange> cells = [];
        for (int mark = 0; lengths.AsSpan(mark..marks).IndexOfAnyExcept(0) is >= 0 and var skipped; mark++)
        {
            int wall = first + ((mark += skipped) * Width);
            cells.Add(new(start, wall + lengths[mark] + pad));
            start = wall - pad;
        }

        cells.Add(new(start, stretch.End));
        return cells;
    }

    /// <summary>
    /// For every eighth point, the length of the wall that starts there, or 0. Windows double in length, the shortest
    /// go first, and none overlaps another.
    /// </summary>
    [MethodImpl(Hot)]
    private static int[] Lengths<TLoss>(
        PrefixSums sums, TLoss loss, (int First, int Count) marks, int shortest, double gain, Scratch memory)
        where TLoss : struct, ILoss
    {
        int count = marks.Count;
        var (sum, weight) = (memory.Rent(count), memory.Rent(count));
        var (lengths, taken) = (memory.Rent<int>(count), memory.Rent<bool>(count));
        Array.Clear(lengths, 0, count);
        Array.Clear(taken, 0, count);
        var (first, weights) = (sums.First, sums.Weight);
        for (int i = 0, point = marks.First; i < count; i++, point += Width)
            (sum[i], weight[i]) = (first[point], weights?[point] ?? point);

        // A window is two steps long.
        for (int step = 1; count >= Width + 2; step *= 2, count /= 2)
        {
            for (int i = 0; 2 * step * Width >= shortest && i + Width + 2 <= count; i += Width)
            {
                Vec cost = loss.Of(Load(weight, i + 2) - Load(weight, i), Load(sum, i + 2) - Load(sum, i), Vec.Zero);
                for (int strong = Bits(Below(cost, All(-gain))); strong != 0; strong &= strong - 1)
                {
                    int at = i + int.TrailingZeroCount(strong);
                    if (!taken[at] && !taken[at + 1])
                        (lengths[at * step], taken[at], taken[at + 1]) = (2 * step * Width, true, true);
                }
            }

            for (int i = 0; i < count / 2; i++)
                (sum[i], weight[i], taken[i]) = (sum[2 * i], weight[2 * i], taken[2 * i] | taken[(2 * i) + 1]);
        }

        return lengths;
    }
}
