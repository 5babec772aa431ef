using System.Globalization;

namespace Apelt.Models;

/// <summary>The refusal to give an answer that rounding may have made wrong.</summary>
internal static class TooExtreme
{
    /// <summary>Names the value that lies farthest from the middle of its column.</summary>
    public static SeriesException For(Likelihood likelihood, NormalState state)
    {
        var (point, column, farthest) = (0, 0, 0.0);
        for (int c = 0; c < likelihood.Values.Length; c++)
        {
            var values = likelihood.Values[c].Span;
            for (int i = 0; i < values.Length; i++)
            {
                double distance =
                    Math.Abs(values[i] - state.Baseline[c]) / (state.Sigma.Length > 0 ? state.Sigma[c] : 1);
                if (distance > farthest)
                    (point, column, farthest) = (i, c, distance);
            }
        }

        string value = likelihood.Data.Columns[column].Span[point].ToString("G6", CultureInfo.InvariantCulture);
        return new(
            $"{value} is too far from the baseline, for this noise level, to be searched exactly; "
                + "mark it as missing or allow for outliers",
            likelihood.Data.Row(point),
            likelihood.Values.Length > 1 ? column : null);
    }
}
