using Apelt.Tables.Cells;

namespace Apelt.Tables;

/// <summary>What the user said about a file. Whatever is left unset is inferred.</summary>
internal sealed record InputOptions
{
    public const string NoTimes = "--every needs the times of the rows. --position names their column.";

    public const string NotInBuckets = "--every goes with no groups, weights, trials or covariates.";

    public IReadOnlyList<string> Columns { get; init; } = [];

    public bool Joint { get; init; }

    public string? Sample { get; init; }

    /// <summary>Whether the series of <see cref="Sample"/> become the columns of one.</summary>
    public bool Pivots { get; init; }

    /// <summary>Whether <see cref="Columns"/> are a stored fit's, which goes on without some.</summary>
    public bool MayLackColumns { get; init; }

    public string? Group { get; init; }

    public string? Position { get; init; }

    public string? Weight { get; init; }

    /// <summary>A column's name, or a number.</summary>
    public string? Trials { get; init; }

    public IReadOnlyList<string> Covariates { get; init; } = [];

    /// <summary>Whether a stored fit named the covariates, and not the user.</summary>
    public bool CovariatesAreStored { get; init; }

    /// <summary>The columns of normal samples.</summary>
    public IReadOnlyList<string> Normals { get; init; } = [];

    /// <summary>The panel of a stored fit, which takes their place.</summary>
    public PanelOfNormals? Panel { get; init; }

    public bool HasPanel => Normals.Count > 0 || Panel is not null;

    /// <summary>The columns of B allele fractions, or "none".</summary>
    public string? Fractions { get; init; }

    /// <summary>The columns with the signs of tests' effects.</summary>
    public string? Signs { get; init; }

    /// <summary>Whether the user says that the rows are segments.</summary>
    public bool Segmented { get; init; }

    /// <summary>
    /// The baseline, if it is given or stored. Such a run takes no automatic step that would change its meaning.
    /// </summary>
    public double? Baseline { get; init; }

    /// <summary>The column that marks incidents, for an evaluation.</summary>
    public string? Labels { get; init; }

    /// <summary>The buckets into which raw rows are put, if any.</summary>
    public (TimeSpan Width, Aggregate Aggregate)? Every { get; init; }

    /// <summary>Whether the rows themselves are counted, so that no column need hold values.</summary>
    public bool CountsRows => Every?.Aggregate == Aggregate.Count && Columns.Count == 0;

    /// <summary>The model that the user named, which guides the choice of a column.</summary>
    public Model? Model { get; init; }

    /// <summary>The preset that the user named.</summary>
    public Preset? Preset { get; init; }

    /// <summary>A workbook's sheet, by name or by number from 1.</summary>
    public string? Sheet { get; init; }

    public System.Text.Encoding? Encoding { get; init; }

    /// <summary>The character between cells. A space stands for any run of spaces and tabs.</summary>
    public char? Delimiter { get; init; }

    /// <summary>A point or a comma.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>Whether the table's first row names its columns.</summary>
    public bool? Header { get; init; }

    /// <summary>Whether 01/02/2024 is the first of February.</summary>
    public bool? DayFirst { get; init; }

    /// <summary>The zone whose clock the seasons follow.</summary>
    public Zone? Zone { get; init; }

    /// <summary>Whether, without that, they follow the zone that a file gives its times.</summary>
    public bool TakesFileZone { get; init; } = true;

    /// <summary>Those of a stored fit, if there is one.</summary>
    public Conventions? Learned { get; init; }

    /// <summary>The number of a chromosome's first base: 0 with open ends, or 1 with closed ones.</summary>
    public int? CountsFrom { get; init; }

    /// <summary>Whether to keep every cell, for the <c>rows</c> format.</summary>
    public bool KeepRows { get; init; }

    public Limits Limits { get; init; } = new();
}
