using Apelt.Exploring;
using Apelt.Models;
using Apelt.Options;
using Apelt.Search;
using static System.FormattableString;
using static Apelt.Numerics.Figures;

namespace Apelt.Results;

/// <summary>What the user should know about the data and the fit.</summary>
internal static class Diagnoses
{
    public static List<Warning> Of(Outcome outcome)
    {
        var (problem, adjusted, asked) = (outcome.Proposal.Problem, outcome.Proposal.Adjusted, outcome.Fit.Asked);
        var (plan, likelihood) = (problem.Plan, problem.Likelihood);
        bool isLater = outcome.IsLater;
        var warnings = new List<Warning>();
        void Add(WarningKind kind, string message) =>
            warnings.Add(new(kind, message) { Advice = Advice(kind, plan, isLater) });

        if ((asked.AllowForDependence == true || asked.AllowForTails == true || asked.Thresholds == Thresholds.Auto)
            && !plan.IsJudged && plan.Penalty.Fdr is null)
        {
            Add(WarningKind.IdleOption,
                "--dependence, --tails and --thresholds auto go only with --alpha, so they had no effect here.");
        }

        if (plan.Options.MinScore is not null && !plan.Thresholds.AreScored)
            Add(WarningKind.IdleOption, "These findings have no score, so --min-score had no effect.");

        var events = plan.Unseen(outcome.Series).ToList();
        int Touched(IEnumerable<KnownEvent> some) =>
            TimeSpans.Rows(outcome.Series.Times.Span, some.Select(one => (one.Start, one.End))).Count;
        int unseen = Touched(events);
        if (unseen > 0)
        {
            string name = events.GroupBy(one => one.Name).First(own => Touched(own) > 0).Key;
            Add(WarningKind.Event,
                $"Did not judge {Count(unseen, "row")} in events that the fit has not seen, such as '{name}'.");
        }

        // Differences have no value at the start of a group, which needs no mention.
        int groups = adjusted.Observed.Borders.Length - 1, n = likelihood.Data.Count;
        int missing =
            outcome.Series.Length
            - adjusted.Observed.Count
            - outcome.Series.ExcludedRows
            - unseen
            - plan.Repeats(outcome.Series).Count
            - (plan.Options.Transform is Transform.Diff or Transform.LogReturn ? groups : 0);
        if (missing > 0)
        {
            string or = plan.Options.Transform == Transform.Diff && plan.Info.Domain.Low == 0 ? " or a counter's reset"
                : outcome.Series.Weights.IsEmpty ? ""
                : " or no weight";
            Add(WarningKind.Missing, $"Skipped {Count(missing, "row")} with a missing value{or}.");
        }

        var holed = (adjusted.Observed.Holes ?? []).Select((rows, c) => (rows.Length, Column: c))
            .Where(one => one.Length > 0 && one.Length < adjusted.Observed.Count)
            .OrderByDescending(one => one.Length).ToList();
        if (holed is [var most, ..])
        {
            string name = outcome.Series.ColumnNames.ElementAtOrDefault(most.Column) ?? $"{most.Column + 1}";
            string where = holed.Count == 1 ? $"the column '{name}'"
                : Invariant($"{holed.Count:N0} columns, {most.Length:N0} of them in '{name}'");
            Add(WarningKind.Missing, $"Skipped {Count(holed.Sum(one => one.Length), "missing value")} in {where}; "
                + "the rest of those rows still count.");
        }

        if (likelihood.Clamped > 0)
        {
            Add(
                WarningKind.Clamped,
                $"Clamped {Count(likelihood.Clamped, "p-value")} of 1, or of 1e-300 or less, into the range between.");
        }

        int shortest = problem.Rules.ShortestGroup;
        if (likelihood.Data.Groups.Count(group => group.Length > 0 && group.Length < shortest) is > 0 and var tooShort)
        {
            Add(
                WarningKind.ShortGroup,
                $"Did not search {Count(tooShort, "group")} shorter than the minimum length, {shortest}.");
        }

        if (n > 1 && Array.TrueForAll(adjusted.Observed.Columns, column => IsConstant(column.Span)))
            Add(WarningKind.Constant, "The values are constant.");

        // A trend is no news where the level may follow it, or in a few rows that come after a fit's many.
        bool MayDrift() => new Plan(asked, plan.Columns).Drift.IsAuto;
        bool mindsTrend = isLater
            ? 4 * n >= outcome.Fit.Normal.Extent.Count
            : plan.Info.Seasonality is null || !outcome.Clock.IsOneGroup || !MayDrift();
        mindsTrend &= !problem.Rules.Classical && plan.Info.HasBaseline && !adjusted.Curve.Moves;
        if (mindsTrend && Drifts(likelihood, outcome.Pieces))
            Add(WarningKind.Trend, "The series has a trend, so no single level is normal.");

        // Only times or the very same values tell a fit's own rows from later ones.
        if (isLater && outcome.Clock is { HasTimes: false, IsLearned: null } && adjusted.Curve.Moves
            && (outcome.Pieces[0].IsEpisode || outcome.Verdict.Shifts.Exists(shift => shift.Point == 0)))
        {
            Add(WarningKind.LaterRows, "The rows were taken to follow the fit's, but do not begin at its last level.");
        }

        int flagged = n - Piece.Points(outcome.Pieces.FindAll(piece => !piece.IsEpisode));
        if (!problem.Rules.Classical && flagged > n * outcome.Decider.MostCovered && !isLater)
        {
            Add(
                WarningKind.MostlyEpisodes,
                Invariant(
                    $"Episodes cover {100.0 * flagged / n:0}% of the rows, so the baseline may not be the normal state."
                ));
        }

        if (outcome.Fit.CertifiedGap is > GlobalBaseline.TargetGap and var gap)
        {
            Add(
                WarningKind.Budget,
                Invariant($"The budget of solves ran out: another baseline may lower the objective by up to {gap:G3}.")
            );
        }

        warnings.AddRange(GenomeAdvice.Of(outcome));
        warnings.AddRange(ColumnAdvice.Of(outcome));
        warnings.AddRange(CovariateAdvice.Of(outcome));
        warnings.AddRange(DataAdvice.Of(outcome));
        return warnings;
    }

