using System.Text;
using System.Text.RegularExpressions;
using Apelt.Service.Jobs;
using Apelt.Service.Options;
using Apelt.Tables.Frames;

namespace Apelt.Service.Calls;

/// <summary>A call's verb, options and table. Options are the command's, named as in <c>min_length</c>.</summary>
internal sealed partial record Request(
    string Verb, ILookup<string, string> Options, DataColumn[] Columns, CancellationToken Cancellation)
{
    private static readonly Flag[] Mentioned =
        [.. Flags.In([.. Flags.Analysis, Flags.Range]), Flags.Fit, Flags.RowsAre, Flags.Labels, Flags.Learn,
            Flags.Horizon];

    public static string NameOf(Flag flag) => flag.Name[2..].Replace('-', '_');

    public string? Text(string name) => Options[name].FirstOrDefault();

    /// <summary>The fit, which is given as the text of its file.</summary>
    public StoredFits? Fits() =>
        Text("fit") is string text ? new("given", () => new MemoryStream(Encoding.UTF8.GetBytes(text))) : null;

    /// <summary>The options, checked against those that the verb takes.</summary>
    /// <param name="flags">Those.</param>
    /// <param name="own">The names of any that it reads by itself.</param>
    /// <exception cref="UsageException">An option is unknown or wrong.</exception>
    public Arguments Parse(IReadOnlyList<Flag> flags, params string[] own)
    {
        List<(Flag, string[])> given = [];
        foreach (var option in Options.Where(option => !own.Contains(option.Key)))
        {
            string name = $"--{option.Key.Replace('_', '-')}", value = string.Join(',', option);
            var flag = flags.FirstOrDefault(flag => flag.Name == name) ?? throw new UsageException(
                $"unknown option '{option.Key}'"
                    + (Arguments.Nearest(flags, name) is { } nearest ? $"; did you mean {nearest.Name}?" : "."));
            if (flag.Value is not null)
                given.Add((flag, flag.Repeats ? [.. option] : [value]));
            else if (value is not ("on" or "off"))
                throw flag.Error($"expected true or false, not '{value}'.");
            else if (value == "on")
                given.Add((flag, []));

            // A preset may have switched this on, so it is not enough to leave it out.
            if (flag == Flags.AllowAdjacent && value == "off" && !Options.Contains("no_adjacent"))
                given.Add((Flags.NoAdjacent, []));
        }

        return new(given);
    }

    /// <summary>An error as the caller should read it.</summary>
    public string Explain(Exception e) => e is UsageException { Option: { } option } wrong
        ? $"`{option.Replace('-', '_')}`: {Reword(wrong.Problem)}"
        : Reword(e.Message);

    /// <summary>Turns the options in a sentence into arguments: <c>--drift auto</c> into <c>drift="auto"</c>.</summary>
    public string Reword(string sentence) => Option().Replace(sentence, match =>
    {
        var flag = Array.Find(Mentioned, one => one.Name == match.Groups[1].Value);
        if (flag is null)
            return match.Value;
        string word = match.Groups[2].Value, bare = word.Trim(' ', '\''), name = NameOf(flag);
        return flag.Value is null || word.Length == 0 ? $"`{name}`{word}"
            : word[^1] == '\'' || flag.Choices.Contains(bare) && bare.Any(char.IsLower)
                || (flag.Value.StartsWith("NAME", StringComparison.Ordinal) && Columns.Any(one => one.Name == bare))
                ? $"{name}=\"{bare}\""
            : Arguments.ToNumber(bare) is not null ? $"{name}={bare}"
            : $"`{name}`{word}";
    });

    /// <summary>Runs a step of the library, whose complaints are given their place.</summary>
    public static T Blaming<T>(Func<T> step, Job? job = null)
    {
        try
        {
            return step();
        }
        catch (SeriesException e)
        {
            throw new InputException(job?.Explain(e) ?? $"{Frame.Title}: {e.Reason}.");
        }
        catch (ArgumentException e) when (e.ParamName is not null)
        {
            throw OptionReader.Blame(e);
        }
    }

    [GeneratedRegex(@"(--[a-z][a-z-]*)( '[^']*'| \w+(?:[.-]\w+)*)?")]
    private static partial Regex Option();
}
