namespace Apelt.Normal;

/// <summary>One part of a sum: for each class, a curve that runs straight from knot to knot.</summary>
/// <param name="Along">The curves' axis, or null for one number in each class.</param>
/// <param name="By">The classes, or null for one that holds all points.</param>
internal sealed record Term(Axis? Along, Axis? By = null)
{
    private const int Chunk = 1024;

    /// <summary>The value at each knot, class by class.</summary>
    public double[] Values { get; init; } = [];

    /// <summary>The neighbouring points that share one degree of freedom, and with it their error.</summary>
    public double Span { get; init; } = 1;

    /// <summary>The share of the noise's variance over such a span that the term took up.</summary>
    public double Leverage { get; init; }

    public int Knots => Along?.Knots ?? 1;

    public int Classes => By?.Knots ?? 1;

    /// <summary>For each of some points, the two values that it lies between, and its share of the way.</summary>
    /// <remarks>A point on which the term has no effect gets the index after the last.</remarks>
    [MethodImpl(Hot), SkipLocalsInit]
    public void Locate(Clock clock, int first, Span<Place> places)
    {
        Span<double> along = stackalloc double[Chunk], by = stackalloc double[Chunk];
        along[..Math.Min(Chunk, places.Length)].Clear();
        by[..Math.Min(Chunk, places.Length)].Clear();
        int knots = Knots, none = knots * Classes;
        bool isCyclic = Along?.IsCyclic == true;
        for (int done = 0; done < places.Length; done += Chunk)
        {
            int count = Math.Min(Chunk, places.Length - done);
            Along?.Locate(clock, first + done, along[..count]);
            By?.Locate(clock, first + done, by[..count]);
            for (int i = 0; i < count; i++)
            {
                places[done + i] = double.IsNaN(along[i] + by[i])
                    ? new(none, none, 0)
                    : Place.Of(along[i], knots, isCyclic, double.ConvertToIntegerNative<int>(by[i]) * knots);
            }
        }
    }

    [MethodImpl(Hot), SkipLocalsInit]
    public void AddTo(Span<double> sums, Clock clock)
    {
        Span<Place> places = stackalloc Place[Chunk];
        for (int first = 0; first < sums.Length; first += Chunk)
        {
            int count = Math.Min(Chunk, sums.Length - first);
            Locate(clock, first, places[..count]);
            for (int i = 0; i < count; i++)
                sums[first + i] += places[i].Left < Values.Length ? places[i].In(Values) : 0;
        }
    }

    /// <summary>The sum of some terms at each point.</summary>
    public static double[] Sum(IEnumerable<Term> terms, Clock clock)
    {
        double[] sums = new double[clock.Count];
        foreach (var term in terms)
            term.AddTo(sums, clock);
        return sums;
    }
}

/// <summary>A point's row of a term's basis: the indexes of two values, and the second one's weight.</summary>
internal readonly record struct Place(int Left, int Right, double Share)
{
    [MethodImpl(Inline)]
    public static Place Of(double place, int knots, bool isCyclic, int offset = 0)
    {
        int left = Math.Max(0, Math.Min(double.ConvertToIntegerNative<int>(place), knots - (isCyclic ? 1 : 2)));
        return new(offset + left, offset + (left + 1 == knots ? 0 : left + 1), place - left);
    }

    [MethodImpl(Inline)]
    public double In(double[] values) => values[Left] + (Share * (values[Right] - values[Left]));
}
