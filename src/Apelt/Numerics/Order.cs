namespace Apelt.Numerics;

/// <summary>Order statistics in linear time. They rearrange their argument.</summary>
internal static class Order
{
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

    /// <summary>The mean of the values within reach of their median.</summary>
    [MethodImpl(Hot)]
    public static double MeanNearMedian(Span<double> values, double reach)
    {
        double median = Median(values), sum = 0, count = 0;
        foreach (double value in values)
            (sum, count) = Math.Abs(value - median) <= reach ? (sum + value - median, count + 1) : (sum, count);
        return count == 0 ? median : median + (sum / count);
    }

    /// <summary>The mean of the values between two quantiles. Unlike a quantile, it moves smoothly on rounded values.</summary>
    public static double MeanBetween(Span<double> values, double low, double high)
    {
        int first = (int)(low * values.Length), end = Math.Max(first + 1, (int)(high * values.Length));
        Select(values, first);
        Select(values[first..], end - first - 1);
        return Moments.MeanOf(values[first..end]);
    }

    /// <summary>Hoare's selection: leaves nothing greater before the rank and nothing smaller after it.</summary>
    [MethodImpl(Hot)]
    private static double Select(Span<double> values, int rank)
    {
        ulong random = 1;
        for (int low = 0, high = values.Length - 1; low < high;)
        {
            // A scrambled pivot keeps ordered and periodic data from being the quadratic case.
            random = (random * 6364136223846793005) + 1442695040888963407;
            double pivot = values[low + (int)((random >> 33) % (ulong)(high - low + 1))];
            int i = low, j = high;
            while (i <= j)
            {
                while (values[i] < pivot)
                    i++;
                while (values[j] > pivot)
                    j--;
                if (i <= j)
                    (values[i], values[j], i, j) = (values[j], values[i], i + 1, j - 1);
            }

            if (rank <= j)
                high = j;
            else if (rank >= i)
                low = i;
            else
                break;
        }

        return values[rank];
    }
}
