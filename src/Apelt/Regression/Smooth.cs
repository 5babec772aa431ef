using Apelt.Noise;
using Apelt.Normal;

namespace Apelt.Regression;

/// <summary>A term while it is fitted to what the others leave.</summary>
internal sealed class Smooth
{
    /// <summary>What one degree of freedom costs in the marginal likelihood of a penalised spline.</summary>
    public const double PerFreedom = 5;

    /// <summary>What a term must gain beyond that. Noise does so about once in a thousand times.</summary>
    public const double Needed = 8;

    private const double FewestParts = 4;

    private readonly Term _term;
    private readonly Place[] _places;
    private readonly PenalisedSystem _system;

    // The points in any class, and the knots that they pass from one to the next.
    private readonly double _covered, _travelled;

    public Smooth(Term term, Clock clock, Bending? level = null)
        : this(term, Located(term, clock), level)
    {
    }

    /// <param name="term">The term, with any values to start from.</param>
    /// <param name="places">Its basis.</param>
    /// <param name="level">For the level, how far it may bend.</param>
    [MethodImpl(Hot)]
    public Smooth(Term term, Place[] places, Bending? level = null)
    {
        (_term, _places) = (term, places);
        _system = new(term, level is not null) { Limits = level ?? Bending.Free };
        term.Values.CopyTo(_system.Values, 0);
        int knots = term.Knots, none = knots * term.Classes;
        bool isCyclic = term.Along?.IsCyclic == true;
        for (int i = 1; i < places.Length; i++)
        {
            var (one, other) = (places[i - 1], places[i]);
            double way = Math.Abs(other.Left + other.Share - one.Left - one.Share);
            way = one.Left == none || knots == 1 ? double.MinNative(1, way)
                : way < 0.5 * knots ? way
                : isCyclic || term.Classes > 1 ? Math.Abs(way - (knots * Math.Round(way / knots)))
                : way;
            (_covered, _travelled) = other.Left == none ? (_covered, _travelled) : (_covered + 1, _travelled + way);
        }
    }

    public double Freedom => _system.Freedom;

    /// <summary>See <see cref="Term.Span"/>.</summary>
    public double Span => SpanAt(Freedom / _term.Classes);

    public Term Term => _term with
    {
        Values = _system.Values[..^1],
        Span = Span,
        Leverage = Math.Min(1, Freedom * Span / Math.Max(1, _covered)),
    };

    /// <summary>
    /// Twice the log Bayes factor for the term, against the noise at the widest scale that it has. Each degree of
    /// freedom is charged at the noise of its own scale.
    /// </summary>
    public double Evidence(StepNoise noise)
    {
        double charge = 0, classes = _term.Classes;
        for (double paid = 0, parts = FewestParts; paid < Freedom; paid = parts * classes, parts *= 2)
            charge += (Math.Min(Freedom, parts * classes) - paid) * noise.At(SpanAt(parts));
        return (_system.Explained - (PerFreedom * charge)) / noise.At(SpanAt(1));
    }

    [MethodImpl(Hot)]
    public void AddTo(Span<double> sums, double times = 1)
    {
        var (values, places) = (_system.Values, _places);
        for (int i = 0; i < places.Length; i++)
            sums[i] += times * places[i].In(values);
    }

    /// <summary>
    /// Starts from the median at each knot, so that what recurs is in the term before it can seem wild.
    /// </summary>
    public void StartFromMedians(Span<double> residuals) => StartFrom(residuals, Order.Median);

    /// <summary>The same with another centre, of all points or of some number of the first.</summary>
    [MethodImpl(Hot)]
    public void StartFrom(Span<double> residuals, Func<Span<double>, double> centre, int? count = null)
    {
        double[] values = _system.Values, sorted = new double[count ?? _places.Length];
        int[] ends = new int[values.Length + 1];
        AddTo(residuals);
        foreach (var place in _places.AsSpan(0, sorted.Length))
            ends[(place.Share < 0.5 ? place.Left : place.Right) + 1]++;
        for (int k = 0; k < values.Length; k++)
            ends[k + 1] += ends[k];
        for (int i = 0; i < sorted.Length; i++)
            sorted[ends[_places[i].Share < 0.5 ? _places[i].Left : _places[i].Right]++] = residuals[i];
        for (int k = 0, start = 0; k < values.Length - 1; start = ends[k++])
            values[k] = ends[k] > start ? centre(sorted.AsSpan(start..ends[k])) : double.NaN;
        Knots.FillHoles(values.AsSpan(..^1));
        AddTo(residuals, -1);
    }

    /// <summary>
    /// Takes back in the points of a knot or class that are mostly left out: what is usual there is no episode.
    /// </summary>
    [MethodImpl(Hot)]
    public void Reclaim(bool[] isOut)
    {
        if (_term.Along is Timeline || !Ablation.Keeps(Rule.Reclaim))
            return;
        for (int i = 0; i < _places.Length && _term.Along is EventAxis; i++)
            isOut[i] &= _places[i].Left == _term.Knots;
        var counts = new (int Out, int In)[_system.Values.Length];
        for (int i = 0; i < _places.Length; i++)
            (isOut[i] ? ref counts[_places[i].Left].Out : ref counts[_places[i].Left].In)++;
        for (int i = 0; i < _places.Length; i++)
        {
            isOut[i] &= counts[_places[i].Left] is var own
                && (own.Out < 2 || own.Out <= 2 * own.In || _places[i].Left == counts.Length - 1);
        }
    }

    /// <summary>Refits the term to the residuals and its own part, and updates them.</summary>
    /// <param name="residuals">What all terms leave.</param>
    /// <param name="weights">Their precisions.</param>
    /// <param name="dispersion">The variance of a point of weight 1, at the scale on which the term varies.</param>
    /// <param name="steps">The updates of the penalty.</param>
    [MethodImpl(Hot)]
    public void Refit(Span<double> residuals, ReadOnlySpan<double> weights, double dispersion, int steps)
    {
        double[] squares = _system.Squares, products = _system.Products, sums = _system.Sums, values = _system.Values;
        Array.Clear(squares);
        Array.Clear(products);
        Array.Clear(sums);
        var places = _places;
        for (int i = 0; i < places.Length; i++)
        {
            var (left, right, share) = places[i];
            double weight = weights[i], partial = residuals[i] += places[i].In(values);
            if (share != 0)
            {
                squares[right] += weight * share * share;
                sums[right] += weight * share * partial;
                products[left] += weight * share * (1 - share);
            }

            squares[left] += weight * (1 - share) * (1 - share);
            sums[left] += weight * (1 - share) * partial;
        }

        _system.Solve(dispersion, steps);
        AddTo(residuals, -1);
    }

    private static Place[] Located(Term term, Clock clock)
    {
        var places = GC.AllocateUninitializedArray<Place>(clock.Count);
        term.Locate(clock, 0, places);
        return places;
    }

    /// <summary>The points that it takes to pass one of so many parts of a curve, and no more than a quarter.</summary>
    private double SpanAt(double parts) => Math.Clamp(
        _covered / Math.Max(1, _travelled) * Math.Max(1, _term.Knots / Math.Max(FewestParts, parts)), 1, _covered + 1);
}
