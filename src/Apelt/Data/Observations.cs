namespace Apelt.Data;

/// <summary>The points that are searched: a series without its skipped rows and outliers.</summary>
/// <param name="Columns">The values.</param>
/// <param name="Weights">Positive weights, or empty.</param>
/// <param name="Trials">The binomial's trials or the Poisson's exposures, or empty.</param>
/// <param name="Borders">Each group's first point, then the number of points.</param>
/// <param name="Rows">Each point's row in the series, or null when no row is skipped.</param>
internal sealed record Observations(
    ReadOnlyMemory<double>[] Columns,
    ReadOnlyMemory<double> Weights,
    ReadOnlyMemory<double> Trials,
    int[] Borders,
    int[]? Rows)
{
    /// <summary>A length beyond any series, which can still be added to a position.</summary>
    public const int Unlimited = 1 << 30;

    /// <summary>Fewer points cannot show both a normal state and a departure from it.</summary>
    public const int Fewest = 3;

    /// <summary>The floors of a fit, which the model takes in place of those that these points would give.</summary>
    public double[]? Floors { get; init; }

    /// <summary>Whether a weight divides a point's variance. If not, it repeats the point.</summary>
    public bool WeightsArePrecisions { get; init; }

    /// <summary>
    /// For each column, the rows in order at which it has no value that counts; null if a point has all or none.
    /// </summary>
    public int[][]? Holes { get; init; }

    /// <summary>
    /// Joint columns before their normal values were taken out; null if these are they, or other points.
    /// </summary>
    public ReadOnlyMemory<double>[]? Unflattened { get; init; }

    public int Count => Borders[^1];

    public IEnumerable<RowRange> Groups
    {
        get
        {
            for (int g = 1; g < Borders.Length; g++)
                yield return new(Borders[g - 1], Borders[g]);
        }
    }

    public int Row(int point) => Rows is null ? point : Rows[point];

    /// <summary>The index of the group that holds a point.</summary>
    public int GroupOf(int point)
    {
        int group = Array.BinarySearch(Borders, point) is var at && at >= 0 ? at : ~at - 1;
        while (Borders[group + 1] <= point)
            group++;
        return group;
    }

    /// <summary>The number of points before a row, which is its own index if it is a point.</summary>
    public int PointAt(int row) =>
        Rows is null ? Math.Min(row, Count) : Array.BinarySearch(Rows, row) is var at && at >= 0 ? at : ~at;

    /// <summary>
    /// The first column as rates per trial, and the weights that make those equivalent to the counts.
    /// </summary>
    public (ReadOnlyMemory<double>[] Rates, ReadOnlyMemory<double> Weights) PerTrial()
    {
        if (Trials.IsEmpty)
            return (Columns, Weights);
        double[] rates = Columns[0].ToArray(), weights = Trials.ToArray();
        for (int i = 0; i < weights.Length; i++)
        {
            rates[i] /= weights[i];
            weights[i] *= Weights.IsEmpty ? 1 : Weights.Span[i];
        }

        return ([rates], weights);
    }

    /// <summary>A number for each of some rows from one for each point, with a filler in the other rows.</summary>
    public double[] ByRow(ReadOnlySpan<double> numbers, int rows, double filler = double.NaN)
    {
        if (Rows is null)
            return numbers.ToArray();
        double[] all = new double[rows];
        Array.Fill(all, filler);
        for (int i = 0; i < numbers.Length; i++)
            all[Rows[i]] = numbers[i];
        return all;
    }

    /// <summary>The points at which a column has a hole, in order.</summary>
    public List<int> HolesOf(int column) =>
        [.. (Holes?[column] ?? []).Where(row => PointAt(row + 1) > PointAt(row)).Select(PointAt)];

    /// <summary>One column by itself, without its holes.</summary>
    public Observations Column(int column) =>
        (this with { Columns = [Columns[column]], Holes = null }).Without(HolesOf(column));

    /// <summary>The first points only. Later groups become empty.</summary>
    public Observations First(int count) => this with
    {
        Columns = Array.ConvertAll(Columns, column => column[..count]),
        Unflattened = null,
        Weights = Weights.IsEmpty ? default : Weights[..count],
        Trials = Trials.IsEmpty ? default : Trials[..count],
        Borders = Array.ConvertAll(Borders, border => Math.Min(border, count)),
        Rows = Rows?[..count],
    };

    /// <summary>Some runs of points, end to end, as if they were all the rows.</summary>
    public Observations Within(RowRange[] runs) => this with
    {
        Columns = Array.ConvertAll(Columns, column => Sample.Take(column, runs)),
        Weights = Sample.Take(Weights, runs),
        Trials = Sample.Take(Trials, runs),
        Borders = Array.ConvertAll(Borders, border => runs.Sum(run => Math.Clamp(border - run.Start, 0, run.Length))),
        Unflattened = null,
        Rows = null,
        Holes = null,
    };

    /// <summary>The same observations without some points, given in ascending order.</summary>
    public Observations Without(IReadOnlyList<int> points)
    {
        if (points.Count == 0)
            return this;

        int[] borders = new int[Borders.Length];
        for (int g = 0, dropped = 0; g < borders.Length; g++)
        {
            while (dropped < points.Count && points[dropped] < Borders[g])
                dropped++;
            borders[g] = Borders[g] - dropped;
        }

        var columns = Array.ConvertAll(Columns, column => (ReadOnlyMemory<double>)Drop(column.Span, points));
        return this with
        {
            Columns = columns,
            Unflattened = null,
            Weights = Drop(Weights.Span, points),
            Trials = Drop(Trials.Span, points),
            Borders = borders,
            Rows = Rows is null ? Others(Count, points) : Drop<int>(Rows, points),
        };
    }

    /// <summary>The numbers below a count, without some.</summary>
    [MethodImpl(Hot)]
    private static int[] Others(int count, IReadOnlyList<int> points)
    {
        int[] kept = GC.AllocateUninitializedArray<int>(count - points.Count);
        for (int k = 0, i = 0; k <= points.Count; k++)
        {
            for (int end = (k < points.Count ? points[k] : count) - k; i < end; i++)
                kept[i] = i + k;
        }

        return kept;
    }

    private static T[] Drop<T>(ReadOnlySpan<T> values, IReadOnlyList<int> points)
    {
        if (values.IsEmpty)
            return [];
        var kept = GC.AllocateUninitializedArray<T>(values.Length - points.Count);
        for (int k = 0, from = 0; k <= points.Count; k++)
        {
            int to = k < points.Count ? points[k] : values.Length;
            values[from..to].CopyTo(kept.AsSpan(from - k));
            from = to + 1;
        }

        return kept;
    }
}
