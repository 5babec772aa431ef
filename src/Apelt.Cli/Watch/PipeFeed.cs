namespace Apelt.Cli.Watch;

/// <summary>The lines of a pipe.</summary>
/// <param name="pipe">It.</param>
/// <param name="note">Reports a replay.</param>
/// <param name="ct">Stops the waiting.</param>
internal sealed class PipeFeed(Stream pipe, Action<string> note, CancellationToken ct) : LineFeed
{
    // A pipe whose head has fewer different lines could begin alike by chance.
    private const int TellingLines = 8;

    private readonly Backlog _backlog = new();
    private int _given, _filled;

    /// <summary>A pipe that begins as it did before is sent again, so what was read of it is passed over.</summary>
    public override void Resume(Bookmark place, DateTime reached)
    {
        while (_filled < place.Head.Length && place.Head.AsSpan().StartsWith(Buffer.AsSpan(0, _filled)) && Fill())
            continue;
        int different = System.Text.Encoding.Latin1.GetString(place.Head).Split('\n').Distinct().Count();
        bool isTelling = different >= TellingLines || place.Offset == place.Head.Length;
        if (place.Offset == 0 || !isTelling || !Buffer.AsSpan(0, _filled).StartsWith(place.Head))
            return;
        note($"The input begins as before, so its first {place.Line:N0} lines are passed over.");
        long left = place.Offset;
        while (left > _filled)
        {
            (left, _filled) = (left - _filled, 0);
            if (!Fill())
                left = 0;
        }

        (_given, Place) = ((int)left, place);
    }

    public override void Dispose() => pipe.Dispose();

    protected override int Wait()
    {
        Buffer.AsSpan(_given.._filled).CopyTo(Buffer);
        _filled -= _given;
        while ((_given = Whole(_filled)) == 0)
        {
            ct.ThrowIfCancellationRequested();
            if (!Fill())
                return _given = _filled;
        }

        return _given;
    }

    private bool Fill()
    {
        int count = _backlog.Read(pipe, Buffer.AsSpan(_filled, Math.Min(ReadSize, Buffer.Length - _filled)));
        _filled += count;
        return count > 0;
    }
}
