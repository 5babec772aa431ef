namespace Apelt;

/// <summary>What a <see cref="Watcher"/> has to say.</summary>
public enum WatchEventKind
{
    /// <summary>An episode is the best explanation of the rows so far.</summary>
    Open,

    /// <summary>An open episode has ended, resumed, grown or changed its size.</summary>
    Update,

    /// <summary>An open episode is final.</summary>
    Close,

    /// <summary>An open episode was none after all, or is part of an earlier one.</summary>
    Retract,

    /// <summary>A row lies far from its neighbours. This is final.</summary>
    Outlier,

    /// <summary>Rows have ceased to come. See <see cref="Watcher.Wait"/>.</summary>
    Silent,

    /// <summary>They come again.</summary>
    Resume,
}

/// <summary>
/// News of an episode or an outlier. Rows are 0-based, half-open and count from the stream's first. A retraction has
/// only the place and shift that were last reported, an outlier only its place and value, and a silence the time of its
/// edge.
/// </summary>
public sealed record WatchEvent
{
    internal WatchEvent()
    {
    }

    /// <summary>What happened.</summary>
    public WatchEventKind Kind { get; internal init; }

    /// <summary>The number of the episode or outlier in its stream, from 1, or 0 for a silence.</summary>
    public long Id { get; internal init; }

    /// <summary>The row that caused the event.</summary>
    public long Row { get; internal init; }

    /// <summary>The first row.</summary>
    public long Start { get; internal init; }

    /// <summary>The row after the last.</summary>
    public long End { get; internal init; }

    /// <summary>The time of the first observed row, if the rows have times.</summary>
    public double? From { get; internal init; }

    /// <summary>The time of the last observed row, if the rows have times.</summary>
    public double? To { get; internal init; }

    /// <inheritdoc cref="Segment.Count"/>
    public int Count { get; internal init; }

    /// <inheritdoc cref="Segment.Parameters"/>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Parameters { get; internal init; } =
        System.Collections.ObjectModel.ReadOnlyDictionary<string, IReadOnlyList<double>>.Empty;

    /// <summary>The episode's parameter minus the baseline.</summary>
    public double Shift { get; internal init; }

    /// <inheritdoc cref="Segment.Change"/>
    public Change Change { get; internal init; }

    /// <summary>Whether the episode reaches the latest row.</summary>
    public bool IsOngoing { get; internal init; }

    /// <summary>Whether it closes because it has lasted, so that its level is the normal one from now on.</summary>
    public bool IsLasting { get; internal init; }

    /// <inheritdoc cref="Segment.Evidence"/>
    public double Evidence { get; internal init; }

    /// <inheritdoc cref="Segment.Score"/>
    public double? Score { get; internal init; }

    /// <inheritdoc cref="Segment.Excess"/>
    public Excess? Excess { get; internal init; }

    /// <inheritdoc cref="Segment.StartInterval"/>
    public StreamRange? StartInterval { get; internal init; }

    /// <inheritdoc cref="Segment.EndInterval"/>
    public StreamRange? EndInterval { get; internal init; }

    /// <inheritdoc cref="Segment.Rejected"/>
    public StreamRange? Rejected { get; internal init; }

    /// <inheritdoc cref="Segment.MovedColumns"/>
    public IReadOnlyList<int> MovedColumns { get; internal init; } = [];

    /// <inheritdoc cref="Segment.MovedShifts"/>
    public IReadOnlyList<double> MovedShifts { get; internal init; } = [];

    /// <summary>The column in which an outlier stands out.</summary>
    public int Column { get; internal init; }

    /// <summary>An outlier's value, after any transform.</summary>
    public double? Value { get; internal init; }
}

/// <summary>Rows of a stream, which may have more of them than a <see cref="RowRange"/> can count.</summary>
/// <param name="Start">The first row, 0-based.</param>
/// <param name="End">The row after the last.</param>
public readonly record struct StreamRange(long Start, long End);
