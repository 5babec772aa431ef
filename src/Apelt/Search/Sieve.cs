using System.Numerics;

namespace Apelt.Search;

/// <summary>
/// Flags every segment of a cell that reaches a gain. The least and greatest prefix sums of two blocks bound the gain
/// of every segment between them, so most pairs clear at once.
/// </summary>
internal sealed class Sieve<TLoss>(PrefixSums sums, SumLimits<TLoss> limits, double gain, Work work)
    where TLoss : struct, ILoss
{
    // Blocks are compared when 5 to 9 apart; nearer pairs at the level below, and farther ones at the level above.
    // Fewer would save little time and flag many more stretches needlessly.
    private const int Far = 5;
    private const int ShortLengths = Far * Width;

    // Neighbouring blocks say little about segments up to this long, but single points do.
    private const int TinyLengths = 3;

    // The segments that touch a group's edge are bounded in blocks of this size.
    private const int EdgeBlock = 64;

    // The limits, which all cells share: for the distances between blocks of each size, and for each short length.
    private readonly List<(Vec Up, Vec Down)> _levels = [];
    private (double[] Up, double[] Down)? _short;

    private SumCost<TLoss> _cost = new(sums, limits.Loss);

    [MethodImpl(Hot)]
    public double GainOf(RowRange cell) => -First(_cost.Of(Spans.From(cell.Start, cell.End)));

    /// <summary>Whether so many short windows stand out that longer ones would be flagged everywhere.</summary>
    /// <param name="cell">The points.</param>
    /// <param name="below">A gain from which on a window does not count.</param>
    public bool IsBusy(RowRange cell, double below = Infinity)
    {
        const int Length = 256;
        int windows = Math.Min(64, cell.Length / Length), stride = cell.Length / windows, busy = 0;
        for (int i = 0, start = cell.Start; i < windows; i++, start += stride)
            busy += GainOf(new(start, start + Length)) is var own && own > Math.Max(gain / 4, 8) && own < below ? 1 : 0;
        return busy > 1 + (windows / 4);
    }

    /// <param name="cell">512 points or more.</param>
    /// <param name="atEdges">A lower gain for the segments that touch its ends, if they have one.</param>
    /// <param name="found">Where the flagged parts go.</param>
    public void Sift(RowRange cell, double? atEdges, Flagged found)
    {
        var (up, down) = _short ??= (limits.UpTo(ShortLengths, gain, 1), limits.UpTo(ShortLengths, gain, -1));
        using var memory = new Scratch();
        var flags = new Flags(cell, memory);
        ReadOnlySpan<double> prefix = sums.First.AsSpan(cell.Start, cell.Length + 1);
        var blocks = new Extremes(prefix, (Step(down), Step(up)), padding: (2 * Far) + Width, memory);
        byte[] doubts = Doubts(blocks, up, down, memory);
        for (int level = 0; blocks.Count > Far; blocks.Halve(), level++)
        {
            work.ThrowIfCancelled();
            if (level == _levels.Count)
                _levels.Add(LimitsBetween(blocks.Size));
            FlagLong(blocks, _levels[level], flags);
            if (blocks.Size == EdgeBlock && atEdges is double least)
                FlagEdges(cell, blocks, least, flags);
        }

        FlagShort(prefix, doubts, up, down, flags);
        flags.AddTo(found);
    }

    /// <summary>The size of point that no tiny segment can reach its limit without.</summary>
    private static double Step(double[] limits) => Enumerable.Range(1, TinyLengths).Min(n => limits[n - 1] / n);

    /// <summary>For each block of starts, a bit that is set unless all their short segments are clear.</summary>
    [MethodImpl(Hot)]
    private static byte[] Doubts(Extremes blocks, double[] up, double[] down, Scratch memory)
    {
        byte[] doubts = memory.Rent<byte>((blocks.Count / Width) + 1);
        var (low, high) = (blocks.Low, blocks.High);
        for (int i = 0; i < blocks.Count; i += Width)
        {
            Vec highest = All(-Infinity), lowest = All(Infinity);
            for (int apart = 0; apart <= Far; apart++)
            {
                int shortest = Math.Max(TinyLengths, (apart - 1) * Width);
                highest = Max(highest, Load(high, i + apart) - All(up[shortest]));
                lowest = Min(lowest, Load(low, i + apart) + All(down[shortest]));
            }

            doubts[i / Width] = (byte)Bits(Below(Load(low, i), highest) | Below(lowest, Load(high, i)));
        }

        foreach (int steep in blocks.Steep)
        {
            for (int block = Math.Max(0, steep - 1); block <= steep; block++)
                doubts[block / Width] |= (byte)(1 << (block % Width));
        }

        return doubts;
    }

    /// <summary>Tries each short length at the doubtful starts that longer segments have not flagged already.</summary>
    [MethodImpl(Hot)]
    private static void FlagShort(ReadOnlySpan<double> prefix, byte[] doubts, double[] up, double[] down, Flags flags)
    {
        int blocks = (prefix.Length - ShortLengths) / Width;
        for (int first = 0; first < blocks; first += Width)
        {
            for (int open = doubts[first / Width]; open != 0; open &= open - 1)
            {
                int start = (first + BitOperations.TrailingZeroCount(open)) * Width, end = start + Width + ShortLengths;
                if (start >= blocks * Width || flags.Covers(start, end))
                    continue;
                Vec highest = All(-Infinity), lowest = All(Infinity);
                for (int i = 0; i < ShortLengths; i++)
                {
                    Vec ends = Load(prefix, start + 1 + i);
                    (highest, lowest) = (Max(highest, ends - All(up[i])), Min(lowest, ends + All(down[i])));
                }

                if (Bits(Below(Load(prefix, start), highest) | Below(lowest, Load(prefix, start))) != 0)
                    flags.Add(start, end);
            }
        }

        // The last few starts are cheaper to search than to screen.
        flags.Add(blocks * Width, prefix.Length);
    }

    [MethodImpl(Hot)]
    private (Vec Up, Vec Down) LimitsBetween(int size)
    {
        Vec shortest = ((All(Far - 1) + Vec.Indices) * All(size)) + All(1);
        return (limits.Of(shortest, gain, 1), limits.Of(shortest, gain, -1));
    }

    [MethodImpl(Hot)]
    private static void FlagLong(Extremes blocks, (Vec Up, Vec Down) level, Flags flags)
    {
        var (low, high, size, count) = (blocks.Low, blocks.High, blocks.Size, blocks.Count);
        var (up, down) = level;
        double rise = Least(up), fall = Least(down);
        for (int i = 0; i + Far < count; i += Width)
        {
            // Most blocks are clear even of all their partners together, at the least of the limits.
            Vec lows = Load(low, i), highs = Load(high, i);
            Vec highest = Load(high, i + Far), lowest = Load(low, i + Far);
            for (int j = i + Far + 1; j < i + (2 * Far); j++)
                (highest, lowest) = (Max(highest, Load(high, j)), Min(lowest, Load(low, j)));
            if (Bits(Below(All(rise), highest - lows) | Below(All(fall), highs - lowest)) == 0)
                continue;
            for (int k = 0, j = i + Far; k < Far; k++, j++)
            {
                int lanes = Bits(Below(All(up[k]), Load(high, j) - lows) | Below(All(down[k]), highs - Load(low, j)));
                if (lanes != 0)
                    flags.Add((i + int.TrailingZeroCount(lanes)) * size, (j + int.Log2(lanes) + 1L) * size);
            }
        }
    }

    /// <summary>The segments that touch either end of a cell.</summary>
    [MethodImpl(Hot)]
    private void FlagEdges(RowRange cell, Extremes blocks, double least, Flags flags)
    {
        Vec atStart = All(sums.First[cell.Start]), atEnd = All(sums.First[cell.End]);
        for (int i = 0; i < blocks.Count; i += Width)
        {
            Vec low = Load(blocks.Low, i), high = Load(blocks.High, i),
                before = (All(i) + Vec.Indices) * All(EdgeBlock);
            Vec after = Max(All(1), All(cell.Length - EdgeBlock) - before);
            before = Max(All(1), before);
            Vec clear =
                limits.IsClear(before, high - atStart, least, 1) & limits.IsClear(before, atStart - low, least, -1)
                & limits.IsClear(after, atEnd - low, least, 1) & limits.IsClear(after, high - atEnd, least, -1);
            for (int open = ~Bits(clear) & AllLanes; open != 0; open &= open - 1)
                FlagEdges(cell, (i + BitOperations.TrailingZeroCount(open)) * EdgeBlock, least, flags);
        }
    }

    [MethodImpl(Hot)]
    private void FlagEdges(RowRange cell, int block, double least, Flags flags)
    {
        for (int i = Math.Max(0, block - Width); i < Math.Min(cell.Length, block + EdgeBlock); i += Width)
        {
            int first = Math.Min(i, cell.Length - Width);
            if (Reaches(Spans.From(cell.Start, cell.Start + first + 1), least))
                flags.Add(0, first + Width);
            if (Reaches(Spans.To(cell.Start + first, cell.End), least))
                flags.Add(first, cell.Length);
        }
    }

    [MethodImpl(Hot)]
    private bool Reaches(in Spans spans, double least) => AnyBelow(_cost.Of(spans), All(-least));
}
