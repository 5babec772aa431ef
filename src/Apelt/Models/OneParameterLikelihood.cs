using Apelt.Data;
using Apelt.Search;

namespace Apelt.Models;

/// <summary>A one-parameter exponential family, written in terms of its mean.</summary>
internal interface IDistribution<TSelf>
    where TSelf : struct, IDistribution<TSelf>
{
    /// <summary>The least and greatest value of a point.</summary>
    static abstract (double Low, double High) Support { get; }

    /// <summary>The distribution at a baseline.</summary>
    static abstract TSelf At(double baseline, NormalState state);

    /// <summary>The unit in which sums and shifts are given to <see cref="Loss"/>.</summary>
    double Unit { get; }

    /// <summary>Twice the negative log-likelihood at baseline + shift, less that at the baseline.</summary>
    /// <param name="weight">The segment's weight.</param>
    /// <param name="sum">Its weighted sum of value − baseline.</param>
    /// <param name="shift">The fitted mean − baseline.</param>
    Vec Loss(Vec weight, Vec sum, Vec shift);

    /// <summary>Twice the negative log-likelihood at the baseline, without the likelihood's constant.</summary>
    double NormalCost(Moments points);

    /// <summary>The standard deviation of a point with the given mean.</summary>
    double Spread(double mean);

    /// <summary>See <see cref="Likelihood.Canonical"/>.</summary>
    (double Natural, double Convex) Canonical { get; }
}

/// <summary>A likelihood whose logarithm is linear in the values.</summary>
internal interface ITilted
{
    /// <summary>The log-likelihood ratio of a shifted mean is weight × (slope × (value − baseline) − cost).</summary>
    (double Slope, double Cost) Tilt(NormalState state, double baseline, double shift);
}

/// <summary>The models whose segments have one parameter. They share the screen for quiet stretches.</summary>
internal abstract class OneParameterLikelihood<T>(Observations data, string parameter) : Likelihood(data), ITilted
    where T : struct, IDistribution<T>
{
    public override Costs Costs(NormalState state, Allowed episodes, Relaxation? relaxation = null)
    {
        double baseline = state.Baseline[0];
        var distribution = T.At(baseline, state);
        double InUnits(double mean) => (mean - baseline) / distribution.Unit;

        // Sums that reach this many units have lost the digits on which later segments depend.
        double offset = distribution.NormalCost(Overall);
        if (Math.Sqrt(Overall.SquaresAbout(baseline)) > 1e11 * distribution.Spread(baseline))
            throw TooExtreme.For(this, state);

        var memory = new Scratch();
        var first = PrefixSums.Accumulate(memory, Values[0].Span, Weights.Span, baseline, 1 / distribution.Unit);
        var sums = new PrefixSums(PrefixSums.OfWeights(memory, Weights.Span), first, null);
        var loss = new ShiftLoss<T>(distribution, Possible(episodes).Map(InUnits));
        if (relaxation is { } range)
        {
            var normal = new ShiftLoss<T>(distribution, new Allowed(range.Low, range.High).Map(InUnits));
            return new Costs<SumCost<ShiftLoss<T>>, SumCost<ShiftLoss<T>>>(new(sums, normal), new(sums, loss))
            {
                Offset = offset,
                Memory = memory,
            };
        }

        var room = (-InUnits(T.Support.Low), InUnits(T.Support.High));
        var screen = new QuietScreen<ShiftLoss<T>>(sums, new(loss, room, LeastWeight()));
        return new Costs<ZeroCost, SumCost<ShiftLoss<T>>>(default, new(sums, loss))
        {
            Offset = offset,
            Screen = screen.Find,
            Sums = first,
            Memory = memory,
        };
    }

    public override SegmentFit Fit(Piece piece, NormalState state, Allowed episodes)
    {
        double baseline = state.Baseline[0], mean = baseline;
        var distribution = T.At(baseline, state);
        if (piece.IsEpisode)
        {
            double free = MomentsOf(piece.Start, piece.End).Mean;
            var possible = Possible(episodes);
            mean = possible.HasTwo ? Best(possible, free, baseline, distribution)
                : Math.Clamp(free, possible.Low, possible.High);
        }

        return Describe(mean, distribution.Spread(mean));
    }

    public override (double Natural, double Convex)? Canonical(double baseline, NormalState state) =>
        T.At(baseline, state).Canonical;

    public (double Slope, double Cost) Tilt(NormalState state, double baseline, double shift)
    {
        var distribution = T.At(baseline, state);
        Vec losses = distribution.Loss(All(1), Vec.Indices, All(shift / distribution.Unit));
        return ((losses[0] - losses[1]) / 2 / distribution.Unit, losses[0] / 2);
    }

    protected virtual SegmentFit Describe(double mean, double spread)
    {
        double[] means = [mean];
        return new(means, [spread], (parameter, means));
    }

    /// <summary>The plug-in value for discrete data, whose windows' median moves in steps too coarse to use.</summary>
    protected double MeanOfTypicalWindows(double median)
    {
        double sum = 0, weight = 0, spread = default(T).Spread(median);
        for (int start = 0; start < Data.Count; start += Window)
        {
            // Three standard deviations, and three counts for where there are too few for that to mean much.
            var window = MomentsOf(start, Math.Min(Data.Count, start + Window));
            if (Math.Abs(window.Mean - median) <= (3 * spread / Math.Sqrt(window.Weight)) + (3 / window.Weight))
                (sum, weight) = (sum + (window.Weight * window.Mean), weight + window.Weight);
        }

        return sum > 0 && sum < weight * T.Support.High ? sum / weight : Overall.Mean;
    }

    private static double Best(Allowed means, double free, double baseline, T distribution)
    {
        Vec InUnits(double value) => All((value - baseline) / distribution.Unit);
        return means.Best(free, mean => distribution.Loss(All(1), InUnits(free), InUnits(mean))[0]);
    }

    private Allowed Possible(Allowed episodes) => episodes.Within(BaselineLimits.Low, BaselineLimits.High);

    private double LeastWeight()
    {
        double least = Weights.IsEmpty ? 1 : Infinity;
        foreach (double weight in Weights.Span)
            least = Math.Min(least, weight);
        return least;
    }
}

/// <summary>A distribution's loss at its best allowed shift.</summary>
internal struct ShiftLoss<T>(T distribution, Allowed shifts) : ILoss
    where T : struct, IDistribution<T>
{
    private readonly Allowed _shifts = shifts;
    private readonly bool _hasTwo = shifts.HasTwo;

    public static bool UsesSecondSum => false;

    [MethodImpl(Inline)]
    public Vec Of(Vec weight, Vec first, Vec second)
    {
        // A loop, so that the loss is inlined only once.
        Vec free = first / weight, least = All(Infinity);
        var (low, high) = (_shifts.Low, _shifts.High);
        for (bool more = _hasTwo; ; (low, high, more) = (_shifts.OtherLow, _shifts.OtherHigh, false))
        {
            least = Min(least, distribution.Loss(weight, first, Clamp(free, low, high)));
            if (!more)
                return least;
        }
    }
}
