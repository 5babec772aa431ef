namespace Apelt.Results;

/// <summary>
/// Ranks rows from 0 to 1. Half comes from how far a row and its neighbours lie out in their band, and half from the
/// score of any finding that holds it.
/// </summary>
internal static class RowScores
{
    // A row's neighbours on each side, whose mean shows a faint shift that the row alone does not.
    private const int Neighbours = 3;

    // A neighbour counts up to this many times the band's edge.
    private const double Farthest = 3;

    public static double[] Of(FittedRows rows, Detection detection)
    {
        double[] scores = new double[rows.Values[0].Length], findings = new double[scores.Length];
        Array.Fill(scores, double.NaN);
        foreach (var (c, values) in rows.Values.Index())
        {
            double[] own = rows.Bands is [] ? OfPValues(values.Span) : Of(values.Span, rows.Bands[c]);
            for (int row = 0; row < scores.Length; row++)
                scores[row] = double.MaxNumber(scores[row], own[row]);
        }

        var spans = detection.NearMisses.Select(miss => (miss.Start, miss.End, miss.Score))
            .Concat(detection.Reported(unscored: one => one.Probability ?? 1));
        foreach (var (start, end, score) in spans.OrderBy(span => span.Score))
            findings.AsSpan(start..end).Fill(score);
        for (int row = 0; row < scores.Length; row++)
            scores[row] = (scores[row] + findings[row]) / 2;
        return scores;
    }

    private static double[] OfPValues(ReadOnlySpan<double> values) => Array.ConvertAll(values.ToArray(), p => 1 - p);

    [MethodImpl(Hot)]
    private static double[] Of(ReadOnlySpan<double> values, NormalBand band)
    {
        ReadOnlySpan<double> expected = band.Expected.Span, lower = band.Lower.Span, upper = band.Upper.Span;
        double[] places = new double[values.Length], scores = new double[values.Length];
        for (int row = 0; row < values.Length; row++)
        {
            // The band's edges are at -1 and 1. One that has no width is left at once.
            double residual = values[row] - expected[row], edge = (residual > 0 ? upper : lower)[row] - expected[row];
            places[row] = residual == 0 ? 0 : Math.Clamp(residual / Math.Abs(edge), -1e6, 1e6);
        }

        for (int row = 0; row < values.Length; row++)
        {
            double sum = 0, count = 0;
            for (int near = Math.Max(0, row - Neighbours); near <= row + Neighbours && near < values.Length; near++)
            {
                if (!double.IsNaN(places[near]))
                    (sum, count) = (sum + double.ClampNative(places[near], -Farthest, Farthest), count + 1);
            }

            double size = Math.Abs(places[row]) + (2 * Math.Abs(sum) / count);
            scores[row] = size / (Farthest + size);
        }

        return scores;
    }
}
