using Apelt.Data;
using Apelt.Models;

namespace Apelt;

/// <summary>Where a segment lies on its chromosome, from its first observed row to its last.</summary>
public sealed class Locus
{
    // No copy number is a million million times another.
    private const int LargestLogRatio = 40;

    private static readonly string[] PlaceholderGenes = ["", "-", ".", "CGH", "Background", "Antitarget"];

    private readonly Series _series;
    private readonly ReadOnlyMemory<double> _values;
    private readonly Positions? _positions;

    private Locus(Series series, ReadOnlyMemory<double> values, Segment segment, Positions? positions)
    {
        (_series, _values, Segment, _positions) = (series, values, segment, positions);
        (Start, End, Level) = (StartOf(segment.Observed.Start), EndOf(segment.Observed.End - 1), segment.Levels[0]);
        Shift = segment.Shift;
        End = Math.Max(End, Start + 1);
    }

    /// <summary>The segment.</summary>
    public Segment Segment { get; }

    /// <summary>The first base, 0-based.</summary>
    public long Start { get; private set; }

    /// <summary>The base after the last.</summary>
    public long End { get; private set; }

    /// <summary>The segment's level. From <see cref="OfCopyNumber"/> it is always a log2 ratio.</summary>
    public double Level { get; private set; }

    /// <summary>An episode's level less its chromosome's normal one, on the scale of <see cref="Level"/>.</summary>
    public double Shift { get; private set; }

    /// <summary>
    /// The least and greatest <see cref="Start"/> in an episode's approximate 95% interval. A change lies anywhere
    /// between the middles of two rows.
    /// </summary>
    public (long Low, long High) StartInterval => Segment.StartInterval is var (first, end)
        ? (Math.Min(Start, IsInGroup(first - 1) ? After(first - 1) : Start), Math.Max(Start, Before(end - 1)))
        : (Start, Start);

    /// <summary>The same for <see cref="End"/>.</summary>
    public (long Low, long High) EndInterval => Segment.EndInterval is var (first, end)
        ? (Math.Min(End, After(first)), Math.Max(End, IsInGroup(end) ? Before(end) : End))
        : (End, End);

    /// <summary>See <see cref="GenesOf"/>; empty where none are known.</summary>
    public IEnumerable<string> Genes => GenesOf(_series, Segment) ?? [];

    /// <summary>Its chromosome's normal copies: 2, but 1 of a male's X and Y, and 0 of a female's Y.</summary>
    public int NormalCopies { get; private init; }

    /// <summary>An episode's <see cref="Segment.Copies"/>, and for a normal segment the normal ones.</summary>
    public int? Copies => Segment.IsEpisode ? Segment.Copies : NormalCopies;

    /// <summary>The same for <see cref="Segment.MinorCopies"/>.</summary>
    public int? MinorCopies => Segment.IsEpisode ? Segment.MinorCopies : NormalCopies / 2;

    /// <summary>The sum of its rows' weights.</summary>
    public double Weight => Sum(_ => 1);

    /// <summary>The weighted mean of its rows' read depths; without those, its level as a plain ratio.</summary>
    public double Depth => _series.Depths.IsEmpty
        ? double.Exp2(Level)
        : Sum(row => _series.Depths.Span[row] is var depth && double.IsNaN(depth) ? 0 : depth) / Weight;

    /// <summary>Whether a series' positions can be coordinates. Otherwise row numbers stand in.</summary>
    /// <param name="series">The series.</param>
    [Obsolete(Obsoletion.Message, DiagnosticId = Obsoletion.Id)]
    public static bool HasCoordinates(Series series)
    {
        ArgumentNullException.ThrowIfNull(series);
        return series.Positions is { AreCoordinates: true };
    }

    /// <summary>
    /// The genes that a segment overlaps, each once and in order: those that <see cref="Regions.Annotate"/> gave the
    /// series, or else those of its rows. Null if the series has neither.
    /// </summary>
    /// <param name="series">The series.</param>
    /// <param name="segment">One of its segments.</param>
    public static IReadOnlyList<string>? GenesOf(Series series, Segment segment)
    {
        ArgumentNullException.ThrowIfNull(series);
        ArgumentNullException.ThrowIfNull(segment);
        var (first, end) = segment.Observed;
        var lists = series.Annotation is { } genes && end > first
            ? genes.Names(segment.Group, series.Positions!.StartOf(first), series.Positions.EndOf(end - 1))
            : series.Genes is null ? null : Enumerable.Range(first, end - first).Select(series.Genes);
        return lists is null ? null : [.. lists.SelectMany(list => list.Split(',')).Except(PlaceholderGenes)];
    }

