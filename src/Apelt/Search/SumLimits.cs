namespace Apelt.Search;

/// <summary>How large a centred sum a segment of some length needs to reach a gain.</summary>
/// <param name="loss">The episode's loss.</param>
/// <param name="room">How far a point can lie below and above the baseline, in the sum's units.</param>
/// <param name="leastWeight">The least weight of a point.</param>
internal sealed class SumLimits<TLoss>(TLoss loss, (double Down, double Up) room, double leastWeight)
    where TLoss : struct, ILoss
{
    public TLoss Loss => loss;

    /// <summary>The limits for the lengths from 1 to a multiple of eight.</summary>
    public double[] UpTo(int longest, double gain, double sign)
    {
        double[] limits = new double[longest];
        for (int i = 0; i < longest; i += Width)
            Of(All(i + 1) + Vec.Indices, gain, sign).CopyTo(limits, i);
        return limits;
    }

    /// <summary>For segments of at least these lengths, the size of sum below which the gain is out of reach.</summary>
    [MethodImpl(Hot)]
    public Vec Of(in Vec lengths, double gain, double sign)
    {
        Vec safe = Min(lengths * All(leastWeight), All(1)) * All(1e-9), risky = All(1e18);

        // Enough halvings of that range to come within a thousandth.
        for (int step = 0; step < 16; step++)
        {
            Vec sum = Sqrt(safe * risky), clear = IsClear(lengths, sum, gain, sign);
            (safe, risky) = (Choose(clear, sum, safe), Choose(clear, risky, sum));
        }

        return safe;
    }

    /// <summary>Whether no segment at least this long, with a sum of at most this size, reaches the gain.</summary>
    [MethodImpl(Hot)]
    public Vec IsClear(in Vec lengths, in Vec size, double gain, double sign)
    {
        // A larger sum than the weight can hold belongs to a heavier segment.
        Vec sum = Max(size, Vec.Zero);
        Vec held = Max(lengths * All(leastWeight), sum / All(sign > 0 ? room.Up : room.Down));
        return Below(-loss.Of(held, sum * All(sign), Vec.Zero), All(gain));
    }
}
