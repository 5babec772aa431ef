using Apelt.Data;
using Apelt.Models;
using Apelt.Noise;
using Apelt.Normal;
using Apelt.Search;

namespace Apelt.Regression;

/// <summary>The means of a few hundred blocks of points, which is all that the choice of a level needs.</summary>
internal sealed class Blocks
{
    // The penalties of a normal segment and of an episode: about the logarithm of the number of blocks, and twice it.
    private static readonly Rules Rules = new(5, 10, 1, 1) { Adjacent = true };

    // An episode that gains less than this for each block shows only that the noise or the level is a little off.
    private const double Faintest = 0.4;

    // Levels further out than this many deviations are all alike, and too far for an exact search.
    private const double Farthest = 1e5;

    // Noise is told from the level at up to this share of the series, or of the level's window.
    private const int NoiseScale = 4;

    private readonly ReadOnlyMemory<double> _values;
    private readonly double _scale, _leastNoise;

    /// <param name="values">The points' values, without their seasons.</param>
    /// <param name="weights">Their precisions, or empty.</param>
    /// <param name="clock">When they lie.</param>
    /// <param name="count">The number of blocks.</param>
    /// <param name="window">The fewest points over which the level may bend.</param>
    public Blocks(ReadOnlyMemory<double> values, ReadOnlyMemory<double> weights, Clock clock, int count, int window)
    {
        (_values, Count) = (values, count);
        (Means, Weights, Times) = (new double[count], new double[count], new double[count]);
        for (int k = 0; k < count; k++)
        {
            int start = Start(k), length = Start(k + 1) - start;
            var own = values.Span.Slice(start, length);
            var precisions = weights.IsEmpty ? [] : weights.Span.Slice(start, length);
            Weights[k] = weights.IsEmpty ? length : Moments.MeanOf(precisions) * length;
            Means[k] = weights.IsEmpty ? Moments.MeanOf(own) : Moments.Dot(own, precisions) / Weights[k];
            Times[k] = (clock.Place(start) + clock.Place(start + length - 1)) / 2;
        }

        // The noise between blocks is measured as if all had their mean weight.
        double weight = Moments.MeanOf(Weights), middle = Middle = Median(..);
        double[] centred = Array.ConvertAll(Means, mean => mean - middle);
        double range = Math.Sqrt(Order.Variance(Array.ConvertAll(centred, Math.Abs)));
        range = range > 0 ? range : Steps.Scale(centred);
        Huber.ClipAbout(centred, 0, Farthest * range);
        double[] even = new double[count];
        for (int k = 1; k < count; k++)
        {
            double relative = ((weight / Weights[k]) + (weight / Weights[k - 1])) / 2;
            even[k] = even[k - 1] + ((centred[k] - centred[k - 1]) / Math.Sqrt(relative));
        }

        _scale = (double)Math.Min(window, Level.FinestWindow(values.Length)) * count / values.Length / NoiseScale;
        double variance = StepNoise.Of(Array.ConvertAll(even, x => x / range), bends: true).At(_scale);
        (_leastNoise, Noise) = (1e-4 * range, range * Math.Sqrt(Math.Max(variance, 1e-8)));
        for (int k = 0; k < count; k++)
            (Means[k], Weights[k]) = (middle + centred[k], Weights[k] / weight / (Noise * Noise));
    }

    public int Count { get; }

    public double[] Means { get; }

    /// <summary>The means' precisions, in view of the noise's dependence.</summary>
    public double[] Weights { get; }

    public double[] Times { get; }

    /// <summary>The median of the means.</summary>
    public double Middle { get; }

    /// <summary>The usual standard deviation of a mean.</summary>
    public double Noise { get; private set; }

    /// <summary>The first point of a block.</summary>
    public int Start(int block) => (int)((long)block * _values.Length / Count);

    public double Median(Range blocks) => Knots.Median(Means, blocks);

