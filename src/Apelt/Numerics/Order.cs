using System.Buffers;

namespace Apelt.Numerics;

/// <summary>Order statistics in linear time. They rearrange their argument.</summary>
internal static class Order
{
    // So few values are sorted sooner than selected from, and so many fit on the stack.
    private const int Few = 2 * Width, MostOnStack = 1024;

    public static double Median(Span<double> values) => Quantile(values, 0.5);

    /// <summary>Interpolates between the two nearest values.</summary>
    [MethodImpl(Hot)]
    public static double Quantile(Span<double> values, double share)
    {
        double place = share * (values.Length - 1);
        int rank = (int)place;
        double below = Select(values, rank), above = Infinity;
        if (place == rank)
            return below;
        foreach (double value in values[(rank + 1)..])
            above = double.MinNative(above, value);
        return below + ((place - rank) * (above - below));
    }

    /// <summary>The mean without the lowest and the highest quarter.</summary>
    public static double MiddleMean(Span<double> values)
    {
        int trimmed = (values.Length + 1) / 4;
        Select(values, trimmed);
        Select(values[trimmed..], values.Length - (2 * trimmed) - 1);
        return Moments.Of(values[trimmed..^trimmed]).Mean;
    }

    /// <summary>
    /// The variance of Gaussian noise whose absolute values have this middle. Where most of them are zero, the upper
    /// part takes its place.
    /// </summary>
    public static double Variance(Span<double> sizes)
    {
        // The mean size of standard normal values between the 30th and 70th, and the 80th and 95th, percentiles.
        const double Middle = 0.6866, Upper = 1.5599;
        double spread = Math.Max(MeanBetween(sizes, 0.3, 0.7) / Middle, MeanBetween(sizes, 0.8, 0.95) / Upper / 10);
        return spread * spread;
    }

    /// <summary>
    /// The mean of the values between two quantiles. Unlike a quantile, it moves smoothly on rounded values.
    /// </summary>
    public static double MeanBetween(Span<double> values, double low, double high)
    {
        int first = (int)(low * values.Length), end = Math.Max(first + 1, (int)(high * values.Length));
        Select(values, first);
        Select(values[first..], end - first - 1);
        return Moments.MeanOf(values[first..end]);
    }

    /// <summary>Hoare's selection: leaves nothing greater before the rank and nothing smaller after it.</summary>
    [MethodImpl(Hot), SkipLocalsInit]
    private static double Select(Span<double> values, int rank)
    {
        double[]? rented = values.Length > MostOnStack ? ArrayPool<double>.Shared.Rent(values.Length) : null;
        Span<double> room = rented is null ? stackalloc double[MostOnStack] : rented;
        for (ulong random = 1; values.Length > Few;)
        {
            // Three scrambled places keep ordered and periodic data from being the quadratic case.
            random = (random * 6364136223846793005) + 1442695040888963407;
            double a = values[(int)(((random >> 32) * (ulong)values.Length) >> 32)];
            double b = values[(int)(((random >> 12 & uint.MaxValue) * (ulong)values.Length) >> 32)];
            double c = values[(int)(((random & uint.MaxValue) * (ulong)values.Length) >> 32)];
            (a, b) = (double.Min(a, b), double.Max(a, b));
            double pivot = rank < values.Length / 5 ? double.Min(a, c)
                : rank > values.Length / 5 * 4 ? double.Max(b, c)
                : double.Max(a, double.Min(b, c));
            int below = Partition.Below(values, pivot, room);

            // Nothing is below the least value, so its ties are split off instead. A NaN splits nothing.
            if (below == 0 && (below = Partition.Below(values, Math.BitIncrement(pivot), room)) is var ties
                && (rank < ties || ties == 0))
            {
                values = values.Slice(rank, 1);
                rank = 0;
                break;
            }

            values = rank < below ? values[..below] : values[below..];
            rank -= rank < below ? 0 : below;
        }

        if (rented is not null)
            ArrayPool<double>.Shared.Return(rented);
        SortFew(values, stackalloc double[2 * Few]);
        return values[rank];
    }

    /// <summary>Puts each value after as many as lie below it, with no branch to mispredict.</summary>
    [MethodImpl(Inline)]
    private static void SortFew(Span<double> values, Span<double> room)
    {
        values.CopyTo(room);
        Vec first = Load(room, 0), second = Load(room, Width), firstRanks = Vec.Zero, secondRanks = Vec.Zero;
        foreach (double value in values)
        {
            firstRanks += Below(All(value), first) & All(1);
            secondRanks += Below(All(value), second) & All(1);
        }

        firstRanks.CopyTo(room, Few);
        secondRanks.CopyTo(room, Few + Width);
        values.Fill(-Infinity);
        for (int i = 0; i < values.Length; i++)
            values[double.ConvertToIntegerNative<int>(room[Few + i])] = room[i];

        // Ties share a place, and leave the next ones empty.
        for (int i = 1; i < values.Length; i++)
            values[i] = double.Max(values[i], values[i - 1]);
    }

    /// <summary>
    /// The middle of the densest half of some values, which it reorders. A third on one side do not move it.
    /// </summary>
    public static double Mode(Span<double> values)
    {
        values.Sort();
        int half = (values.Length / 2) + 1, best = 0;
        for (int k = 1; k + half <= values.Length; k++)
            best = values[k + half - 1] - values[k] < values[best + half - 1] - values[best] ? k : best;
        return Median(values.Slice(best, half));
    }
}
