using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Apelt.Numerics;

/// <summary>A stable partition, so that every processor leaves the values in the same order.</summary>
internal static class Partition
{
    // For each mask of four lanes, the shuffle of their halves that puts the chosen ones first.
    private static readonly Vector256<int>[] Packs =
    [
        .. Enumerable.Range(0, 16).Select(mask => Vector256.Create([.. Enumerable.Range(0, 4)
            .OrderBy(lane => ~mask >> lane & 1).SelectMany(lane => (int[])[2 * lane, (2 * lane) + 1])])),
    ];

    /// <summary>Moves the values below a limit to the front and counts them, with no branch to mispredict.</summary>
    /// <param name="values">The values.</param>
    /// <param name="limit">The limit.</param>
    /// <param name="room">As many places, which are overwritten.</param>
    [MethodImpl(Hot)]
    public static int Below(Span<double> values, double limit, Span<double> room)
    {
        var packs = Packs;
        int i = 0, below = 0;
        for (; Vector256.IsHardwareAccelerated && i + 4 <= values.Length; i += 4)
        {
            var four = Vector256.Create<double>(values.Slice(i, 4));
            int mask = (int)Vector256.LessThan(four, Vector256.Create(limit)).ExtractMostSignificantBits();
            Store(Vector256.ShuffleNative(four.AsInt32(), packs[mask]), values.Slice(below, 4));
            Store(Vector256.ShuffleNative(four.AsInt32(), packs[mask ^ 15]), room.Slice(i - below, 4));
            below += int.PopCount(mask);
        }

        for (; i < values.Length; i++)
        {
            double value = values[below] = room[i - below] = values[i];
            below += value < limit ? 1 : 0;
        }

        room[..(values.Length - below)].CopyTo(values[below..]);
        return below;
    }

    [MethodImpl(Inline)]
    private static void Store(Vector256<int> halves, Span<double> four) =>
        halves.AsDouble().StoreUnsafe(ref MemoryMarshal.GetReference(four));
}
