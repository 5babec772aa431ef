namespace Apelt.Service.Files;

/// <summary>
/// A file that appears whole or not at all: it is written beside its place and renamed by <see cref="Commit"/>.
/// Standard output, pipes and devices, which cannot be replaced, are written directly.
/// </summary>
internal sealed class OutputFile : Stream
{
    private const int BadDescriptor = 9, BrokenPipe = 32;

    private readonly string _name;
    private readonly Stream _stream;
    private readonly Bgzf? _packer;
    private readonly bool _ownsStream;
    private readonly string? _temporary, _target;
    private readonly CancellationTokenRegistration _onCancel;

    private OutputFile(string name, Stream stream, bool ownsStream) =>
        (_name, _stream, _ownsStream) = (name, stream, ownsStream);

    private OutputFile(string path, string name, bool hasOneDraft, CancellationToken ct)
    {
        (_name, _target, _ownsStream) = (name, RealPath.Of(path), true);
        _temporary = hasOneDraft
            ? $"{_target}.tmp"
            : Path.Combine(Path.GetDirectoryName(_target)!, $".apelt-{Path.GetRandomFileName()}.tmp");
        var (mode, share) = hasOneDraft ? (FileMode.Create, FileShare.None) : (FileMode.CreateNew, FileShare.Delete);
        var file = new FileStream(_temporary, mode, FileAccess.Write, share, bufferSize: 0);
        _onCancel = ct.Register(() => File.Delete(_temporary));
        if (!OperatingSystem.IsWindows() && File.Exists(_target))
            File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(_target));
        (_stream, _packer) = (file, IsCompressed(path) ? new(file) : null);
    }

    /// <summary>Whether the reader of a pipe has gone, as <c>head</c> does. What is written then is dropped.</summary>
    public bool IsAbandoned { get; private set; }

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public static bool IsCompressed(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether the system refused a write. .NET reports a limit on file sizes as a bad argument.</summary>
    public static bool IsRefusal(Exception e) =>
        e is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    public static OutputFile Standard(Stream output) => new("standard output", output, ownsStream: false);

    /// <param name="path">The file.</param>
    /// <param name="ct">Removes what was written.</param>
    /// <param name="name">What messages call it, if not by its path.</param>
    /// <param name="hasOneDraft">Whether the draft's name is fixed, so that killed runs leave one at most.</param>
    /// <exception cref="IOException">The file cannot be written; the message names it.</exception>
    public static OutputFile Open(string path, CancellationToken ct, string? name = null, bool hasOneDraft = false)
    {
        name ??= path;
        try
        {
            if (File.Exists(path))
            {
                // Opening it also refuses a read-only file, which a rename would replace.
                var existing =
                    new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
                if (existing.CanSeek && IsDevice(path))
                    existing.Seek(0, SeekOrigin.End);
                if (!existing.CanSeek || IsDevice(path))
                    return new(name, existing, ownsStream: true);
                existing.Dispose();
            }

            return new(path, name, hasOneDraft, ct);
        }
        catch (Exception e) when (IsRefusal(e))
        {
            throw Failure(name, e);
        }
    }

    /// <param name="waitsForDisk">Whether the new file must survive a loss of power once the old one is gone.</param>
    public void Commit(bool waitsForDisk = false)
    {
        if (_temporary is null)
            return;
        try
        {
            _packer?.Finish();
            ((FileStream)_stream).Flush(waitsForDisk);
            _stream.Dispose();
            File.Move(_temporary, _target!, overwrite: true);
        }
        catch (Exception e) when (IsRefusal(e))
        {
            throw Failure(_name, e);
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            if (_packer is not null)
                _packer.Write(buffer);
            else if (!IsAbandoned)
                _stream.Write(buffer);
        }
        catch (IOException e) when (e.HResult == BrokenPipe)
        {
            IsAbandoned = true;
        }
        catch (Exception e) when (IsRefusal(e))
        {
            throw Failure(_name, e);
        }
    }

    /// <summary>Only gzip holds bytes back, and flushing it would make the file larger.</summary>
    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        _onCancel.Dispose();
        if (_temporary is not null)
            File.Delete(_temporary);
        if (_ownsStream)
            _stream.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>A name such as /dev/stderr may lead to a real file, which belongs to whoever opened it.</summary>
    public static bool IsDevice(string path) =>
        Path.GetDirectoryName(path) is "/dev" or "/dev/fd" or "/proc/self/fd"
        || Path.GetDirectoryName(RealPath.Of(path)) == "/dev";

    /// <summary>.NET's own messages name the temporary file, which the user never asked for.</summary>
    private static IOException Failure(string name, Exception cause) => new(
        $"cannot write {name}: " + cause switch
        {
            UnauthorizedAccessException { InnerException.HResult: BadDescriptor } => "it is closed.",
            UnauthorizedAccessException => "permission denied.",
            ArgumentOutOfRangeException => "it would pass the limit on a file's size (see ulimit -f).",
            PathTooLongException => "the name is too long.",
            DirectoryNotFoundException or FileNotFoundException => "there is no such folder, or it takes no files.",
            _ => cause.Message.Split(" : '")[0].TrimEnd('.') + ".",
        },
        cause);
}
