namespace Apelt.Cli.Output;

/// <summary>The library's JSON, as a destination.</summary>
internal sealed class JsonResults<T>(Stream stream, Action<ResultWriter, T> write) : IResultWriter<T>, IDisposable
{
    private readonly ResultWriter _writer = new(stream);

    public void Write(T result) => write(_writer, result);

    public void Finish()
    {
        _writer.Finish();
        Dispose();
    }

    public void Dispose() => _writer.Dispose();
}
