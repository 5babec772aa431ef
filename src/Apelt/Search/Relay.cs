namespace Apelt.Search;

/// <summary>
/// Searches a long stretch in chunks, which fit in the cache and can run on many threads. A chunk starts as if nothing
/// came before it, and runs into the next one until two episodes there are certain. Where both have an episode that
/// starts at one place, the later chunk is optimal from there on. The chunks do not depend on the number of threads.
/// </summary>
internal sealed class Relay(Func<Stretch, Engine> engines, Stretch whole, Work work)
{
    // A first chunk shows how soon segments become certain. The others are this many times as long, to overlap little.
    private const int ChunkFactor = 8;

    // A failure wastes the chunks after it, so only this many are planned at a time.
    private const int MostChunks = 64;

    // The certain segments. Until they are complete the last is an episode, from whose start the search goes on.
    private readonly List<Piece> _pieces = [];
    private bool _complete;

    private Stretch Rest =>
        _pieces is [.., var last] ? whole with { Start = last.Start, Opening = Opening.Episode } : whole;

    /// <summary>The points from which a stretch repays being cut up.</summary>
    public static int Shortest(Work work) => 2 * ChunkFactor * work.FirstChunk;

    /// <summary>The optimal segments in order, or null when the length limits allow none.</summary>
    public List<Piece>? Run()
    {
        for (long least = work.FirstChunk; !_complete;)
        {
            // A longer first chunk would leave no room for two others.
            if (Lead(least, Rest.Length / (2 * ChunkFactor)) is not int passed)
                return null;

            // A failure wastes a chunk or two, so the next try waits much longer, unless a whole row has made up for
            // it.
            least = (long)ChunkFactor * passed;
            while (!_complete && RunChunks(passed))
                least = passed;
        }

        return _pieces;
    }

    /// <summary>
    /// Goes on from the certain segments until more are certain, or to the end if that takes too many points.
    /// Returns the points passed, or null if the length limits allow no segments.
    /// </summary>
    private int? Lead(long least, int most) =>
        RunChunk(Rest, 0, (least, most), mayFinish: true) is { } chunk && Join(chunk)
            ? chunk.Passed
            : null;

    /// <summary>Runs a row of chunks, and says whether each found certain segments.</summary>
    private bool RunChunks(int lead)
    {
        var rest = Rest;
        int size = ChunkFactor * lead, count = Math.Min(MostChunks, rest.Length / size), failed = count;
        var chunks = work.Map([.. Enumerable.Range(0, count)], rest.Length, (int index) =>
        {
            if (index > Volatile.Read(ref failed))
                return null;
            int start = rest.Start + (index * size);
            var stretch = index == 0 ? rest : rest with { Start = start, Opening = Opening.Any };
            var chunk = stretch.Length < 2 * size ? RunChunk(stretch, 0, (1, 0), mayFinish: true)
                : RunChunk(stretch with { End = start + (2 * size) }, size, (lead / ChunkFactor, size - 1), false);
            if (chunk is null)
                Volatile.Write(ref failed, Math.Min(failed, index));
            return chunk;
        });

        foreach (var chunk in chunks)
        {
            if (chunk is null)
                return false;

            // Two chunks can settle a tie differently. They mostly meet again soon.
            for (long least = lead; !_complete && !Join(chunk) && Rest.Start < chunk.Pieces[^1].Start; least *= 2)
            {
                if (Lead(least, Rest.Length / 2) is null)
                    return false;
            }
        }

        return count > 0;
    }

    /// <summary>Passes some points and an overlap, which doubles until two episodes in it are certain.</summary>
    private Chunk? RunChunk(Stretch stretch, int points, (long Least, int Most) overlap, bool mayFinish)
    {
        using var engine = engines(stretch);
        for (long more = overlap.Least; more <= overlap.Most; more *= 2)
        {
            engine.Pass(points + (int)more);
            var certain = engine.Certain();
            int last = certain.FindLastIndex(piece => piece.IsEpisode);
            if (last > 0 && certain.FindLastIndex(last - 1, piece => piece.IsEpisode) is >= 0 and var earlier
                && certain[earlier].Start >= stretch.Start + points)
            {
                return new(certain[..(last + 1)], engine.Passed, IsLast: false);
            }
        }

        return mayFinish && engine.Finish() is { } pieces ? new(pieces, engine.Passed, IsLast: true) : null;
    }

    /// <summary>Continues with a chunk, if it has an episode that starts where the last certain one does.</summary>
    private bool Join(Chunk chunk)
    {
        int from = 0;
        if (_pieces is [.., var last])
        {
            from = chunk.Pieces.FindIndex(piece => piece.IsEpisode && piece.Start == last.Start);
            if (from < 0)
                return false;
            _pieces.RemoveAt(_pieces.Count - 1);
        }

        _pieces.AddRange(chunk.Pieces[from..]);
        _complete = chunk.IsLast;
        return true;
    }

    private sealed record Chunk(List<Piece> Pieces, int Passed, bool IsLast);
}
