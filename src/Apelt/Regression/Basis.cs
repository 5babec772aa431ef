using Apelt.Normal;

namespace Apelt.Regression;

/// <summary>
/// A term's design matrix: for each point, the value that it follows and its share of the way to the next. A point on
/// which the term has no effect follows the spare value after the last.
/// </summary>
internal sealed class Basis
{
    // Runs of points between the same two knots are summed as vectors where they are this long on average.
    private const int LongRun = 2 * Width;

    private readonly int[] _lefts, _next;

    // Empty where every point lies on a knot.
    private readonly double[] _shares;

    // Where each run ends; null where they are short.
    private readonly List<int>? _runs;

    public Basis(Term term, Clock clock)
        : this(term, clock.Count, (first, along, by) => term.Locate(clock, first, along, by))
    {
    }

    /// <param name="term">The term.</param>
    /// <param name="count">The number of points.</param>
    /// <param name="locate">As <see cref="Term.Locate"/>.</param>
    [MethodImpl(Hot)]
    public Basis(Term term, int count, Action<int, Span<double>, Span<double>> locate)
    {
        int knots = term.Knots, none = knots * term.Classes, chunk = Math.Min(Term.Chunk, Padded(count));
        bool isCyclic = term.Along?.IsCyclic == true, wraps = isCyclic || term.Classes > 1;
        (_lefts, _shares, _next) = (Blank<int>(count), Blank<double>(count), new int[none + 1]);
        for (int k = 0, knot = 1; k <= none; k++, knot = knot == knots ? 1 : knot + 1)
            _next[k] = k == none ? k : knot < knots ? k + 1 : k + 1 - knots;

        // The place before a chunk's first comes along with it.
        Span<double> along = stackalloc double[chunk], by = stackalloc double[chunk];
        Span<double> lefts = stackalloc double[chunk + 1], shares = stackalloc double[chunk + 1];
        Vec covered = Vec.Zero, travelled = Vec.Zero;
        int runs = 1;
        for (int first = 0; first < count; first += chunk)
        {
            int length = Math.Min(chunk, count - first);
            (lefts[0], shares[0]) = (lefts[^1], shares[^1]);
            locate(first, along[..length], by[..length]);
            for (int i = 0; i < length; i += Width)
            {
                var (left, share) = Term.Between(Load(along, i), Load(by, i), knots, none, isCyclic);
                left.CopyTo(lefts, i + 1);
                share.CopyTo(shares, i + 1);
            }

            for (int i = 0; i < length; i += Width)
            {
                Vec before = Load(lefts, i), left = Load(lefts, i + 1), point = All(first + i) + Vec.Indices;
                Vec way = Abs(left + Load(shares, i + 1) - before - Load(shares, i));
                Vec around = wraps ? Abs(way - (All(knots) * Round(way / All(knots)))) : way;
                way = knots == 1 ? Min(All(1), way) : Choose(Same(before, All(none)), Min(All(1), way), around);
                Vec counts = Below(Vec.Zero, point) & Below(point, All(count)) & Below(left, All(none));
                (covered, travelled) = (covered + (counts & All(1)), travelled + (counts & way));
                runs += int.PopCount(~Bits(Same(before, left)) & Bits(Below(point, All(count))));
            }

            shares.Slice(1, length).CopyTo(_shares.AsSpan(first));
            var own = _lefts.AsSpan(first, length);
            for (int i = 0; i < own.Length; i++)
                own[i] = double.ConvertToIntegerNative<int>(lefts[i + 1]);
        }

        (Covered, Travelled) = (Total(covered), Total(travelled));
        _shares = _shares.AsSpan().ContainsAnyExcept(0) ? _shares : [];
        _runs = runs * LongRun <= count ? [] : null;
        for (int start = 0; _runs is not null && start < count; _runs.Add(start))
            start = _lefts.AsSpan(start).IndexOfAnyExcept(_lefts[start]) is >= 0 and var run ? start + run : count;
    }

    /// <summary>The points on which the term has an effect.</summary>
    public double Covered { get; }

    /// <summary>The knots that they pass from one to the next.</summary>
    public double Travelled { get; }

    public ReadOnlySpan<int> Lefts => _lefts;

    /// <summary>The number of points that follow each value.</summary>
    public int[] Counts => field ??= Counted();

    public Grouping Nearest => field ??= ByNearest();

    /// <summary>Adds Xβ.</summary>
    [MethodImpl(Hot)]
    public void AddTo(Span<double> sums, double[] values, double times)
    {
        var (lefts, next, shares) = (_lefts, _next, _shares);
        if (_runs is not null)
        {
            for (int r = 0, start = 0; r < _runs.Count; start = _runs[r++])
            {
                double from = times * values[lefts[start]], rise = (times * values[next[lefts[start]]]) - from;
                int i = start, end = _runs[r];
                for (; i + Width <= end; i += Width)
                    (Load(sums, i) + (All(from) + (All(rise) * ShareAt(shares, i)))).CopyTo(sums, i);
                for (; i < end; i++)
                    sums[i] += from + (shares.Length == 0 ? 0 : rise * shares[i]);
            }
        }
        else if (shares.Length == 0)
        {
            for (int i = 0; i < lefts.Length; i++)
                sums[i] += times * values[lefts[i]];
        }
        else
        {
            for (int i = 0; i < lefts.Length; i++)
            {
                double from = values[lefts[i]];
                sums[i] += times * (from + (shares[i] * (values[next[lefts[i]]] - from)));
            }
        }
    }

