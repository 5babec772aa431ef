using Apelt.Options;

namespace Apelt.Watching;

/// <summary>
/// One stream. Its first rows are held until they can be judged, and the others go to the tracker. Without a given fit
/// it learns one, and learns again as rows come.
/// </summary>
internal sealed class Feed
{
    public const int MostRows = 10_000_000;

    // Fewer rows show no noise, and half of a shorter horizon would not outlast the rows between two searches.
    private const int FewestLearned = 20, LeastHorizon = 512;

    /// <exception cref="ArgumentException">An option is wrong, or has no meaning for a stream.</exception>
    public Feed(DetectionOptions options, int learningRows, int horizon, Tail tail)
    {
        OptionRules.Require(
            learningRows is >= FewestLearned and <= MostRows, "learn", "must be from 20 to 10,000,000 rows");
        OptionRules.Require(
            horizon is >= LeastHorizon and <= MostRows, nameof(horizon), "must be from 512 to 10,000,000 rows");
        Plan = Plan.Of(options, tail.Form?.Columns ?? options.Fit?.Columns
            ?? Math.Max(options.Baseline?.Values?.Count ?? 1, options.Sigma?.Values?.Count ?? 1));
        var settings = Plan.Settings;
        OptionRules.RefuseFdr(settings, "its probabilities need later rows, which a stream does not have yet");
        OptionRules.Require(options.RowsAreLearned is null, "rows-are", "a stream's times tell which they are");
        OptionRules.Require(!settings.Classical, "classical", "a stream is watched against a normal state");
        OptionRules.Require(
            settings.Preset != Preset.Cnv && !Plan.JudgesSteps && Plan.Genome.Sex == Sex.Off
                && Plan.Genome.Floor == -Infinity && settings.MaxGap is null or Infinity,
            "preset",
            "the settings for genomes do not apply to a stream");
        (Options, LearningRows, Horizon, Tail) = (options, learningRows, horizon, tail);
        Wanted = options.Fit is null ? learningRows : 1;
    }

    public DetectionOptions Options { get; }

    public Plan Plan { get; private set; }

    public int LearningRows { get; }

    public int Horizon { get; }

    public Tail Tail { get; }

    public Arrivals Arrivals { get; } = new();

    /// <summary>The number of rows to hold before trying to begin.</summary>
    public int Wanted { get; set; }

    /// <summary>Null under a given fit, and before the first is learned.</summary>
    public Lesson? Lesson { get; set; }

    /// <summary>Whether it was last reported that its rows have ceased.</summary>
    public bool IsSilent { get; set; }

    public Tracker? Tracker { get; set; }

    /// <summary>The most rows that it learns from.</summary>
    public int History => Math.Min(MostRows, Lesson.Histories * LearningRows);

    /// <summary>The rows until it tries to begin, or searches and may drop some. More would only take room.</summary>
    public long RowsUntilDue => Tracker is null ? Wanted - Tail.Count : Tracker.Schedule.Due - Tail.End;

    // A quiet tail passes the horizon by the rows between two searches.
    private int Room => Math.Max(Horizon, Options.Fit is null ? History : 0) + Schedule.IntervalFor(Horizon);

    /// <summary>Takes the form of the first rows, and holds later ones to it.</summary>
    /// <exception cref="ArgumentException">The rows lack what earlier ones had, or what the model needs.</exception>
    public void Expect(Series rows)
    {
        OptionRules.Require(
            rows.Trials.IsEmpty != Plan.Info.TakesTrials, "trials", "go with the binomial model, and with no other");
        OptionRules.Require(rows.GroupStarts.Count <= 1, nameof(rows), "a stream has no groups");
        OptionRules.Require(!rows.Times.IsEmpty || rows.Events.Count == 0, "events", "they need the times of the rows");
        if (Tail.Form is null)
            (Tail.Form, Plan) = (Form.Of(rows, Options), Plan.Of(Options, rows.Columns.Count));
        Tail.Form.Require(rows);
        (Tail.Events, Tail.TimesAreLocal) = (rows.Events, rows.TimesAreLocal);
    }

    /// <summary>Takes the fields of the next rows, as they came.</summary>
    public void Take(double[][] rows, List<WatchEvent> events)
    {
        rows = Arrivals.InOrder(rows);
        if (rows[Tail.Values] is [])
            return;
        long first = Tail.End;
        if (IsSilent)
            events.Add(Silence(WatchEventKind.Resume, first, rows[Tail.Times] is [var time, ..] ? time : null));
        IsSilent = false;
        Arrivals.Check(rows, first, Plan);
        Tail.Append(rows, Tracker is null && Options.Fit is not null ? Wanted : Room);
        if (Tracker is null && Tail.Count >= Wanted && Begin(isLast: false))
            Search(first = Tail.End, events);
        if (Tracker is null)
            return;
        while (first < Tail.End && (first = Tracker.NextSearch(first)) <= Tail.End)
            Search(first, events);
        long taught = Math.Max(Lesson?.Soonest ?? long.MaxValue, Tail.End) - History;
        Tail.DropBefore(Math.Min(Tracker.FirstNeeded, taught), Room);
    }

