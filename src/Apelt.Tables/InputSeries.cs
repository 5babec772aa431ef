namespace Apelt.Tables;

/// <summary>One series of a file, in analysed order, with everything that names its rows.</summary>
internal sealed record InputSeries
{
    /// <summary>The file as the user named it, or "-".</summary>
    public required string File { get; init; }

    /// <summary>The value column's name, or the sample's; made unique within the file.</summary>
    public required string Name { get; init; }

    public required Series Series { get; init; }

    /// <summary>One name for each of <see cref="Series.Columns"/>.</summary>
    public IReadOnlyList<string> ColumnNames => Series.ColumnNames;

    /// <summary>The header of the group column, if there is one.</summary>
    public string? GroupColumn { get; init; }

    /// <summary>Whether there are groups, and they are not chromosomes.</summary>
    public bool HasOtherGroups { get; init; }

    /// <summary>One name for each of <see cref="Series.GroupStarts"/>; empty without a group column.</summary>
    public IReadOnlyList<string> GroupNames => Series.GroupNames;

    public Positions? Positions => Series.Positions;

    /// <summary>For each row, whether it is labelled as an incident; empty without such a column.</summary>
    public bool[] Labels { get; init; } = [];

    /// <summary>Whether its rows are buckets or join several series, and so are none of the file's.</summary>
    public bool IsRegrouped { get; init; }

    /// <summary>Whether its rows hold nothing that such rows could not keep.</summary>
    public bool CanBeRegrouped =>
        Series is { GroupStarts.Count: <= 1, Weights.IsEmpty: true, Trials.IsEmpty: true, Covariates.Count: 0 };

    /// <summary>The file's own zone, if <see cref="Series.Times"/> follow its clock.</summary>
    public string? FileZone { get; init; }

    public Conventions Conventions { get; init; } = new();

    /// <summary>
    /// The normals that it is still to be compared with. That waits, so that a cohort is held only once.
    /// </summary>
    public PanelOfNormals? Panel { get; init; }

    /// <summary>Whether its format says that the rows are segments.</summary>
    public bool IsSegmented { get; init; }

    /// <summary>The column of allele fractions that its format brought.</summary>
    public string? FractionColumn { get; init; }

    /// <summary>The preset that the file's format calls for, when the user names none.</summary>
    public Preset? Preset { get; init; }

    /// <summary>The model that the file's format calls for, when the user names none.</summary>
    public Model? Model { get; init; }

    /// <summary>Names an analysed row's place in the file for messages, such as "line 12".</summary>
    public required Func<int, string> Place { get; init; }

    /// <summary>The number in that place.</summary>
    public Func<int, int> Line { get; init; } = row => row + 1;

    /// <summary>The index of one of its rows among the file's, also where it is regrouped.</summary>
    public int SourceRow { get; init; }

    /// <summary>The file's rows as text. Present when <see cref="InputOptions.KeepRows"/> is set.</summary>
    public SourceRows? Rows { get; init; }

    /// <summary>What was chosen, converted or put right on the user's behalf, as sentences.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>What the user should act on, such as rows that were lost.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The name of a series with these columns.</summary>
    public static string NameOf(IReadOnlyList<string> columns) =>
        columns.Count <= 3 ? string.Join('+', columns) : $"{columns[0]}+{columns.Count - 1} more";
}

/// <summary>A file's own rows.</summary>
/// <param name="Header">The names of all its columns.</param>
/// <param name="Cell">Gives the text of an analysed row in a column.</param>
/// <param name="FileOrder">Gives an analysed row's 0-based rank among the file's data rows.</param>
internal sealed record SourceRows(IReadOnlyList<string> Header, Func<int, int, string> Cell, Func<int, int> FileOrder);
