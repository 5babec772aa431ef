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
    private readonly Basis _basis;
    private readonly PenalisedSystem _system;

    /// <param name="term">The term, with any values to start from.</param>
    /// <param name="basis">Its basis.</param>
    /// <param name="level">For the level, how far it may bend.</param>
    public Smooth(Term term, Basis basis, Bending? level = null)
    {
        (_term, _basis) = (term, basis);
        _system = new(term, level is not null) { Limits = level ?? Bending.Free };
        term.Values.CopyTo(_system.Values, 0);
    }

    public double Freedom => _system.Freedom;

    /// <summary>See <see cref="Term.Span"/>.</summary>
    public double Span => SpanAt(Freedom / _term.Classes);

    public Term Term => _term with
    {
        Values = _system.Values[..^1],
        Span = Span,
        Leverage = Math.Min(1, Freedom * Span / Math.Max(1, _basis.Covered)),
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

    public void AddTo(Span<double> sums, double times = 1) => _basis.AddTo(sums, _system.Values, times);

    /// <summary>
    /// Starts from the median at each knot, so that what recurs is in the term before it can seem wild.
    /// </summary>
    public void StartFromMedians(Span<double> residuals) => StartFrom(residuals, Order.Median);

    /// <summary>The same with another centre, of all points or of some number of the first.</summary>
    [MethodImpl(Hot)]
    public void StartFrom(Span<double> residuals, Func<Span<double>, double> centre, int? count = null)
    {
        using var scratch = new Scratch();
        var (values, own, (points, ends)) = (_system.Values, scratch.Rent(residuals.Length), _basis.Nearest);
        if (values.AsSpan().ContainsAnyExcept(0))
            AddTo(residuals);
        for (int k = 0, start = 0, most = count ?? residuals.Length; k < values.Length - 1; start = ends[k++])
        {
            int taken = 0;
            for (int at = start, end = ends[k]; at < end && points[at] < most; at++)
                own[taken++] = residuals[points[at]];
            values[k] = taken > 0 ? centre(own.AsSpan(0, taken)) : double.NaN;
        }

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
        var lefts = _basis.Lefts;
        int spare = _system.Values.Length - 1;
        int[] left = new int[spare + 1];
        for (int i = 0; isOut.AsSpan(i).IndexOf(true) is >= 0 and var skipped; i++)
            left[lefts[i += skipped]]++;
        for (int i = 0; isOut.AsSpan(i).IndexOf(true) is >= 0 and var skipped; i++)
        {
            int knot = lefts[i += skipped];
            isOut[i] = knot == spare
                || (_term.Along is not EventAxis && (left[knot] < 2 || 3 * left[knot] <= 2 * _basis.Counts[knot]));
        }
    }

    /// <summary>Refits the term to the residuals and its own part, and updates them.</summary>
    /// <param name="residuals">What all terms leave.</param>
    /// <param name="weights">Their precisions.</param>
    /// <param name="dispersion">The variance of a point of weight 1, at the scale on which the term varies.</param>
    /// <param name="steps">The updates of the penalty.</param>
    public void Refit(Span<double> residuals, ReadOnlySpan<double> weights, double dispersion, int steps)
    {
        using var scratch = new Scratch();
        double[] values = _system.Values, changes = scratch.Rent(values.Length);
        values.CopyTo(changes, 0);
        _basis.Project(residuals, weights, _system);
        _system.Solve(dispersion, steps);
        Moments.AddTo(changes.AsSpan(0, values.Length), values, -1);
        _basis.AddTo(residuals, changes, 1);
    }

    /// <summary>The points that it takes to pass one of so many parts of a curve, and no more than a quarter.</summary>
    private double SpanAt(double parts) => Math.Clamp(
        _basis.Covered / Math.Max(1, _basis.Travelled) * Math.Max(1, _term.Knots / Math.Max(FewestParts, parts)),
        1,
        _basis.Covered + 1);
}
