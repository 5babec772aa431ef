using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Apelt.Cli.Output;

/// <summary>Where a run reads and writes.</summary>
/// <param name="OpenInput">Gives the contents of the file "-".</param>
/// <param name="Output">Takes the results.</param>
/// <param name="Error">Takes progress, warnings and errors.</param>
/// <param name="OutputScreen">What a table on <paramref name="Output"/> may assume, if more than a file.</param>
/// <param name="ErrorIsTerminal">Whether a progress bar can be drawn on <paramref name="Error"/>.</param>
internal sealed record StandardStreams(
    Func<Stream> OpenInput, Stream Output, TextWriter Error, Screen? OutputScreen = null, bool ErrorIsTerminal = false)
{
    private static bool ShowsUnicode => Console.OutputEncoding.CodePage == Encoding.UTF8.CodePage;

    public static StandardStreams OfProcess()
    {
        var error = new Forgiving(() => Text.Writer(Console.OpenStandardError()));
        bool errorIsTerminal = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        var (output, screen) = Console.IsOutputRedirected
            ? (OpenRedirectedOutput(), Screen.Plain with { Unicode = ShowsUnicode })
            : (Console.OpenStandardOutput(), OpenScreen());
        return new(Console.OpenStandardInput, output, error, screen, errorIsTerminal);
    }

    /// <exception cref="IOException">The file cannot be written; the message names it.</exception>
    public OutputFile Open(string path, CancellationToken ct) =>
        path is "-" or "/dev/stdout" ? OutputFile.Standard(Output) : OutputFile.Open(path, ct);

    /// <summary>
    /// The console's stream hides a closed pipe, so that a long run would go on for nobody. A file stream reports it,
    /// but on a real file it keeps an offset of its own and would overwrite what the shell writes next.
    /// </summary>
    private static Stream OpenRedirectedOutput()
    {
        if (OperatingSystem.IsWindows())
            return Console.OpenStandardOutput();
        var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        return stream.CanSeek ? Console.OpenStandardOutput() : stream;
    }

    private static Screen OpenScreen()
    {
        if (OperatingSystem.IsWindows())
            Console.OutputEncoding = new UTF8Encoding(false);
        int width = Console.WindowWidth is > 0 and int known ? Math.Max(known, 40) : Screen.Plain.Width;
        return new(width, ShowsUnicode, IsTerminal: true);
    }

    /// <summary>Writes at once, and drops what cannot be written: a lost message must not cost the result.</summary>
    private sealed class Forgiving(Func<TextWriter> open) : TextWriter
    {
        private TextWriter? _writer;

        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => Write($"{value}");

        public override void WriteLine(string? value) => Write($"{value}\n");

        public override void Write(string? value)
        {
            try
            {
                (_writer ??= open()).Write(value);
                _writer.Flush();
            }
            catch (Exception e) when (OutputFile.IsRefusal(e))
            {
                _writer = Null;
            }
        }
    }
}

/// <summary>What text for people may assume about the place where it is shown.</summary>
internal sealed record Screen(int Width, bool Unicode, bool IsTerminal)
{
    public static Screen Plain { get; } = new(80, false, false);
}
