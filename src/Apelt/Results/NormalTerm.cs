using Apelt.Data;
using Apelt.Normal;
using Apelt.Options;
using Apelt.Regression;

namespace Apelt;

/// <summary>One learned part of a column's normal value: its level, a season, a covariate or the events.</summary>
public sealed class NormalTerm
{
    private const string LevelName = "level";

    private NormalTerm(string name, int column, double[] values) => (Name, Column, Values) = (name, column, values);

    /// <summary>What it is, for people.</summary>
    public string Name { get; }

    /// <summary>The 0-based column.</summary>
    public int Column { get; }

    /// <summary>Its value in each row; NaN where the row has no normal value.</summary>
    public ReadOnlyMemory<double> Values { get; }

    /// <summary>Whether it multiplies the level. Otherwise it is the level, or is added to it.</summary>
    public bool IsFactor { get; private init; }

    /// <summary>The rows in one cycle of a season; null for other terms.</summary>
    public double? CycleRows { get; private init; }

    /// <summary>A column's terms. The level comes first, and is what the others leave of the normal value.</summary>
    internal static List<NormalTerm> Of(
        NormalModel model, Series series, Observations points, int column, ReadOnlySpan<double> expected,
        bool? isLearned)
    {
        var (shape, own, values) =
            (model.Columns[column], new Clock(series, points) { IsLearned = isLearned }, points.Columns[column]);
        bool isOwn = model.Extent.IsOf(own), multiplies = shape.Multiplies;
        own = own with { IsInTime = own.HasTimes && model.IsInTime };
        if (!isOwn)
        {
            shape = Continuation.Aligned(
                shape, model.Extent, multiplies ? Regression.Column.Logarithms(values.Span) : values, own);
        }

        double[] level = expected.ToArray();
        int[] rows = [.. Enumerable.Range(0, level.Length)
            .Where(row => !double.IsNaN(level[row]) && (!own.HasTimes || double.IsFinite(series.Times.Span[row])))];
        var clock = own.OfRows(rows);
        List<NormalTerm> terms = [new(LevelName, column, level)];
        foreach (var parts in shape.Terms.GroupBy(NameOf).Where(parts => parts.Key != LevelName))
        {
            double[] sums = NormalShape.Plain(Term.Sum(parts, clock), multiplies), byRow = new double[level.Length];
            Array.Fill(byRow, double.NaN);
            foreach (var (i, row) in rows.Index())
                (byRow[row], level[row]) = (sums[i], multiplies ? level[row] / sums[i] : level[row] - sums[i]);
            terms.Add(new(parts.Key, column, byRow)
            {
                IsFactor = multiplies,
                CycleRows = parts.First() is { Along: Cycle cycle, By: not CovariateAxis }
                    ? Cycle.Steps(cycle.Period, own)
                    : null,
            });
        }

        return terms;
    }

    private static string NameOf(Term term) => (term.Along as CovariateAxis ?? term.By, term.Along) switch
    {
        (CovariateAxis covariate, _) => $"effect of '{covariate.Name}'",
        (_, EventAxis) => "events",
        (_, Cycle { Period.Length: double rows }) => $"season ({Figures.Short(rows, 1)} rows)",
        (_, Cycle cycle) => $"season ({Write.Period(new() { Period = cycle.Period })})",
        (DaysOff, _) => "days off",
        _ => LevelName,
    };
}
