using System.Runtime.InteropServices;
using Apelt.Normal;

namespace Apelt.Regression;

/// <summary>
/// The normal equations of one term, with a penalty on its changes of slope. The penalty's size follows from restricted
/// maximum likelihood, by Wood and Fasiolo's Fellner-Schall update. Each change has a Student t prior, so that a curve
/// can be smooth in most places and still have a corner or a spike.
/// </summary>
internal sealed class PenalisedSystem
{
    private const double Degrees = 4;

    // A curve that is smoothed over h knots has one degree of freedom for every 2√2 h of them.
    private const double KnotsPerFreedom = 2.83;

    private readonly int _size;

    // Each value's row. A cycle's knots alternate from both ends, which keeps its matrix banded.
    private readonly int[] _rows, _nexts, _nextRows;
    private readonly List<Bend> _bends = [];
    private readonly double[] _stiffness, _solution;
    private readonly Band _matrix;

    // The penalty on the values themselves, as a share of that on the bends. The level has none.
    private readonly double _ridge;
    private readonly int _unpenalised, _knots;
    private readonly bool _isCyclic;

    // The penalty over a knot's mean weight.
    private double _smoothing;

    public PenalisedSystem(Term term, bool isLevel)
    {
        (_knots, _size, _isCyclic) = (term.Knots, term.Knots * term.Classes, term.Along?.IsCyclic == true);
        (_rows, _solution, _matrix) = (new int[_size], new double[_size + Band.Reach], new(_size));
        (Squares, Products, Sums, Values) = (Blank(), Blank(), Blank(), Blank());
        for (int i = 0; i < _size; i++)
        {
            int knot = i % _knots;
            _rows[i] = !_isCyclic ? i : i - knot + (2 * knot < _knots ? 2 * knot : (2 * (_knots - knot)) - 1);
        }

        (_nexts, _nextRows) = (new int[_size], new int[_size]);
        for (int i = 0; i < _size; i++)
            _nextRows[i] = _rows[_nexts[i] = Next(i)];
        for (int first = 0; first < _size; first += _knots)
            AddBends(first, term.Along?.Spacing);
        _stiffness = [.. Enumerable.Repeat(1.0, _bends.Count)];

        // The slowest wave over the knots has about this penalty, so a constant or a line shrinks along with it.
        double wave = Math.Min(1, Math.PI * Math.PI / _knots / _knots);
        (_ridge, _unpenalised) = isLevel ? (0, _size - _bends.Count) : (Math.Max(1e-10, wave * wave), 0);
        _smoothing = isLevel ? 0 : 0.01;
        Freedom = _size;
    }

    /// <summary>The diagonal of XᵀWX. Like the next three, it has a spare place for the points in no class.</summary>
    public double[] Squares { get; }

    /// <summary>The entries of XᵀWX between each knot and the next.</summary>
    public double[] Products { get; }

    /// <summary>XᵀWy.</summary>
    public double[] Sums { get; }

    public double[] Values { get; }

    public Bending Limits { get; init; } = Bending.Free;

    /// <summary>The effective degrees of freedom.</summary>
    public double Freedom { get; private set; }

    /// <summary>The weighted sum of squares that the term explains.</summary>
    public double Explained { get; private set; }

    /// <summary>Alternates solving with updates of the penalty.</summary>
    /// <param name="dispersion">The variance of a point of weight 1, at the scale on which the term varies.</param>
    /// <param name="steps">The number of solves.</param>
    [MethodImpl(Hot)]
    public void Solve(double dispersion, int steps)
    {
        double weight = Moments.MeanOf(Squares.AsSpan(0, _size)) + (2 * Moments.MeanOf(Products.AsSpan(0, _size)));
        for (int step = 0; step < steps && weight > 0; step++)
        {
            double least = Math.Max(1e-8, Smoothing(Limits.Most));
            _smoothing = Math.Clamp(_smoothing, least, Math.Max(least, Smoothing(Math.Max(0.01, Limits.Least))));
            double penalty = _smoothing * weight, roughness = SolveOnce(penalty, weight);
            double wanted = Math.Max(1e-9, Freedom - _unpenalised) * dispersion / (roughness + 1e-300);
            _smoothing *= Math.Clamp(wanted / penalty, 0.01, 100);

            // Corners are measured against what the data asks of the curve, even where a limit makes it stiffer.
            for (int b = 0; b < _bends.Count && Limits.HasCorners && Ablation.Keeps(Rule.Corners); b++)
            {
                double bend = _bends[b].Of(Values);
                _stiffness[b] =
                    Math.Max(1e-6, 1 / (1 + (Math.Min(wanted, penalty) * bend * bend / dispersion / Degrees)));
            }
        }
    }

    private double Smoothing(double freedom) => _knots / (KnotsPerFreedom * freedom) is var h && h < 3000
        ? h * h * h * h
        : 1e14;

    private double[] Blank() => new double[_size + 1];

