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

    /// <summary>Values count up to this many sigmas, so that no column can own the result.</summary>
    public const double Farthest = 30;

    // Beyond this, rounding in plain sums exceeds a thousandth of a unit of cost.
    private const double MostSquares = 1e13;

    // The contrasts that were last asked for, with their values. One reference, since threads share it.
    private Tuple<Contrast[], SubsetModel>? _peers;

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

    /// <summary>The values of some contrasts, as columns with the holes of their own.</summary>
    public SubsetModel Of(Contrast[] contrasts)
    {
        if (_peers is not { } known
            || !known.Item1.Select(one => one.Loadings).SequenceEqual(contrasts.Select(one => one.Loadings)))
        {
            _peers = known = new(contrasts, new(Data with
            {
                Columns = [.. Contrast.Values(contrasts, Data).Select(values => (ReadOnlyMemory<double>)values)],
                Holes = Data.Holes is { } holes ? Array.ConvertAll(contrasts, one => holes[one.Column]) : null,
            }));
        }

        return known.Item2;
    }

    public override Costs Costs(NormalState state, Allowed episodes, Relaxation? relaxation = null)
    {
        var (memory, terms, offset) = (new Scratch(), state.Terms!, 0.0);
        var columns = new SubsetColumn[terms.Factors.Length];
        Dictionary<string, LengthScales?> scales = [];
        double[] clipped = new double[Data.Count];
        foreach (var (signal, (model, c, baseline, sigma)) in Signals(state).Index())
        {
            var points = model.MomentsOf(0, Data.Count, c);
            if (terms.Farthest == Infinity && points.SquaresAbout(baseline) > MostSquares * sigma * sigma)
                throw TooExtreme.For(this, state);
            offset += model == this ? new MeanModel.Gaussian(baseline, sigma, 0).NormalCost(points) : 0;
            model.Values[c].Span.CopyTo(clipped);
            Huber.ClipAbout(clipped, baseline, terms.Farthest * sigma);

            // Columns with the same noise share a table.
            double[] factors = terms.Factors[signal];
            string noise = Convert.ToBase64String(MemoryMarshal.AsBytes(factors.AsSpan()));
            if (!scales.ContainsKey(noise))
                scales[noise] = factors is [1] ? null : ScalesOf(factors);
            bool isWhole = points.Count == Data.Count;
            var weights = isWhole ? Weights.Span : model.WeightsOf(c);
            columns[signal] = new(
                PrefixSums.Accumulate(memory, clipped, weights, 0, 1 / sigma),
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
        if (!piece.IsEpisode)
            return Departure.Fit(state, [.. state.Baseline]);
        (Moments, double, double)[] signals =
        [
            .. Signals(state)
                .Select(one => (one.Model.MomentsOf(piece.Start, piece.End, one.Column), one.Baseline, one.Sigma)),
        ];
        return new Departure(signals, piece.Length, state).Fit();
    }

    /// <summary>All that is searched: the columns, and then their contrasts.</summary>
    private IEnumerable<(SubsetModel Model, int Column, double Baseline, double Sigma)> Signals(NormalState state)
    {
        var contrasts = state.Terms!.Contrasts;
        var peers = contrasts is [] ? this : Of(contrasts);
        return state.Baseline.Select((baseline, c) => (this, c, baseline, state.Sigma[c]))
            .Concat(contrasts.Select((one, k) => (peers, k, one.Baseline, one.Sigma)));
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
