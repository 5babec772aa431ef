using Apelt.Data;
using Apelt.Noise;
using Apelt.Normal;

namespace Apelt.Regression;

/// <summary>
/// One column's robust penalised regression, on the plain scale or with a log link. Each round refits the terms in
/// turn, then the noise's spread, and then lets the exact search find the episodes, whose points get no weight in the
/// next.
/// </summary>
internal sealed class Backfit
{
    // Points further out than this many deviations lose weight: soon at first, and late once episodes are left out.
    private const double EarlyReach = 1.5, LateReach = 3.5;

    private readonly Column _column;
    private readonly Clock _clock;
    private readonly LevelRule _rule;
    private readonly List<Smooth> _terms = [], _optional = [];
    private readonly SpreadFit _spread;

    // The sum of the terms, what they leave on its scale, and that over its standard deviation.
    private readonly double[] _sums, _residuals, _standard, _precisions, _weights;
    private readonly bool[] _isOut;
    private double[] _expected = [];
    private LevelChoice _choice;
    private Smooth _level;
    private StepNoise _noise = new([1]);
    private int _rounds;

    public Backfit(Column column, Clock clock, Cycle[] cycles, LevelRule rule, bool multiplies)
    {
        int n = clock.Count;
        (_column, _clock, _rule, Multiplies, _spread) = (column, clock, rule, multiplies, new(clock, cycles));
        (_standard, _precisions, _weights, _isOut) = (new double[n], new double[n], new double[n], new bool[n]);
        _sums = multiplies ? Column.Logarithms(column.Values.Span) : column.Values.ToArray();
        _residuals = [.. _sums];

        // The level is first one of whole periods, which has nothing of the seasons in it.
        var coarse = SeasonChoice.CoarseLevel(_sums, cycles.LastOrDefault()?.Period, clock);
        SeasonChoice.Subtract(_residuals, coarse);
        StartTerms(cycles);
        SeasonChoice.Subtract(_residuals, coarse, -1);
        (_choice, _level) = ChooseLevel(_residuals, column.Weights);
        _level.AddTo(_residuals, -1);
        _terms.ForEach(term => term.AddTo(_residuals));
        StartTerms(cycles);
        for (int i = 0; i < n; i++)
            _sums[i] -= _residuals[i];
        Masks.MarkRough(_residuals, _isOut);
        Reclaim();
    }

    public bool Multiplies { get; }

    /// <summary>Minus twice a Student t log-likelihood, plus the price of the degrees of freedom.</summary>
    public double Cost
    {
        get
        {
            Linearise(LateReach);
            double[] logs =
                Special.Map(_standard, [MethodImpl(Hot)] (z) => Log(All(1) + Min(z * z * All(0.25), All(1e4))));
            return _spread.LogVariance + (5 * logs.Sum())
                + _terms.Append(_level).Sum(term => 2 * term.Freedom * _noise.At(term.Span));
        }
    }

    public void Round()
    {
        double reach = _rounds < 2 ? EarlyReach : LateReach;
        _spread.Refit(_column, NormalShape.Plain(_sums, Multiplies), _isOut, settles: _rounds == 2);
        if (_rounds % 2 == 1)
        {
            Linearise(reach);
            double[] partial = Multiplies
                ? Array.ConvertAll(_residuals, r => r > 1 ? 1 + Special.Ln(r) : r)
                : [.. _residuals];
            _level.AddTo(partial);
            _level.AddTo(_sums, -1);
            (_choice, _level) = ChooseLevel(partial, _precisions);
            _level.AddTo(_sums);
        }

        Sweep(reach);
        Sweep(reach);
        double needed = Smooth.Needed * (_rule.IsOneOfMany ? SeasonChoice.Picked : 1);
        foreach (var idle in _optional.FindAll(term => _rounds == 2 && term.Evidence(_noise) < needed))
        {
            idle.AddTo(_sums, -1);
            _terms.Remove(idle);
        }

        Linearise(reach);
        if (_rounds++ > 0 && Ablation.Keeps(Rule.Masks))
            Masks.Mark(_standard, _choice.Episodes, _isOut);
        else
            Array.Clear(_isOut);
        Masks.MarkRough(_standard, _isOut);
        Reclaim();
    }

    public NormalShape Shape()
    {
        Sweep(LateReach);
        Linearise(LateReach);
        var term = _level.Term;
        var level = new Level(term, term.Values[^1]);

        // A wandering column that is on the move at the end goes on from where it is, or it would never be normal
        // again.
        if (_rule.IsOneOfMany && _choice.Bends && _isOut[^1])
            level = level with { Last = level.Last + Order.Median([.. _residuals.TakeLast(Excursions.Side)]) };
        if (term.Along is Timeline { Times: var times })
        {
            var slopes = Enumerable.Range(1, times.Length - 1).Where(k => times[k] > times[k - 1])
                .Select(k => (term.Values[k] - term.Values[k - 1]) / (times[k] - times[k - 1]));
            level = level with
            {
                Slope = Order.Median([.. slopes]) * (_clock.IsInTime ? _clock.Step : 1),
                Window = _choice.Bends
                    ? (int)Math.Max(Level.LeastWindow, 2 * _clock.Span / Math.Max(3, _level.Freedom))
                    : null,
                Range = term.Values.Max() - term.Values.Min(),
            };
        }

        return new(level, [.. _terms.Select(own => own.Term)], Moments.MeanOf(_expected))
        {
            Multiplies = Multiplies,
            Spread = _spread.Terms,
        };
    }

