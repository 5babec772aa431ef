using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.Watching;

/// <summary>
/// Finds the rows that are worth a search at once, from the evidence of a few segments that end there. It only decides
/// how soon an episode opens: the tail is searched at intervals anyway.
/// </summary>
internal readonly struct Lookout(AppliedFit applied, Forecast forecast, Tail tail)
{
    // Not every start is tried, so this share of the needed evidence is enough.
    private const double Share = 0.85;

    // Each row tries the eight shortest segments, and in turn eight of about one of these lengths.
    private static readonly int[] Lengths = [17, 25, 36, 52, 76, 112, 168, 248];

    /// <summary>The end of the first such row in a range, or null.</summary>
    /// <param name="earliest">The first row on which a segment may begin.</param>
    /// <param name="rows">The rows to try.</param>
    public long? Find(long earliest, StreamRange rows)
    {
        long needed = rows.Start;
        for (long row = rows.Start; row < Math.Min(rows.End, rows.Start + Lengths.Length); row++)
            needed = Math.Min(needed, row + 1 - Reach(row));
        long from = Math.Max(earliest, needed);
        try
        {
            return from < rows.End && applied.Read(tail, from, rows.End) is { } read
                ? Scan(applied.Flatten(read, forecast.Lay(read)), read.First, (int)Math.Max(0, rows.Start - read.First))
                : null;
        }
        catch (SeriesException)
        {
            // A value is too extreme for sums. The search at its row sets it aside.
            for (long row = rows.Start; rows.End - rows.Start > 1 && row < rows.End; row++)
            {
                if (Find(earliest, new(row, row + 1)) is long end)
                    return end;
            }

            return rows.End;
        }
    }

    /// <summary>No segment that ends with a row spans more rows than this.</summary>
    private int Reach(long row) =>
        Math.Max(Lengths[row % Lengths.Length], applied.Plan.Info.MinEpisode + Width);

    [MethodImpl(Hot)]
    private long? Scan(Adjusted adjusted, long from, int firstRow)
    {
        var (plan, points, baseline) = (applied.Plan, adjusted.All.Data, applied.State.Baseline[0]);
        var costs = adjusted.All.Costs(applied.State, plan.Episodes(baseline, baseline));
        double proposed = Share * applied.Rules.InnerPenalty, kept = proposed / plan.Noise.Search;
        int shortest = plan.Info.MinEpisode, end = points.PointAt(firstRow) + 1;
        for (; end <= points.Count; end++)
        {
            // A short candidate may stand by its sharp edge, so there it is enough to be proposed.
            int row = points.Row(end - 1), length = Lengths[(from + row) % Lengths.Length];
            int least = points.PointAt(Math.Max(0, row + 1 - Reach(from + row)));
            if (Exceeds(costs, Math.Max(least, end - shortest + 1 - Width), end - shortest, end, proposed)
                || Exceeds(costs, Math.Max(least, end - length), end - shortest, end,
                    kept * plan.Noise.FactorAt(length)))
            {
                break;
            }
        }

        costs.Release();
        return end <= points.Count ? from + points.Row(end - 1) + 1 : null;
    }

    [MethodImpl(Inline)]
    private static bool Exceeds(Costs costs, int firstStart, int lastStart, int end, double evidence) =>
        firstStart <= lastStart && Bits(
            Below(All(evidence), costs.To(firstStart, end, false) - costs.To(firstStart, end, true))
            & AtMost(All(firstStart) + Vec.Indices, All(lastStart))) != 0;
}
