namespace Apelt.Data;

/// <summary>Checks a series, transforms it and sets aside the rows without a value.</summary>
internal static class Intake
{
    /// <param name="series">The series.</param>
    /// <param name="domain">The values that are accepted.</param>
    /// <param name="transform">The function to apply first.</param>
    /// <param name="keepsHoles">Whether a row stays as long as any column has a value.</param>
    /// <param name="needs">Whether a row is skipped where a covariate is missing.</param>
    /// <param name="unjudged">Further rows to skip.</param>
    public static Observations Read(
        Series series, Domain domain, Transform transform, bool keepsHoles = false, Func<Covariate, bool>? needs = null,
        List<int>? unjudged = null)
    {
        int[] borders = Borders(series);
        var columns = new ReadOnlyMemory<double>[series.Columns.Count];
        var missing = new List<int>[columns.Length];
        for (int c = 0; c < columns.Length; c++)
        {
            int? column = columns.Length > 1 ? c : null;
            columns[c] = Transformed(series.Columns[c], borders, transform, column);
            if (transform == Transform.Diff && domain.Low == 0)
                columns[c] = WithoutResets(columns[c].ToArray());
            Scan(columns[c].Span, domain, missing[c] = [], skipZero: false, column);
        }

        var skipped = keepsHoles ? Holes.Shared(missing)
            : missing is [var only] ? only
            : [.. missing.SelectMany(rows => rows)];
        Scan(
            Companion(series, series.Weights, "weights").Span,
            new(0, 1e100, false, "a weight (zero or more)"),
            skipped,
            skipZero: true);
        var trials = Trials(series, columns[0].Span, skipped);
        Companion(series, series.Times, "times");
        Companion(series, series.Depths, "depths");
        Companion(series, series.Signs, "signs");
        Scan(
            Companion(series, series.AlleleFractions, "allele fractions").Span,
            new(-0.5, 1.5, false, "an allele fraction (from 0 to 1)"),
            [],
            skipZero: false);
        Companion(series, series.Positions?.Values ?? default, "positions");
        Companion(series, series.Positions?.Ends ?? default, "ends");
        CheckCovariates(series);
        CheckEvents(series);
        skipped.AddRange(unjudged ?? []);
        foreach (var covariate in series.Covariates.Where(one => needs?.Invoke(one) == true))
            skipped.AddRange(Enumerable.Range(0, series.Length).Where(row => double.IsNaN(covariate.Values.Span[row])));
        Names(series.ColumnNames, series.Columns.Count, "column");
        Names(series.GroupNames, borders.Length - 1, "group");
        if (columns.Length > 1 || !series.Weights.IsEmpty || !trials.IsEmpty || series.IsExplained
            || unjudged is [_, ..])
        {
            skipped = [.. new SortedSet<int>(skipped)];
        }

        var points = new Observations(columns, series.Weights, trials, borders, null).Without(skipped);
        return keepsHoles && missing.Any(rows => rows.Count > 0) ? Holes.Filled(points) : points;
    }

    /// <summary>A counter that falls has started again, after an unknown further rise.</summary>
    private static double[] WithoutResets(double[] rises) =>
        Array.ConvertAll(rises, rise => rise < 0 ? double.NaN : rise);

    private static int[] Borders(Series series)
    {
        if (series.Length >= Observations.Unlimited / 2)
            throw new SeriesException("it has more than 500 million rows");
        int[] borders = series.GroupStarts.Count == 0 ? [0, series.Length] : [.. series.GroupStarts, series.Length];
        for (int g = 1; g < borders.Length; g++)
        {
            if (borders[0] != 0 || borders[g] < borders[g - 1])
                throw new SeriesException("its group starts must ascend from 0 and lie within it");
        }

        return borders;
    }

    private static ReadOnlyMemory<double> Companion(Series series, ReadOnlyMemory<double> column, string name) =>
        column.IsEmpty || column.Length == series.Length
            ? column
            : throw new SeriesException($"it has {series.Length} rows but {column.Length} {name}");

