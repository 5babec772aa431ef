namespace Apelt.Results;

/// <summary>Warnings about those of many columns that cannot be judged like the others.</summary>
internal static class ColumnAdvice
{
    public static IEnumerable<Warning> Of(Outcome outcome)
    {
        var (series, noise) = (outcome.Series, outcome.Proposal.Problem.Plan.Thresholds);
        string[] Named(Func<int, bool> test) => series.Columns.Count == 1 ? [] :
        [
            .. Enumerable.Range(0, series.Columns.Count).Where(test)
                .Select(c => series.ColumnNames.ElementAtOrDefault(c) ?? $"{c + 1}"),
        ];
        static Warning About(string[] names, string one, string many, string advice) => new(
            WarningKind.Column,
            names.Length == 1
                ? $"The column {Figures.Names(names)} {one}."
                : $"The columns {Figures.Names(names)} {many}.")
        {
            Advice = advice,
        };

        if (series.UnknownColumns is [_, ..] unknown)
        {
            yield return About(unknown, "is new, and was left out", "are new, and were left out",
                "Learn a new fit to judge all columns.");
        }

        if (Named(c => !series.Columns[c].Span.ContainsAnyExcept(double.NaN)) is [_, ..] dead)
            yield return About(dead, "is absent or empty", "are absent or empty", "The others were judged.");
        if (Named(c => !outcome.IsLater && noise.AreScored && Ties.Rests(series.Columns[c].Span)) is [_, ..] still)
        {
            yield return About(
                still, "hardly ever changes", "hardly ever change",
                    "With no noise to go by, any change there looks large.");
        }

        bool IsStuck(int c) => outcome.IsLater && noise.OfColumn(c).Yardstick?.StuckRows(series.Columns[c].Span) > 0;
        if (Named(IsStuck) is [_, ..] stuck)
        {
            yield return About(
                stuck, "is stuck at one value", "are each stuck at one value",
                    "Check the source. The others were judged.");
        }
    }
}