    private void Reclaim()
    {
        foreach (var term in _terms.Append(_level))
            term.Reclaim(_isOut);
    }

    private (LevelChoice, Smooth) ChooseLevel(double[] partial, ReadOnlyMemory<double> weights)
    {
        var choice = LevelChoice.Of(partial, weights, _clock, _rule);
        return (choice, new(choice.Term, _clock, choice.Limits));
    }

    /// <summary>
    /// Adds every term that the series may have, each from the medians of what the earlier ones leave.
    /// </summary>
    private void StartTerms(Cycle[] cycles)
    {
        _terms.Clear();
        _optional.Clear();
        void Add(Term term, bool isOptional, bool starts = true)
        {
            _terms.Add(new(term, _clock));
            if (isOptional)
                _optional.Add(_terms[^1]);
            if (starts)
                _terms[^1].StartFromMedians(_residuals);
        }

        var day = Array.Find(cycles, cycle => cycle.Period == SeasonChoice.Day);
        foreach (var cycle in cycles)
        {
            Add(new(cycle), isOptional: cycle != cycles[0] || _rule.IsOneOfMany);
            var first = _terms[^1];
            if (cycle == day && Ablation.Keeps(Rule.DaysOff)
                && SeasonVariants.DaysOff(_residuals, _clock, day) is { } daysOff)
            {
                Add(new(cycle, daysOff), isOptional: true);
            }

            if (Ablation.Keeps(Rule.SeasonChange) && SeasonVariants.Change(_residuals, _clock, cycle) is { } later)
            {
                // The medians of all cycles may be those of the later pattern, which the second curve could not undo.
                first.StartFrom(_residuals, Order.Median, _clock.Before(later.Starts[0]));
                Add(new(cycle, later), isOptional: true);
            }
        }

        foreach (var covariate in _clock.Covariates)
        {
            foreach (var (k, term) in CovariateAxis.Terms(covariate, _clock, day).Index())
                Add(term, isOptional: k > 0, starts: k == 0);
        }

        foreach (var term in EventAxis.Terms(_clock))
            Add(term, isOptional: false);
    }

    private void Sweep(double reach)
    {
        Linearise(reach);
        _noise = StepNoise.Plain(Masks.Outside(_standard, _isOut, LateReach));
        double unspent = Math.Max(0.5, 1 - (_terms.Sum(term => term.Freedom) / _clock.Count));
        for (int i = 0; i < _sums.Length; i++)
            _sums[i] += _residuals[i];
        _level.Refit(_residuals, _weights, _noise.At(_level.Span / 2) / unspent, steps: 2);
        foreach (var term in _terms)
            term.Refit(_residuals, _weights, _noise.At(term.Span) / unspent, steps: 2);
        for (int i = 0; i < _sums.Length; i++)
            _sums[i] -= _residuals[i];
    }

    /// <summary>The residuals and weights of the least squares problem that is nearest to the real one.</summary>
    [MethodImpl(Hot)]
    private void Linearise(double reach)
    {
        _expected = NormalShape.Plain(_sums, Multiplies);
        ReadOnlySpan<double> values = _column.Values.Span, inverses = _spread.Inverses, expected = _expected;
        var (standard, residuals, precisions, weights, isOut) = (_standard, _residuals, _precisions, _weights, _isOut);
        for (int i = 0; i < values.Length; i++)
        {
            double slope = Multiplies ? expected[i] : 1, inverse = inverses[i];
            double z = double.ClampNative((values[i] - expected[i]) * inverse, -1e6, 1e6), root = slope * inverse;
            (standard[i], residuals[i], precisions[i]) = (z, z / root, root * root);
            weights[i] = root * root * double.MinNative(isOut[i] ? Masks.Weight : 1, reach * reach / (z * z));
        }
    }
}

/// <summary>The values of one column.</summary>
/// <param name="Values">The values.</param>
/// <param name="Weights">Their precisions, or empty.</param>
internal sealed record Column(ReadOnlyMemory<double> Values, ReadOnlyMemory<double> Weights)
{
    /// <summary>Whether none is negative, and most are above zero.</summary>
    public bool HasLogarithms => !Values.Span.ContainsAnyInRange(-Infinity, -double.Epsilon)
        && Sample.Size(Values.Span, 0.25) > 0;

    /// <summary>Zeros, as in an outage, count as just below the smallest values.</summary>
    [MethodImpl(Hot)]
    public static double[] Logarithms(ReadOnlySpan<double> values)
    {
        double[] positive = Array.FindAll(Sample.Strided(values), value => value > 0);
        double least = positive.Length == 0 ? 1e-300 : Math.Max(1e-300, Order.Quantile(positive, 0.02) / 2);
        return Special.Map(values, [MethodImpl(Hot)] (x) => Log(Max(x, All(least))));
    }
}