    /// <summary>
    /// Whether no line, step or curve could gain what it costs, which spares the fits of most flat series. Short
    /// episodes are clipped away, and longer ones can be named.
    /// </summary>
    public bool AreLevel(params IEnumerable<RowRange> episodes)
    {
        double[] sums = [.. Means];
        foreach (var (start, end) in episodes)
            sums.AsSpan(start..end).Fill(Middle);
        Huber.ClipAbout(sums, Middle, 2 * Noise);
        Huber.ClipAbout(sums, Moments.MeanOf(sums), Infinity);
        for (int parts = 2; parts * Excursions.Side <= Count; parts *= 2)
        {
            double[] means = Knots.OfMeans(sums, parts).Values;
            if (Moments.Dot(means, means) * Count / parts > (Smooth.Needed + (2 * (parts - 1))) * Noise * Noise)
                return false;
        }

        return true;
    }

    /// <summary>Measures the noise again, in what a level leaves outside the episodes.</summary>
    public void Remeasure(double[] residuals, List<Piece> pieces)
    {
        double[] standard =
        [
            .. pieces.Where(piece => !piece.IsEpisode).SelectMany(piece => Enumerable.Range(piece.Start, piece.Length))
                .Select(k => residuals[k] * Math.Sqrt(Weights[k])),
        ];
        double ratio = Math.Max(Math.Sqrt(StepNoise.Plain(standard).At(_scale)), _leastNoise / Noise);
        if (2 * standard.Length < Count)
            return;
        Noise *= ratio;
        for (int k = 0; k < Count; k++)
            Weights[k] /= ratio * ratio;
    }

    /// <summary>The optimal episodes in what a level leaves of the means, and their objective.</summary>
    public (List<Piece> Pieces, double Cost) Search(double[] residuals)
    {
        if (residuals.AsSpan().Contains(double.NaN))
            throw NormalCurve.OutOfRange();
        double[] values = Special.Map(residuals, [MethodImpl(Hot)] (x) => Clamp(x / All(Noise), -Farthest, Farthest));
        double[] weights = Special.Map(Weights, [MethodImpl(Hot)] (weight) => weight * All(Noise) * All(Noise));
        var data = new Observations([values], weights, default, [0, Count], null)
        {
            WeightsArePrecisions = true,
            Floors = [1, 1],
        };
        var costs = MeanVarianceModel.Info.Bind(data).Costs(new([0], [1]), Allowed.Any);
        var solution = costs.Solve([0, Count], Rules, new());
        double least = Ablation.Keeps(Rule.Faintest) ? Faintest : 0;
        var pieces = solution.Pieces.ConvertAll(piece => piece with
        {
            IsEpisode = costs.Of(piece with { IsEpisode = false }) - costs.Of(piece) > least * piece.Length,
        });
        costs.Release();
        return (pieces, solution.Objective);
    }

    /// <summary>The point near the start of a block that best parts the levels on its two sides.</summary>
    public int Locate(Edge edge, int reach)
    {
        int first = Math.Max(0, edge.Block - reach), last = Math.Min(Count, edge.Block + reach);
        double middle = (Median(first..edge.Block) + Median(edge.Block..last)) / 2, sum = 0, least = 0;
        double limit = Math.Abs(edge.Size) + (3 * Noise * Math.Sqrt(Start(1)));
        int best = Start(edge.Block);
        for (int i = Start(first); i < Start(last) - 1; i++)
        {
            sum += Math.Sign(edge.Size) * Math.Clamp(_values.Span[i] - middle, -limit, limit);
            (least, best) = sum < least ? (sum, i + 1) : (least, best);
        }

        return best;
    }

    public RowRange Points(RowRange blocks) => new(Start(blocks.Start), Start(blocks.End));
}

/// <summary>A sudden change of level.</summary>
/// <param name="Block">The first block after it.</param>
/// <param name="Size">The level after it, less that before.</param>
internal sealed record Edge(int Block, double Size);
