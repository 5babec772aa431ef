using System.Numerics;

namespace Apelt.Search;

/// <summary>
/// Finds the stretches that can hold an episode, for a cost that is the negative of a gain over the normal state and
/// depends on one centred sum. An optimal episode gains at least the penalties that removing it would save. The least
/// and greatest prefix sums of two blocks bound the gain of every segment between them, so most pairs clear at once.
/// </summary>
/// <param name="sums">Prefix sums centred on the baseline.</param>
/// <param name="loss">The episode's loss.</param>
/// <param name="room">How far a point can lie below and above the baseline, in the sum's units.</param>
/// <param name="leastWeight">The least weight of a point.</param>
internal sealed class QuietScreen<TLoss>(PrefixSums sums, TLoss loss, (double Down, double Up) room, double leastWeight)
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

    // Below this the limits cost more to compute than the search does.
    private const int ShortestGroup = 512;

    private SumCost<TLoss> _cost = new(sums, loss);

    /// <summary>Disjoint stretches, in order, outside which the optimum is normal.</summary>
    public List<Stretch> Find(Stretch group, Rules rules, Work work)
    {
        double whole = rules.EpisodePenalty - rules.NormalPenalty;
        double inner = rules.Adjacent ? whole : rules.InnerPenalty;
        if (group.Length < ShortestGroup || inner < 1 || (rules.Adjacent && rules.MinNormal > rules.MinEpisode))
            return [group];
        if (-_cost.Of(Spans.From(group.Start, group.End))[0] >= Lowered(whole) || IsBusy(group, inner))
            return [group];

        using var memory = new Scratch();
        var flags = new Flags(group, memory);
        ReadOnlySpan<double> prefix = sums.First.AsSpan(group.Start, group.Length + 1);
        double gain = Lowered(inner);
        double[] up = ShortLimits(gain, 1), down = ShortLimits(gain, -1);
        var blocks = new Extremes(prefix, (Step(down), Step(up)), padding: (2 * Far) + Width, memory);
        byte[] doubts = Doubts(blocks, up, down, memory);
        for (; blocks.Count > Far; blocks.Halve())
        {
            work.ThrowIfCancelled();
            FlagLong(blocks, gain, flags);
            if (blocks.Size == EdgeBlock && rules.EpisodePenalty < inner)
                FlagEdges(group, blocks, Lowered(rules.EpisodePenalty), flags);
        }

        FlagShort(prefix, doubts, up, down, flags);
        return flags.Stretches(margin: rules.MinNormal);
    }

    /// <summary>Whether so many short windows stand out that longer ones would be flagged everywhere.</summary>
    private bool IsBusy(Stretch group, double gain)
    {
        const int Windows = 64, Length = 256;
        int stride = group.Length / Windows, busy = 0;
        for (int i = 0, start = group.Start; i < Windows && stride > Length; i++, start += stride)
            busy += Reaches(Spans.From(start, start + Length - Width), Math.Max(gain / 4, 8)) ? 1 : 0;
        return busy > Windows / 4;
    }

    private static double Lowered(double gain) => gain - 1e-6 - (1e-9 * Math.Abs(gain));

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
    private void FlagLong(Extremes blocks, double gain, Flags flags)
    {
        var (low, high, size, count) = (blocks.Low, blocks.High, blocks.Size, blocks.Count);
        Vec shortest = ((All(Far - 1) + Vec.Indices) * All(size)) + All(1);
        Vec up = Limits(shortest, gain, 1), down = Limits(shortest, gain, -1);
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

    /// <summary>An episode at an edge of the group has less to pay.</summary>
    [MethodImpl(Hot)]
    private void FlagEdges(Stretch group, Extremes blocks, double gain, Flags flags)
    {
        Vec atStart = All(sums.First[group.Start]), atEnd = All(sums.First[group.End]);
        for (int i = 0; i < blocks.Count; i += Width)
        {
            Vec low = Load(blocks.Low, i), high = Load(blocks.High, i),
                before = (All(i) + Vec.Indices) * All(EdgeBlock);
            Vec after = Max(All(1), All(group.Length - EdgeBlock) - before);
            before = Max(All(1), before);
            Vec clear = IsClear(before, high - atStart, gain, 1) & IsClear(before, atStart - low, gain, -1)
                & IsClear(after, atEnd - low, gain, 1) & IsClear(after, high - atEnd, gain, -1);
            for (int open = ~Bits(clear) & AllLanes; open != 0; open &= open - 1)
                FlagEdges(group, (i + BitOperations.TrailingZeroCount(open)) * EdgeBlock, gain, flags);
        }
    }

    [MethodImpl(Hot)]
    private void FlagEdges(Stretch group, int block, double gain, Flags flags)
    {
        for (int i = Math.Max(0, block - Width); i < Math.Min(group.Length, block + EdgeBlock); i += Width)
        {
            int first = Math.Min(i, group.Length - Width);
            if (Reaches(Spans.From(group.Start, group.Start + first + 1), gain))
                flags.Add(0, first + Width);
            if (Reaches(Spans.To(group.Start + first, group.End), gain))
                flags.Add(first, group.Length);
        }
    }

    [MethodImpl(Hot)]
    private bool Reaches(in Spans spans, double gain) => AnyBelow(_cost.Of(spans), All(-gain));

    /// <summary>The limits for the lengths from 1 on.</summary>
    private double[] ShortLimits(double gain, double sign)
    {
        double[] limits = new double[ShortLengths];
        for (int i = 0; i < ShortLengths; i += Width)
            Limits(All(i + 1) + Vec.Indices, gain, sign).CopyTo(limits, i);
        return limits;
    }

    /// <summary>For segments of at least these lengths, the size of sum below which the gain is out of reach.</summary>
    [MethodImpl(Hot)]
    private Vec Limits(in Vec lengths, double gain, double sign)
    {
        Vec safe = Min(lengths * All(leastWeight), All(1)) * All(1e-9), risky = All(1e18);

        // Enough halvings of that range to come within a thousandth.
        for (int step = 0; step < 16; step++)
        {
            Vec sum = Sqrt(safe * risky), clear = IsClear(lengths, sum, gain, sign);
            (safe, risky) = (Choose(clear, sum, safe), Choose(clear, risky, sum));
        }

        return safe;
    }

    /// <summary>Whether no segment at least this long, with a sum of at most this size, reaches the gain.</summary>
    [MethodImpl(Hot)]
    private Vec IsClear(in Vec lengths, in Vec size, double gain, double sign)
    {
        // A larger sum than the weight can hold belongs to a heavier segment.
        Vec sum = Max(size, Vec.Zero);
        Vec held = Max(lengths * All(leastWeight), sum / All(sign > 0 ? room.Up : room.Down));
        return Below(-loss.Of(held, sum * All(sign), Vec.Zero), All(gain));
    }
}
