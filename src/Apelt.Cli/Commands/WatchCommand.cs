using Apelt.Cli.Output;
using Apelt.Cli.Watch;
using Apelt.Service.Jobs;
using Apelt.Tables.Files;

namespace Apelt.Cli.Commands;

internal static class WatchCommand
{
    private static readonly Flag
        State = new("--state", "FILE", "Keep the state here, and go on from it after a stop or a kill."),
        NoFollow = new("--no-follow", null, "Stop at the end of the file."),
        Format = new("--format", "json|text", "Default: text on a terminal, else one JSON event a line.", "-f");

    // A state goes on whatever these are.
    private static readonly Flag[] Incidental = [State, NoFollow, Format, Flags.Quiet, Flags.Fit];

    public static Verb Verb { get; } = new(
        "watch",
        "FILE|-",
        "Follows a stream, and tells of each episode as it happens.",
        [
            "It reads CSV, JSON Lines or bare numbers, from standard input or from a file that grows or is rotated. "
                + "An episode has an open event, any updates, and a close or a retract.",
        ],
        ["apelt watch metrics.csv --fit fit.json --state watch.state", "sensor | apelt watch - --learn 1000"],
        [
            new("Stream", Flags.Fit, Flags.Learn, Flags.Horizon, State, NoFollow),
            new(
                "Input (inferred when not given)",
                Flags.Column, Flags.Sample, Flags.Position with { Help = "The times. A row that is late is dropped." },
                Flags.Weight, Flags.Trials, Flags.Encoding, Flags.Delimiter, Flags.Decimal, Flags.Header,
                Flags.DateOrder, Flags.Zone),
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
        var input = OptionReader.Input(arguments);
        int learn = arguments.Integer(Flags.Learn) ?? Watcher.DefaultLearn;
        int horizon = arguments.Integer(Flags.Horizon) ?? Watcher.DefaultHorizon;
        bool isForPeople = arguments.Choice(Format) is int format
            ? format == 1
            : call.Streams.OutputScreen is { IsTerminal: true };
        string label = SeriesReader.Title(path);
        void Note(string note) => call.Messages.Notes(label, [note]);
        void Warn(string warning) => call.Messages.Warnings(label, [warning]);

        bool hasSaidSo = false;
        Watcher Start(string name, bool isSample)
        {
            var fit = fits?.ForStream(name, isSample);
            if (fit is null && !hasSaidSo)
            {
                hasSaidSo = true;
                Note((fits is null ? "Without --fit, a" : $"The fit lacks {Remarks.Quote(name)}. Such a")
                    + $" series learns what is normal from its first {Text.Count(learn, "row")}, "
                    + "and is silent until then.");
            }

            return new(options with { Fit = fit }, learn, horizon);
        }

        void Resumed(IReadOnlyList<Watched> all)
        {
            if (all.Count > 0)
                Note($"Going on from the state, after {all.Sum(series => series.Watcher.Rows):N0} rows.");
            if (all.FirstOrDefault(series => fits?.HasOther(series.Name, series.Watcher.Fit) == true) is { } other)
                Warn($"The state keeps its own fit for {Remarks.Quote(other.Name)}. Remove the state to use --fit.");
        }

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
            new Session(input, Start, Note, Warn) { Resumed = Resumed }
                .Run(feed, output, isForPeople, state, call.Cancellation);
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
            return new(path, call.Streams.OpenInput, !call.Arguments.Has(NoFollow), note, warn, call.Cancellation);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException(SeriesReader.Cause(e, path));
        }
    }
}