    private static void CheckCovariates(Series series)
    {
        HashSet<string> names = [];
        foreach (var covariate in series.Covariates)
        {
            string name = $"the covariate '{covariate.Name}'";
            var values = covariate.Values.Span;
            if (!names.Add(covariate.Name))
                throw new SeriesException($"{name} is given twice");
            if (values.Length != series.Length)
                throw new SeriesException($"it has {series.Length} rows but {name} has {values.Length}");
            for (int row = 0; row < values.Length; row++)
            {
                if (double.IsInfinity(values[row]))
                    throw new SeriesException($"{name} is infinite", row);
            }
        }
    }

    private static void CheckEvents(Series series)
    {
        if (series.Events.Count > 0 && series.Times.IsEmpty && series.Length > 0)
            throw new SeriesException("events need the times of the rows");
        static bool IsOdd(KnownEvent one) => !(one.Start < one.End && double.IsFinite(one.End - one.Start));
        if (series.Events.FirstOrDefault(IsOdd) is { } odd)
            throw new SeriesException($"the event '{odd.Name}' does not end after it starts");
    }

    private static void Names(IReadOnlyList<string> names, int count, string noun)
    {
        if (names.Count != 0 && names.Count != count)
            throw new SeriesException($"it has {Figures.Count(count, noun)} but {Figures.Count(names.Count, "name")}");
    }

    private static ReadOnlyMemory<double> Trials(Series series, ReadOnlySpan<double> successes, List<int> skipped)
    {
        ReadOnlyMemory<double> trials =
            series.Trials.Length == 1
                ? Enumerable.Repeat(series.Trials.Span[0], series.Length).ToArray()
                : Companion(series, series.Trials, "trials");
        Scan(trials.Span, Domain.Counts with { Description = "a number of trials" }, skipped, skipZero: true);
        for (int row = 0; row < trials.Length; row++)
        {
            if (successes[row] > trials.Span[row])
            {
                throw new SeriesException(
                    $"{Figures.Exact(successes[row])} successes exceed the {Figures.Exact(trials.Span[row])} trials",
                    row);
            }
        }

        return trials;
    }

    [MethodImpl(Hot)]
    private static void Scan(
        ReadOnlySpan<double> values, Domain domain, List<int> skipped, bool skipZero, int? column = null)
    {
        Vec low = All(skipZero ? double.Epsilon : domain.Low), high = All(domain.High);
        for (int first = 0; first < values.Length; first += Width)
        {
            if (first + Width <= values.Length)
            {
                Vec x = Load(values, first);
                Vec valid = AtMost(low, x) & AtMost(x, high);
                if (Bits(domain.Whole ? valid & Same(x, Floor(x)) : valid) == AllLanes)
                    continue;
            }

            for (int row = first; row < Math.Min(values.Length, first + Width); row++)
            {
                double value = values[row];
                if (double.IsNaN(value) || (skipZero && value == 0))
                    skipped.Add(row);
                else if (value < domain.Low || value > domain.High || (domain.Whole && value != Math.Floor(value)))
                    throw new SeriesException($"{Figures.Exact(value)} is not {domain.Description}", row, column);
            }
        }
    }

    [MethodImpl(Hot)]
    private static ReadOnlyMemory<double> Transformed(
        ReadOnlyMemory<double> input, int[] borders, Transform transform, int? column)
    {
        if (transform == Transform.None)
            return input;

        double[] values = input.ToArray();
        Scan(values, Domain.Real, [], skipZero: false, column);
        for (int row = 0; transform != Transform.Diff && row < values.Length; row++)
        {
            if (values[row] <= 0)
                throw new SeriesException($"{Figures.Exact(values[row])} has no logarithm", row, column);
            values[row] = double.IsNaN(values[row]) ? double.NaN : Special.Ln(values[row]);
        }

        // A difference across a missing value would span two steps, so it is missing too.
        for (int g = 1; transform != Transform.Log && g < borders.Length; g++)
        {
            for (int row = borders[g] - 1; row >= borders[g - 1]; row--)
                values[row] = row == borders[g - 1] ? double.NaN : values[row] - values[row - 1];
        }

        return values;
    }
}
