namespace Apelt.Cli.Watch;

/// <summary>Gives the whole lines of a pipe or a growing file as soon as they are there.</summary>
internal sealed class LineFeed : IDisposable
{
    /// <summary>A longer line is cut into pieces, which are bad rows.</summary>
    public const int LongestLine = 1 << 22;

    // A pipe whose head has fewer different lines could begin alike by chance.
    private const int TellingLines = 8;

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(50);

    private readonly byte[] _buffer = new byte[LongestLine];
    private readonly Backlog _backlog = new();
    private readonly Queue<FileStream> _next = [];
    private readonly string _path;
    private readonly bool _follows;
    private readonly Action<string> _note, _warn;
    private readonly CancellationToken _ct;
    private Stream _stream;
    private int _given, _filled;
    private DateTime _reached = DateTime.UtcNow;

    /// <param name="path">The file, or "-".</param>
    /// <param name="openInput">Opens "-".</param>
    /// <param name="follows">Whether to wait for more at the end of a file.</param>
    /// <param name="note">Told of rotations and replays.</param>
    /// <param name="warn">Told of rows that may be lost.</param>
    /// <param name="ct">Stops the waiting.</param>
    public LineFeed(
        string path, Func<Stream> openInput, bool follows, Action<string> note, Action<string> warn,
            CancellationToken ct)
    {
        (_path, _follows, _note, _warn, _ct) = (path, follows, note, warn, ct);
        _stream = path == "-" ? openInput() : Rotations.Open(path);
    }

    /// <summary>Whether a later run goes on from here, so that a file's unfinished last line is left to that.</summary>
    public bool IsResumed { get; set; }

    /// <summary>The place after the lines that were last given.</summary>
    public Bookmark Place { get; private set; } = Bookmark.Start;

    /// <summary>The most bytes to read at once.</summary>
    public int ReadSize { get; set; } = Backlog.Piece;

    private FileStream? File => _path != "-" && _stream is FileStream { CanSeek: true } file ? file : null;

    /// <summary>Goes on after a place, which was reached at some time.</summary>
    public void Resume(Bookmark place, DateTime reached)
    {
        if (File is null)
        {
            SkipReplay(place);
            return;
        }

        (Place, _reached) = (place, reached);
        if (place.HasRows && place.IsIn(File))
            _stream.Position = place.Offset;
        else
            Relocate("This is not the file that the state was reading");
    }

    /// <summary>Waits for more lines. They are valid until the next call, and empty at the end of the input.</summary>
    /// <param name="before">The number of lines that precede them in their file.</param>
    public ReadOnlySpan<byte> Read(out long before)
    {
        _buffer.AsSpan(_given.._filled).CopyTo(_buffer);
        (_filled, _given) = (_filled - _given, 0);
        while ((_given = _buffer.AsSpan(0, _filled).LastIndexOf((byte)'\n') + 1) == 0)
        {
            _ct.ThrowIfCancellationRequested();
            if (File is { } file && (!Place.IsIn(file) || file.Length < file.Position))
                Relocate("The file was cut or rewritten");
            if (_filled < _buffer.Length && Fill())
                continue;

            // What has no line end is whole only if no more can come.
            bool isWhole = _filled == _buffer.Length || _next.Count > 0 || File is null || !(_follows || IsResumed);
            if (_filled > 0 ? isWhole : _next.Count == 0 && (File is null || !_follows))
            {
                _given = _filled;
                break;
            }

            if (_next.TryDequeue(out var next))
            {
                _note($"The file was rotated, so {Path.GetFileName(next.Name)} is read from its start.");
                GoTo(next, Bookmark.Start);
            }
            else if (!_follows)
            {
                _note($"Line {Place.Line + 1:N0} has no end yet, so it is left for the next run.");
                break;
            }
            else if (Successor() is { } named)
            {
                var rotated = new Rotations(_path, _warn).From(Place, _reached);
                rotated.FirstOrDefault()?.Dispose();
                rotated.Skip(1).Append(named).ToList().ForEach(_next.Enqueue);
            }
            else
            {
                _ct.WaitHandle.WaitOne(Poll);
            }
        }

        _reached = DateTime.UtcNow;
        (before, Place) = (Place.Line, Place.After(_buffer.AsSpan(0, _given)));
        return _buffer.AsSpan(0, _given);
    }

    public void Dispose()
    {
        _stream.Dispose();
        foreach (var file in _next)
            file.Dispose();
    }

    private bool Fill()
    {
        var room = _buffer.AsSpan(_filled, Math.Min(ReadSize, _buffer.Length - _filled));
        int count = File is null ? _backlog.Read(_stream, room) : _stream.Read(room);
        _filled += count;
        return count > 0;
    }

    /// <summary>Goes on in the file that has the place under another name, or else in this one.</summary>
    private void Relocate(string why)
    {
        var named = File!;
        if (_next.Count == 0 && new Rotations(_path, _warn).From(Place, _reached) is [var rotated, .. var later])
        {
            _note($"Reading the rest of {rotated.Name} first.");
            later.Append(named).ToList().ForEach(_next.Enqueue);
            (_stream, rotated.Position, _filled) = (rotated, Place.Offset, 0);
        }
        else if (!Place.HasRows && Place.IsIn(named) && named.Position <= Place.Offset)
        {
            GoTo(named, Place);
        }
        else
        {
            _warn($"{why}, so it is read from its start. Any rows after line {Place.Line:N0} of the old one are lost.");
            GoTo(named, Bookmark.Start);
        }
    }

    private void GoTo(FileStream file, Bookmark place)
    {
        if (file != _stream)
            _stream.Dispose();
        (_stream, file.Position, Place, _filled) = (file, place.Offset, place, 0);
    }

    /// <summary>The file that now has the name, if it is another one and its writer has begun.</summary>
    private FileStream? Successor()
    {
        long before = _stream.Length;
        var named = Rotations.TryOpen(_path);
        if (named is null || ((named.Length != before || !Place.IsIn(named)) && _stream.Length == before
            && Place.IsIn(File!)))
        {
            return named;
        }

        named.Dispose();
        return null;
    }

    /// <summary>A pipe that begins as it did before is sent again, so what was read of it is passed over.</summary>
    private void SkipReplay(Bookmark place)
    {
        while (_filled < place.Head.Length && place.Head.AsSpan().StartsWith(_buffer.AsSpan(0, _filled)) && Fill())
            continue;
        int different = System.Text.Encoding.Latin1.GetString(place.Head).Split('\n').Distinct().Count();
        bool isTelling = different >= TellingLines || place.Offset == place.Head.Length;
        if (place.Offset == 0 || !isTelling || !_buffer.AsSpan(0, _filled).StartsWith(place.Head))
            return;
        _note($"The input begins as before, so its first {place.Line:N0} lines are passed over.");
        long left = place.Offset;
        while (left > _filled)
        {
            (left, _filled) = (left - _filled, 0);
            if (!Fill())
                left = 0;
        }

        (_given, Place) = ((int)left, place);
    }
}
