namespace Apelt.Cli.Output;

/// <summary>
/// The places that a run's results go to. A file is opened by its first result, so a run without one changes nothing.
/// </summary>
internal sealed class Outputs<T>(IReadOnlyList<string> inputs, StandardStreams streams, CancellationToken ct)
    : IDisposable
{
    private const string Placeholder = "{name}";

    private readonly List<Destination> _destinations = [];
    private Dictionary<string, string>? _claimed;

    /// <summary>Whether nobody is left to read any more results.</summary>
    public bool IsAbandoned => _destinations.TrueForAll(destination => destination.File?.IsAbandoned == true);

    /// <param name="option">The option that named the path, for messages.</param>
    /// <param name="path">A file, "-", or a pattern with {name} for one file a series.</param>
    /// <param name="open">Starts a writer.</param>
    /// <exception cref="UsageException">The path is an input or another output.</exception>
    public void Add(string option, string path, Func<Stream, IResultWriter<T>> open)
    {
        var destination = new Destination(option, path, open);
        if (path == "-" && _destinations.Find(other => other.Path == "-") is { } other)
            throw new UsageException($"{option}: standard output is taken; give {other.Option} a file.");
        if (path != "-" && !destination.IsPattern)
            Claim(option, path);
        _destinations.Add(destination);
    }

    public void Write(string name, T result)
    {
        foreach (var destination in _destinations)
        {
            bool isFirst = destination.File is null;
            if (isFirst)
            {
                string path = destination.IsPattern ? Fill(destination, name) : destination.Path;
                destination.File = streams.Open(path, ct);
                destination.Writer = destination.Open(destination.File);
            }

            try
            {
                destination.Writer!.Write(result);
            }
            catch when (isFirst)
            {
                // A result that the format refuses must not leave an empty file in the place of an old one.
                destination.Close();
                throw;
            }

            if (destination.IsPattern)
                destination.Finish();
        }
    }

    public void Finish() => _destinations.ForEach(destination => destination.Finish());

    public void Dispose() => _destinations.ForEach(destination => destination.File?.Dispose());

    private string Fill(Destination destination, string name)
    {
        // A series' name comes from the data, so it must not steer the file out of its folder.
        string safe = string.Concat(name.Select(
            (c, i) => char.IsLetterOrDigit(c) || c is '+' || (i > 0 && c is '.' or '-') ? c : '_'));
        string Place(string part) => destination.Path.Replace(Placeholder, part, StringComparison.Ordinal);
        string path = Place(safe);
        for (int copy = 2; Claimed().GetValueOrDefault(RealPath.Of(path)) == destination.Option; copy++)
            path = Place($"{safe}_{copy}");
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        }
        catch (UnauthorizedAccessException e)
        {
            throw new IOException($"cannot write {path}: permission denied.", e);
        }

        Claim(destination.Option, path);
        return path;
    }

    /// <summary>Checks a path before the work that fills it.</summary>
    private void Claim(string option, string path)
    {
        string real = RealPath.Of(path);
        if (Directory.Exists(real))
            throw new UsageException($"{option}: {path} is a folder; name a file in it.");
        if (!Directory.Exists(Path.GetDirectoryName(real)))
            throw new IOException($"cannot write {path}: its folder does not exist.");
        if (!Claimed().TryAdd(real, option) && real != "/dev/null")
            throw new UsageException($"{option}: {path} would overwrite {Claimed()[real]}; choose another name.");
    }

    /// <summary>What each file of the run is, by its real path.</summary>
    private Dictionary<string, string> Claimed()
    {
        if (_claimed is null)
        {
            _claimed = new(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);
            foreach (string input in inputs)
                _claimed[RealPath.Of(input == "-" ? "/dev/stdin" : input)] = "an input";
        }

        return _claimed;
    }

    private sealed class Destination(string option, string path, Func<Stream, IResultWriter<T>> open)
    {
        public string Option => option;

        public string Path => path;

        public Func<Stream, IResultWriter<T>> Open => open;

        public bool IsPattern => path.Contains(Placeholder, StringComparison.Ordinal);

        public OutputFile? File { get; set; }

        public IResultWriter<T>? Writer { get; set; }

        public void Finish()
        {
            Writer?.Finish();
            File?.Commit();
            Close();
        }

        public void Close()
        {
            File?.Dispose();
            (File, Writer) = (null, null);
        }
    }
}
