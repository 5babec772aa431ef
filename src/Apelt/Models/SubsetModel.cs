using System.Runtime.InteropServices;
using Apelt.Data;
using Apelt.Search;

namespace Apelt.Models;

/// <summary>
/// Several Gaussian columns, each with its own mean and noise, of which an episode shifts some. The penalty is that of
/// Fisch, Eckley and Fearnhead's MVCAPA, with its regimes for a few columns and for all.
/// </summary>
internal sealed class SubsetModel(Observations data) : Likelihood(data)
{
    /// <summary>The gain of ten deviations of a column's own noise, which no threshold of chance comes near.</summary>
    public const double Strong = 100;

    // Beyond this, rounding in plain sums exceeds a thousandth of a unit of cost.
    private const double MostSquares = 1e13;

    /// <summary>Each column as a series of its own, without its holes.</summary>
    public Likelihood[] Alone { get; } =
        [.. Enumerable.Range(0, data.Columns.Length).Select(c => new MeanModel(data.Column(c)))];

    public override double Constant => Alone.Sum(column => column.Constant);

    public static ModelInfo Info(int columns) =>
        new("mean", data => new SubsetModel(data)) { SharedParameters = 2 * columns, FixesSigma = true };

    public override Moments MomentsOf(int start, int end, int column = 0)
    {
        var own = Alone[column];
        if (own.Data.Count < Data.Count && start < end)
            (start, end) = (own.Data.PointAt(Data.Row(start)), own.Data.PointAt(Data.Row(end - 1) + 1));
        return start < end ? own.MomentsOf(start, end) : default;
    }

    public override Costs Costs(NormalState state, Allowed episodes, Relaxation? relaxation = null)
    {
        var (memory, terms, offset) = (new Scratch(), state.Terms!, 0.0);
        var columns = new SubsetColumn[Values.Length];
        Dictionary<string, LengthScales?> scales = [];
        for (int c = 0; c < columns.Length; c++)
        {
            var (points, baseline, sigma) = (MomentsOf(0, Data.Count, c), state.Baseline[c], state.Sigma[c]);
            if (points.SquaresAbout(baseline) > MostSquares * sigma * sigma)
                throw TooExtreme.For(this, state);
            offset += new MeanModel.Gaussian(baseline, sigma, 0).NormalCost(points);

            // Columns with the same noise share a table.
            string noise = Convert.ToBase64String(MemoryMarshal.AsBytes(terms.Factors[c].AsSpan()));
            if (!scales.ContainsKey(noise))
                scales[noise] = terms.Factors[c] is [1] ? null : ScalesOf(terms.Factors[c]);
            bool isWhole = points.Count == Data.Count;
            var weights = isWhole ? Weights.Span : WeightsOf(c);
            columns[c] = new(
                PrefixSums.Accumulate(memory, Values[c].Span, weights, baseline, 1 / sigma),
                isWhole ? null : PrefixSums.OfWeights(memory, weights),
                scales[noise]);
        }

        double least = 1;
        foreach (double weight in Weights.Span)
            least = Math.Min(least, weight);
        var shared = PrefixSums.OfWeights(memory, Weights.Span);
        return new SubsetCosts(new(columns, shared, least / 2, terms.ForEach, terms.ForAll) { Strong = Strong })
        {
            Offset = offset,
            Memory = memory,
        };
    }

    public override SegmentFit Fit(Piece piece, NormalState state, Allowed episodes)
    {
        double[] means = [.. state.Baseline], spreads = [.. state.Sigma];
        Departure? departure = null;
        if (piece.IsEpisode)
        {
            Moments[] points = [.. Alone.Select((_, c) => MomentsOf(piece.Start, piece.End, c))];
            departure = new(points, piece.Length, state);
            foreach (int c in departure.Moved)
                means[c] = points[c].Count > 0 ? points[c].Mean : means[c];
        }

        return new(means, spreads, ("mean", means), ("sd", spreads)) { Departure = departure };
    }

    private LengthScales ScalesOf(double[] factors)
    {
        int longest = Math.Min(Data.Count, 1 << Math.Min(30, factors.Length - 1));
        return new(length => 1 / Doublings.At(factors, length), longest, isLongest: longest == Data.Count);
    }

    /// <summary>The points' weights, with zero at a column's holes.</summary>
    private double[] WeightsOf(int column)
    {
        double[] weights = Weights.IsEmpty ? [.. Enumerable.Repeat(1.0, Data.Count)] : Weights.ToArray();
        foreach (int point in Data.HolesOf(column))
            weights[point] = 0;
        return weights;
    }
}
