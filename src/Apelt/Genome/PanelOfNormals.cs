using System.Text.Json;
using Apelt.Genome;

namespace Apelt;

/// <summary>
/// What normal samples say of each bin of an assay: its usual depth, and how much that varies. A sample's depths over
/// those are its copy ratios. A matched normal is a panel of one.
/// </summary>
public sealed class PanelOfNormals
{
    // A normal this many deviations from a bin's median counts as that median, where they are enough to show one.
    private const double Farthest = 3;
    private const int FewestForSpread = 5, FewestNormals = 3;

    // A bin says nothing where a sample expects fewer reads than this, or the normals lie this far down in log2.
    private const double FewestReads = 3, Uncovered = -5;

    // A normal has one X, or no Y, where that lies this far below the panel's highest in log2.
    private const double OneX = -0.65, NoY = -2;

    // Added to reads, so that none has a logarithm.
    private const double Half = 0.5;

    private readonly Dictionary<string, (ReadOnlyMemory<double> Values, double[] Sizes)> _members = [];

    private PanelOfNormals(Bins bins, bool hasCounts, int count, double[] sums, double[] variances) =>
        (Bins, HasCounts, Count, Sums, Variances) = (bins, hasCounts, count, sums, variances);

    /// <summary>The number of normals.</summary>
    public int Count { get; }

    /// <summary>
    /// What the user should know about comparing a sample with so few normals; null if they are enough.
    /// </summary>
    /// <param name="name">The sample's name, since it may be one of them.</param>
    public string? WarningFor(string name) =>
        Count - (_members.ContainsKey(name) ? 1 : 0) is > 0 and < FewestNormals and var others
        ? $"Too few normals for a sure panel: with only {others}, their own variants and noise can show as calls. "
            + "Ten or more are better."
        : null;

    private Bins Bins { get; }

    private bool HasCounts { get; }

    /// <summary>
    /// Each bin's sum over the normals: of their reads in a library of size 1, or of their centred log2 depths.
    /// </summary>
    private double[] Sums { get; }

    /// <summary>The variance of each bin's log2 depth between the normals; none if they are too few.</summary>
    private double[] Variances { get; }

    /// <summary>The median and the reach of each bin, beyond which a normal counted as the median.</summary>
    private (double Median, double Reach)[] Limits { get; init; } = [];

    /// <summary>Learns a panel.</summary>
    /// <param name="normals">
    /// A column for each normal, of reads or of log2 depths. A negative value shows the latter.
    /// </param>
    /// <exception cref="SeriesException">A normal has no reads.</exception>
    public static PanelOfNormals Of(Series normals)
    {
        ArgumentNullException.ThrowIfNull(normals);
        var (columns, n) = (normals.Columns, normals.Length);
        bool hasCounts = columns.All(column => AreCounts(column.Span));
        double[] totals = [.. columns.Select((column, c) =>
            Size(column.Span, hasCounts) ?? throw new SeriesException("this normal has no reads", column: c))];
        var kinds = KindsOfRows(normals);
        double[][] sizes = BySex(normals, totals, kinds, hasCounts);
        double[] sums = new double[n], variances = new double[columns.Count < FewestForSpread ? 0 : n];
        var limits = new (double, double)[variances.Length];
        double[] own = new double[columns.Count], spare = new double[own.Length];
        double usual = Order.Median([.. totals]);
        for (int row = 0; row < n; row++)
        {
            int known = 0;
            for (int c = 0; c < own.Length; c++)
            {
                if (Scaled(columns[c].Span[row], sizes[c][(int)kinds[row]], hasCounts) is var value
                    && !double.IsNaN(value))
                {
                    spare[known] = own[known++] = value;
                }
            }

            var (median, reach) = (0.0, Infinity);
            if (variances is not [] && known > 0)
            {
                median = Order.Median(spare.AsSpan(0, known));
                Huber.ClipAbout(spare.AsSpan(0, known), median, Infinity);
                for (int c = 0; c < known; c++)
                    spare[c] = Math.Abs(spare[c]);
                double spread = Order.Median(spare.AsSpan(0, known)) / Special.MedianDeviation;
                spread = Math.Max(spread, hasCounts ? Math.Sqrt((median + (1 / usual)) / usual) : 0.01);
                reach = Farthest * spread;
                limits[row] = (median, reach);
                spread /= hasCounts ? Special.Ln(2) * (median + (Half / usual)) : 1;
                variances[row] = spread * spread;
            }

            foreach (double value in own.AsSpan(0, known))
                sums[row] += Tamed(value, median, reach);
            sums[row] *= known == 0 ? double.NaN : (double)own.Length / known;
        }

        var panel = new PanelOfNormals(Bins.Of(normals), hasCounts, own.Length, sums, variances) { Limits = limits };
        foreach (var (c, name) in normals.ColumnNames.Index())
            panel._members[name] = (columns[c], sizes[c]);
        return panel;
    }

