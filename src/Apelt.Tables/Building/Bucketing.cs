using Apelt.Tables.Cells;

namespace Apelt.Tables.Building;

/// <summary>Puts the rows of a file's series into the same buckets, so that a series that falls silent shows.</summary>
internal static class Bucketing
{
    /// <exception cref="InputException">The rows have no times, or have what a bucket cannot keep.</exception>
    public static List<InputSeries> Of(List<InputSeries> all, TimeSpan width, Aggregate aggregate)
    {
        if (all.Exists(one => one.Series.Times.IsEmpty))
            throw new InputException(InputOptions.NoTimes);
        if (!all.TrueForAll(one => one.CanBeRegrouped))
            throw new InputException(InputOptions.NotInBuckets);

        try
        {
            var times = all.ConvertAll(one => one.Series.Times.ToArray());
            var buckets = new Buckets(width, times.Min(own => own.Min()), times.Max(own => own.Max()));
            return (long)buckets.Times.Length * all.Sum(one => one.ColumnNames.Count) > Limits.Buckets
                ? throw Limits.Exceeded(Limits.Buckets, "buckets")
                : all.ConvertAll(one => Of(one, buckets, aggregate));
        }
        catch (SeriesException e)
        {
            throw new InputException($"{e.Reason}. Give --every a longer duration.");
        }
    }

    private static InputSeries Of(InputSeries raw, Buckets buckets, Aggregate aggregate)
    {
        var (series, times) = (raw.Series, buckets.Times);
        double[][] columns =
            [.. series.Columns.Select(values => buckets.Of(aggregate, series.Times.Span, values.Span))];
        bool isDaily = buckets.Times.ToArray().All(time => time % DateText.SecondsPerDay == 0);
        double[] marks = Array.ConvertAll(raw.Labels, label => label ? 1.0 : 0);
        string[] names = [.. raw.ColumnNames];
        string Time(int row)
        {
            double whole = Math.Floor(times.Span[row]);
            int nanoseconds = 1000 * (int)Math.Round(1e6 * (times.Span[row] - whole));
            string text = DateText.Spell(whole, nanoseconds, false, stackalloc char[40]).ToString();
            return isDaily || text.Contains(':') ? text : $"{text} 00:00:00";
        }

        string position = raw.Positions?.Name ?? "time", way = aggregate.ToString().ToLowerInvariant();
        return raw with
        {
            Series = new(columns.Select(column => (ReadOnlyMemory<double>)column))
            {
                ColumnNames = names,
                Times = times,
                TimesAreLocal = series.TimesAreLocal,
                Positions = new() { Name = position, Kind = PositionKind.Time, Values = times, Text = Time },
            },
            GroupColumn = null,
            Labels = marks is [] ? [] : [.. buckets.Of(Aggregate.Sum, series.Times.Span, marks).Select(sum => sum > 0)],
            IsRegrouped = true,
            Place = row => $"the bucket of {Time(row)}",
            Line = row => row + 1,
            Rows = raw.Rows is null ? null : new(
                [position, .. names], (row, c) => c == 0 ? Time(row) : Text.Exact(columns[c - 1][row]), row => row),
            Notes =
            [
                .. raw.Notes,
                $"Took the {way} of {Text.Count(series.Length, "row")} in {Text.Count(times.Length, "bucket")}.",
            ],
        };
    }
}
