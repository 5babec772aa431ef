namespace Apelt.Numerics;

/// <summary>
/// A curve through one value at the middle of each block of points. It runs straight on past both ends.
/// </summary>
/// <param name="Values">The value of each block.</param>
/// <param name="Block">The number of points in a block.</param>
internal readonly record struct Knots(double[] Values, double Block)
{
    public int Count => Values.Length;

    /// <summary>The means of a number of blocks that share all the points evenly.</summary>
    [MethodImpl(Hot)]
    public static Knots OfMeans(ReadOnlySpan<double> values, int count)
    {
        var knots = new Knots(new double[count], (double)values.Length / count);
        for (int k = 0; k < count; k++)
            knots.Values[k] = Moments.MeanOf(values[knots.Start(k)..knots.Start(k + 1)]);
        return knots;
    }

    /// <summary>
    /// A level that has nothing of a cycle in it: the means of the middle halves of blocks of whole cycles, from a few
    /// hundred points of each at most.
    /// </summary>
    [MethodImpl(Hot)]
    public static Knots OfCycles(ReadOnlySpan<double> values, double period)
    {
        // Fewer points would follow incidents.
        const int Fewest = 24;
        double block = Math.Min(values.Length, period * Math.Ceiling(Fewest / period));
        int count = (int)(values.Length / block);
        var knots = new Knots(new double[count], block);
        int stride = (int)(knots.Block / 128) | 1;
        double[] room = new double[(int)(knots.Block / stride) + 2];
        for (int k = 0; k < count; k++)
        {
            int taken = 0;
            for (int i = knots.Start(k), end = knots.Start(k + 1); i < end; i += stride)
                room[taken++] = values[i];
            knots.Values[k] = Order.MiddleMean(room.AsSpan(0, taken));
        }

        return knots;
    }

    /// <summary>
    /// Replaces each NaN, in place, by the line between its known neighbours, or by the nearest of them.
    /// </summary>
    public static void FillHoles(Span<double> values)
    {
        for (int i = 0, known = -1; i <= values.Length; i++)
        {
            if (i < values.Length && double.IsNaN(values[i]))
                continue;
            double right = i < values.Length ? values[i] : known < 0 ? 0 : values[known];
            double left = known < 0 ? right : values[known];
            for (int hole = known + 1; hole < i; hole++)
                values[hole] = left + ((right - left) * (hole - known) / (i - known));
            known = i;
        }
    }

    /// <summary>The median of some of the values, which stay in their order.</summary>
    [MethodImpl(Hot), SkipLocalsInit]
    public static double Median(double[] values, Range part)
    {
        var own = values.AsSpan(part);
        if (own.Length == 1)
            return own[0];
        var copy = own.Length <= 512 ? stackalloc double[512] : new double[own.Length];
        own.CopyTo(copy);
        return Order.Median(copy[..own.Length]);
    }

    /// <summary>The median of the values around each, from fewer of them near the ends.</summary>
    [MethodImpl(Hot)]
    public static double[] RunningMedian(double[] values, int half)
    {
        // The window is kept in order as it slides.
        double[] medians = new double[values.Length], sorted = new double[(2 * half) + 1];
        for (int i = -half, count = 0; i < values.Length; i++)
        {
            if (i > half)
            {
                int at = sorted.AsSpan(0, count).IndexOf(values[i - half - 1]);
                Array.Copy(sorted, at + 1, sorted, at, --count - at);
            }

            if (i + half < values.Length)
            {
                int at = count++;
                for (; at > 0 && sorted[at - 1] > values[i + half]; at--)
                    sorted[at] = sorted[at - 1];
                sorted[at] = values[i + half];
            }

            if (i >= 0)
                medians[i] = sorted[(count - 1) / 2] + ((sorted[count / 2] - sorted[(count - 1) / 2]) / 2);
        }

        return medians;
    }

    /// <summary>The first point of a block.</summary>
    public int Start(int knot) => (int)Math.Round(knot * Block);

    /// <summary>Adds a multiple of the curve to a number for each point.</summary>
    [MethodImpl(Hot)]
    public void AddTo(Span<double> sums, double times)
    {
        for (int left = 0, i = 0; i < sums.Length; left++)
        {
            int end = left + 2 >= Count ? sums.Length : (int)Math.Ceiling(((left + 1.5) * Block) - 0.5);
            double from = times * Values[left], origin = ((left + 0.5) * Block) - 0.5;
            double slope = Count == 1 ? 0 : ((times * Values[left + 1]) - from) / Block;
            for (; i + Width <= end; i += Width)
                (Load(sums, i) + (All(from) + (All(slope) * (All(i - origin) + Vec.Indices)))).CopyTo(sums, i);
            for (; i < end; i++)
                sums[i] += from + (slope * (i - origin));
        }
    }

    [MethodImpl(Inline)]
    public double At(double point)
    {
        if (Values.Length == 1)
            return Values[0];
        double place = ((point + 0.5) / Block) - 0.5;
        int left = Math.Clamp((int)place, 0, Values.Length - 2);
        return Values[left] + ((place - left) * (Values[left + 1] - Values[left]));
    }
}
