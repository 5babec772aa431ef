namespace Apelt.Data;

/// <summary>
/// Keeps the rows at which only some columns lack a value. Among a hundred sensors, few rows would be left otherwise.
/// </summary>
internal static class Holes
{
    // A hole is filled from this many values on each side, or from as many as it is long.
    private const int Reach = 4;

    /// <summary>The rows at which all columns lack a value.</summary>
    /// <param name="missing">For each column, the rows at which it does, in order.</param>
    public static List<int> Shared(List<int>[] missing) =>
        missing[0].FindAll(row => Array.TrueForAll(missing, own => own.BinarySearch(row) >= 0));

    /// <summary>
    /// Notes the points without a value as <see cref="Observations.Holes"/>, and gives them the values around them.
    /// Those serve only to find seasons and the level.
    /// </summary>
    public static Observations Filled(Observations points)
    {
        var columns = points.Columns.ToArray();
        int[][] holes = new int[columns.Length][];
        for (int c = 0; c < columns.Length; c++)
        {
            List<int> rows = [];
            if (columns[c].Span.Contains(double.NaN))
            {
                double[] values = columns[c].ToArray();
                Fill(values, rows);
                columns[c] = values;
            }

            holes[c] = [.. rows.Select(points.Row)];
        }

        return holes.All(rows => rows.Length == 0) ? points : points with { Columns = columns, Holes = holes };
    }

    private static void Fill(double[] values, List<int> filled)
    {
        double[] known = Array.FindAll(values, value => !double.IsNaN(value));
        for (int start = 0, end; start < values.Length; start = end + 1)
        {
            for (end = start; end < values.Length && double.IsNaN(values[end]);)
                end++;
            if (end == start)
                continue;
            int next = start - filled.Count, reach = Math.Max(Reach, end - start);
            double[] near = known[Math.Max(0, next - reach)..Math.Min(known.Length, next + reach)];
            values.AsSpan(start..end).Fill(near.Length > 0 ? Order.Median(near) : 0);
            filled.AddRange(Enumerable.Range(start, end - start));
        }
    }
}
