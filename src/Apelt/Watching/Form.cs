using Apelt.Normal;
using Apelt.Options;

namespace Apelt.Watching;

/// <summary>What every row of a stream has.</summary>
/// <param name="Columns">The number of its values.</param>
/// <param name="Times">Whether it has a time.</param>
/// <param name="Weights">Whether it has a weight.</param>
internal sealed record Form(int Columns, bool Times, bool Weights)
{
    // A covariate's further classes count as missing.
    private const int MostClasses = 1000;

    public IReadOnlyList<string> Names { get; init; } = [];

    /// <summary>Each covariate's name, and its classes so far.</summary>
    public (string Name, List<string> Classes)[] Covariates { get; init; } = [];

    /// <summary>That of a stream's first rows.</summary>
    /// <exception cref="ArgumentException">They lack what the options need.</exception>
    public static Form Of(Series rows, DetectionOptions options)
    {
        try
        {
            options.Fit?.CheckSuits(rows, mayBeFew: true);
        }
        catch (SeriesException e)
        {
            OptionRules.Require(false, "fit", e.Reason);
        }

        var plan = Plan.Of(options, rows.Columns.Count);
        if (rows.Times.IsEmpty && !plan.Period.IsAuto && plan.Period.Parts.Any(part => part.Length is null))
            throw Clock.Lacking("period");
        if (rows.Times.IsEmpty && plan.Drift.Duration is not null)
            throw Clock.Lacking("drift");
        return new(rows.Columns.Count, !rows.Times.IsEmpty, !rows.Weights.IsEmpty)
        {
            Names = rows.ColumnNames,
            Covariates = [.. rows.Covariates.Select(covariate => (covariate.Name, new List<string>()))],
        };
    }

    /// <exception cref="ArgumentException">The rows have another form.</exception>
    public void Require(Series rows)
    {
        OptionRules.Require(Times != rows.Times.IsEmpty, "times", "must come with all rows or with none");
        OptionRules.Require(Weights != rows.Weights.IsEmpty, "weights", "must come with all rows or with none");
        bool isAlike = Columns == rows.Columns.Count && Covariates.Length == rows.Covariates.Count;
        for (int k = 0; isAlike && k < Covariates.Length; k++)
            isAlike = Covariates[k].Name == rows.Covariates[k].Name;
        OptionRules.Require(isAlike, nameof(rows), "must have the columns and covariates of the first");
    }

    /// <summary>A copy of some rows, as the fields of a <see cref="Tail"/>.</summary>
    public double[][] Fields(Series rows, int first, int count)
    {
        double[] Part(ReadOnlyMemory<double> all) => all.IsEmpty ? [] : all.Slice(first, count).ToArray();
        double[][] fields = new double[Tail.Values + Columns + Covariates.Length][];
        (fields[Tail.Times], fields[Tail.Weights]) = (Part(rows.Times), Part(rows.Weights));
        fields[Tail.Trials] = rows.Trials.Span is [var each] ? [.. Enumerable.Repeat(each, count)] : Part(rows.Trials);
        for (int c = 0; c < Columns; c++)
            fields[Tail.Values + c] = Part(rows.Columns[c]);
        for (int k = 0; k < Covariates.Length; k++)
        {
            var (own, all) = (rows.Covariates[k].Classes, Covariates[k].Classes);
            fields[Tail.Values + Columns + k] = Array.ConvertAll(Part(rows.Covariates[k].Values), value =>
                !double.IsFinite(value) ? double.NaN
                : own.Count > 0 ? IndexOf(own[(int)value], all)
                : all is [] ? value : double.NaN);
        }

        return fields;
    }

    private static double IndexOf(string name, List<string> classes)
    {
        if (!classes.Contains(name) && classes.Count < MostClasses)
            classes.Add(name);
        return classes.IndexOf(name) is >= 0 and int index ? index : double.NaN;
    }
}
