using Apelt.Cli.Input;
using Apelt.Cli.Output;

namespace Apelt.Cli.Watch;

/// <summary>One run of apelt watch: lines in, events out, and then the state.</summary>
internal sealed class Session
{
    private readonly Tally _tally;
    private readonly Roster _roster;
    private readonly RowReader _reader;

    public Session(InputOptions input, Func<string, bool, Watcher> start, Action<string> note, Action<string> warn)
    {
        _tally = new(warn);
        _roster = new(start, _tally, note);
        _reader = new(input, _roster, _tally, note);
    }

    /// <summary>Runs until the input ends, or nobody reads the events any more.</summary>
    public void Run(LineFeed feed, OutputFile output, bool isForPeople, StateFile? state, CancellationToken ct)
    {
        var (writer, place) = (new EventWriter(output, isForPeople), state?.Read(_reader, _roster));

        // A state that cannot be written should fail now, and not at the first row.
        if (place is null)
            state?.Write(place = Bookmark.Start, _reader, _roster);
        else
            feed.Resume(place);
        using var keeper = new Keeper(() => state?.Write(place!, _reader, _roster), ct);
        for (bool isOver = false; !isOver;)
        {
            var lines = feed.Read(out long before);
            using var step = keeper.Begin();
            if (!(isOver = lines.IsEmpty))
                _reader.Read(lines, before);
            foreach (var (series, news) in isOver ? _roster.Finish() : _roster.Push(_reader.Roles))
                writer.Write(series, news, _reader.Roles?.Time);
            if (output.IsAbandoned)
                return;
            place = feed.Place;
            keeper.Commit(isUrgent: isOver);
        }

        _tally.Finish();
    }
}
