namespace Apelt.Numerics;

/// <summary>The lower triangular root of a correlation matrix.</summary>
internal sealed class Cholesky
{
    // A column with less of its variance left, given the earlier ones, is collinear for all practical purposes.
    private const double LeastPivot = 1e-9;

    // Sums are taken several terms at a time, in runs of this length.
    private const int Long = 32;

    private readonly double[] _root;
    private readonly int _size;

    // Each row's first entry that is not zero.
    private readonly int[] _firsts;

    /// <param name="matrix">The matrix, row by row.</param>
    public Cholesky(double[] matrix)
    {
        _size = (int)Math.Round(Math.Sqrt(matrix.Length));
        _root = new double[matrix.Length];
        _firsts = new int[_size];
        for (int i = 0; i < _size; i++)
        {
            int first = _firsts[i] = matrix.AsSpan(i * _size, i + 1).IndexOfAnyExcept(0.0) is >= 0 and var at ? at : i;
            for (int j = first; j <= i; j++)
            {
                double rest = matrix[(i * _size) + j];
                int whole = first + ((j - first) / Long * Long);
                rest -= Moments.Dot(
                    _root.AsSpan((i * _size) + first, whole - first), _root.AsSpan((j * _size) + first, whole - first));
                for (int k = whole; k < j; k++)
                    rest -= _root[(i * _size) + k] * _root[(j * _size) + k];
                if (i == j && !(rest > LeastPivot))
                {
                    Collinear = i;
                    return;
                }

                _root[(i * _size) + j] = i == j ? Math.Sqrt(rest) : rest / _root[(j * _size) + j];
            }

            LogDeterminant += 2 * Special.Ln(_root[(i * _size) + i]);
        }
    }

    public double LogDeterminant { get; }

    /// <summary>
    /// The first column that is a linear function of the earlier ones, if any. Then there is no root.
    /// </summary>
    public int? Collinear { get; }

    /// <summary>Turns a vector with this correlation into an uncorrelated one, in place and in each lane.</summary>
    [MethodImpl(Hot)]
    public void Whiten(Span<Vec> vector)
    {
        for (int i = 0; i < _size; i++)
        {
            var row = _root.AsSpan(i * _size, i);
            int k = _firsts[i];
            Vec a = Vec.Zero, b = Vec.Zero, c = Vec.Zero, d = Vec.Zero;
            for (int whole = k + ((i - k) / Long * Long); k < whole; k += 4)
            {
                (a, b) = (a + (All(row[k]) * vector[k]), b + (All(row[k + 1]) * vector[k + 1]));
                (c, d) = (c + (All(row[k + 2]) * vector[k + 2]), d + (All(row[k + 3]) * vector[k + 3]));
            }

            vector[i] -= a + b + c + d;
            for (; k < i; k++)
                vector[i] -= All(row[k]) * vector[k];
            vector[i] /= All(_root[(i * _size) + i]);
        }
    }
}
