namespace Apelt.Subsets;

/// <summary>How much less well a fit describes each column in rows that follow its own.</summary>
internal static class LaterRows
{
    // A level can wander unseen until its later error has about this many times the variance of a mean's.
    private const double UnseenWander = 8;

    // A column wanders if its longest sums vary this many times as much, for each point, as those of this length.
    private const double Growing = 2;
    private const int Short = 16;

    // A walk ends further from its mean than it mostly was, and goes on from there. So where its level is not followed,
    // the slow part of its variance counts this many more times.
    private const double Further = 2;

    /// <summary>The columns' thresholds for some number of such rows.</summary>
    public static Thresholds Widened(Thresholds learned, Fit fit, int count)
    {
        // A baseline from other rows has an error, which a long episode sums. Where some columns drift, the others are
        // likely to as well, only more slowly than the fit's rows could show.
        var normal = fit.Normal;
        Thresholds Of(Thresholds own, int column)
        {
            var shape = normal.Columns.ElementAtOrDefault(column);
            bool wanders = own.Factors[^1] > Growing * own.FactorAt(Short);
            double unseen = wanders || normal.Columns.Any(any => any.Drifts(normal.Extent)) ? UnseenWander : 1;
            double error = fit.Asked.Baseline?.Values is null ? unseen / normal.Extent.Count : 0;
            double further = wanders && shape?.Level.Window is null ? Further : 0;
            double Factor(int length) =>
                (own.FactorAt(length) + (further * Math.Max(0, own.FactorAt(length) - own.Factors[0])))
                * (1 + (length * error));
            return own.With(
                own.Yardstick,
                own.Peers is var (contrast, noise) ? (contrast, Of(noise, column)) : null,
                [.. Enumerable.Range(0, int.Log2(count) + 2).Select(k => Factor(1 << k))]);
        }

        return Thresholds.OfColumns([.. learned.Columns.Select(Of)]);
    }
}
