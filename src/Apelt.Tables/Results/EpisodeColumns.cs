using static Apelt.Tables.Results.ResultColumn;

namespace Apelt.Tables.Results;

/// <summary>One row an episode. The columns are those of every model, so that any series can share a file.</summary>
internal sealed class EpisodeColumns(bool allSegments, bool withGenes)
{
    // The first series decides, since all share its header. Its settings tell even if it has no episode.
    private bool? _hasScores, _isJoint, _hasCopies;

    public ResultTable Of(Analysis analysis)
    {
        var (input, detection) = (analysis.Input, analysis.Detection);
        var all = allSegments ? detection.Segments : detection.Episodes;
        _hasScores ??=
            detection.Settings.MinScore is not null || detection.Episodes.Any(episode => episode.Score is not null);
        List<ResultColumn> columns =
        [
            Labels("series", _ => analysis.Name),
            Labels("group", i => input.GroupOf(all[i])),
            Counts("first_row", i => all[i].Start + 1),
            Counts("last_row", i => all[i].End),
            Spelled("from", i => input.From(all[i])),
            Spelled("to", i => input.To(all[i])),
            Counts("n", i => all[i].Count),
            Labels("state", i => all[i].State()),
            Labels("change", i => all[i].Side()),
            Numbers("baseline", _ => Single(detection.Baseline)),
            Numbers("mean", i => Single(all[i].Levels)),
            Numbers("sd", i => Single(all[i].Parameters.GetValueOrDefault("sd"))),
            Numbers("shift", i => all[i].IsEpisode ? all[i].Shift : null),
            Numbers("evidence", i => all[i].IsEpisode ? all[i].Evidence : null),
            Counts("first_row_min", i => all[i].StartInterval?.Start + 1),
            Counts("first_row_max", i => all[i].StartInterval?.End),
            Counts("last_row_min", i => all[i].EndInterval?.Start + 1),
            Counts("last_row_max", i => all[i].EndInterval?.End),
            Labels("moved", i => string.Join('|', input.MovedIn(all[i]))),
            Flags("ongoing", i => all[i].IsOngoing),
        ];
        if (detection.Settings.Penalty?.Fdr is not null)
            columns.Add(Numbers("probability", i => all[i].Probability));
        if (withGenes)
            columns.Add(Labels("genes", i => string.Join('|', Locus.GenesOf(input.Series, all[i]) ?? [])));
        if (_hasScores.Value)
            columns.Add(Numbers("score", i => all[i].Score));
        columns.Add(Numbers("excess", i => all[i].Excess?.Sum));
        columns.Add(Numbers("excess_min", i => all[i].Excess?.Low));
        columns.Add(Numbers("excess_max", i => all[i].Excess?.High));
        if (_hasCopies ??= analysis.HasCopies)
        {
            columns.Add(Counts("copies", i => all[i].Copies));
            columns.Add(Counts("minor_copies", i => all[i].MinorCopies));
        }

        if (_isJoint ??= input.IsJoint())
        {
            columns.Add(Labels("moved_shifts", i => string.Join(
                '|', input.MovedIn(all[i]).Zip(all[i].MovedShifts, (name, shift) => $"{name}={Text.Exact(shift)}"))));
        }

        return new(columns, [.. Enumerable.Range(0, all.Count)]);
    }

    private static double? Single(IReadOnlyList<double>? values) => values is [var only] ? only : null;
}
