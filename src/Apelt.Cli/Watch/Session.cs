using System.Diagnostics;
using Apelt.Cli.Output;
using Apelt.Service.Views;
using Apelt.Tables.Calendars;
using Apelt.Tables.Streams;

namespace Apelt.Cli.Watch;

/// <summary>One run of apelt watch: lines in, events out, and then the state.</summary>
internal sealed class Session
{
    // The bytes to read at once for each series, so that it gets many rows a step when they are there.
    private const int BytesPerSeries = 1024;

    // When the first series has had this many rows, the others should have had one.
    private const int RollCall = 100;

    // While no line comes, silences are looked for this often.
    private static readonly TimeSpan Look = TimeSpan.FromSeconds(1);

    private readonly Starter _starter;
    private readonly Rejects _rejects;
    private readonly Roster _roster;
    private readonly StreamSource _reader;
    private long _lastRead = Stopwatch.GetTimestamp(), _lastLook;

    public Session(InputOptions input, Starter starter, Calendar calendar, Action<string> note, Action<string> warn)
    {
        (_starter, _rejects) = (starter, new(warn));
        _reader = new(input, _rejects, note, warn);
        _roster = new(starter, new(_reader.Rows, calendar, input.Zone is not null), _rejects, note, warn);
    }

    /// <summary>The time after which a series is silent, if the user has set one.</summary>
    public TimeSpan? Patience { get; init; }

    public bool IsForPeople { get; init; }

    private RowReader Rows => _reader.Rows;

    /// <summary>Runs until the input ends, or nobody reads the events any more.</summary>
    public void Run(LineFeed feed, OutputFile output, StateFile? state, CancellationToken ct)
    {
        var (writer, place) = (new EventWriter(output, IsForPeople), state?.Read(_reader, _roster));
        bool Emit(IEnumerable<(string Series, WatchEvent Event)> events)
        {
            bool hasAny = false;
            foreach (var (series, news) in events)
            {
                writer.Write(
                    series, news, Rows.Roles?.Time, Rows.Roles is { ColumnsEach: > 1 } roles ? roles.Names : []);
                hasAny = true;
            }

            return hasAny;
        }

        _starter.Resumed(_roster.All);

        // A state that cannot be written should fail now, and not at the first row.
        if (place is null)
            state?.Write(place = Bookmark.Start, _reader, _roster);
        else
            feed.Resume(place, state!.Saved);
        feed.IsResumed = state is not null;
        using var autosave = new Autosave(() => state?.Write(place!, _reader, _roster), () => Emit(Idle()), ct);
        for (bool isOver = false; !isOver;)
        {
            feed.ReadSize = Math.Max(Backlog.Piece, BytesPerSeries * _roster.All.Count);
            var lines = feed.Read(out long before);
            using var step = autosave.Begin();
            isOver = lines.IsEmpty;
            Emit(isOver ? End(goesOn: state is not null) : _roster.Push(_reader.Read(lines, before)));
            Emit(isOver ? [] : _roster.Wait(TimeSpan.Zero, Patience));
            if (output.IsAbandoned)
                return;
            if (isOver || _roster.All is [{ Watcher.Rows: >= RollCall }, _, ..])
                _starter.CountAbsent();
            (place, _lastRead) = (feed.Place, Stopwatch.GetTimestamp());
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

    /// <summary>A bucket that is not full waits for the next run, if there is one.</summary>
    private IEnumerable<(string, WatchEvent)> End(bool goesOn) =>
        (goesOn ? [] : Pass(double.PositiveInfinity)).Concat(_roster.Finish(goesOn));

    /// <summary>While no line comes, the stream's time is taken to pass as the machine's does.</summary>
    private IEnumerable<(string, WatchEvent)> Idle()
    {
        var idle = Stopwatch.GetElapsedTime(_lastRead);
        if (idle < Look || Stopwatch.GetElapsedTime(_lastLook) < Look
            || (Patience is null && Rows.Roles?.Time?.AreSeconds != true))
        {
            return [];
        }

        _lastLook = Stopwatch.GetTimestamp();
        return Pass(Rows.Clock.Now + idle.TotalSeconds).Concat(_roster.Wait(idle, Patience));
    }

    private IEnumerable<(string, WatchEvent)> Pass(double clock)
    {
        Rows.Clear();
        Rows.Pass(clock);
        return _roster.Push(Rows.Batches);
    }
}
