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
    private readonly string _path;
    private readonly bool _follows;
    private readonly Action<string> _note;
    private readonly CancellationToken _ct;
    private Stream _stream;
    private FileStream? _next;
    private int _given, _filled;

    /// <param name="path">The file, or "-".</param>
    /// <param name="openInput">Opens "-".</param>
    /// <param name="follows">Whether to wait for more at the end of a file.</param>
    /// <param name="note">Told of rotations and replays.</param>
    /// <param name="ct">Stops the waiting.</param>
    public LineFeed(string path, Func<Stream> openInput, bool follows, Action<string> note, CancellationToken ct) =>
        (_path, _follows, _note, _ct, _stream) = (path, follows, note, ct, path == "-" ? openInput() : Open(path));

    /// <summary>The place after the lines that were last given.</summary>
    public Bookmark Place { get; private set; } = Bookmark.Start;

    /// <summary>The most bytes to read at once.</summary>
    public int ReadSize { get; set; } = Backlog.Piece;

    private FileStream? File => _path != "-" && _stream is FileStream { CanSeek: true } file ? file : null;

    /// <summary>Goes on after a place, if this is the input that it was in.</summary>
    public void Resume(Bookmark place)
    {
        if (File is null)
        {
            SkipReplay(place);
            return;
        }

        if (!place.IsIn(File))
        {
            var rotated = Rotated(place);
            _note(rotated is null
                ? "This is not the file that the state was reading, so it is read from its start."
                : $"Reading the rest of {rotated.Name} first.");
            if (rotated is null)
                return;
            (_next, _stream) = (File, rotated);
        }

        (_stream.Position, Place) = (place.Offset, place);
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
                Restart(file, "The file was cut or rewritten, so it is read from its start.");
            if (_filled < _buffer.Length && Fill())
                continue;

            // What has no line end is whole only if no more can come.
            bool isOver = _filled == _buffer.Length || _next is not null || File is null || !_follows;
            if (isOver && (_filled > 0 || _next is null))
            {
                _given = _filled;
                break;
            }

            if (_next is not null)
                Restart(_next, "The file was rotated, so the new one is read from its start.");
            else if ((_next = Successor()) is null)
                _ct.WaitHandle.WaitOne(Poll);
        }

        (before, Place) = (Place.Line, Place.After(_buffer.AsSpan(0, _given)));
        return _buffer.AsSpan(0, _given);
    }

    public void Dispose()
    {
        _stream.Dispose();
        _next?.Dispose();
    }

    private static FileStream Open(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    private static FileStream? TryOpen(string path)
    {
        try
        {
            // A pipe or a device has no length, and opening one could block.
            return new FileInfo(path).Length > 0 ? Open(path) : null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private bool Fill()
    {
        var room = _buffer.AsSpan(_filled, Math.Min(ReadSize, _buffer.Length - _filled));
        int count = File is null ? _backlog.Read(_stream, room) : _stream.Read(room);
        _filled += count;
        return count > 0;
    }

    private void Restart(FileStream file, string why)
    {
        if (file != _stream)
        {
            _stream.Dispose();
            _next = null;
        }

        (_stream, file.Position, Place, _filled) = (file, 0, Bookmark.Start, 0);
        _note(why);
    }

    /// <summary>The file that now has the name, if it is another one and its writer has begun.</summary>
    private FileStream? Successor()
    {
        long before = _stream.Length;
        var named = TryOpen(_path);
        if (named is null || ((named.Length != before || !Place.IsIn(named)) && _stream.Length == before
            && Place.IsIn(File!)))
        {
            return named;
        }

        named.Dispose();
        return null;
    }

    /// <summary>The file beside this one, such as its name with .1, that a place is in.</summary>
    private FileStream? Rotated(Bookmark place)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(_path))!;
        foreach (string path in Directory.GetFiles(folder, $"{Path.GetFileNameWithoutExtension(_path)}*").Order())
        {
            var file = TryOpen(path);
            if (file is not null && place.IsIn(file))
                return file;
            file?.Dispose();
        }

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
