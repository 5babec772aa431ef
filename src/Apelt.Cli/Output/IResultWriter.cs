namespace Apelt.Cli.Output;

/// <summary>Writes the results of one or more series to one stream, as they come.</summary>
internal interface IResultWriter<in T>
{
    void Write(T result);

    void Finish()
    {
    }
}

/// <summary>Text for each result, with an empty line between two.</summary>
internal sealed class TextResults<T>(Stream stream, Action<TextWriter, T> write) : IResultWriter<T>
{
    private bool _started;

    public void Write(T result)
    {
        using var text = Text.Writer(stream);
        if (_started)
            text.WriteLine();
        _started = true;
        write(text, result);
    }
}

/// <summary>Holds the results for something that needs them all at once.</summary>
internal sealed class Gathering<T>(Action<IReadOnlyList<T>> write) : IResultWriter<T>
{
    private readonly List<T> _results = [];

    /// <summary>The most results, and the option that is to blame for more.</summary>
    public (int Most, Flag Option)? Limit { get; init; }

    public void Write(T result) => _results.Add(Limit is var (most, option) && _results.Count == most
        ? throw option.Error($"one file holds at most {most:N0} series; put {{name}} in its path for a file each.")
        : result);

    public void Finish() => write(_results);
}

/// <summary>Holds the result for a file that has room for one series, and refuses a second.</summary>
/// <param name="option">The option that names the file.</param>
/// <param name="extension">The file's usual extension.</param>
/// <param name="write">Writes the file.</param>
internal sealed class OnlyOne<T>(string option, string extension, Action<T> write) : IResultWriter<T>
    where T : class
{
    private T? _result;

    public void Write(T result) => _result = _result is null ? result : throw new UsageException(
        $"this {extension} file holds one series, and there are several; give {option} \"{{name}}{extension}\" "
            + "for a file each.");

    public void Finish() => write(_result!);
}