    public void Finish(List<WatchEvent> events)
    {
        if (Tail.Count > 0 && (Tracker is not null || Begin(isLast: true)))
            Tracker!.Search(Tail.End, isLast: true, events);
    }

    /// <summary>Reports a silence once. What is open closes when the silence has lasted half a horizon.</summary>
    public void Wait(double seconds, double? patience, List<WatchEvent> events)
    {
        if (Tail.End == 0 || !(seconds > (patience ?? Arrivals.Pauses.Patience)))
            return;
        if (!IsSilent)
            events.Add(Silence(WatchEventKind.Silent, Tail.End - 1, Tail.Form!.Times ? Arrivals.LastTime : null));
        IsSilent = true;
        if (Tracker is { Ledger.Open: [_, ..] } && seconds / Tracker.Applied.Fit.Normal.Extent.Step > Horizon / 2)
            Finish(events);
    }

    private WatchEvent Silence(WatchEventKind kind, long row, double? time) =>
        new() { Kind = kind, Row = row, Start = Tail.End, End = Tail.End, From = time };

    /// <summary>Makes the tracker from the rows that are held, unless they are not enough.</summary>
    private bool Begin(bool isLast)
    {
        if (Options.Fit is not { } fit)
        {
            // Rows that teach nothing give way to the next.
            if ((Tracker = Learn(Tail.First, Tail.End)) is null)
                Tail.DropBefore(isLast ? Tail.First : Tail.End, Horizon);
            return Tracker is not null;
        }

        var series = Tail.Part(Tail.First, Tail.End);
        var rows = new Rows(Tail.First, series, Plan.Read(series, isTransformed: true));
        if (rows.Points.Count == 0)
        {
            Tail.DropBefore(Tail.End, Horizon);
            return false;
        }

        double? gap = fit.Normal.Extent.GapTo(rows.Clock);
        var tracker = new Tracker(new(fit, Options, gap is not null, Horizon), Tail, Arrivals, Horizon);
        Wanted = Math.Min(MostRows, tracker.Forecast.RowsNeeded(rows.Clock.HasTimes, gap));
        if (!isLast && Wanted > Tail.Count)
            return false;
        tracker.Forecast.Begin(rows, gap);
        tracker.IsAligning = tracker.Forecast.UnplacedCycle(rows.Clock.HasTimes) > 0;
        Tracker = tracker;
        return true;
    }

    private void Search(long now, List<WatchEvent> events)
    {
        var old = Tracker!;
        if (old.Search(now, isLast: false, events) is long shift && Lesson is not null)
        {
            // The noise may have changed with the level, so it soon learns from the rows since. Seasons need the
            // earlier rows too. Then the later ones must be many, or the learner would take them for an episode.
            bool hasTerms = Array.Exists(old.Applied.Fit.Normal.Columns, shape => shape.Terms is not []);
            long due = hasTerms ? now + LearningRows : shift + Math.Min(LearningRows, Horizon);
            Lesson = Lesson.At(hasTerms ? Lesson.Since : shift, due);
        }

        // A new fit takes over while nothing is open, and does not judge again what the old one has.
        if (Lesson?.IsDue(now, old.Ledger.LastId) != true || old.Ledger.Open is not [])
            return;
        string? problem = Arrivals.LastProblem;
        if (Learn(Math.Max(Math.Max(Lesson.Since, Tail.First), now - History), now) is { } next)
            Tracker = next.After(old, now);
        else
            (Arrivals.LastProblem, Lesson) = (problem, Lesson.At(Lesson.Since, now + History));
    }

    /// <summary>A tracker by what some rows teach, or null if that is nothing.</summary>
    private Tracker? Learn(long first, long end)
    {
        var series = Tail.Part(first, end);
        try
        {
            var fit = series.Length < FewestLearned
                ? throw new SeriesException($"at least {FewestLearned} are needed")
                : Detector.Learn(series, Options with { MaxThreads = 1, Transform = Transform.None })
                    .After(Options.Transform);
            var tracker = new Tracker(new(fit, Options, isLater: true, Horizon), Tail, Arrivals, Horizon)
            {
                Start = first,
                Ledger = Tracker?.Ledger ?? new(),
                Schedule = Tracker?.Schedule ?? new(),
            };
            tracker.Forecast.BeginLearned(tracker.Applied.Read(Tail, first, end)!, first);
            Lesson = Lesson.After(Lesson?.Since ?? first, end, LearningRows, tracker.Ledger.LastId);
            return tracker;
        }
        catch (SeriesException e)
        {
            Arrivals.LastProblem = $"nothing could be learned from {Figures.Count(series.Length, "row")}: {e.Reason}";
            return null;
        }
    }
}
