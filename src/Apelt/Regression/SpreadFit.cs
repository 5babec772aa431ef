using Apelt.Data;
using Apelt.Normal;

namespace Apelt.Regression;

/// <summary>
/// The noise's variance as a second regression, of the squared residuals with a log link. Its terms are a curve along
/// the normal value, and the shortest season.
/// </summary>
internal sealed class SpreadFit(Design design, Column column, Cycle[] cycles)
{
    private const int ValueKnots = 12;

    // Squares count up to this many variances.
    private const double Largest = 12;

    private readonly List<Smooth> _terms = [];
    private readonly double[] _logs = new double[column.Values.Length];
    private double _unit = double.NaN;
    private bool _followsValue = Ablation.Keeps(Rule.Spread);
    private Smooth? _season =
        cycles is [var first, ..] && Ablation.Keeps(Rule.Spread) ? design.Smooth(new(first)) : null;

    /// <summary>One over each point's standard deviation.</summary>
    public double[] Inverses { get; } = new double[column.Values.Length];

    /// <summary>The terms, with a constant that makes the mean variance 1.</summary>
    public Term[] Terms { get; private set; } = [];

    /// <param name="expected">The points' normal values.</param>
    /// <param name="isOut">Whether each lies in an episode.</param>
    /// <param name="weights">Their <see cref="Masks.Shares"/>.</param>
    /// <param name="settles">Whether to drop the terms that explain too little.</param>
    public void Refit(double[] expected, bool[] isOut, double[] weights, bool settles)
    {
        using var scratch = new Scratch();
        bool isFirst = double.IsNaN(_unit);
        Span<double> squares = scratch.Copy(expected), working = scratch.Rent(_logs.Length).AsSpan(0, _logs.Length);
        Square(squares);

        // The normal values have changed, so their curve starts anew from the variances so far.
        _terms.Clear();
        if (_followsValue && Along(expected) is { } axis)
            _terms.Add(new(new(axis), new(new(axis), design.Clock with { Expected = expected })));
        if (_season is not null)
            _terms.Add(_season);

        // What the terms do not explain of the logarithms so far.
        var rest = scratch.Copy(_logs);
        _season?.AddTo(rest, -1);
        double constant = 0, weight = Moments.MeanOf(weights) * weights.Length;
        for (int step = isFirst ? 0 : 2; step < 4; step++)
        {
            Linearise(squares, working);
            var noise = Masks.Noise(working, isOut, Largest);
            Moments.AddTo(_logs, working, 1);
            Moments.AddTo(working, rest, 1);
            double mean = Moments.Dot(weights, working) / weight;
            constant += mean;
            Huber.ClipAbout(working, mean, Infinity);
            foreach (var term in _terms)
                term.Refit(working, weights, Math.Max(2, noise.At(term.Span)), steps: 3);
            foreach (var idle in _terms.FindAll(term => settles && step == 2 && term.Evidence(noise) < Smooth.Needed))
            {
                idle.AddTo(working);
                _terms.Remove(idle);
                (_season, _followsValue) = idle == _season ? (null, _followsValue) : (_season, false);
            }

            Moments.AddTo(_logs, working, -1);
            rest.Clear();
        }

        // Deviations have their floor below the root mean square, so that is made the unit.
        Special.Map(_logs, working, [MethodImpl(Hot)] (x) => NormalShape.Deviations(x));
        double scale = Math.Sqrt(Moments.Dot(working, working) / working.Length), log = 2 * Special.Ln(scale);
        Huber.ClipAbout(_logs, log, 100);
        _unit *= scale;
        Invert();
        Terms = _terms is [] ? [] : [new(null) { Values = [constant - log] }, .. _terms.Select(term => term.Term)];
    }

    /// <summary>Turns normal values into squared residuals, in the unit that the first call sets.</summary>
    [MethodImpl(Hot)]
    private void Square(Span<double> own)
    {
        var values = column.Values.Span;
        for (int i = 0; i < own.Length; i += Width)
            Put(own, i, Abs(Some(values, i) - Some(own, i)) * column.Roots(i));
        if (double.IsNaN(_unit))
        {
            // Noise below a billionth of the values is rounding.
            double[] sizes = Sample.Strided(own);
            _unit = Math.Max(Order.MeanBetween(sizes, 0.5, 0.95), 1e-9 * column.Scale);
            _unit = Order.Quantile(sizes, 0.95) > 0 ? _unit : column.Scale;
        }

        for (int i = 0; i < own.Length; i += Width)
        {
            Vec size = Some(own, i) / All(_unit);
            Put(own, i, Min(All(1e12), size * size));
        }
    }

    /// <summary>The working residuals of the log link.</summary>
    [MethodImpl(Hot)]
    private void Linearise(ReadOnlySpan<double> squares, Span<double> working)
    {
        for (int i = 0; i < working.Length; i += Width)
        {
            var deviation = NormalShape.Deviations(Some(_logs, i));
            Put(working, i, Min(All(Largest), Some(squares, i) / (deviation * deviation)) - All(1));
        }
    }

    [MethodImpl(Hot)]
    private void Invert()
    {
        for (int i = 0; i < _logs.Length; i += Width)
            Put(Inverses, i, column.Roots(i) / (All(_unit) * NormalShape.Deviations(Some(_logs, i))));
    }

    /// <summary>
    /// Knots between even ones and quantiles; null if the normal value varies far less than the noise.
    /// </summary>
    private NormalValue? Along(double[] expected)
    {
        double[] sample = Sample.Strided(expected, Sample.Few);
        double low = Order.Quantile(sample, 0), high = Order.Quantile(sample, 1);
        double Knot(double share) => (low + (share * (high - low)) + (3 * Order.Quantile(sample, share))) / 4;
        double[] knots = [.. Enumerable.Range(0, ValueKnots).Select(k => Knot(k / (ValueKnots - 1.0))).Distinct()];
        return knots.Length == ValueKnots && 2 * (high - low) > _unit ? new(knots) : null;
    }
}
