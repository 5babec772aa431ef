using Apelt.Tables.Columns;
using Apelt.Tables.Layout;
using Apelt.Tables.Roles;

namespace Apelt.Tables.Building;

/// <summary>Cuts a file's columns into series: one for each sample and each column, or set of joint columns.</summary>
internal sealed class SeriesBuilder(
    string path, Table table, ColumnRoles roles, TableData data, InputOptions options, Remarks remarks)
{
    private readonly List<string> _header = table.Columns.ConvertAll(column => column.Name);
    private Samples _samples = Samples.One;

    public List<InputSeries> Build(CancellationToken ct)
    {
        if (options.CountsRows)
            data.Values[0].Values.Span.Fill(1);
        var placer = roles.Axis is null ? null : new Placer(roles.Axis, table, data, options, remarks);
        if (data.Samples is { IsComplete: false })
            throw Limits.Exceeded(options.Limits.Series, "series");
        _samples = new Splitter(table, data, placer?.Values ?? default, remarks, ct).Split();
        if ((long)_samples.Count * (options.Joint ? 1 : data.Values.Count) > options.Limits.Series)
            throw Limits.Exceeded(options.Limits.Series, "series");
        var rows = new RowOrder(data.Values[0].Values.Length, _samples.Codes.Span, data.GroupCodes);
        bool wasGrouped = rows.IsUnchanged;
        Placement? placement = placer?.Place(ref rows, ct);
        Explain(placement, wasGrouped);
        Dictionary<NumberColumn, ReadOnlyMemory<double>> arranged = [];
        ReadOnlyMemory<double> Arranged(NumberColumn? column) => column is null ? default
            : arranged.TryGetValue(column, out var known) ? known
            : arranged[column] = rows.Apply(column.Values);
        ReadOnlyMemory<double>[] values = [.. data.Values.Select(Arranged)];
        var (weights, trials, depths) = (Arranged(data.Weights), Arranged(data.Trials), Arranged(data.Depths));
        var covariates = data.Covariates.ConvertAll(column => column.Arrange(rows, table.Places));
        bool[]? labels = data.Incidents?.Marks(rows, values[0].Length);
        int perSeries = options.Joint ? values.Length : 1;
        List<RowBlock> allBlocks = [.. rows.Blocks];
        List<InputSeries> all = [];
        var conventions = new Conventions
        {
            Units = Numbers(data.Values).Where(one => one.Unit.Name != "").DistinctBy(one => one.Column.Name)
                .ToDictionary(one => one.Column.Name, one => one.Unit.Name),
            Offsets = placer?.Offsets ?? [],
            DayFirst = data.Dates?.DayFirst,
            Subjects = data.Tags.Where(tag => tag.Labels.Names is [[_, ..]] && tag.Column.IsSubject())
                .DistinctBy(tag => tag.Column.Name).ToDictionary(tag => tag.Column.Name, tag => tag.Labels.Names[0]),
        };
        for (int first = 0, next; first < allBlocks.Count; first = next)
        {
            for (next = first; next < allBlocks.Count && allBlocks[next].Sample == allBlocks[first].Sample;)
                next++;
            List<RowBlock> blocks = allBlocks[first..next];
            int start = blocks[0].Rows.Start, length = blocks[^1].Rows.End - start;
            Placement? own = placement?.Slice(start, length);
            List<Covariate> ownCovariates = covariates.ConvertAll(of => of(new(start, start + length)));
            bool hasOwnColumns = data.Parts is not null && !options.Joint
                && !Enumerable.Range(0, values.Length).All(IsEmpty);
            int[] starts = data.Groups is null ? [] : [.. blocks.Select(block => block.Rows.Start - start)];
            string[] groups = data.Groups?.Labels.Names is { } names
                ? [.. blocks.Select(block => names[block.Group])]
                : [];
            var panel = data.Normals is []
                ? options.Panel
                : PanelOf(new(data.Normals.Select(one => Part(Arranged(one))))
                {
                    ColumnNames = data.Normals.ConvertAll(one => one.Column.Name),
                    GroupStarts = starts,
                    GroupNames = groups,
                    Positions = own?.Positions,
                });
            for (int column = 0; column < values.Length; column += perSeries)
            {
                ct.ThrowIfCancellationRequested();

                // The tables of a file need not all have every column.
                if (hasOwnColumns && IsEmpty(column))
                    continue;
                List<NumberColumn> columns = data.Values.GetRange(column, perSeries);
                var series = new Series(Array.ConvertAll(values[column..(column + perSeries)], Part))
                {
                    ColumnNames = options.CountsRows ? ["count"] : columns.ConvertAll(one => one.Column.Name),
                    GroupStarts = starts,
                    GroupNames = groups,
                    Weights = Part(weights),
                    Trials = roles.FixedTrials is double count ? new[] { count } : Part(trials),
                    Times = own?.Times ?? default,
                    TimesAreLocal = placer?.HasZone == true,
                    Covariates = ownCovariates,
                    Positions = own?.Positions,
                    Genes = Genes(rows, data.Genes, start),
                    Depths = Part(depths),
                    AlleleFractions = Part(Arranged(data.Fractions.ElementAtOrDefault(column))),
                    Signs = Part(Arranged(data.Signs.ElementAtOrDefault(column))),
                };
                all.Add(Describe(series, columns, rows, blocks[0], panel) with
                {
                    FractionColumn = options.Fractions is null
                        ? roles.Fractions.ElementAtOrDefault(column)?.Name
                        : null,
                    FileZone = placer?.FileZone,
                    Conventions = conventions,
                    Labels = labels?[start..(start + length)] ?? [],
                });
            }

            bool IsEmpty(int column) => !Part(values[column]).Span.ContainsAnyExcept(double.NaN);

            ReadOnlyMemory<double> Part(ReadOnlyMemory<double> whole) =>
                whole.IsEmpty ? default : whole.Slice(start, length);
        }

        all = options.Every is var (width, aggregate) ? Bucketing.Of(all, width, aggregate) : all;
        return options.Pivots ? [Pivot.Of(all, options.Sample!)] : all;
    }

    private static Func<int, string>? Genes(RowOrder rows, TextColumn? genes, int start) =>
        genes is null ? null : row => genes[rows.Source(start + row)];

    private static PanelOfNormals PanelOf(Series normals)
    {
        try
        {
            return PanelOfNormals.Of(normals);
        }
        catch (SeriesException e)
        {
            throw new InputException(
                $"column {Remarks.Quote(normals.ColumnNames[e.Column ?? 0])}: {e.Reason}. Leave it out of --panel.");
        }
    }

    private IEnumerable<NumberColumn> Numbers(List<NumberColumn> values) =>
        (options.CountsRows ? [] : values).Concat(data.Covariates.Select(one => one.Numbers).OfType<NumberColumn>());

    private void Explain(Placement? placement, bool wasGrouped)
    {
        List<string> chosen = [.. roles.Chosen];
        if (placement is not null && roles.Axis is { IsInferred: true } axis)
            chosen.Add($"--position {axis.Column}{(axis.Clock is null ? "" : $" with the times of {axis.Clock}")}");
        if (chosen.Count > 0)
            remarks.Notes.Insert(0, $"Chose {string.Join(", ", chosen)}.");
        foreach (var column in data.Values.Where(column => column is { Infinities: > 0, SkipsInfinities: true }))
            remarks.Warnings.Add($"Skipped {Text.Count(column.Infinities, "infinite value")} in {column.Column}.");
        if (options.Zone is not null && placement is not { Times.IsEmpty: false })
            remarks.Warnings.Add("The rows have no times, so --zone has no effect.");
        if (!wasGrouped && data.Groups is { } groups && _samples.Codes.IsEmpty)
        {
            remarks.Notes.Add(
                $"The rows of each group in {groups.Column} were brought together. Row numbers refer to that order.");
        }
    }

    private Interpretation Interpret(Series series, List<NumberColumn> columns, Func<int, string> place)
    {
        // Only a log ratio can be minus infinity.
        Quantity quantity = roles.Quantity is Quantity.Track or Quantity.SignalTrack && columns[0].Infinities > 0
            ? Quantity.LogRatio
            : roles.Quantity;
        try
        {
            return Interpretation.Of(series, quantity, options.Preset, options.Model);
        }
        catch (SeriesException e)
        {
            string line = e.Row is int row ? $"{place(row)}, " : "";
            throw new InputException($"{line}column {columns[e.Column ?? 0].Column}: {e.Reason}.");
        }
    }

    // The functions given out hold only what they need, so that the columns in file order can be freed.
    private InputSeries Describe(
        Series series, List<NumberColumn> columns, RowOrder rows, RowBlock first, PanelOfNormals? panel)
    {
        var (places, cells, start) = (table.Places, data.Cells, first.Rows.Start);
        int FileRow(int row) => rows.Source(start + row);
        string Place(int row) => places.Name(FileRow(row));
        var names = series.ColumnNames;
        string name = InputSeries.NameOf(names);
        if (_samples.Names?[first.Sample] is { } sample)
            name = names.Count == data.Values.Count && sample.Length > 0 ? sample : $"{sample}/{name}";
        List<string> notes = [.. remarks.Notes], warnings = [.. remarks.Warnings];
        foreach (var column in Numbers(columns))
        {
            if (column is { Infinities: > 0, SkipsInfinities: false })
                notes.Add($"Took {Text.Count(column.Infinities, "log ratio")} of -Inf in {column.Column} as missing.");
            if (column.OtherUnit is { } other)
            {
                notes.Add($"Read {column.Column} as {(column.Unit.Name is [_, ..] unit ? unit : "plain numbers")}, "
                    + $"converting from {other.Name} and the like.");
            }

            if (options.Learned is not null && column is { IsOfFit: false, Unit.Name: [_, ..] own })
                warnings.Add($"Read {column.Column} in {own}, but the fit names no unit. Check that it has the same.");
            if (column.HasPercents)
                notes.Add($"Read the percentages in {column.Column} as written: 5% is 5.");
        }

        var interpretation = panel is null ? Interpret(series, columns, Place) : null;
        if (panel is not null)
        {
            notes.Add($"Took log2 ratios to a panel of {Text.Count(panel.Count, "normal")}, in the bins that it covers"
                + (data.Covariates is []
                    ? "."
                    : $", without the effects of {Remarks.List(series.Covariates.Select(one => one.Name))}."));
        }

        return new()
        {
            File = path,
            Name = name,
            Series = interpretation?.Series ?? series,
            Panel = panel,
            IsSegmented = roles.IsSegmented,
            GroupColumn = data.Groups?.Column.Name,
            HasOtherGroups = roles.HasOtherGroups,
            Preset = interpretation is null ? Preset.Cnv : interpretation.Preset,
            Model = interpretation?.Model,
            Place = Place,
            SourceRow = FileRow(0),
            Line = row => places.Line(FileRow(row)),
            Rows = cells is null ? null : new(_header, (row, column) => cells[column][FileRow(row)], FileRow),
            Notes = [.. notes, .. interpretation?.Notes ?? []],
            Warnings = panel?.WarningFor(names[0]) is { } doubt ? [.. warnings, doubt] : warnings,
        };
    }
}
