using Apelt.Data;

namespace Apelt.Noise;

/// <summary>
/// The noise of depths so close together that one read covers many rows. Neighbours then hardly differ, so a search
/// that starts from their noise finds every ripple, and sums over enough rows to show the truth are mostly episodes.
/// Differences between rows show it without a search: they grow with the distance until no read spans it.
/// </summary>
/// <param name="Sigma">The noise of one row.</param>
/// <param name="Rows">How many rows hold as much as one independent value.</param>
internal sealed record SharedReads(double Sigma, double Rows)
{
    // At most this many bases apart, a short read covers a dozen rows or more.
    private const int FewBases = 10;

    // Over this many rows, shared reads add more to the variance than each row's own noise, as from filtered bases.
    private const int FirstRows = 16;

    // While reads span a distance, twice the distance adds twice the variance. Measuring ends once it clearly adds
    // less, since episodes count for more at each further one.
    private const double Levelled = 1.6;

    // A distance is measured if it fits into the series this many times.
    private const int FewestSpans = 16;

    // Less dependence than this is measured well enough in the ordinary way.
    private const double FewestRows = 4;

    /// <summary>What a candidate needs: the usual evidence from each independent value.</summary>
    public Thresholds Thresholds => new(Rows, OrdinarySpike(Rows), 0, [Rows]);

    /// <summary>A spike is ordinary up to five times a row's noise, far more than that between neighbours.</summary>
    public static double OrdinarySpike(double rows) => 5 * Math.Sqrt(rows);

    /// <summary>Null unless the points are depths, a few bases apart, that show the overlap.</summary>
    public static SharedReads? Of(Series series, Observations points)
    {
        if (series.Depths.IsEmpty || points.Columns is not [var column] || !AreFewBasesApart(series.Positions))
            return null;
        List<double> variances = [];
        for (int lag = 1; lag <= points.Count / FewestSpans; lag *= 2)
        {
            variances.Add(HalfVariance(column.Span, lag));
            if (lag < FirstRows || variances is not [var own, .., > 0 and var before, var last])
                continue;
            if (last < 2 * own)
                return null;
            if (last - own < Levelled * (before - own))
                break;
        }

        if (variances is not [.., > 0 and var whole])
            return null;

        // Twice the area under the correlation, which is 1 at no distance and falls as the variance rises.
        double rows = 2 - (variances[0] / whole);
        for (int k = 1; k < variances.Count; k++)
            rows += (1 << (k - 1)) * (2 - ((variances[k - 1] + variances[k]) / whole));
        return rows >= FewestRows ? new(Math.Sqrt(whole), rows) : null;
    }

    private static bool AreFewBasesApart(Positions? positions)
    {
        ReadOnlySpan<double> places = positions is { Kind: PositionKind.Genomic } ? positions.Values.Span : [];
        int close = 0;
        for (int row = 1; row < places.Length; row++)
            close += Math.Abs(places[row] - places[row - 1]) * positions!.BasesPerUnit <= FewBases ? 1 : 0;
        return 2L * close > places.Length;
    }

    private static double HalfVariance(ReadOnlySpan<double> values, int lag)
    {
        const int most = 1 << 14;
        int stride = Math.Max(1, (values.Length - lag) / most);
        double[] steps = new double[(values.Length - lag) / stride];
        for (int k = 0; k < steps.Length; k++)
            steps[k] = values[Sample.Place(k, stride) + lag] - values[Sample.Place(k, stride)];
        return Huber.Bulk(steps) / 2;
    }
}