    /// <summary>Sets the normal equations of the residuals plus the system's own values.</summary>
    [MethodImpl(Hot)]
    public void Project(ReadOnlySpan<double> residuals, ReadOnlySpan<double> weights, PenalisedSystem system)
    {
        using var scratch = new Scratch();
        var cells = scratch.Rent<Cell>(_next.Length).AsSpan(0, _next.Length);
        cells.Clear();
        var (lefts, shares) = (_lefts, _shares);
        if (_runs is not null)
        {
            for (int r = 0, start = 0; r < _runs.Count; start = _runs[r++])
                AddRun(ref cells[lefts[start]], residuals, weights, start, _runs[r]);
        }
        else if (shares.Length == 0)
        {
            for (int i = 0; i < lefts.Length; i++)
                cells[lefts[i]].Add(weights[i], residuals[i]);
        }
        else
        {
            for (int i = 0; i < lefts.Length; i++)
                cells[lefts[i]].Add(weights[i], residuals[i], shares[i]);
        }

        double[] squares = system.Squares, products = system.Products, sums = system.Sums, values = system.Values;
        Array.Clear(squares);
        Array.Clear(sums);
        for (int left = 0; left < cells.Length; left++)
        {
            var (cell, right) = (cells[left], _next[left]);
            squares[left] += cell.LeftSquares;
            squares[right] += cell.RightSquares;
            products[left] = cell.Products;
            sums[left] += cell.LeftSum + (cell.LeftSquares * values[left]) + (cell.Products * values[right]);
            sums[right] += cell.RightSum + (cell.Products * values[left]) + (cell.RightSquares * values[right]);
        }
    }

    private static T[] Blank<T>(int count) => GC.AllocateUninitializedArray<T>(count);

    [MethodImpl(Inline)]
    private static Vec ShareAt(double[] shares, int i) => shares.Length == 0 ? Vec.Zero : Load(shares, i);

    [MethodImpl(Hot)]
    private void AddRun(ref Cell cell, ReadOnlySpan<double> residuals, ReadOnlySpan<double> weights, int i, int end)
    {
        Vec leftSquares = Vec.Zero, leftSum = Vec.Zero, rightSquares = Vec.Zero, rightSum = Vec.Zero;
        Vec products = Vec.Zero;
        double[] shares = _shares;
        for (; i + Width <= end; i += Width)
        {
            Vec share = ShareAt(shares, i), rest = All(1) - share, residual = Load(residuals, i);
            Vec left = Load(weights, i) * rest, right = Load(weights, i) * share;
            (leftSquares, leftSum) = (leftSquares + (left * rest), leftSum + (left * residual));
            (rightSquares, rightSum) = (rightSquares + (right * share), rightSum + (right * residual));
            products += left * share;
        }

        var sum = cell;
        (sum.LeftSquares, sum.LeftSum) = (sum.LeftSquares + Total(leftSquares), sum.LeftSum + Total(leftSum));
        (sum.RightSquares, sum.RightSum) = (sum.RightSquares + Total(rightSquares), sum.RightSum + Total(rightSum));
        sum.Products += Total(products);
        for (; i < end; i++)
            sum.Add(weights[i], residuals[i], shares.Length == 0 ? 0 : shares[i]);
        cell = sum;
    }

    [MethodImpl(Hot)]
    private int[] Counted()
    {
        int[] counts = new int[_next.Length];
        foreach (int left in _lefts)
            counts[left]++;
        return counts;
    }

    [MethodImpl(Hot)]
    private Grouping ByNearest()
    {
        int[] points = Blank<int>(_lefts.Length), ends = new int[_next.Length + 1];
        [MethodImpl(Inline)]
        int KnotOf(int i) => _shares.Length == 0 || _shares[i] < 0.5 ? _lefts[i] : _next[_lefts[i]];
        for (int i = 0; i < points.Length; i++)
            ends[KnotOf(i) + 1]++;
        for (int k = 0; k < _next.Length; k++)
            ends[k + 1] += ends[k];
        for (int i = 0; i < points.Length; i++)
            points[ends[KnotOf(i)]++] = i;
        return new(points, ends);
    }

    /// <summary>The points in the order of their nearest values, and where those of each value end.</summary>
    internal sealed record Grouping(int[] Points, int[] Ends);

    /// <summary>The weighted sums over the points between one knot and the next.</summary>
    private struct Cell
    {
        public double LeftSquares, LeftSum, RightSquares, RightSum, Products;

        [MethodImpl(Inline)]
        public void Add(double weight, double residual)
        {
            LeftSquares += weight;
            LeftSum += weight * residual;
        }

        [MethodImpl(Inline)]
        public void Add(double weight, double residual, double share)
        {
            double left = weight * (1 - share), right = weight * share;
            LeftSquares += left * (1 - share);
            LeftSum += left * residual;
            RightSquares += right * share;
            RightSum += right * residual;
            Products += left * share;
        }
    }
}
