using System.Runtime.ExceptionServices;

namespace Apelt.Search;

/// <summary>One call's cancellation, progress, threads and counts. Thread-safe.</summary>
internal sealed class Work(
    int threads = 1, IProgress<double>? progress = null, CancellationToken cancellation = default)
{
    private const int PointsForThreads = 100_000;

    // Threads take this many segments at a time. One costs about as much to describe as so many points do to search.
    private const int Segments = 256, PointsPerSegment = 30;

    private const int Points = 1 << 14;

    private readonly Lock _lock = new();
    private int _idle = threads - 1;
    private long _evaluations,
        _done,
        _expected = 1;
    private int _solves, _passes;
    private double _reported;

    /// <summary>Segment costs and bounds computed so far: a measure of work that no machine changes.</summary>
    public long Evaluations => Interlocked.Read(ref _evaluations);

    /// <summary>The least length of a <see cref="Relay"/>'s first chunk. Tests lower it.</summary>
    public int FirstChunk { get; init; } = 4096;

    public int Solves => Volatile.Read(ref _solves);

    /// <summary>The stretches and chunks that an engine has passed over.</summary>
    public int Passes => Volatile.Read(ref _passes);

    /// <summary>Sets the number of points, over all solves, that progress is measured against.</summary>
    public void Expect(long points) => _expected = Math.Max(1, points);

    public void CountSolve() => Interlocked.Increment(ref _solves);

    public void CountEvaluations(long vectors) => Interlocked.Add(ref _evaluations, vectors * Width);

    public void CountPass() => Interlocked.Increment(ref _passes);

    public void ThrowIfCancelled() => cancellation.ThrowIfCancellationRequested();

    public void Advance(int points)
    {
        ThrowIfCancelled();
        if (progress is null)
            return;

        // The number of solves is a guess, so past 90% of it the share only approaches 1.
        double share = (double)Interlocked.Add(ref _done, points) / _expected;
        Report(share <= 0.9 ? share : 1 - (0.09 / share));
    }

    public void Finish() => Report(1);

    /// <summary>
    /// Maps items, which are begun in order. Idle threads help when there are enough points to repay starting them.
    /// </summary>
    public TResult[] Map<TItem, TResult>(IReadOnlyList<TItem> items, long points, Func<TItem, TResult> map)
    {
        var results = new TResult[items.Count];
        var helpers = new List<Task>();
        var (next, failed) = (-1, int.MaxValue);
        ExceptionDispatchInfo? failure = null;
        void Drain(bool recruits)
        {
            for (int i; failure is null && (i = Interlocked.Increment(ref next)) < results.Length;)
            {
                // Asked before each item, since another map may have let a thread go.
                for (int left = results.Length - 1 - next; recruits && left > 0 && TakeThread(); left--)
                    helpers.Add(Task.Run(Help, CancellationToken.None));
                try
                {
                    results[i] = map(items[i]);
                }
                catch (Exception exception)
                {
                    // The first item's failure is reported, as it would be on one thread.
                    lock (_lock)
                    {
                        if (i < failed)
                            (failed, failure) = (i, ExceptionDispatchInfo.Capture(exception));
                    }
                }
            }
        }

        void Help()
        {
            Drain(recruits: false);
            Interlocked.Increment(ref _idle);
        }

        Drain(recruits: points >= PointsForThreads);
        foreach (var helper in helpers)
            helper.Wait(CancellationToken.None);
        failure?.Throw();
        return results;
    }

    /// <summary>Runs an action on the ranges, a few hundred segments long, into which some segments fall.</summary>
    public void ForSegments(int count, Action<int, int> action) => ForParts(count, Segments, PointsPerSegment, action);

    /// <summary>Maps something about each of many segments.</summary>
    public TResult[] MapSegments<TItem, TResult>(IReadOnlyList<TItem> items, Func<TItem, TResult> map)
    {
        var results = new TResult[items.Count];
        ForSegments(items.Count, (first, end) =>
        {
            for (int i = first; i < end; i++)
                results[i] = map(items[i]);
        });
        return results;
    }

    /// <summary>Runs an action on ranges of points that fit in the second cache.</summary>
    public void ForPoints(int count, Action<int, int> action) => ForParts(count, Points, 1, action);

    private void ForParts(int count, int size, int pointsForEach, Action<int, int> action)
    {
        if (count is > 0 && count <= size)
        {
            action(0, count);
            return;
        }

        Map([.. Enumerable.Range(0, (count + size - 1) / size)], (long)count * pointsForEach, (int part) =>
        {
            ThrowIfCancelled();
            action(part * size, Math.Min(count, (part + 1) * size));
            return part;
        });
    }

    private bool TakeThread()
    {
        int idle = Volatile.Read(ref _idle);
        return idle > 0 && Interlocked.CompareExchange(ref _idle, idle - 1, idle) == idle;
    }

    private void Report(double share)
    {
        lock (_lock)
        {
            if (share >= _reported + 0.002 || share == 1)
                progress?.Report(_reported = share);
        }
    }
}
