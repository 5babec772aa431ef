namespace Apelt.Numerics;

/// <summary>The lower triangular root of a correlation matrix.</summary>
internal sealed class Cholesky
{
    // A column with less of its variance left, given the earlier ones, is collinear for all practical purposes.
    private const double LeastPivot = 1e-9;

    private readonly double[] _root;
    private readonly int _size;

    /// <param name="matrix">The matrix, row by row.</param>
    public Cholesky(double[] matrix)
    {
        _size = (int)Math.Round(Math.Sqrt(matrix.Length));
        _root = new double[matrix.Length];
        for (int i = 0; i < _size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double rest = matrix[(i * _size) + j];
                for (int k = 0; k < j; k++)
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
            for (int k = 0; k < i; k++)
                vector[i] -= All(_root[(i * _size) + k]) * vector[k];
            vector[i] /= All(_root[(i * _size) + i]);
        }
    }
}
