namespace Apelt.Normal;

/// <summary>A robust local curve through knots, after Cleveland's LOWESS, started from a running median.</summary>
internal static class Smoother
{
    /// <summary>The knots in a window. More would cost time, and fewer robustness.</summary>
    public const int KnotsPerWindow = 16;

    // Knots this many deviations from the curve get no weight: Tukey's usual constant.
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
        double[] level = Bridged([.. values.Select((value, k) => value - (slope * k))]);
        double[] fit = Medians(level, (int)Math.Min(window / 2, (n - 1) / 2)), weights = new double[n];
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

            fit = Parabolas(level, weights, fit, window);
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

    /// <summary>
    /// Fills the holes from medians, since the knot beside a hole may belong to the episode that made it.
    /// </summary>
    private static double[] Bridged(double[] values)
    {
        if (!Array.Exists(values, double.IsNaN))
            return values;
        var medians =
            new Queue<double>(Knots.RunningMedian(Array.FindAll(values, double.IsFinite), KnotsPerWindow / 4));
        double[] bridges = Knots.FillHoles(Array.ConvertAll(values, x => double.IsNaN(x) ? x : medians.Dequeue()));
        return [.. values.Zip(bridges, (value, bridge) => double.IsNaN(value) ? bridge : value)];
    }

    /// <summary>A weighted parabola around each knot. Unlike a line, it does not cut the corners of a curve.</summary>
    [MethodImpl(Hot)]
    private static double[] Parabolas(double[] values, double[] weights, double[] before, double reach)
    {
        double[] fit = new double[values.Length];
        for (int k = 0; k < fit.Length; k++)
        {
            // Near the ends the window keeps most of its width, so that a few last knots cannot bend the curve.
            double half = Math.Max(reach, (1.5 * reach) - Math.Min(k, fit.Length - 1 - k));
            double s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, y0 = 0, y1 = 0, y2 = 0;
            for (int j = Math.Max(0, k - (int)half); j <= Math.Min(fit.Length - 1, k + (int)half); j++)
            {
                double x = (j - k) / half, xx = x * x, w = weights[j] * (1 - xx) * (1 - xx);
                double y = w == 0 ? 0 : w * (values[j] - before[k]);
                (s0, s1, s2, s3, s4) = (s0 + w, s1 + (w * x), s2 + (w * xx), s3 + (w * xx * x), s4 + (w * xx * xx));
                (y0, y1, y2) = (y0 + y, y1 + (y * x), y2 + (y * xx));
            }

            // Where the knots in reach say too little, the earlier fit stands.
            double a = (s2 * s4) - (s3 * s3), b = (s2 * s3) - (s1 * s4), c = (s1 * s3) - (s2 * s2);
            double determinant = (s0 * a) + (s1 * b) + (s2 * c);
            fit[k] = before[k]
                + (determinant > a / 2 && a > 1e-12 ? ((a * y0) + (b * y1) + (c * y2)) / determinant : 0);
        }

        return fit;
    }

    /// <summary>A running median whose window narrows towards the ends, so that it does not lag on a slope.</summary>
    private static double[] Medians(double[] values, int half)
    {
        double[] medians = Knots.RunningMedian(values, half);
        for (int k = 0; k < Math.Min(half, values.Length); k++)
        {
            int count = Math.Min(values.Length, Math.Max(5, (2 * k) + 1));
            (medians[k], medians[^(k + 1)]) = (Knots.Median(values, ..count), Knots.Median(values, ^count..));
        }

        return medians;
    }
}
