namespace Apelt.Numerics;

/// <summary>The weight, mean and sum of squares about the mean of some values.</summary>
internal readonly record struct Moments(double Weight, double Mean, double Scatter)
{
    /// <summary>The number of values.</summary>
    public int Count { get; init; }

    /// <summary>The moments of two sets of values together.</summary>
    public static Moments operator +(Moments a, Moments b)
    {
        if (a.Count == 0 || b.Count == 0)
            return a.Count == 0 ? b : a;
        double weight = a.Weight + b.Weight, step = b.Mean - a.Mean, share = b.Weight / weight;
        double scatter = a.Scatter + b.Scatter + (step * step * a.Weight * share);
        return new(weight, a.Mean + (step * share), scatter) { Count = a.Count + b.Count };
    }

    /// <summary>Takes two passes, so that a large mean does not spoil the scatter.</summary>
    /// <param name="values">One value or more.</param>
    /// <param name="weights">Their weights, or empty for all ones.</param>
    public static Moments Of(ReadOnlySpan<double> values, ReadOnlySpan<double> weights = default)
    {
        double weight = weights.IsEmpty ? values.Length : SumsAbout(weights, [], 0).Sum;
        double mean = values[0] + (SumsAbout(values, weights, values[0]).Sum / weight);
        return new(weight, mean, SumsAbout(values, weights, mean).Squares) { Count = values.Length };
    }

    /// <summary>The plain mean, in one pass.</summary>
    public static double MeanOf(ReadOnlySpan<double> values) => SumsAbout(values, [], 0).Sum / values.Length;

    /// <summary>The sum of the products of two equally long spans.</summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => SumsAbout(a, b, 0).Sum;

    /// <summary>Adds a multiple of some values to as many sums.</summary>
    [MethodImpl(Hot)]
    public static void AddTo(Span<double> sums, ReadOnlySpan<double> values, double times)
    {
        int i = 0;
        for (; i + Width <= sums.Length; i += Width)
            (Load(sums, i) + (Load(values, i) * All(times))).CopyTo(sums[i..]);
        for (; i < sums.Length; i++)
            sums[i] += values[i] * times;
    }

    /// <summary>The sums of the first 0, 1, 2 and more values, each clipped at a limit.</summary>
    [MethodImpl(Hot)]
    public static double[] Totals(ReadOnlySpan<double> values, double limit, Scratch memory, bool ofSizes = false)
    {
        double[] totals = memory.Rent(Padded(values.Length) + 1);
        double total = totals[0] = 0;
        for (int i = 0; i < values.Length; i += Width)
        {
            Vec clipped = Clamp(Some(values, i), -limit, limit), sums = Running(ofSizes ? Abs(clipped) : clipped);
            (sums + All(total)).CopyTo(totals, i + 1);
            total += Last(sums);
        }

        return totals;
    }

    /// <summary>The sum of squares about another centre.</summary>
    public double SquaresAbout(double centre) => Scatter + (Weight * (Mean - centre) * (Mean - centre));

    [MethodImpl(Hot)]
    private static (double Sum, double Squares) SumsAbout(
        ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double centre)
    {
        Vec sums = Vec.Zero, squares = Vec.Zero;
        int i = 0;
        for (; i + Width <= values.Length; i += Width)
        {
            Vec offset = Load(values, i) - All(centre),
                weighted = weights.IsEmpty ? offset : offset * Load(weights, i);
            (sums, squares) = (sums + weighted, squares + (weighted * offset));
        }

        double sum = Total(sums), square = Total(squares);
        for (; i < values.Length; i++)
        {
            double offset = values[i] - centre, weighted = weights.IsEmpty ? offset : offset * weights[i];
            (sum, square) = (sum + weighted, square + (weighted * offset));
        }

        return (sum, square);
    }
}