    /// <summary>
    /// A sample as log2 ratios to the panel, without the effects of its covariates, and with weights from its noise.
    /// A sample that has the name and the values of one of the normals is compared with the others.
    /// </summary>
    /// <param name="sample">One column of what the normals have, on their bins.</param>
    /// <exception cref="SeriesException">It lies on other bins, has no reads, or is the only normal.</exception>
    public Series Compare(Series sample)
    {
        ArgumentNullException.ThrowIfNull(sample);
        Bins.Require(sample);
        var values = sample.Columns[0].Span;
        if (HasCounts != AreCounts(values))
        {
            throw new SeriesException(
                HasCounts
                    ? "the panel holds reads, and this log2 depths"
                    : "the panel holds log2 depths, and this reads");
        }

        double size =
            Size(values, HasCounts) ?? throw new SeriesException("it has no reads, so the assay failed", column: 0);
        var (member, sizes) = sample.ColumnNames is [var name] ? _members.GetValueOrDefault(name) : default;
        for (int row = 0; row < member.Length; row++)
            member = double.IsNaN(values[row]) || values[row] == member.Span[row] ? member : default;
        var (others, kinds) = (member.IsEmpty ? Count : Count - 1, KindsOfRows(sample));
        if (others == 0)
        {
            throw new SeriesException(
                "too few normals: it is the only one in the panel, and cannot be compared with itself");
        }

        double[] ratios = new double[values.Length], doubts = new double[values.Length];
        for (int row = 0; row < ratios.Length; row++)
        {
            var (median, reach) = Limits is [] ? (0, Infinity) : Limits[row];
            double own = member.IsEmpty ? double.NaN : Scaled(member.Span[row], sizes[(int)kinds[row]], HasCounts);
            double usual = double.IsNaN(own)
                ? Sums[row] / Count
                : (Sums[row] - Tamed(own, median, reach)) / others;
            double expected = usual * size;
            ratios[row] = !HasCounts ? usual < Uncovered ? double.NaN : values[row] - size - usual
                : expected >= FewestReads ? Special.Ln((values[row] + Half) / (expected + Half)) / Special.Ln(2)
                : double.NaN;
            doubts[row] = HasCounts ? 1 / expected : Variances is [] ? 0 : Variances[row];
        }

        var (corrected, weights) = new Bias(sample).Corrected(ratios, doubts);
        return sample.With([corrected], HasCounts ? sample.Columns[0] : default, weights: weights, covariates: []);
    }

    internal static PanelOfNormals Read(StoredJson stored)
    {
        var bins = Bins.Read(stored);
        double[] Each(string name) =>
            [.. stored[name].Items.Select(item => item.IsNull ? double.NaN : item.Within(-1e100, 1e100))];
        var panel = new PanelOfNormals(
            bins, stored["counts"].Flag, stored["normals"].Integer(1), Each("sums"), Each("variances"));
        stored["sums"].Require(panel.Sums.Length == bins.Count, "has the wrong length");
        stored["variances"].Require(
            panel.Variances is [] || panel.Variances.Length == bins.Count, "has the wrong length");
        return panel;
    }

    internal void Write(Utf8JsonWriter json)
    {
        json.WriteNumber("normals", Count);
        json.WriteBoolean("counts", HasCounts);
        Bins.Write(json);
        json.Numbers("sums", Sums);
        json.Numbers("variances", Variances);
    }

    private static ChromosomeKind[] KindsOfRows(Series series)
    {
        var kinds = new ChromosomeKind[series.Length];
        foreach (var (kind, (start, end)) in Chromosomes.Kinds(series.GroupNames).Zip(series.Groups))
            kinds.AsSpan(start..end).Fill(kind);
        return kinds;
    }

    /// <summary>
    /// Each normal's size on each kind of chromosome. In a panel of both sexes a single X counts double, and an absent
    /// Y not at all, so that neither lies halfway.
    /// </summary>
    private static double[][] BySex(Series normals, double[] totals, ChromosomeKind[] kinds, bool hasCounts)
    {
        double[] Levels(ChromosomeKind kind)
        {
            int[] rows = [.. Enumerable.Range(0, kinds.Length).Where(row => kinds[row] == kind)];
            double Level(ReadOnlyMemory<double> column, int c) =>
                Size(Array.ConvertAll(rows, row => column.Span[row]), hasCounts) is not double own ? -Infinity
                : hasCounts ? Special.Ln(own / totals[c]) / Special.Ln(2)
                : own - totals[c];
            double[] levels = [.. normals.Columns.Select(Level)];
            return Array.ConvertAll(levels, level => level - levels.Max());
        }

        var (x, y) = (Levels(ChromosomeKind.X), Levels(ChromosomeKind.Y));
        return
        [
            .. totals.Select((total, c) => new[]
            {
                total,
                !(x[c] < OneX) ? total : hasCounts ? total / 2 : total - 1,
                y[c] < NoY ? double.NaN : total,
                total,
            }),
        ];
    }

    private static double Tamed(double value, double median, double reach) =>
        Math.Abs(value - median) > reach ? median : value;

    private static double Scaled(double value, double size, bool isCount) => isCount ? value / size : value - size;

    /// <summary>Log2 depths that are not centred still lie below this.</summary>
    private static bool AreCounts(ReadOnlySpan<double> values) =>
        !values.ContainsAnyInRange(-Infinity, -double.Epsilon)
        && Array.FindAll(Data.Sample.Strided(values), double.IsFinite) is var some
        && (some.All(double.IsInteger) || some.Max() > 24);

    /// <summary>The mean of the reads or the median of the log2 depths; null without any.</summary>
    private static double? Size(ReadOnlySpan<double> values, bool areCounts) =>
        Array.FindAll(values.ToArray(), double.IsFinite) is not [_, ..] known ? null
        : !areCounts ? Order.Median(known)
        : Moments.MeanOf(known) is > 0 and var mean ? mean
        : null;
}
