using Apelt.Cli.Output;
using Apelt.Cli.Watch;
using Apelt.Service.Jobs;
using Apelt.Tables.Calendars;
using Apelt.Tables.Files;

namespace Apelt.Cli.Commands;

internal static class WatchCommand
{
    private static readonly Flag
        State = new("--state", "FILE", "Keep the state here, and go on from it after a stop or a kill."),
        Silence = new(
            "--silence",
            "DURATION|off",
            "A series is silent after this long without a row. Default: five times its longer gaps."),
        NoFollow = new("--no-follow", null, "Stop at the end of the file."),
        Format = new("--format", "json|text", "Default: text on a terminal, else one JSON event a line.", "-f");

    // A state goes on whatever these are.
    private static readonly Flag[] Incidental = [State, Silence, NoFollow, Format, Flags.Quiet, Flags.Fit];

    public static Verb Verb { get; } = new(
        "watch",
        "FILE|-",
        "Follows a stream, and reports each episode as it happens.",
        [
            "It reads CSV, JSON Lines or bare numbers, from standard input or from a file that grows or is rotated. "
                + "An episode has an open event, any updates, and a close or a retract.",
        ],
        ["apelt watch metrics.csv --fit fit.json --state watch.state", "sensor | apelt watch - --learn 1000"],
        [
            new("Stream", Flags.Fit, Flags.Learn, Flags.Horizon, State, Silence, NoFollow),
            new(
                "Input (inferred when not given)",
                Flags.Column, Flags.Joint, Flags.Sample,
                Flags.Position with { Help = "The times. A row that is late is dropped." },
                Flags.Weight, Flags.Trials, Flags.Covariate, Flags.Encoding, Flags.Delimiter, Flags.Decimal,
                Flags.Header, Flags.DateOrder, Flags.Zone, Flags.Every, Flags.Aggregate),
            new("What you know", Flags.Events, Flags.Holidays),
            .. Flags.Streaming,
            new("Output", Format, Flags.Quiet),
        ],
        Run)
    {
        Usual = [Flags.Fit, Flags.Learn, State, Flags.Column, Flags.Sample, Flags.Direction, Flags.MinShift, Format],
    };

    private static int Run(Invocation call)
    {
        if (call.Operands is not [[_, ..] path])
            throw new UsageException("name one file to follow, or - for standard input.");
        var fits = call.Arguments.Text(Flags.Fit) is string fitPath ? new StoredFits(fitPath) : null;
        var arguments = fits?.Complete(call.Arguments, (Verb.Name, Verb.Flags)) ?? call.Arguments;
        var options = OptionReader.Detection(arguments, isWhole: fits is null);
        var input = OptionReader.Input(arguments) with { Learned = fits?.Conventions };
        int learn = arguments.Integer(Flags.Learn) ?? Watcher.DefaultLearn;
        int horizon = arguments.Integer(Flags.Horizon) ?? Watcher.DefaultHorizon;
        bool isForPeople = arguments.Choice(Format) is int format
            ? format == 1
            : call.Streams.OutputScreen is { IsTerminal: true };
        string label = SeriesReader.Title(path);
        void Note(string note) => call.Messages.Notes(label, [note]);
        void Warn(string warning) => call.Messages.Warnings(label, [warning]);

        var starter = new Starter(options, fits, learn, horizon, Note, Warn);
        try
        {
            // Wrong options should fail now, and not at the first row.
            _ = new Watcher(options with { Fit = fits?.First }, learn, horizon);
            using var state = arguments.Text(State) is string statePath
                ? new StateFile(statePath, call.Arguments.Spell(Verb.Flags.Except(Incidental)))
                : null;
            state?.Own();
            using var feed = Open(path, call, Note, Warn);
            using var output = OutputFile.Standard(call.Streams.Output);
            var calendar =
                new Calendar(arguments.Text(Flags.Events), OptionReader.Country(arguments), input, call.Cancellation);
            var patience =
                arguments.Word(Silence) == "off" ? TimeSpan.MaxValue : OptionReader.Duration(arguments, Silence);
            new Session(input, starter, calendar, Note, Warn) { Patience = patience, IsForPeople = isForPeople }
                .Run(feed, output, state, call.Cancellation);
            return ExitCode.Success;
        }
        catch (ArgumentException e) when (e.ParamName is not null)
        {
            throw OptionReader.Blame(e);
        }
        catch (InputException e)
        {
            throw new InputException($"{label}: {e.Message}");
        }
    }

    private static LineFeed Open(string path, Invocation call, Action<string> note, Action<string> warn)
    {
        try
        {
            var input = path == "-" ? call.Streams.OpenInput() : Rotations.Open(path);
            return path != "-" && input is FileStream { CanSeek: true } file
                ? new FileFeed(file, !call.Arguments.Has(NoFollow), note, warn, call.Cancellation)
                : new PipeFeed(input, note, call.Cancellation);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException(SeriesReader.Cause(e, path));
        }
    }
}
