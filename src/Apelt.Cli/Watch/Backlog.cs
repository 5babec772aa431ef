using System.Diagnostics;

namespace Apelt.Cli.Watch;

/// <summary>
/// Reads more at once than a pipe holds, while its writer is ahead. Each of many series then gets several rows a step,
/// which is what lets the reader catch up.
/// </summary>
internal sealed class Backlog
{
    /// <summary>What a pipe usually holds.</summary>
    public const int Piece = 1 << 16;

    // Gathering delays no row by more than this.
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(100);

    private readonly byte[] _piece = new byte[Piece];
    private Task<int>? _coming;
    private ReadOnlyMemory<byte> _left;

    /// <summary>Waits for some bytes, and gives their number: 0 at the end of the input.</summary>
    public int Read(Stream pipe, Span<byte> room)
    {
        int count = _coming is null && _left.IsEmpty ? pipe.Read(room) : Take(room);
        if (count < Piece / 2)
            return count;
        for (long start = Stopwatch.GetTimestamp(); count + Piece <= room.Length;)
        {
            _coming = Task.Run(() => pipe.Read(_piece));
            var patience = Patience - Stopwatch.GetElapsedTime(start);
            if (patience < TimeSpan.Zero || Task.WaitAny([_coming], patience) < 0
                || _coming is not { IsCompletedSuccessfully: true, Result: > 0 })
            {
                break;
            }

            count += Take(room[count..]);
        }

        return count;
    }

    private int Take(Span<byte> room)
    {
        if (_coming is not null)
            (_left, _coming) = (_piece.AsMemory(0, _coming.GetAwaiter().GetResult()), null);
        int count = Math.Min(room.Length, _left.Length);
        _left.Span[..count].CopyTo(room);
        _left = _left[count..];
        return count;
    }
}
