using System.Collections.Concurrent;
using Apelt.Data;
using Apelt.Normal;
using Apelt.Search;

namespace Apelt.Regression;

/// <summary>
/// The points on which terms are learned, with the bases that their trials, scales and columns share. Terms work in
/// time, so points from all over a long series will do. Thread-safe.
/// </summary>
internal sealed class Design(Clock all, Work work)
{
    // Each column may suggest periods of its own, and the memory must not grow with them.
    private const int MostBases = 48;

    // Fitting a point takes at least this many times as long as searching it.
    private const int Costlier = 20;

    private readonly ConcurrentDictionary<(Axis?, Axis?), Basis> _bases = new(concurrencyLevel: 1, capacity: 0);
    private readonly ConcurrentDictionary<(string, Cycle?), Term[]> _effects = new(concurrencyLevel: 1, capacity: 0);

    /// <summary>The clock of all the series' points.</summary>
    public Clock Whole => all;

    public Work Work => work;

    /// <summary>The points that each stands for.</summary>
    public int Stride { get; } = ((all.Count - 1) / Sample.Ordinary) + 1;

    public Clock Clock => field ??= Stride == 1 ? all : all.Of(Points) with { Stride = Stride };

    private int[] Points =>
        field ??= [.. Enumerable.Range(0, all.Count / Stride).Select(k => Sample.Place(k, Stride))];

    /// <summary>The values at these points, from those at all.</summary>
    [MethodImpl(Hot)]
    public ReadOnlyMemory<double> Of(ReadOnlyMemory<double> values)
    {
        if (Stride == 1 || values.IsEmpty)
            return values;
        var (points, some) = (Points, new double[Points.Length]);
        var span = values.Span;
        for (int k = 0; k < some.Length; k++)
            some[k] = span[points[k]];
        return some;
    }

    /// <summary>Fits some alternatives, on as many threads as they repay.</summary>
    public TResult[] Map<TItem, TResult>(IReadOnlyList<TItem> items, Func<TItem, TResult> fit) =>
        work.Map(items, (long)Costlier * Clock.Count, fit);

    /// <summary>See <see cref="CovariateAxis.Terms"/>.</summary>
    public Term[] Terms(Covariate covariate, Cycle? day) =>
        _effects.GetOrAdd((covariate.Name, day), _ => [.. CovariateAxis.Terms(covariate, Clock, day)]);

    /// <summary>A term that is ready to be fitted to these points.</summary>
    public Smooth Smooth(Term term)
    {
        if (_bases.TryGetValue((term.Along, term.By), out var basis))
            return new(term, basis);
        basis = new(term, Clock);
        if (_bases.Count < MostBases)
            _bases[(term.Along, term.By)] = basis;
        return new(term, basis);
    }
}
