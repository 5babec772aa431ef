using Apelt.Cli.Output;
using Apelt.Service.Views;
using Apelt.Tables.Streams;

namespace Apelt.Cli.Watch;

/// <summary>One run of apelt watch: lines in, events out, and then the state.</summary>
internal sealed class Session
{
    // The bytes to read at once for each series, so that it gets many rows a step when they are there.
    private const int BytesPerSeries = 1024;

    private readonly Rejects _rejects;
    private readonly Roster _roster;
    private readonly StreamSource _reader;

    public Session(InputOptions input, Func<string, bool, Watcher> start, Action<string> note, Action<string> warn)
    {
        _rejects = new(warn);
        _roster = new(start, _rejects, note, warn);
        _reader = new(input, _rejects, note);
    }

    /// <summary>Told of the series that a state has brought back.</summary>
    public required Action<IReadOnlyList<Watched>> Resumed { get; init; }

    /// <summary>Runs until the input ends, or nobody reads the events any more.</summary>
    public void Run(LineFeed feed, OutputFile output, bool isForPeople, StateFile? state, CancellationToken ct)
    {
        var (writer, place) = (new EventWriter(output, isForPeople), state?.Read(_reader, _roster));
        Resumed(_roster.All);

        // A state that cannot be written should fail now, and not at the first row.
        if (place is null)
            state?.Write(place = Bookmark.Start, _reader, _roster);
        else
            feed.Resume(place, state!.Saved);
        feed.IsResumed = state is not null;
        using var autosave = new Autosave(() => state?.Write(place!, _reader, _roster), ct);
        for (bool isOver = false; !isOver;)
        {
            feed.ReadSize = Math.Max(Backlog.Piece, BytesPerSeries * _roster.All.Count);
            var lines = feed.Read(out long before);
            using var step = autosave.Begin();
            isOver = lines.IsEmpty;
            var events = isOver ? _roster.Finish(goesOn: state is not null) : _roster.Push(_reader.Read(lines, before));
            foreach (var (series, news) in events)
                writer.Write(series, news, _reader.Roles?.Time);
            if (output.IsAbandoned)
                return;
            place = feed.Place;
            autosave.Commit(isUrgent: isOver);
        }

        _rejects.Finish();
        if (_roster.All.Count == 0 && state is null)
            throw new InputException("it ended without a row of numbers.");
        if (state is null && _roster.All.TrueForAll(series => series.Watcher.Fit is null))
        {
            throw new InputException("no row was judged, since "
                + $"{_roster.All[0].Watcher.LastProblem ?? "none has a value"}.");
        }
    }
}
