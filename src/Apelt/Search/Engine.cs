namespace Apelt.Search;

/// <summary>The optimum of the points before <paramref name="End"/>, if it must end in the given state.</summary>
internal readonly record struct Node(int End, bool IsEpisode);

/// <summary>
/// One pass of the recursion over a stretch, eight ends at a time. It only moves forward, and can tell on the way
/// which segments no later point will change. Positions count from the stretch's start.
/// </summary>
internal abstract class Engine(Stretch stretch, Work work) : IDisposable
{
    // Often enough for cancellation to be prompt, even on an input that defeats the bounds.
    private const int BatchesPerReport = 128;

    // Looking for certain segments may take one step for this many points passed.
    private const int PointsPerStep = 4;

    private int _batches;

    /// <summary>The number of points passed.</summary>
    public int Passed => Math.Min(stretch.Length, _batches * Width);

    protected Stretch Stretch => stretch;

    protected Work Work => work;

    protected Scratch Memory { get; } = new();

    protected abstract long Evaluations { get; }

    /// <summary>Moves on until at least this many points are passed, or all.</summary>
    public void Pass(int points)
    {
        for (int end = Math.Min(stretch.Batches, (points + Width - 1) / Width); _batches < end;)
        {
            int before = Passed, last = Math.Min(end, _batches + BatchesPerReport);
            Advance(_batches, last);
            _batches = last;
            work.Advance(Passed - before);
        }
    }

    /// <summary>The optimal segments in order, or null when the length limits allow none.</summary>
    public List<Piece>? Finish()
    {
        Pass(stretch.Length);
        return Last() is { } last ? TraceBack(last) : null;
    }

    /// <summary>
    /// The first segments of the optimum, whatever points follow: those shared by the paths to all starts that can
    /// still win. None where finding them would take long.
    /// </summary>
    public List<Piece> Certain()
    {
        int steps = Passed / PointsPerStep;
        var paths = new PriorityQueue<Node, int>();
        void Add(Node node) => paths.Enqueue(node, -((2 * node.End) + (node.IsEpisode ? 1 : 0)));
        foreach (var node in Alive(_batches))
        {
            if (--steps < 0)
                return [];
            Add(node);
        }

        while (steps >= 0 && paths.TryDequeue(out var latest, out _) && latest.End > 0)
        {
            if (!paths.TryPeek(out var next, out _))
                return TraceBack(latest);
            if (next != latest && Before(latest) is { } before)
            {
                Add(before);
                steps--;
            }
        }

        return [];
    }

    public void Dispose()
    {
        work.CountEvaluations(Evaluations);
        work.CountPass();
        Memory.Dispose();
    }

    /// <summary>Solves a range of batches. Batch b holds the ends 8b + 1 to 8b + 8.</summary>
    protected abstract void Advance(int firstBatch, int endBatch);

    /// <summary>Where the optimum of the whole stretch ends, if there is one.</summary>
    protected abstract Node? Last();

    /// <summary>Where a node's last segment begins; null if the length limits allow no such node.</summary>
    protected abstract Node? Before(Node node);

    /// <summary>The nodes through one of which the optimum passes at any end from this batch on.</summary>
    protected abstract IEnumerable<Node> Alive(int batch);

    private List<Piece> TraceBack(Node node)
    {
        var pieces = new List<Piece>();
        while (node.End > 0 && Before(node) is { } before)
        {
            pieces.Add(new(stretch.Start + before.End, stretch.Start + node.End, node.IsEpisode));
            node = before;
        }

        pieces.Reverse();
        return pieces;
    }
}
