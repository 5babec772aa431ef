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
    private const int Apart = 5;
    private const int DirectLengths = Apart * Width;

    // Flags are kept for cells of this many points.
    private const int Cell = 32;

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
        if (-_cost.Of(Spans.From(group.Start, group.End))[0] >= Lowered(whole))
            return [group];

        // For each cell, how far the flagged segments that start in it reach.
        int[] reach = new int[(group.Length / Cell) + 1];
        ReadOnlySpan<double> prefix = sums.First.AsSpan(group.Start, group.Length + 1);
        FlagShort(prefix, Lowered(inner), reach);
        work.ThrowIfCancelled();
        FlagLong(prefix, Lowered(inner), reach);
        if (rules.EpisodePenalty < inner)
            FlagEdges(group, Lowered(rules.EpisodePenalty), reach);
        return Merge(group, reach, rules.MinNormal);
    }

    private static double Lowered(double gain) => gain - 1e-6 - (1e-9 * Math.Abs(gain));

    private static void Flag(int[] reach, int start, int end) =>
        reach[start / Cell] = Math.Max(reach[start / Cell], end);

    /// <summary>Joins flagged cells into stretches, each with room for a normal segment on both sides.</summary>
    private static List<Stretch> Merge(Stretch group, int[] reach, int margin)
    {
        var stretches = new List<Stretch>();
        for (int cell = 0; cell < reach.Length; cell++)
        {
            if (reach[cell] == 0)
                continue;
            int start = Math.Max(group.Start, group.Start + (cell * Cell) - margin);
            int end = group.Start + Math.Min(group.Length, reach[cell] + margin);
            if (stretches.Count > 0 && start <= stretches[^1].End)
            {
                (start, end) = (stretches[^1].Start, Math.Max(end, stretches[^1].End));
                stretches.RemoveAt(stretches.Count - 1);
            }

            stretches.Add(new(start, end, start > group.Start, end < group.End));
        }

        return stretches;
    }

    /// <summary>
    /// For segments of at least these lengths, the size of sum below which the gain cannot be reached.
    /// </summary>
    [MethodImpl(Hot)]
    private Vec Limits(Vec lengths, double gain, double sign)
    {
        Vec weight = lengths * All(leastWeight),
            safe = Min(weight, All(1)) * All(1e-9),
            risky = All(1e18);
        for (int step = 0; step < 32; step++)
        {
            // A larger sum than the weight can hold belongs to a heavier segment.
            Vec sum = Vector512.Sqrt(safe * risky),
                held = Max(weight, sum / All(sign > 0 ? room.Up : room.Down));
            Vec clear = Below(-loss.Of(held, sum * All(sign), Vec.Zero), All(gain));
            (safe, risky) = (Choose(clear, sum, safe), Choose(clear, risky, sum));
        }

        return safe;
    }

    [MethodImpl(Hot)]
    private void FlagShort(ReadOnlySpan<double> prefix, double gain, int[] reach)
    {
        Span<double> up = stackalloc double[DirectLengths],
            down = stackalloc double[DirectLengths];
        for (int i = 0; i < DirectLengths; i += Width)
        {
            Limits(All(i + 1) + Vec.Indices, gain, 1).CopyTo(up[i..]);
            Limits(All(i + 1) + Vec.Indices, gain, -1).CopyTo(down[i..]);
        }

        int start = 0,
            n = prefix.Length - 1;
        for (; start + Width + DirectLengths <= prefix.Length; start += Width)
        {
            var ends = prefix.Slice(start + 1, DirectLengths + Width - 1);
            Vec highest = All(-Infinity),
                lowest = All(Infinity);
            for (int i = 0; i < DirectLengths; i++)
            {
                Vec end = Load(ends, i);
                (highest, lowest) = (Max(highest, end - All(up[i])), Min(lowest, end + All(down[i])));
            }

            Vec first = Load(prefix, start);
            if (Bits(Below(first, highest) | Below(lowest, first)) != 0)
                Flag(reach, start, start + Width + DirectLengths);
        }

        // The last few starts are cheaper to search than to screen.
        Flag(reach, start, n);
    }

    [MethodImpl(Hot)]
    private void FlagLong(ReadOnlySpan<double> prefix, double gain, int[] reach)
    {
        int count = (prefix.Length + Width - 1) / Width,
            padding = (2 * Apart) + Width;
        using var scratch = new Scratch();
        double[] low = scratch.Rent(count + padding),
            high = scratch.Rent(count + padding);
        for (int i = 0; i < count; i++)
        {
            Vec block = Load(prefix, Math.Min(i * Width, prefix.Length - Width));
            (low[i], high[i]) = (Least(block), Greatest(block));
        }

        for (int size = Width; count > Apart; size *= 2, count = (count + 1) / 2)
        {
            low.AsSpan(count, padding).Fill(Infinity);
            high.AsSpan(count, padding).Fill(-Infinity);
            Vec shortest = ((All(Apart - 1) + Vec.Indices) * All(size)) + All(1);
            Vec up = Limits(shortest, gain, 1),
                down = Limits(shortest, gain, -1);
            for (int k = 0; k < Apart; k++)
            {
                Vec rise = All(up[k]),
                    fall = All(down[k]);
                for (int i = 0, j = Apart + k; j < count; i += Width, j += Width)
                {
                    Vec flagged = Below(rise, Load(high, j) - Load(low, i)) | Below(fall, Load(high, i) - Load(low, j));
                    if (Bits(flagged) is not 0 and var lanes)
                    {
                        long end = (long)(j + BitOperations.Log2((uint)lanes) + 1) * size;
                        Flag(
                            reach,
                            (i + BitOperations.TrailingZeroCount(lanes)) * size,
                            (int)Math.Min(end, prefix.Length)
                        );
                    }
                }
            }

            for (int i = 0; 2 * i < count; i++)
            {
                low[i] = double.MinNative(low[2 * i], low[(2 * i) + 1]);
                high[i] = double.MaxNative(high[2 * i], high[(2 * i) + 1]);
            }
        }
    }

    /// <summary>An episode at an edge of the group has less to pay.</summary>
    [MethodImpl(Hot)]
    private void FlagEdges(Stretch group, double gain, int[] reach)
    {
        for (int i = 0; i < group.Length; i += Width)
        {
            int first = Math.Min(i, group.Length - Width);
            if (Vector512.LessThanAny(_cost.Of(Spans.From(group.Start, group.Start + first + 1)), All(-gain)))
                Flag(reach, 0, first + Width);
            if (Vector512.LessThanAny(_cost.Of(Spans.To(group.Start + first, group.End)), All(-gain)))
                Flag(reach, first, group.Length);
        }
    }
}