    /// <summary>The place of every segment that has an observed row.</summary>
    /// <param name="series">The series.</param>
    /// <param name="detection">Its result.</param>
    /// <exception cref="SeriesException">The positions are in a unit that does not convert to bases.</exception>
    public static IReadOnlyList<Locus> Of(Series series, Detection detection)
    {
        ArgumentNullException.ThrowIfNull(detection);
        var (values, positions) = (detection.Rows(series).Values[0], HasCoordinates(series) ? series.Positions : null);
        if (positions is { AreBases: false })
        {
            throw new SeriesException(
                $"the positions in '{positions.Name}' are not bases, and its name does not end in kb or Mb");
        }

        return
        [
            .. detection.Segments.Where(s => s.Count > 0)
                .Select(s => new Locus(
                    series, values, s, positions) { NormalCopies = detection.Plan.Map.CopiesOf(s.Group) }),
        ];
    }

    /// <summary>
    /// The same as copy-number tools take them: no two overlap, and depths have become log2 ratios to the baseline.
    /// </summary>
    /// <param name="series">The series.</param>
    /// <param name="detection">Its result.</param>
    /// <exception cref="SeriesException">The positions are not bases, or the levels not copy numbers.</exception>
    public static IReadOnlyList<Locus> OfCopyNumber(Series series, Detection detection)
    {
        IReadOnlyList<Locus> loci = Of(series, detection);
        Func<double, double> toLogRatio = ToLogRatio(series, detection);
        for (int i = 0; i < loci.Count; i++)
        {
            loci[i].Shift = toLogRatio(loci[i].Level) - toLogRatio(loci[i].Level - loci[i].Shift);
            loci[i].Level = toLogRatio(loci[i].Level);
            if (i > 0 && loci[i].Segment.Group == loci[i - 1].Segment.Group && loci[i].Start < loci[i - 1].End)
                Part(loci[i - 1], loci[i]);
        }

        return loci;
    }

    /// <summary>Divides what two neighbours share in the middle, and leaves each at least one base.</summary>
    private static void Part(Locus left, Locus right)
    {
        left.End = right.Start = Math.Max((right.Start + Math.Min(left.End, right.End)) / 2, left.Start + 1);
        right.End = Math.Max(right.End, right.Start + 1);
    }

    private static Func<double, double> ToLogRatio(Series series, Detection detection)
    {
        DetectionOptions settings = detection.Settings;
        ModelInfo model = ModelInfo.Of(settings.Model);
        double[] values = Array.FindAll(Sample.Strided(series.Columns[0].Span), x => !double.IsNaN(x));
        values = values.Length > 0 ? values : Array.FindAll(series.Columns[0].ToArray(), x => !double.IsNaN(x));
        double median = Order.Median(values), normal = detection.Baseline is [> 0 and var given] ? given : median;
        if (model.BaselineIsLevel && settings.Transform == Transform.None)
        {
            if (series.Depths.Equals(series.Columns[0]) && normal > 0)
                return depth => Math.Max(Math.Log2(depth / normal), Interpretation.LowestLogRatio);

            // Log ratios lie around zero or below it, where depths and plain ratios lie above.
            bool areRatios = median <= (settings.Preset == Preset.Cnv ? 3 : values.Min() < 0 ? 1 : 0);
            if (model.IsGaussian && areRatios && detection.Segments.All(s => s.Levels is not [> LargestLogRatio]))
                return level => level;
        }

        throw new SeriesException("the levels are neither log2 ratios nor known to be read depths");
    }

    private long StartOf(int row) => _positions?.StartOf(row) ?? row;

    private long EndOf(int row) => _positions?.EndOf(row) ?? row + 1;

    private long Before(int row) => (StartOf(row) + EndOf(row)) / 2;

    private long After(int row) => (StartOf(row) + EndOf(row) + 1) / 2;

    private bool IsInGroup(int row) => row >= 0 && row < _series.Length && _series.GroupOf(row) == Segment.Group;

    private double Sum(Func<int, double> term)
    {
        double sum = 0;
        for (int row = Segment.Observed.Start; row < Segment.Observed.End; row++)
        {
            if (!double.IsNaN(_values.Span[row]))
                sum += (_series.Weights.IsEmpty ? 1 : _series.Weights.Span[row]) * term(row);
        }

        return sum;
    }
}
