namespace Apelt.Numerics;

/// <summary>
/// A polynomial, of degree seven in each of two arguments from −1 to 1, in place of a costly function.
/// </summary>
internal sealed class Patch
{
    // Near the zeros of Chebyshev's eighth polynomial, where interpolation errs least, and near its extremes.
    private static readonly double[] Nodes = [-0.981, -0.831, -0.556, -0.195, 0.195, 0.556, 0.831, 0.981];
    private static readonly double[] Checks = [-1, -0.924, -0.707, -0.383, 0, 0.383, 0.707, 1];

    // Row i holds the coefficients of the polynomial that is 1 at node i and 0 at the others.
    private static readonly double[][] Basis = [.. Enumerable.Range(0, Width).Select(Lagrange)];

    // That of x^i × y^j is at 8i + j.
    private readonly double[] _coefficients;

    // The most that the terms beyond the third degree can add up to.
    private readonly double _beyondCubic;

    private Patch(double[] coefficients)
    {
        _coefficients = coefficients;
        for (int k = 0; k < coefficients.Length; k++)
            _beyondCubic += (k / Width) + (k % Width) > 3 ? Math.Abs(coefficients[k]) : 0;
    }

    /// <summary>Stands where no polynomial is good enough.</summary>
    public static Patch None { get; } = new([]);

    /// <summary>The most by which <see cref="Under"/> is too low.</summary>
    public double Slack => 2 * _beyondCubic;

    public bool IsGood => _coefficients.Length > 0;

    /// <summary>Interpolates a function; <see cref="None"/> if that misses it by more than a tolerance.</summary>
    [MethodImpl(Hot)]
    public static Patch Of(Func<Vec, Vec, Vec> function, double tolerance)
    {
        double[] coefficients = new double[Width * Width];
        double centre = function(Vec.Zero, Vec.Zero)[0];
        for (int node = 0; node < Width; node++)
        {
            Vec values = function(All(Nodes[node]), Load(Nodes, 0)) - All(centre), inY = Vec.Zero;
            for (int j = 0; j < Width; j++)
                inY += All(values[j]) * Load(Basis[j], 0);
            for (int i = 0; i < Width; i++)
                (Load(coefficients, i * Width) + (All(Basis[node][i]) * inY)).CopyTo(coefficients, i * Width);
        }

        coefficients[0] += centre;
        var patch = new Patch(coefficients);
        Vec checks = Load(Checks, 0);
        Vec error = Abs(patch.At(checks, checks) - function(checks, checks))
            + Abs(patch.At(checks, -checks) - function(checks, -checks));
        return Bits(AtMost(error, All(tolerance))) == AllLanes ? patch : None;
    }

    [MethodImpl(Hot), SkipLocalsInit]
    public Vec At(in Vec x, in Vec y)
    {
        Vec sum = Vec.Zero, at = y, square = at * at;
        for (int i = Width - 1; i >= 0; i--)
        {
            ReadOnlySpan<double> c = _coefficients.AsSpan(i * Width, Width);
            Vec even = All(c[0]) + (square * (All(c[2]) + (square * (All(c[4]) + (square * All(c[6]))))));
            Vec odd = All(c[1]) + (square * (All(c[3]) + (square * (All(c[5]) + (square * All(c[7]))))));
            sum = (sum * x) + (even + (at * odd));
        }

        return sum;
    }

    /// <summary>A cubic that lies just below.</summary>
    [MethodImpl(Inline)]
    public Vec Under(Vec x, Vec y)
    {
        ReadOnlySpan<double> c = _coefficients.AsSpan(0, 4 * Width);
        Vec first = All(c[0] - _beyondCubic) + (y * (All(c[1]) + (y * (All(c[2]) + (y * All(c[3]))))));
        Vec second = All(c[8]) + (y * (All(c[9]) + (y * All(c[10]))));
        return first + (x * (second + (x * (All(c[16]) + (y * All(c[17])) + (x * All(c[24]))))));
    }

    private static double[] Lagrange(int node)
    {
        double[] product = new double[Width];
        product[0] = 1;
        for (int other = 0; other < Width; other++)
        {
            double distance = Nodes[node] - Nodes[other];
            for (int i = Width - 1; other != node && i >= 0; i--)
                product[i] = ((i > 0 ? product[i - 1] : 0) - (Nodes[other] * product[i])) / distance;
        }

        return product;
    }
}
