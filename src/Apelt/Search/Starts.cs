namespace Apelt.Search;

/// <summary>Makes the starts of one state's segments, given the value at each.</summary>
internal delegate Starts StartsMaker(double[] values, Scratch memory);

/// <summary>
/// The possible starts of a segment in one state, asked about a batch of eight ends at a time. Batch b holds the
/// ends 8b + 1 to 8b + 8. Any batch up to the newest may be asked about again.
/// </summary>
internal abstract class Starts
{
    /// <summary>Vectors of costs computed so far.</summary>
    public abstract long Evaluations { get; }

    /// <summary>The first start that can win in a batch or after it.</summary>
    public abstract int Horizon(int batch);

    /// <summary>Offers the starts that precede all the batch's ends.</summary>
    public abstract void OfferOlder(int batch, ref Best best);

    /// <summary>Offers the starts among the batch's own ends, at their current values.</summary>
    public abstract void OfferNewer(int batch, ref Best best);

    /// <summary>
    /// Moves past the batches in which a quick bound shows that no segment gets below a cutoff, and returns the first
    /// other one. The bound is carried on from the batch just closed, and loses a little with each.
    /// </summary>
    /// <param name="batch">The batch after the newest.</param>
    /// <param name="endBatch">The batch at which to stop anyway.</param>
    /// <param name="least">A lower bound on the segments that reach the newest batch's last end.</param>
    /// <param name="floor">A lower bound on the value at the starts in these batches.</param>
    /// <param name="cutoff">The cutoff.</param>
    public abstract int Coast(int batch, int endBatch, double least, double floor, double cutoff);

    /// <summary>Moves past the newest batch.</summary>
    /// <param name="batch">The newest batch.</param>
    /// <param name="best">Its outcome.</param>
    /// <param name="exactStarts">The lanes whose value, as a start, is exact and not a lower bound.</param>
    public abstract void Close(int batch, in Best best, int exactStarts);
}

/// <summary>For each of eight ends, the best segment found below a cutoff.</summary>
internal struct Best(Vec cutoff)
{
    /// <summary>The least value offered, or the cutoff if that is less.</summary>
    public Vec Limit = cutoff;

    /// <summary>
    /// The least value or bound offered: the minimum where a start was found, else a lower bound on it.
    /// </summary>
    public Vec Value = All(Infinity);

    /// <summary>The start that gave <see cref="Limit"/>, or infinity.</summary>
    public Vec Start = All(Infinity);

    public readonly int Found => Bits(Below(Start, All(Infinity)));

    /// <summary>Offers each lane a value. A tie goes to the earlier start, whatever the order of the offers.</summary>
    [MethodImpl(Inline)]
    public void Offer(Vec value, Vec start)
    {
        Vec wins = Below(value, Limit) | (Same(value, Limit) & Below(start, Start));
        Start = Choose(wins, start, Start);
        Limit = Min(Limit, value);
        Value = Min(Value, value);
    }

    /// <summary>Accepts a lower bound in place of the starts that it covers, if none of them can win.</summary>
    /// <param name="bound">The bound.</param>
    /// <param name="slack">See <see cref="Rules.WithMargin"/>.</param>
    [MethodImpl(Inline)]
    public bool Skip(Vec bound, double slack)
    {
        if (Bits(AtMost(Rules.WithMargin(Limit, slack), bound)) != AllLanes)
            return false;
        Pass(bound);
        return true;
    }

    /// <summary>Accepts a lower bound that is known not to win.</summary>
    [MethodImpl(Inline)]
    public void Pass(Vec bound) => Value = Min(Value, Max(bound, Limit));
}
