namespace Apelt.Tables.Building;

/// <summary>The hour that a local clock runs through twice when daylight saving ends.</summary>
internal static class RepeatedHour
{
    private const int Hour = 3600;

    /// <summary>
    /// Moves the first pass through each such hour into its first half, and the second into the other, so that the
    /// times put the rows in their true order. Returns a row of the first such hour, or null if there is none.
    /// </summary>
    public static int? Unfold(RowOrder order, Span<double> times)
    {
        int? first = null;
        foreach (var (_, _, (start, end)) in order.Blocks)
        {
            int[] rows = [.. Enumerable.Range(start, end - start).Select(order.Source)];
            if (times[rows[0]] > times[rows[^1]] + Hour)
                Array.Reverse(rows);
            for (int back = 2; back + 1 < rows.Length; back++)
            {
                if (!GoesBack(times[rows[back - 2]], times[rows[back - 1]], times[rows[back]], times[rows[back + 1]]))
                    continue;
                first ??= rows[back];
                double hour = HourOf(times[rows[back]]);
                for (int i = back - 1; i >= 0 && HourOf(times[rows[i]]) == hour; i--)
                    times[rows[i]] = (hour + times[rows[i]]) / 2;
                for (; back < rows.Length && HourOf(times[rows[back]]) == hour; back++)
                    times[rows[back]] = (hour + Hour + times[rows[back]]) / 2;
            }
        }

        return first;
    }

    private static double HourOf(double time) => Math.Floor(time / Hour) * Hour;

    // Clocks go back in the night, by most of an hour, and past more than the one row of a swapped pair.
    private static bool GoesBack(double before, double last, double first, double after) =>
        first < last && first <= before && before <= last && first <= after && HourOf(first) == HourOf(last)
        && last - first >= Hour / 2 && HourOf(first) / Hour % 24 is <= 3 or 23;
}
