using Apelt.Data;

namespace Apelt;

/// <summary>Values in order, with what is known about their rows. The data is read, never copied or changed.</summary>
public sealed class Series
{
    /// <summary>A series of one column.</summary>
    /// <param name="values">The values; NaN marks a missing one.</param>
    public Series(ReadOnlyMemory<double> values) => Columns = [values];

    /// <summary>
    /// A multivariate series. A row that misses a value in any column is skipped, unless
    /// <see cref="DetectionOptions.Subsets"/> is set.
    /// </summary>
    /// <param name="columns">Columns of equal length; NaN marks a missing value.</param>
    /// <exception cref="ArgumentException">There is no column, or their lengths differ.</exception>
    public Series(IEnumerable<ReadOnlyMemory<double>> columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        Columns = [.. columns];
        if (Columns.Count == 0 || Columns.Any(column => column.Length != Length))
            throw new ArgumentException("A series needs one or more columns of equal length.", nameof(columns));
    }

    /// <summary>The values, column by column.</summary>
    public IReadOnlyList<ReadOnlyMemory<double>> Columns { get; }

    /// <summary>The number of rows, those with a missing value included.</summary>
    public int Length => Columns[0].Length;

    /// <summary>
    /// The first row of each group, ascending from 0. No segment crosses into another group, and all groups share
    /// the baseline, sigma and penalties. Empty for one group.
    /// </summary>
    public IReadOnlyList<int> GroupStarts { get; init; } = [];

    /// <summary>A weight for each row, or empty. 2 fits like the row repeated; 0 or NaN skips it.</summary>
    public ReadOnlyMemory<double> Weights { get; init; }

    /// <summary>For <see cref="Model.Binomial"/>: the trials of each row, or one number for all rows.</summary>
    public ReadOnlyMemory<double> Trials { get; init; }

    /// <summary>The time of each row in seconds from any origin, or empty. Seasons, drift and gaps go by it.</summary>
    public ReadOnlyMemory<double> Times { get; init; }

    /// <summary>
    /// Whether the <see cref="Times"/> are readings of the local clock, with its daylight saving. Otherwise seasons may
    /// follow that of Europe, North America, Australia or New Zealand, where it fits clearly better.
    /// </summary>
    public bool TimesAreLocal { get; init; }

    /// <summary>Columns that explain part of the normal value, each with its own name, or empty.</summary>
    public IReadOnlyList<Covariate> Covariates { get; init; } = [];

    /// <summary>Known events, whose effects are normal, or empty. They need <see cref="Times"/>.</summary>
    public IReadOnlyList<KnownEvent> Events { get; init; } = [];

    /// <summary>A name for each column, or empty. A stored fit is applied only to columns of the same names.</summary>
    public IReadOnlyList<string> ColumnNames { get; init; } = [];

    /// <summary>A name for each group, such as its chromosome, or empty.</summary>
    public IReadOnlyList<string> GroupNames { get; init; } = [];

    /// <summary>Where each row lies, if that is known.</summary>
    public Positions? Positions { get; init; }

    /// <summary>Gives the genes of a row, between commas, if they are known.</summary>
    public Func<int, string>? Genes { get; init; }

    /// <summary>The read depth of each row, or empty.</summary>
    public ReadOnlyMemory<double> Depths { get; init; }

    /// <summary>
    /// For copy number: each row's B allele fraction, NaN where it is unknown, or empty. Homozygous SNPs may be among
    /// them.
    /// </summary>
    public ReadOnlyMemory<double> AlleleFractions { get; init; }

    /// <summary>For two-sided p-values: a number with the sign of each test's effect, or empty.</summary>
    public ReadOnlyMemory<double> Signs { get; init; }

    /// <summary>The genes along its chromosomes, which take the place of <see cref="Genes"/>.</summary>
    internal IOverlay? Annotation { get; set; }

    /// <summary>The regions in which its values were taken out.</summary>
    internal IOverlay[] Excluded { get; set; } = [];

    internal int ExcludedRows { get; set; }

    /// <summary>The columns that were left out since a fit does not know them.</summary>
    internal string[] UnknownColumns { get; set; } = [];

    internal bool IsExplained => Covariates.Count + Events.Count > 0;

    /// <summary>The rows of each group; all of them if there is none.</summary>
    internal RowRange[] Groups => GroupStarts.Count == 0 ? [new(0, Length)]
        : [.. GroupStarts.Zip([.. GroupStarts.Skip(1), Length], (start, end) => new RowRange(start, end))];

    /// <summary>The index of the group that holds a row.</summary>
    /// <param name="row">The 0-based row.</param>
    public int GroupOf(int row)
    {
        int low = 0, high = GroupStarts.Count;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = GroupStarts[middle] <= row ? (middle, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The same rows with other values.</summary>
    internal Series With(
        IEnumerable<ReadOnlyMemory<double>> columns,
        ReadOnlyMemory<double> depths,
        KnownEvent[]? events = null,
        IReadOnlyList<string>? names = null,
        ReadOnlyMemory<double>? weights = null,
        ReadOnlyMemory<double>? fractions = null,
        IReadOnlyList<Covariate>? covariates = null)
    {
        return new(columns)
        {
            GroupStarts = GroupStarts,
            Weights = weights ?? Weights,
            Trials = Trials,
            Times = Times,
            TimesAreLocal = TimesAreLocal,
            Covariates = covariates ?? Covariates,
            Events = events ?? Events,
            ColumnNames = names ?? ColumnNames,
            GroupNames = GroupNames,
            Positions = Positions,
            Genes = Genes,
            Depths = depths,
            AlleleFractions = fractions ?? AlleleFractions,
            Signs = Signs,
            Annotation = Annotation,
            Excluded = Excluded,
            ExcludedRows = ExcludedRows,
            UnknownColumns = UnknownColumns,
        };
    }
}
