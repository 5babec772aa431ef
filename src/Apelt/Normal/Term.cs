namespace Apelt.Normal;

/// <summary>One part of a sum: for each class, a curve that runs straight from knot to knot.</summary>
/// <param name="Along">The curves' axis, or null for one number in each class.</param>
/// <param name="By">The classes, or null for one that holds all points.</param>
internal sealed record Term(Axis? Along, Axis? By = null)
{
    /// <summary>The points that are placed at a time, so that they stay in the first cache.</summary>
    public const int Chunk = 1024;

    /// <summary>The value at each knot, class by class.</summary>
    public double[] Values { get; init; } = [];

    /// <summary>The neighbouring points that share one degree of freedom, and with it their error.</summary>
    public double Span { get; init; } = 1;

    /// <summary>The share of the noise's variance over such a span that the term took up.</summary>
    public double Leverage { get; init; }

    public int Knots => Along?.Knots ?? 1;

    public int Classes => By?.Knots ?? 1;

    /// <summary>
    /// For some places, the index of the value before each, and its share of the way to the next. A point on which a
    /// term has no effect gets the index after the last.
    /// </summary>
    [MethodImpl(Inline)]
    public static (Vec Left, Vec Share) Between(Vec along, Vec by, int knots, int none, bool isCyclic)
    {
        Vec counts = Same(along + by, along + by);
        Vec knot = Clamp(Floor(counts & along), 0, Math.Max(0, knots - (isCyclic ? 1 : 2)));
        return (Choose(counts, knot + (by * All(knots)), All(none)), counts & (along - knot));
    }

    /// <summary>The places of some points on both axes. Those of an axis that it lacks are left as they are.</summary>
    public void Locate(Clock clock, int first, Span<double> along, Span<double> by)
    {
        Along?.Locate(clock, first, along);
        By?.Locate(clock, first, by);
    }

    /// <summary>Adds its values at the points from one on.</summary>
    [MethodImpl(Hot)]
    public void AddTo(Span<double> sums, Clock clock, int first = 0)
    {
        int knots = Knots, none = knots * Classes, chunk = Math.Min(Chunk, Padded(sums.Length));
        bool isCyclic = Along?.IsCyclic == true;
        Span<double> along = stackalloc double[chunk], by = stackalloc double[chunk], own = stackalloc double[chunk];
        for (int done = 0; done < sums.Length && Values is { Length: > 0 } values; done += chunk)
        {
            int count = Math.Min(chunk, sums.Length - done);
            Locate(clock, first + done, along[..count], by[..count]);
            for (int i = 0; i < count; i += Width)
            {
                var (left, share) = Between(Load(along, i), Load(by, i), knots, none, isCyclic);
                Vec counts = Below(left, All(values.Length)), value = Gather(values, counts & left);
                if (Bits(Same(share, Vec.Zero)) != AllLanes)
                {
                    Vec start = Load(by, i) * All(knots), right = left + All(1);
                    right = counts & Choose(Below(right, start + All(knots)), right, start);
                    value += share * (Gather(values, right) - value);
                }

                (counts & value).CopyTo(own, i);
            }

            Moments.AddTo(sums.Slice(done, count), own, 1);
        }
    }

    /// <summary>The sum of some terms at each point.</summary>
    public static double[] Sum(IEnumerable<Term> terms, Clock clock)
    {
        double[] sums = GC.AllocateUninitializedArray<double>(clock.Count);
        Sum(terms, clock, 0, sums);
        return sums;
    }

    /// <summary>The same at the points from one on.</summary>
    public static void Sum(IEnumerable<Term> terms, Clock clock, int first, Span<double> sums)
    {
        sums.Clear();
        foreach (var term in terms)
            term.AddTo(sums, clock, first);
    }
}
