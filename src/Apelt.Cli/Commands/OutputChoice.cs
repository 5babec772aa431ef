using Apelt.Cli.Output;

namespace Apelt.Cli.Commands;

/// <summary>Reads where results go and in which format.</summary>
internal static class OutputChoice
{
    public static string Target(Arguments a) => a.Text(Flags.Output) ?? "-";

    public static string Extension(Arguments a) => Extension(Target(a));

    /// <summary>One of the choices of a --format option, by that option or else by the output's extension.</summary>
    public static string Format(Arguments a, Flag format)
    {
        if (a.Choice(format) is int choice)
            return format.Choices[choice];
        string implied = Extension(a) switch
        {
            "" or "txt" or "text" or "log" or "out" => "table",
            "tsv" => "csv",
            "feather" => "arrow",
            var extension => extension,
        };
        return format.Choices.Contains(implied) ? implied : throw Flags.Output.Error(implied switch
        {
            "svg" => "a figure goes to --plot.",
            "xlsx" => "workbooks are read but not written; give a .csv file, which Excel imports.",
            "html" => "a report goes to --report of apelt detect.",
            _ => $"the extension .{Extension(a)} names no format; add --format {format.Value}.",
        });
    }

    public static char Delimiter(Arguments a) => Extension(a) == "tsv" ? '\t' : ',';

    /// <summary>What a table may assume. For a named file it is always the same, so that its bytes are too.</summary>
    public static Screen Screen(Invocation call) =>
        (Target(call.Arguments) == "-" ? call.Streams.OutputScreen : null) ?? Output.Screen.Plain;

    public static void AddTableOrJson<T>(
        this Outputs<T> outputs, Invocation call, Action<TextWriter, T, Screen> table, Action<ResultWriter, T> json)
    {
        Func<Stream, IResultWriter<T>> open = Format(call.Arguments, Flags.TableOrJson) == "json"
            ? stream => new JsonResults<T>(stream, json)
            : stream => new TextResults<T>(stream, (text, result) => table(text, result, Screen(call)));
        outputs.Add(Flags.Output.Name, Target(call.Arguments), open);
    }

    /// <summary>Adds the picture that an option asks for, if it does.</summary>
    public static void AddPicture<T>(
        this Outputs<T> outputs, Arguments a, Flag flag, Func<Stream, IResultWriter<T>> open)
    {
        if (a.Text(flag) is not string path)
            return;
        string expected = Extension(flag.Value!), given = Extension(path);
        if (given != expected && given is "png" or "pdf" or "jpg" or "jpeg" or "csv" or "json" or "svg" or "html")
            throw flag.Error($"writes only .{expected} files, not '{path}'.");
        outputs.Add(flag.Name, path, open);
    }

    /// <summary>In lower case, without its dot or a final .gz.</summary>
    private static string Extension(string path) =>
        Path.GetExtension(OutputFile.IsCompressed(path) ? path[..^3] : path).TrimStart('.').ToLowerInvariant();
}
