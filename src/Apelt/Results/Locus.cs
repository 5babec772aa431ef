namespace Apelt;

/// <summary>Where a segment lies on its chromosome, from its first observed row to its last.</summary>
public sealed class Locus
{
    private static readonly string[] PlaceholderGenes = ["", "-", ".", "CGH", "Background", "Antitarget"];

    private readonly Series _series;
    private readonly ReadOnlyMemory<double> _values;

    private Locus(Series series, ReadOnlyMemory<double> values, Segment segment, Positions? positions)
    {
        (_series, _values, Segment, Start, End) = (series, values, segment, segment.Observed.Start, segment.Observed.End);
        if (positions is not null)
        {
            int last = segment.Observed.End - 1, open = positions.ZeroBased ? 1 : 0;
            Start = Math.Max(0, (long)positions.Values.Span[segment.Observed.Start] + open - 1);
            End = (long)Math.Ceiling(
                positions.Ends.IsEmpty ? positions.Values.Span[last] + open : positions.Ends.Span[last]);
        }

        End = Math.Max(End, Start + 1);
    }

    /// <summary>The segment.</summary>
    public Segment Segment { get; }

    /// <summary>The first base, 0-based.</summary>
    public long Start { get; }

    /// <summary>The base after the last.</summary>
    public long End { get; }

    /// <summary>The genes of its rows, each once and in order.</summary>
    public IEnumerable<string> Genes =>
        Enumerable.Range(Segment.Observed.Start, _series.Genes is null ? 0 : Segment.Observed.Length)
            .SelectMany(row => _series.Genes!(row).Split(',')).Except(PlaceholderGenes);

    /// <summary>The sum of its rows' weights.</summary>
    public double Weight => Sum(_ => 1);

    /// <summary>The weighted mean of its rows' read depths; without those, its level as a plain ratio.</summary>
    public double Depth => _series.Depths.IsEmpty
        ? double.Exp2(Segment.Levels[0])
        : Sum(row => _series.Depths.Span[row] is var depth && double.IsNaN(depth) ? 0 : depth) / Weight;

    /// <summary>Whether a series' positions can be coordinates. Otherwise row numbers stand in.</summary>
    /// <param name="series">The series.</param>
    public static bool HasCoordinates(Series series)
    {
        ArgumentNullException.ThrowIfNull(series);
        if (series.Positions is not { Kind: PositionKind.Genomic or PositionKind.Number } positions)
            return false;
        foreach (double position in positions.Values.Span)
        {
            if (position < 0 || (positions.Kind == PositionKind.Number && !double.IsInteger(position)))
                return false;
        }

        return true;
    }

    /// <summary>The place of every segment that has an observed row.</summary>
    /// <param name="series">The series.</param>
    /// <param name="detection">Its result.</param>
    public static IReadOnlyList<Locus> Of(Series series, Detection detection)
    {
        ArgumentNullException.ThrowIfNull(detection);
        var (values, positions) = (detection.Rows(series).Values[0], HasCoordinates(series) ? series.Positions : null);
        return [.. detection.Segments.Where(s => s.Count > 0).Select(s => new Locus(series, values, s, positions))];
    }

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