    private static string Advice(WarningKind kind, Plan plan, bool isLater) => kind switch
    {
        WarningKind.ShortGroup when plan.Options.MinNormalLength > 1 =>
            "They count as normal; a lower --min-length and --min-normal-length would search them.",
        WarningKind.ShortGroup => "They count as normal; a lower --min-length would search them.",
        WarningKind.Constant => "Check that --column names the right values.",
        WarningKind.Trend when isLater => "Learn a new fit if that is normal now.",
        WarningKind.Trend when plan.Info.Seasonality is not null => "Try --drift auto, or --classical.",
        WarningKind.Trend => "Try --classical.",
        WarningKind.MostlyEpisodes when plan.Penalty.Fdr is not null =>
            "--fdr takes slow noise for episodes; --alpha allows for it.",
        WarningKind.MostlyEpisodes when plan.Info is { TakesPValues: true, OneSided: false } =>
            "Try --model pvalue, which keeps crowded clusters apart, or a wider region.",
        WarningKind.MostlyEpisodes when plan.Info.TakesPValues => "Try a lower --alpha, or a wider region.",
        WarningKind.MostlyEpisodes when plan.Columns > 1 => "Try --baseline with the normal levels, or fewer columns.",
        WarningKind.MostlyEpisodes when plan is { Info.BaselineIsSpread: true, Options.Direction: Direction.Both } =>
            "Try --direction up, which takes the calm spells as normal, or --baseline with their standard deviation.",
        WarningKind.MostlyEpisodes when plan.Options is { Direction: Direction.Both, Preset: not Preset.Cnv } =>
            "Try --baseline with the normal level, --direction up or down, or --min-shift.",
        WarningKind.MostlyEpisodes => "Try --baseline with the normal level, or a higher --min-shift.",
        WarningKind.LaterRows => "If they are the learned ones, add --rows-are learned.",
        WarningKind.Budget => "Try a higher --max-solves.",
        _ => "",
    };

    private static bool IsConstant(ReadOnlySpan<double> values) => !values.ContainsAnyExcept(values[0]);

    /// <summary>Whether one line explains much of the series, and about as much as the segments do.</summary>
    private static bool Drifts(Likelihood likelihood, List<Piece> pieces)
    {
        // Every so-manyth point tells this as well as all of them.
        var values = likelihood.Values[0].Span;
        int stride = (values.Length / 4096) | 1, count = (values.Length + stride - 1) / stride;
        double[] sample = new double[count], time = new double[count];
        for (int i = 0; i < count; i++)
            (sample[i], time[i]) = (values[i * stride] - values[0], i - ((count - 1) / 2.0));
        double total = Moments.Of(sample).Scatter, along = Moments.Dot(sample, time),
            explained = along * along / Moments.Dot(time, time);
        if (!(explained > total * Math.Max(0.05, 20.0 / count)))
            return false;

        double left = 0;
        foreach (var piece in pieces)
        {
            int from = (piece.Start + stride - 1) / stride, to = (piece.End + stride - 1) / stride;
            left += to > from ? Moments.Of(sample.AsSpan(from..to)).Scatter : 0;
        }

        return total - explained <= left * (1 + (8.0 * pieces.Count / count));
    }
}
