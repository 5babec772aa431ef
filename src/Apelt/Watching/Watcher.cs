using Apelt.Options;
using Apelt.Watching;

namespace Apelt;

/// <summary>
/// Follows one series as its rows arrive, in bounded memory. Its events depend on the rows alone, not on how they are
/// cut into pushes. It is not thread-safe.
/// </summary>
/// <example>
/// <code>
/// var watcher = new Watcher(new() { Fit = Detector.Learn(new Series(history)) });
/// foreach (var news in watcher.Push(values))
///     Console.WriteLine($"{news.Kind} {news.Start}..{news.End}");
/// </code>
/// </example>
public sealed class Watcher
{
    // Rows are taken this many at a time, so that a large push needs no more memory than a small one.
    private const int Chunk = 256;

    private readonly Feed _feed;

    /// <summary>Starts a stream.</summary>
    /// <param name="options">
    /// How to look for episodes. Without a fit, one is learned from the first rows, and again as more come.
    /// </param>
    /// <param name="learn">The number of those rows.</param>
    /// <param name="horizon">
    /// The rows that are kept. An episode must show within half as many, and is a lasting shift after as many.
    /// </param>
    /// <exception cref="ArgumentException">
    /// An option is wrong or has no meaning for a stream; <see cref="ArgumentException.ParamName"/> is its name.
    /// </exception>
    public Watcher(DetectionOptions? options = null, int? learn = null, int? horizon = null)
        : this(new Feed(options ?? new(), learn ?? DefaultLearn, horizon ?? DefaultHorizon, new(0)))
    {
    }

    private Watcher(Feed feed) => _feed = feed;

    /// <summary>The rows that are learned from unless more or fewer are asked for.</summary>
    public static int DefaultLearn => 500;

    /// <summary>The horizon unless another is asked for.</summary>
    public static int DefaultHorizon => 2048;

    /// <summary>What the rows are judged by; null while it is being learned.</summary>
    public Fit? Fit => _feed.Tracker?.Applied.Fit ?? _feed.Options.Fit;

    /// <summary>The number of rows so far, without those that were dropped for their time.</summary>
    public long Rows => _feed.Tail.End;

    /// <summary>The rows taken as missing for a value that the model cannot have, or dropped for no time.</summary>
    public long BadRows => _feed.Arrivals.Bad;

    /// <summary>The rows dropped for a time before the latest.</summary>
    public long LateRows => _feed.Arrivals.Late;

    /// <summary>The rows dropped for a time equal to the latest.</summary>
    public long RepeatedRows => _feed.Arrivals.Repeated;

    /// <summary>Why the last such row was not used, or why learning failed and began again.</summary>
    public string? LastProblem => _feed.Arrivals.LastProblem;

    /// <summary>Reads what <see cref="Write"/> wrote, in this release or an earlier one.</summary>
    /// <param name="stream">The JSON. It is left open.</param>
    /// <exception cref="InvalidDataException">It is no state, is damaged, or comes from a newer release.</exception>
    public static Watcher Read(Stream stream) => new(FeedJson.Read(stream));

    /// <summary>Takes the next rows, and returns their events in order.</summary>
    /// <param name="values">The values; NaN marks a missing one.</param>
    /// <param name="times">Each row's time in seconds, or empty.</param>
    /// <param name="weights">Each row's weight, or empty.</param>
    /// <param name="trials">Each row's trials for <see cref="Model.Binomial"/>, else empty.</param>
    /// <exception cref="ArgumentException">
    /// The lengths differ, or the rows lack what earlier ones had or the options need.
    /// </exception>
    public IReadOnlyList<WatchEvent> Push(
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> times = default,
        ReadOnlySpan<double> weights = default,
        ReadOnlySpan<double> trials = default)
    {
        const string Uneven = "must be empty or as many as the values";
        OptionRules.Require(times.IsEmpty || times.Length == values.Length, nameof(times), Uneven);
        OptionRules.Require(weights.IsEmpty || weights.Length == values.Length, nameof(weights), Uneven);
        OptionRules.Require(trials.IsEmpty || trials.Length == values.Length, nameof(trials), Uneven);
        List<WatchEvent> events = [];
        for (int at = 0; at < values.Length; at += Chunk)
        {
            Range part = at..Math.Min(at + Chunk, values.Length);
            var rows = new Series(values[part].ToArray())
            {
                Times = Part(times, part),
                Weights = Part(weights, part),
                Trials = Part(trials, part),
            };
            Take(rows, events);
        }

        return events;
    }

    /// <summary>Takes the next rows, which may have several columns, covariates and known events.</summary>
    /// <param name="rows">The rows. Their events must be all that can touch them or the earlier rows.</param>
    /// <exception cref="ArgumentException">
    /// The lengths differ, or the rows lack what earlier ones had or the options need.
    /// </exception>
    public IReadOnlyList<WatchEvent> Push(Series rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        bool Fits(ReadOnlyMemory<double> field) => field.IsEmpty || field.Length == rows.Length;
        OptionRules.Require(
            Fits(rows.Times) && Fits(rows.Weights) && (Fits(rows.Trials) || rows.Trials.Length == 1)
                && rows.Covariates.All(covariate => covariate.Values.Length == rows.Length),
            nameof(rows),
            "its times, weights, trials and covariates must be as many as its values");
        List<WatchEvent> events = [];
        if (rows.Length > 0)
            Take(_feed.Options.Fit?.Align(rows) ?? rows, events);
        return events;
    }

    /// <summary>
    /// Notes that no row has come for some time. If that is unusual, it answers with one
    /// <see cref="WatchEventKind.Silent"/>, and closes what is open once half a horizon of rows is lacking.
    /// </summary>
    /// <param name="silence">The time since the last row.</param>
    /// <param name="patience">What is usual. Default: five times the second longest recent gap between times.</param>
    public IReadOnlyList<WatchEvent> Wait(TimeSpan silence, TimeSpan? patience = null)
    {
        List<WatchEvent> events = [];
        _feed.Wait(silence.TotalSeconds, patience?.TotalSeconds, events);
        return events;
    }

    /// <summary>Ends the input: every open episode closes or is retracted. More rows may still be pushed.</summary>
    public IReadOnlyList<WatchEvent> Finish()
    {
        List<WatchEvent> events = [];
        _feed.Finish(events);
        return events;
    }

    /// <summary>Writes all that is needed to go on, the options and the fit included, as one line of JSON.</summary>
    /// <param name="stream">Takes the line. It is left open.</param>
    public void Write(Stream stream) => FeedJson.Write(stream, _feed);

    private static double[] Part(ReadOnlySpan<double> all, Range part) => all.IsEmpty ? [] : all[part].ToArray();

    private void Take(Series rows, List<WatchEvent> events)
    {
        _feed.Expect(rows);
        for (int at = 0, count; at < rows.Length; at += count)
        {
            count = Math.Min((int)Math.Clamp(_feed.RowsUntilDue, 1, Chunk), rows.Length - at);
            _feed.Take(_feed.Tail.Form!.Fields(rows, at, count), events);
        }
    }
}
