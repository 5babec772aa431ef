namespace Apelt;

/// <summary>Lays spans of time over a series.</summary>
public static class TimeSpans
{
    /// <summary>The same series with other <see cref="Series.Events"/>.</summary>
    /// <param name="series">A series with times.</param>
    /// <param name="events">The events.</param>
    public static Series WithEvents(this Series series, IEnumerable<KnownEvent> events)
    {
        ArgumentNullException.ThrowIfNull(series);
        return series.With(series.Columns, series.Depths, [.. events]);
    }

    /// <summary>The same rows, with no values in some spans. Those are neither learned from nor reported.</summary>
    /// <param name="series">A series with times.</param>
    /// <param name="spans">The first instant of each, and the one after its last.</param>
    /// <exception cref="SeriesException">The series has no times.</exception>
    public static Series Exclude(this Series series, IEnumerable<(double Start, double End)> spans)
    {
        ArgumentNullException.ThrowIfNull(series);
        if (series.Times.Length != series.Length)
            throw new SeriesException("its rows have no times");
        double[][] columns = [.. series.Columns.Select(column => column.ToArray())];
        int excluded = series.ExcludedRows;
        foreach (int row in Rows(series.Times.Span, spans))
        {
            excluded++;
            foreach (double[] column in columns)
                column[row] = double.NaN;
        }

        var rest = series.With(columns.Select(column => (ReadOnlyMemory<double>)column), series.Depths);
        rest.ExcludedRows = excluded;
        return rest;
    }

    /// <summary>The rows whose times lie in any span.</summary>
    internal static List<int> Rows(ReadOnlySpan<double> times, IEnumerable<(double Start, double End)> spans)
    {
        List<double> starts = [], ends = [];
        foreach (var (start, end) in spans.Order())
        {
            if (ends is [.., var last] && start <= last)
            {
                ends[^1] = Math.Max(last, end);
                continue;
            }

            starts.Add(start);
            ends.Add(end);
        }

        List<int> rows = [];
        for (int row = 0; row < times.Length && starts.Count > 0; row++)
        {
            int at = starts.BinarySearch(times[row]);
            if ((at >= 0 ? at : ~at - 1) is >= 0 and var span && times[row] < ends[span])
                rows.Add(row);
        }

        return rows;
    }
}
