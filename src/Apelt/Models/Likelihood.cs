using Apelt.Data;
using Apelt.Search;

namespace Apelt.Models;

/// <summary>
/// A model applied to data: its costs for the search, and its fits for the estimators and the result.
/// </summary>
internal abstract class Likelihood(Observations data)
{
    /// <summary>The paper estimates a baseline in each window of this many points.</summary>
    public const int Window = 10;

    // Boxed, so that threads which race to set it cannot see half of it.
    private StrongBox<Moments>? _overall;
    private readonly MomentsTree?[] _trees = new MomentsTree?[data.Columns.Length];

    public Observations Data { get; } = data;

    /// <summary>The moments of the whole first column.</summary>
    public Moments Overall => (_overall ??= new(
        Data.Count < PrefixSums.Long ? Moments.Of(Values[0].Span, Weights.Span) : TreeOf(0).Of(0, Data.Count))).Value;

    /// <summary>The columns whose means the model fits: the data, or a function of it.</summary>
    public ReadOnlyMemory<double>[] Values { get; protected init; } = data.Columns;

    /// <summary>The weights of <see cref="Values"/>, or empty.</summary>
    public ReadOnlyMemory<double> Weights { get; protected init; } = data.Weights;

    /// <summary>The part of twice the negative log-likelihood that no parameter changes.</summary>
    public virtual double Constant => 0;

    /// <summary>
    /// The bounds that keep ties from fitting infinitely well. They come from the points, or from a fit.
    /// </summary>
    public double[] Floors { get; protected init; } = [];

    /// <summary>Whether a point counts once towards a variance, whatever its weight.</summary>
    public bool HasPrecisions => Data.WeightsArePrecisions && !Weights.IsEmpty;

    /// <summary>The number of values that were moved into the model's domain.</summary>
    public int Clamped { get; protected init; }

    /// <summary>The least and greatest baseline that the model can work with.</summary>
    public virtual (double Low, double High) BaselineLimits => (-Infinity, Infinity);

    /// <summary>The least standard deviation that the model lets a segment have.</summary>
    public virtual double LeastSpread => 0;

    /// <param name="state">The normal state.</param>
    /// <param name="episodes">The values that an episode may give the baseline's parameter.</param>
    /// <param name="relaxation">If given, normal costs become lower bounds for a range of baselines.</param>
    public abstract Costs Costs(NormalState state, Allowed episodes, Relaxation? relaxation = null);

    /// <summary>The parameters that a segment's cost stands for.</summary>
    public abstract SegmentFit Fit(Piece piece, NormalState state, Allowed episodes);

    /// <summary>The floors that a fit keeps, given the model on those of these points that were searched.</summary>
    public virtual double[] FloorsToKeep(Likelihood searched) => searched.Floors;

    /// <summary>The estimate of the baseline from one window, scaled so that its median is about right.</summary>
    public virtual double WindowEstimate(Moments window) => window.Mean;

    /// <summary>The plug-in baseline, given the median of the windows' estimates.</summary>
    public virtual double Plugin(double median) => median;

    /// <summary>
    /// The baseline that fits the given normal segments best, or at least better than the current one.
    /// </summary>
    public virtual double Refit(IReadOnlyList<Moments> normal, double current)
    {
        double weight = 0, shift = 0;
        foreach (var segment in normal)
            (weight, shift) = (weight + segment.Weight, shift + (segment.Weight * (segment.Mean - current)));
        return current + (shift / weight);
    }

    /// <summary>
    /// Where the normal loss is a unit weight's Convex(η) plus a term linear in η: that natural parameter and
    /// convex part at a baseline. Null for other models.
    /// </summary>
    public virtual (double Natural, double Convex)? Canonical(double baseline, NormalState state) => null;

    /// <summary>The least and greatest baseline that can be optimal when shifts are unconstrained.</summary>
    public virtual (double Low, double High) BaselineRange()
    {
        double low = Infinity, high = -Infinity;
        foreach (double value in Values[0].Span)
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
        return (low, high);
    }

    /// <summary>
    /// A column on a scale where the noise is about symmetric and alike at all levels, with the least standard
    /// deviation that the model gives it there. Null where no single point is an outlier.
    /// </summary>
    public virtual (ReadOnlyMemory<double> Values, double LeastNoise)? Stabilised(int column) => (Values[column], 0);

    /// <summary>Bends a residual of mean 0 and variance 1 so that it is about normal under the model.</summary>
    public virtual double Normalised(double residual) => residual;

    public virtual Moments MomentsOf(int start, int end, int column = 0) =>
        end - start == Data.Count && column == 0 ? Overall
        : end - start >= MomentsTree.Shortest ? TreeOf(column).Of(start, end)
        : Moments.Of(Values[column].Span[start..end], Weights.IsEmpty ? [] : Weights.Span[start..end]);

    private MomentsTree TreeOf(int column) => _trees[column] ??= new(Values[column], Weights);

    /// <summary>How many observations some points stand for, where a variance is fitted to them.</summary>
    public double Replicates(Moments points) => HasPrecisions ? points.Count : points.Weight;

    /// <summary>What precisions add to <see cref="Constant"/>, for each column.</summary>
    protected double PrecisionConstant =>
        HasPrecisions ? -Special.Map(Weights.Span, w => Special.Ln(Max(w, All(1e-300)))).Sum() : 0;

    public double ClampBaseline(double baseline) => Math.Clamp(baseline, BaselineLimits.Low, BaselineLimits.High);
}

/// <summary>A normal cost that is at most the true one for every baseline in a range.</summary>
/// <param name="Low">The least baseline that a normal segment may pick for itself.</param>
/// <param name="High">The greatest.</param>
/// <param name="Discount">What to take off each normal point's squared error.</param>
internal readonly record struct Relaxation(double Low, double High, double Discount = 0);
