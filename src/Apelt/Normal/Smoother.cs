namespace Apelt.Normal;

/// <summary>A robust local line through knots, after Cleveland's LOWESS, started from a running median.</summary>
internal static class Smoother
{
    /// <summary>The knots in a window. More would cost time, and fewer robustness.</summary>
    public const int KnotsPerWindow = 16;

    // Knots this many deviations from the line get no weight: Tukey's usual constant.
    private const double Reach = 4.685;

    /// <summary>The smooth curve, by knot. A knot of NaN is left out.</summary>
    /// <param name="values">The knots.</param>
    /// <param name="window">The number of knots over which it smooths.</param>
    [MethodImpl(Hot)]
    public static double[] Of(double[] values, double window)
    {
        int n = values.Length;
        if (window > 2 * KnotsPerWindow && n >= 2 * KnotsPerWindow)
        {
            var pairs = new Knots(new double[(n + 1) / 2], 2);
            for (int k = 0; k < pairs.Count; k++)
                pairs.Values[k] = (values[2 * k] + values[Math.Min(n - 1, (2 * k) + 1)]) / 2;
            pairs = pairs with { Values = Of(pairs.Values, window / 2) };
            return [.. Enumerable.Range(0, n).Select(k => pairs.At(k))];
        }

        // A running median lags at the ends of a trend, so the usual slope is taken out first.
        double slope = UsualSlope(values);
        double[] level = Knots.FillHoles([.. values.Select((value, k) => value - (slope * k))]);
        double[] fit = Knots.RunningMedian(level, (int)(window / 2)), weights = new double[n];
        for (int round = 0; round < 3; round++)
        {
            for (int k = 0; k < n; k++)
                weights[k] = Math.Abs(level[k] - fit[k]);

            // The median meets many knots exactly, so the scale comes from the upper quartile.
            double reach = Reach * Order.Quantile([.. weights], 0.75) / 1.15;
            for (int k = 0; k < n; k++)
            {
                double near = reach > 0 ? Math.Max(0, 1 - (weights[k] * weights[k] / (reach * reach))) : 1;
                weights[k] = (double.IsNaN(values[k]) ? 0.01 : 1) * near * near;
            }

            fit = Lines(level, weights, fit, window * K.Of("half", 0.75));
        }

        for (int k = 0; k < n; k++)
            fit[k] += slope * k;
        return fit;
    }

    /// <summary>The median slope between knots that lie a few apart.</summary>
    public static double UsualSlope(double[] values)
    {
        int apart = Math.Clamp(values.Length / 4, 1, KnotsPerWindow);
        double[] slopes = [.. values.Zip(values.Skip(apart), (a, b) => (b - a) / apart).Where(double.IsFinite)];
        return slopes.Length == 0 ? 0 : Order.Median(slopes);
    }

    [MethodImpl(Hot)]
    private static double[] Lines(double[] values, double[] weights, double[] fallback, double reach)
    {
        double[] fit = new double[values.Length];
        for (int k = 0; k < fit.Length; k++)
        {
            // At the ends the window keeps its width, so that a few last knots cannot tilt the line.
            double half = Math.Max(reach, (2 * reach) - Math.Min(k, fit.Length - 1 - k) - (reach / 2));
            double total = 0, x = 0, xx = 0, y = 0, xy = 0;
            for (int j = Math.Max(0, k - (int)half); j <= Math.Min(fit.Length - 1, k + (int)half); j++)
            {
                double offset = j - k, near = 1 - (offset * offset / (half * half)), weight = weights[j] * near * near;
                double value = weight == 0 ? 0 : values[j] - fallback[k];
                (total, x, xx) = (total + weight, x + (weight * offset), xx + (weight * offset * offset));
                (y, xy) = (y + (weight * value), xy + (weight * offset * value));
            }

            double determinant = (total * xx) - (x * x);
            fit[k] = fallback[k] + (determinant > total * total ? ((xx * y) - (x * xy)) / determinant : 0);
        }

        return fit;
    }
}
