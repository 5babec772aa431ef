using Apelt.Data;

namespace Apelt.Normal;

/// <summary>A covariate: its numbers along some knots, or its classes.</summary>
/// <param name="Name">The covariate.</param>
/// <param name="Values">The knots, or the numbers that are classes; none for classes of text.</param>
/// <param name="Texts">The classes of text.</param>
internal sealed record CovariateAxis(string Name, double[] Values, string[] Texts) : Axis
{
    private const int MostKnots = 24, MostClasses = 1000;

    // An effect goes on straight for this share of the learned range beyond it, and then stays.
    private const double Beyond = 0.5;

    // An effect may differ between this many parts of the day.
    private const int PartsOfDay = 12;

    /// <summary>The time over which the numbers are averaged first, for an effect that lingers; 0 for none.</summary>
    public double TimeConstant { get; init; }

    public override int Knots => Values.Length + Texts.Length;

    public override double[] Spacing => Values;

    public bool IsClasses => Values.Length <= 2;

    /// <summary>The terms that a covariate may have. The first is its plain effect.</summary>
    /// <param name="covariate">The covariate.</param>
    /// <param name="clock">The points.</param>
    /// <param name="day">The series' daily cycle, if it has one.</param>
    public static IEnumerable<Term> Terms(Covariate covariate, Clock clock, Cycle? day)
    {
        var axis = new CovariateAxis(covariate.Name, [], [.. covariate.Classes]);
        axis = axis.Texts is [] ? axis.WithKnots(clock) : axis;
        if (axis.Texts.Length > Math.Min(MostClasses, clock.Count / 2))
        {
            throw new SeriesException(
                $"the covariate '{axis.Name}' has {axis.Texts.Length} classes, which would explain anything");
        }

        if (axis.Knots > 0)
            yield return axis.IsClasses ? new(null, axis) : new(axis);
        if (day is null || axis.Knots == 0)
            yield break;
        var parts = day with { Phases = Math.Min(day.Phases, PartsOfDay), Interpolates = false };
        yield return axis.IsClasses ? new(parts with { Interpolates = true }, axis) : new(axis, parts);
        if (!axis.IsClasses
            && (axis with { TimeConstant = Clock.Day / 2 }).WithKnots(clock) is { IsClasses: false } slow)
        {
            yield return new(slow);
        }
    }

    [MethodImpl(Hot)]
    public override void Locate(Clock clock, int first, Span<double> places)
    {
        var numbers = clock.Covariate(Name, TimeConstant).AsSpan(first, places.Length);
        if (!IsClasses)
        {
            double reach = Beyond * (Values[^1] - Values[0]), low = Values[0] - reach, high = Values[^1] + reach;
            for (int i = 0; i < places.Length; i++)
                places[i] = numbers[i] < low ? low : numbers[i] > high ? high : numbers[i];
            Among(Values, places);
            return;
        }

        int[] classes = [.. clock.Covariate(Name).Classes.Select(text => Array.IndexOf(Texts, text))];
        for (int i = 0; i < places.Length; i++)
        {
            double x = numbers[i];
            int known = double.IsNaN(x) ? -1 : classes is [] ? Values.AsSpan().IndexOf(x) : classes[(int)x];
            places[i] = known >= 0 ? known : double.NaN;
        }
    }

    /// <summary>Knots halfway between even ones and quantiles, so that both the bulk and the tails have some.</summary>
    private CovariateAxis WithKnots(Clock clock)
    {
        double[] known = Array.FindAll(clock.Covariate(Name, TimeConstant), double.IsFinite);
        double[] few = [.. known.Distinct().Take(MostKnots + 1).Order()];
        if (few.Length <= MostKnots)
            return this with { Values = few };
        double low = known.Min(), high = known.Max();
        double[] sample = Sample.Strided(known);
        double Knot(double share) => (low + (share * (high - low)) + Order.Quantile(sample, share)) / 2;
        var inner = Enumerable.Range(1, MostKnots - 2).Select(k => Knot(k / (MostKnots - 1.0)));
        return this with { Values = [.. inner.Prepend(low).Append(high).Distinct()] };
    }
}
