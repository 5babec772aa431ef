using Apelt.Tables.Cells;
using Apelt.Tables.Formats;
using Apelt.Tables.Layout;

namespace Apelt.Tables.Roles;

/// <summary>Chooses the columns of values from those that have no other role.</summary>
internal sealed class ValuePicker(
    Table table, Format? format, List<Column> free, InputOptions options, bool isGenomic, Remarks remarks)
{
    /// <summary>The columns of a joint series that are empty in the first rows. Their later rows will show.</summary>
    public List<Column> Late { get; private set; } = [];

    private bool WantsPValues => options.Model is Model.PValue or Model.Beta;

    public List<Column> Pick()
    {
        if (options.Columns.Count == 0)
            return free.FindAll(IsFormats) is [_, ..] own ? own : Infer();
        List<Column> values = [];
        var seen = new HashSet<Column>();
        foreach (string name in options.Columns)
        {
            values.AddRange(
                (table.IsPattern(name) ? Expand(name) : [table.Single(name, "--column")]).FindAll(seen.Add));
        }

        return values;
    }

    /// <summary>What the chosen columns hold.</summary>
    /// <param name="values">The columns.</param>
    /// <param name="literal">Whether the user asked for the numbers as they are.</param>
    public Quantity QuantityOf(List<Column> values, bool literal)
    {
        if (options.HasPanel)
            return Quantity.Plain;
        bool isChosenForCnv = !table.HasHeader && format is { Values: null } && options.Preset == Preset.Cnv;
        if (values.TrueForAll(IsFormats) || isChosenForCnv)
            return format!.Quantity;
        if (values.TrueForAll(IsLogRatio))
            return Quantity.LogRatio;
        if (literal)
            return Quantity.Plain;
        if (values.TrueForAll(IsPValue))
            return Quantity.PValue;
        if (isGenomic && values.TrueForAll(KnownNames.IsLogPValue) && (options.Model is null || WantsPValues))
            return Quantity.MinusLog10PValue;
        bool mayConvert = options.Preset == Preset.Cnv || (isGenomic && options.Columns.Count == 0);

        // No log ratio is a whole number this large throughout. A baseline of that size shows that the reads are
        // wanted.
        const int Many = 8;
        bool AreReads(Column column) => options is { Preset: Preset.Cnv, Baseline: not > Many } && column.IsWhole
            && column.IsWithin(0, double.MaxValue)
                && 2 * column.Numbers.Count(reads => reads > Many) > column.Numbers.Length;
        return mayConvert && values.TrueForAll(column => KnownNames.IsDepth(column) || AreReads(column))
            ? Quantity.Depth
            : Quantity.Plain;
    }

    private static bool IsEvenlySpaced(Column column) =>
        column.Numbers is [var first, var second, _, _, _, ..]
        && column.Steps(step => Math.Abs(step - (second - first)) < 1e-6 * (second - first));

    private bool IsFormats(Column column) => column.Fits(format?.Values);

    private bool IsLogRatio(Column column) => isGenomic && column.IsLogRatio();

    private bool IsPValue(Column column) => column.IsPValue() || ((isGenomic || WantsPValues) && column.MayBePValue());

    /// <summary>Whether a column's numbers are measurements, and not an index, an id, a date or a label.</summary>
    private bool IsMeasured(Column column)
    {
        if (column.Kind != CellKind.Number)
            return false;
        if (column.IsValue())
            return true;
        if (column.IsIdentifier() && column.IsWhole)
            return false;
        if (table.Columns.Count == 1)
            return !NumericTimes.Fits(column);
        bool counts = column is { Numbers.Length: >= 3, IsWhole: true }
            && (column.Steps(step => step == 1, share: 0.9) || column.Steps(step => step == -1));
        return !counts && !column.IsLabel() && !NumericTimes.Fits(column)
            && !(column.IsCalendar() && column.IsWhole) && !(isGenomic && (column.IsCoordinate() || column.IsEnd()));
    }

    // A pattern passes over what is plainly no measurement, unless it fits nothing else.
    private List<Column> Expand(string pattern)
    {
        List<Column> fitting = table.Matching(pattern, "--column");
        var unused = new HashSet<Column>(free);
        List<Column> values = fitting.FindAll(c => unused.Contains(c) && (IsMeasured(c) || c.Kind == CellKind.Missing));
        if (values.Count == 0)
            return fitting;

        // Names of hosts and the like may yet part the rows.
        NoteLeftOut(fitting.FindAll(c => unused.Contains(c) && !(c.Kind == CellKind.Text && c.IsSubject())), values);
        return values;
    }

    private List<Column> Infer()
    {
        List<Column> measured = free.FindAll(IsMeasured);
        if (measured.Count == 0)
            return [LastResort()];
        Predicate<Column>[] favoured =
        [
            c => !WantsPValues && IsLogRatio(c),
            c => (isGenomic || WantsPValues) && (c.IsPValue() || c.Is("p")),
            c => isGenomic && c.IsLogPValue() && !c.IsQualityCheck(),
            c => (isGenomic || WantsPValues) && IsPValue(c) && !c.IsQualityCheck(),
        ];
        foreach (Predicate<Column> test in favoured)
        {
            if (measured.FindAll(test) is not [_, ..] found)
                continue;
            if (options.Joint && found.Count < measured.Count)
            {
                remarks.Warnings.Add(
                    $"Left {measured.Except(found).ToList().Names()} out of the joint series; --column takes them.");
            }

            return found;
        }

        if (options.Joint || options.HasPanel || measured.Count == 1)
        {
            Late = free.FindAll(c => options.Joint && c.Kind == CellKind.Missing
                && !(c.IsNamedLabel() || c.IsIdentifier() || c.IsTime() || c.IsCalendar()));
            NoteLeftOut(free.FindAll(c => c.Kind is CellKind.Number or CellKind.Missing), [.. measured, .. Late]);
            return measured;
        }

        Predicate<Column>[] single =
        [
            KnownNames.IsValue,
            c => isGenomic && table.HasHeader && c.Is("depth", "coverage", "score") && !c.IsConstant,
            c => isGenomic && table.HasHeader && !(c.Is("score") && c.IsConstant),
            c => !(c.IsSubject() && c.IsWhole && c.Repeats),
            c => options.Model is Model.Poisson or Model.Binomial && c.IsWhole,
            c => WantsPValues && c.IsWithin(0, 1),
            c => !IsEvenlySpaced(c),
        ];
        foreach (Predicate<Column> test in single)
        {
            if (measured.FindAll(test) is [_] found)
                return found;
        }

        bool mayBeList = table is { HasHeader: false, Columns.Count: 2, Rest.Delimiter: ',' };
        throw new InputException($"several columns could hold the values: {measured.Names()}. "
            + "Choose with --column NAME, or take them all with --column \"*\" or --joint."
            + (mayBeList ? " If the commas are decimal marks, add --decimal comma." : ""));
    }

    // Reading the only column that could be meant names its first bad cell, or finds numbers past the first rows.
    private Column LastResort()
    {
        List<Column> left = free.FindAll(c => c.Kind is CellKind.Text or CellKind.Missing);
        return left.Find(KnownNames.IsValue) ?? (left.Count == 1 ? left[0] : throw new InputException(
            $"no column holds measurements; indexes, ids and dates are not taken for them. The columns are "
            + $"{table.Columns.Names()}. Choose with --column NAME."));
    }

    private void NoteLeftOut(List<Column> considered, List<Column> taken)
    {
        var kept = new HashSet<Column>(taken);
        if (considered.FindAll(column => !kept.Contains(column)) is [_, ..] left)
        {
            remarks.Notes.Add(
                $"Left out {left.Names()}, taken for indexes, labels or empty columns; --column overrides this.");
        }
    }
}
