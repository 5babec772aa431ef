namespace Apelt.Cli.Watch;

/// <summary>
/// The lines of a file that grows and is rotated. It may be renamed, copied or cut at any moment, so nothing that was
/// read counts until the place before it has been found again.
/// </summary>
/// <param name="first">The file, open.</param>
/// <param name="follows">Whether to wait for more at its end.</param>
/// <param name="note">Reports rotations.</param>
/// <param name="warn">Reports rows that may be lost.</param>
/// <param name="ct">Stops the waiting.</param>
internal sealed class FileFeed(
    FileStream first, bool follows, Action<string> note, Action<string> warn, CancellationToken ct) : LineFeed
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(50);

    private readonly string _path = first.Name;
    private readonly Rotations _rotations = new(first.Name);
    private FileStream _file = first;

    // When the place was last known to be in the file.
    private DateTime _reached = DateTime.UtcNow;

    public override void Resume(Bookmark place, DateTime reached) => (Place, _reached) = (place, reached);

    public override void Dispose() => _file.Dispose();

    protected override int Wait()
    {
        while (true)
        {
            ct.ThrowIfCancellationRequested();
            var (now, filled) = (DateTime.UtcNow, Fill(_file, Place.Offset));
            if (Place.HasRows && !Place.IsIn(_file))
            {
                Relocate();
                continue;
            }

            _reached = Place.HasRows ? now : _reached;
            if (Place.HasRows && Whole(filled) > 0)
                return Whole(filled);
            if (Onward() is { } length)
            {
                if (length > 0)
                    return length;
                continue;
            }

            if (follows)
            {
                ct.WaitHandle.WaitOne(Poll);
                continue;
            }

            // What has no line end is whole only if no more can come.
            filled = Fill(_file, Place.Offset);
            if (IsResumed && filled > 0 && Whole(filled) == 0)
                note($"Line {Place.Line + 1:N0} has no end yet, so it is left for the next run.");
            return IsResumed || Whole(filled) > 0 ? Whole(filled) : filled;
        }
    }

    /// <summary>Reads at least one line if there is one, and gives the number of bytes.</summary>
    private int Fill(FileStream file, long offset)
    {
        int size = Math.Min(ReadSize, LongestLine);
        int filled = RandomAccess.Read(file.SafeFileHandle, Buffer.AsSpan(0, size), offset);
        return filled == size && Buffer.AsSpan(0, filled).Count((byte)'\n') < 2
            ? RandomAccess.Read(file.SafeFileHandle, Buffer, offset)
            : filled;
    }

    /// <summary>Goes on in the next file that has a row. Null if there is none, and 0 if things have changed.</summary>
    private int? Onward()
    {
        if (Place.HasRows && _rotations.Named(Place) is { } named)
        {
            bool isLonger = named.Length > _file.Length;
            GoTo(named);
            return isLonger ? 0 : null;
        }

        var (next, skipped) = _rotations.After(Place, _reached);
        if (next is null)
            return null;

        // A rotation in between could hide a whole file, so it is looked for again once its first lines are at hand.
        int length = Whole(Fill(next, 0));
        var begun = Bookmark.Start.After(Buffer.AsSpan(0, length));
        using var again = _rotations.After(Place, _reached).File;
        if (again is null || !begun.IsIn(again) || (Place.HasRows && _file.Length > Place.Offset))
        {
            next.Dispose();
            return again is null || !begun.IsIn(again) ? 0 : Rest();
        }

        skipped.ForEach(
            name => warn($"The rows of {name} are lost, since it is packed, has one line or cannot be read."));
        if (Place.HasRows || next.Name != _path)
            note($"The file was rotated, so {Path.GetFileName(next.Name)} is read from its start.");
        GoTo(next);

        // A lone first line may have been given already.
        bool goesOn = !Place.HasRows && Place.Offset > 0 && Place.IsIn(next);
        Place = goesOn ? Place : Bookmark.Start;
        return goesOn ? Whole(Fill(next, Place.Offset)) : length;
    }

    /// <summary>The last bytes of a file that its writer has left, with or without a line end.</summary>
    private int Rest() => Fill(_file, Place.Offset) is var filled && !Place.IsIn(_file) ? 0
        : Whole(filled) > 0 ? Whole(filled)
        : filled;

    /// <summary>Goes on in the file that has the place under another name. It may be between two just now.</summary>
    private void Relocate()
    {
        var found = _rotations.Holding(Place) ?? (ct.WaitHandle.WaitOne(Poll) ? null : _rotations.Holding(Place));
        ct.ThrowIfCancellationRequested();
        if (found is not null)
        {
            note($"Reading the rest of {found.Name} first.");
            GoTo(found);
            return;
        }

        warn("The file was cut or replaced, so it is read from its start. "
            + $"Any rows after line {Place.Line:N0} of the old one are lost.");
        Place = Bookmark.Start;
    }

    private void GoTo(FileStream file)
    {
        _file.Dispose();
        _file = file;
    }
}
