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
    private readonly Design _design;
    private readonly Clock _clock;
    private readonly LevelRule _rule;
    private readonly List<Smooth> _terms = [], _optional = [];
    private readonly SpreadFit _spread;

    // The sum of the terms, what they leave on its scale, and that over its standard deviation.
    private readonly double[] _sums, _residuals, _standard, _precisions, _weights, _expected, _shares;
    private readonly bool[] _isOut;

    // The choice for the values as they are, which holds whenever no term or spread changes them.
    private readonly LevelChoice? _alone;
    private LevelChoice _choice;
    private Smooth _level;
    private StepNoise _noise = new([1]);
    private int _rounds;

    /// <param name="column">The values.</param>
    /// <param name="design">Their points.</param>
    /// <param name="cycles">The seasons.</param>
    /// <param name="rule">What the level may do.</param>
    /// <param name="multiplies">Whether the link is the logarithm.</param>
    /// <param name="alone">The level of the values, if there are no other terms and it is known.</param>
    public Backfit(Column column, Design design, Cycle[] cycles, LevelRule rule, bool multiplies, LevelChoice? alone)
    {
        double[] Blank() => new double[column.Values.Length];
        (_column, _design, _clock, _rule, Multiplies) = (column, design, design.Clock, rule, multiplies);
        (_spread, _alone, _isOut) = (new(design, column, cycles), multiplies ? null : alone, new bool[_clock.Count]);
        (_standard, _precisions, _weights, _shares) = (Blank(), Blank(), Blank(), Blank());
        _sums = multiplies ? Column.Logarithms(column.Values.Span) : column.Values.ToArray();
        (_residuals, _expected) = ([.. _sums], multiplies ? Blank() : _sums);
        if (alone is null)
        {
            // The level is first one of whole periods, which has nothing of the seasons in it.
            var coarse = SeasonChoice.CoarseLevel(_sums, cycles.LastOrDefault()?.Period, _clock);
            coarse.AddTo(_residuals, -1);
            StartTerms(cycles);
            coarse.AddTo(_residuals, 1);
        }

        (_choice, _level) = ChooseLevel(_residuals, column.Weights);
        _level.AddTo(_residuals, -1);
        _terms.ForEach(term => term.AddTo(_residuals));
        StartTerms(cycles);
        Moments.AddTo(_sums, _residuals, -1);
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
            double logs = Total(_standard, [MethodImpl(Hot)] (z) => Log(All(1) + Min(z * z * All(0.25), All(1e4))));
            return (5 * logs) - (2 * Total(_spread.Inverses, [MethodImpl(Hot)] (x) => Log(x)))
                + _terms.Append(_level).Sum(term => 2 * term.Freedom * _noise.At(term.Span));
        }
    }

    public void Round()
    {
        double reach = _rounds < 2 ? EarlyReach : LateReach;
        if (Multiplies)
            Special.Map(_sums, _expected, [MethodImpl(Hot)] (x) => NormalShape.Plain(x, true));
        _spread.Refit(_expected, _isOut, _shares, settles: _rounds == 2);
        if (_rounds % 2 == 1)
        {
            // The sweep that follows starts from the sums, so the residuals are free.
            Linearise(reach);
            if (Multiplies)
            {
                Special.Map(
                    _residuals, _residuals, [MethodImpl(Hot)] (r) => Choose(Below(All(1), r), All(1) + Log(r), r));
            }

            _level.AddTo(_residuals);
            _level.AddTo(_sums, -1);
            (_choice, _level) = ChooseLevel(_residuals, _precisions);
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

        var shape = new NormalShape(level, [.. _terms.Select(own => own.Term)], Moments.MeanOf(_expected))
        {
            Multiplies = Multiplies,
        };

        // Rounding is no noise, and has no spread.
        bool isExact = Sample.Size(_residuals, 0.9) * (Multiplies ? shape.Centre : 1) < shape.Rounding;
        return isExact ? shape : shape with { Spread = _spread.Terms };
    }

    private static double Total(double[] values, Func<Vec, Vec> function)
    {
        using var scratch = new Scratch();
        var results = scratch.Rent(values.Length).AsSpan(0, values.Length);
        Special.Map(values, results, function);
        return Moments.MeanOf(results) * results.Length;
    }

    private void Reclaim()
    {
        foreach (var term in _terms.Append(_level))
            term.Reclaim(_isOut);
        Masks.Shares(_isOut, _shares);
    }

    private (LevelChoice, Smooth) ChooseLevel(double[] partial, ReadOnlyMemory<double> weights)
    {
        var choice =
            _alone is not null && _spread.Terms is [] ? _alone : LevelChoice.Of(partial, weights, _clock, _rule);
        return (choice, new(choice.Term, new(choice.Term, _clock), choice.Limits));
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
            _terms.Add(_design.Smooth(term));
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
            foreach (var (k, term) in _design.Terms(covariate, day).Index())
                Add(term, isOptional: k > 0, starts: k == 0);
        }

        foreach (var term in EventAxis.Terms(_clock))
            Add(term, isOptional: false);
    }

    private void Sweep(double reach)
    {
        Linearise(reach);
        _noise = Masks.Noise(_standard, _isOut, LateReach);
        double unspent = Math.Max(0.5, 1 - (_terms.Sum(term => term.Freedom) / _clock.Count));
        Moments.AddTo(_sums, _residuals, 1);
        _level.Refit(_residuals, _weights, _noise.At(_level.Span / 2) / unspent, steps: 2);
        foreach (var term in _terms)
            term.Refit(_residuals, _weights, _noise.At(term.Span) / unspent, steps: 2);
        Moments.AddTo(_sums, _residuals, -1);
    }

    /// <summary>The residuals and weights of the least squares problem that is nearest to the real one.</summary>
    [MethodImpl(Hot)]
    private void Linearise(double reach)
    {
        ReadOnlySpan<double> values = _column.Values.Span, inverses = _spread.Inverses;
        for (int i = 0; i < values.Length; i += Width)
        {
            Vec expected = NormalShape.Plain(Some(_sums, i), Multiplies), inverse = Some(inverses, i);
            Vec z = Clamp((Some(values, i) - expected) * inverse, -1e6, 1e6);
            Vec root = Multiplies ? expected * inverse : inverse;
            Put(_expected, i, expected);
            Put(_standard, i, z);
            Put(_residuals, i, z / root);
            Put(_precisions, i, root * root);
            Put(_weights, i, root * root * Min(Some(_shares, i), All(reach * reach) / (z * z)));
        }
    }
}