    private int Next(int i) => (i + 1) % _knots != 0 ? i + 1 : _isCyclic ? i + 1 - _knots : i;

    private void AddBends(int first, double[]? spacing)
    {
        if (spacing is null)
        {
            for (int k = 0; k < (_isCyclic && _knots > 2 ? _knots : _knots - 2); k++)
                _bends.Add(new(first + k, Next(first + k), Next(first + k), Next(Next(first + k)), 1, 1));
            return;
        }

        // A jump has no slope, so the slopes on its two sides are compared.
        for (int k = 0, before = -1; k < _knots - 1; k++)
        {
            double Length(int at) => (spacing[at + 1] - spacing[at]) * (_knots - 1) / (spacing[^1] - spacing[0]);
            if (Length(k) == 0)
                continue;
            if (before >= 0 && Math.Sqrt((Length(before) + Length(k)) / 2) is var root)
            {
                _bends.Add(new(
                    first + before, first + before + 1, first + k, first + k + 1,
                    1 / (Length(before) * root), 1 / (Length(k) * root)));
            }

            before = k;
        }
    }

    /// <summary>
    /// Solves under one penalty, and returns the roughness that it multiplies. The unknowns are the values' changes:
    /// where knots have next to no weight, rounding takes a share of the solution, which must not be one of the level.
    /// </summary>
    [MethodImpl(Hot)]
    private double SolveOnce(double penalty, double weight)
    {
        _matrix.Clear();
        Array.Clear(_solution);
        for (int i = 0; i < _size; i++)
        {
            // A knot that no point or penalty reaches keeps its value.
            var (row, next, own) = (_rows[i], _nextRows[i], Squares[i] + (penalty * _ridge));
            _matrix[row, row] += own + (1e-13 * weight);
            _matrix[row, next] += Products[i];
            _solution[row] += Sums[i] - (own * Values[i]) - (Products[i] * Values[_nexts[i]]);
            _solution[next] -= Products[i] * Values[i];
        }

        var bends = CollectionsMarshal.AsSpan(_bends);
        for (int k = 0; k < bends.Length; k++)
        {
            ref readonly var bend = ref bends[k];
            var (a, b, c, d) = (_rows[bend.A], _rows[bend.B], _rows[bend.C], _rows[bend.D]);
            double own = penalty * _stiffness[k], before = own * bend.Before * bend.Before;
            double after = own * bend.After * bend.After, both = own * bend.Before * bend.After;
            double pull = own * bend.Of(Values);
            _solution[a] -= pull * bend.Before;
            _solution[b] += pull * bend.Before;
            _solution[c] += pull * bend.After;
            _solution[d] -= pull * bend.After;
            _matrix[a, a] += before;
            _matrix[d, d] += after;
            _matrix[a, d] += both;
            if (b == c)
            {
                _matrix[b, b] += before + after + (2 * both);
                _matrix[a, b] -= before + both;
                _matrix[b, d] -= after + both;
                continue;
            }

            _matrix[b, b] += before;
            _matrix[c, c] += after;
            _matrix[b, c] += both;
            _matrix[a, b] -= before;
            _matrix[c, d] -= after;
            _matrix[a, c] -= both;
            _matrix[b, d] -= both;
        }

        _matrix.SolveAndInvert(_solution);
        for (int i = 0; i < _size; i++)
            Values[i] += _solution[_rows[i]];
        double roughness = 0, freedom = 0, explained = 0;
        for (int i = 0; i < _size; i++)
        {
            var (row, next, value) = (_rows[i], _nextRows[i], Values[i]);
            freedom += (Squares[i] * _matrix[row, row]) + (2 * Products[i] * _matrix[row, next]);
            explained += value * ((2 * Sums[i]) - (Squares[i] * value) - (2 * Products[i] * Values[_nexts[i]]));
            roughness += _ridge * value * value;
        }

        for (int k = 0; k < bends.Length; k++)
            roughness += bends[k].Of(Values) is var bend ? _stiffness[k] * bend * bend : 0;
        (Freedom, Explained) = (Math.Clamp(freedom, 0, _size), explained);
        return roughness;
    }

    /// <summary>The slope from knot C to knot D, less that from A to B, each with a weight.</summary>
    private readonly record struct Bend(int A, int B, int C, int D, double Before, double After)
    {
        [MethodImpl(Inline)]
        public double Of(double[] values) => (After * (values[D] - values[C])) - (Before * (values[B] - values[A]));
    }
}

/// <summary>How far a curve may bend.</summary>
/// <param name="Least">Its least degrees of freedom, without its corners.</param>
/// <param name="Most">The greatest.</param>
/// <param name="HasCorners">Whether its changes of slope have the Student t prior, and not a Gaussian one.</param>
internal sealed record Bending(double Least, double Most, bool HasCorners = false)
{
    public static Bending Free { get; } = new(0, Infinity, HasCorners: true);

    /// <summary>So few degrees of freedom beside those of a line leave a line.</summary>
    public static Bending Straight { get; } = new(0.05, 0.05);
}
