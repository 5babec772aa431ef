using System.Numerics;
using Apelt.Search;

namespace Apelt.Models;

/// <summary>
/// Twice the negative log-likelihood of the best Beta(a, b), from the sums of −log p − 1 and −log(1 − p) − 1. The cost
/// of a point is one fixed function of two means, so it is read from polynomials, each made when it is first needed.
/// </summary>
/// <param name="tether">
/// Each point also pays 2 × this × (a + b − 2). That keeps a + b below 1 / (2 × this) on ties, as a constraint would,
/// and leaves the cost a least value of sums over points.
/// </param>
internal readonly struct BetaLoss(double tether) : ILoss
{
    // The function is symmetric. Its arguments are the greater mean, and the excess of the other over the least that is
    // possible beside it. Then it is singular only at zero, and cells that split each octave in eight fit it alike.
    private const int CellBits = 3, Shift = 52 - CellBits;

    // The cells cover greater means from 2^-1 to 2^7 and excesses from 2^-20 to 2^4.
    private const int FirstRow = (1023 - 1) << CellBits, Rows = 8 << CellBits;
    private const int FirstColumn = (1023 - 20) << CellBits, Columns = 24 << CellBits;

    // A cell whose polynomial is further off than this leaves its points to Newton's method.
    private const double Tolerance = 2e-11;

    // Threads that race to fill a cell make the same one. The last stands for all that lies outside.
    private static readonly Patch?[] Cells = [.. new Patch?[Rows * Columns], Patch.None];

    public static bool UsesSecondSum => true;

    public static bool HasRough => true;

    public double Tether => tether;

    [MethodImpl(Apart), SkipLocalsInit]
    public Vec Of(Vec weight, Vec first, Vec second)
    {
        Vec cells = Locate(weight, first, second, out Vec greater, out Vec excess), cost = Vec.Zero;
        Vec x = Within(greater), y = Within(excess);
        for (int open = AllLanes; open != 0;)
        {
            Vec here = Same(cells, All(cells[BitOperations.TrailingZeroCount(open)]));
            var patch = PatchOf((int)cells[BitOperations.TrailingZeroCount(open)]);
            cost = Choose(here, patch == Patch.None ? Solved(weight, first, second) : patch.At(x, y), cost);
            open &= ~Bits(here);
        }

        return weight * cost;
    }

    [MethodImpl(Apart), SkipLocalsInit]
    public Vec Rough(Vec weight, Vec first, Vec second)
    {
        Vec cells = Locate(weight, first, second, out _, out _);
        Span<double> least = stackalloc double[Width];
        for (int lane = 0; lane < Width; lane++)
            least[lane] = PatchOf((int)cells[lane]).Least;
        return weight * Load(least, 0);
    }

    /// <summary>The place in a cell, from −1 to 1.</summary>
    [MethodImpl(Inline)]
    private static Vec Within(Vec x) => (((x << (64 - Shift)) >>> 12) | All(2)) - All(3);

    /// <summary>The exponent and the leading bits, as a number.</summary>
    [MethodImpl(Inline)]
    private static Vec Step(Vec x, int first) => ((x >>> Shift) | All(1L << 52)) - All((1L << 52) + first);

    [MethodImpl(Inline)]
    private static Patch PatchOf(int cell) => Cells[cell] ?? Fill(cell);

    private static Patch Fill(int cell)
    {
        static Vec Across(int step, Vec place)
        {
            double low = BitConverter.Int64BitsToDouble((long)step << Shift);
            double high = BitConverter.Int64BitsToDouble((step + 1L) << Shift);
            return All((low + high) / 2) + (place * All((high - low) / 2));
        }

        Vec Cost(Vec x, Vec y)
        {
            Vec greater = Across(FirstRow + (cell / Columns), x);
            Vec other = Across(FirstColumn + (cell % Columns), y) + LeastBeside(greater);
            return BetaFit.Minimise(greater, other, All(1e-9), out _, out _);
        }

        return Cells[cell] = Patch.Of(Cost, Tolerance);
    }

    /// <summary>The other mean when all points are equal.</summary>
    [MethodImpl(Inline)]
    private static Vec LeastBeside(Vec greater) => -Log(All(1) - Special.Exp(-Clamp(greater, 0.5, 700)));

    /// <summary>Each lane's cell.</summary>
    [MethodImpl(Apart), SkipLocalsInit]
    private Vec Locate(in Vec weight, in Vec first, in Vec second, out Vec greater, out Vec excess)
    {
        Vec inverse = All(1) / weight;
        greater = (Max(first, second) * inverse) + All(1 + tether);
        excess = (Min(first, second) * inverse) + All(1 + tether) - LeastBeside(greater);
        Vec row = Step(greater, FirstRow), column = Step(excess, FirstColumn);
        Vec inside = AtMost(Vec.Zero, Min(row, column)) & Below(row, All(Rows)) & Below(column, All(Columns));

        // What an empty segment costs does not matter, so it takes a cell that is quick.
        Vec cell = Choose(inside, (row * All(Columns)) + column, All(Rows * Columns));
        return Choose(Below(Vec.Zero, weight), cell, All((8 * Columns) + (19 << CellBits)));
    }

    [MethodImpl(Apart)]
    private Vec Solved(Vec weight, Vec first, Vec second)
    {
        Vec greater = (Max(first, second) / weight) + All(1 + tether), least = LeastBeside(greater) + All(tether);
        Vec other = (Min(first, second) / weight) + All(1 + tether);

        // Rounding in long prefix sums can make equal points look just impossible.
        other = Choose(Below(least - All(1e-7), other), Max(other, least), other);
        return BetaFit.Minimise(greater, other, All(1e-4) / Sqrt(weight), out _, out _);
    }
}
