namespace Apelt.Models;

/// <summary>
/// The least cost of a point under <see cref="BetaFit"/>. That is one fixed, concave function of two means, so it is
/// kept in cells, each filled when it is first needed. Threads that race to fill a cell write the same.
/// </summary>
internal static class BetaTable
{
    // A mean's leading bits name its cell: 16 to an octave, from 2^-7 to 2^7.
    private const int CellBits = 4, Shift = 52 - CellBits, First = (1023 - 7) << CellBits, Side = 14 << CellBits;

    // The last cell stands for all that lies outside.
    private const int Outside = Side * Side;

    // A cell whose polynomial is further off than this leaves its points to Newton's method.
    private const double Tolerance = 2e-11;

    // Finite, since minus infinity would make NaN of a start that is impossible.
    private const double NoBound = -1e100;

    private static readonly Patch?[] Patches = new Patch?[Outside + 1];

    // The least value in each cell, which is negative; zero until it is known.
    private static readonly double[] Floors = new double[Outside + 1];

    /// <summary>The costs at means of −log p and −log(1 − p), where the table has them.</summary>
    /// <param name="u">The first mean.</param>
    /// <param name="v">The second.</param>
    /// <param name="wanted">The lanes that matter.</param>
    /// <param name="slack">How much too low the costs may be.</param>
    /// <param name="missing">A comparison that holds in the lanes that the table lacks.</param>
    [MethodImpl(Hot), SkipLocalsInit]
    public static Vec Costs(in Vec u, in Vec v, int wanted, double slack, out Vec missing)
    {
        Vec cells = Cells(u, v), x = Within(u), y = Within(v), cost = Vec.Zero;
        missing = Vec.Zero;
        while (wanted != 0)
        {
            double cell = cells[int.TrailingZeroCount(wanted)];
            var patch = Patches[double.ConvertToIntegerNative<int>(cell)] ?? Interpolate((int)cell);
            if (patch.IsGood)
                cost = Choose(Same(cells, All(cell)), patch.Slack < slack ? patch.Under(x, y) : patch.At(x, y), cost);
            else
                missing |= Same(cells, All(cell));
            wanted &= ~Bits(Same(cells, All(cell)));
        }

        return cost;
    }

    /// <summary>Lower bounds on the costs.</summary>
    [MethodImpl(Hot), SkipLocalsInit]
    public static Vec Least(in Vec u, in Vec v)
    {
        Vec cells = Cells(u, v), least = Gather(Floors, cells);
        if (Bits(Same(least, Vec.Zero)) == 0)
            return least;
        for (int lane = 0; lane < Width; lane++)
            FindFloor((int)cells[lane]);
        return Gather(Floors, cells);
    }

    [MethodImpl(Inline)]
    private static Vec Cells(Vec u, Vec v)
    {
        Vec row = Step(u), column = Step(v);
        Vec inside = AtMost(Vec.Zero, Min(row, column)) & Below(Max(row, column), All(Side));
        return Choose(inside, (row * All(Side)) + column, All(Outside));
    }

    /// <summary>The sign, the exponent and the leading bits, as a number that counts from the first cell.</summary>
    [MethodImpl(Inline)]
    private static Vec Step(Vec x) => ((x >>> Shift) | All(1L << 52)) - All((1L << 52) + First);

    /// <summary>The place in a cell, from −1 to 1.</summary>
    [MethodImpl(Inline)]
    private static Vec Within(Vec x) => (((x << (64 - Shift)) >>> 12) | All(2)) - All(3);

    [MethodImpl(Hot)]
    private static Vec Across(int step, in Vec place)
    {
        double low = BitConverter.Int64BitsToDouble((long)(First + step) << Shift);
        double high = BitConverter.Int64BitsToDouble((First + step + 1L) << Shift);
        return All((low + high) / 2) + (place * All((high - low) / 2));
    }

    private static Vec Solve(int cell, Vec x, Vec y) =>
        BetaFit.Minimise(Across(cell / Side, x), Across(cell % Side, y), All(1e-9), out _, out _);

    private static Patch Interpolate(int cell) =>
        Patches[cell] = cell == Outside ? Patch.None : Patch.Of((x, y) => Solve(cell, x, y), Tolerance);

    /// <summary>A concave function is least at a corner.</summary>
    private static void FindFloor(int cell)
    {
        if (Floors[cell] != 0)
            return;
        Vec x = Load([-1, -1, 1, 1, -1, -1, 1, 1], 0), y = Load([-1, 1, -1, 1, -1, 1, -1, 1], 0);
        Floors[cell] = cell == Outside ? NoBound : Math.Max(NoBound, Vec.Least(Solve(cell, x, y)) - 1e-9);
    }
}
