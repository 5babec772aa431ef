namespace Apelt.Search;

/// <summary>
/// A factor of at most 1 on a segment's gain that depends on its length, as tables for eight lengths at a time.
/// </summary>
internal sealed class LengthScales
{
    // Entry Width + n is for length n. The entries before length 1 and the last eight repeat their neighbours.
    private readonly double[] _scales, _ceilings, _growths;

    /// <param name="scale">The factor at a length.</param>
    /// <param name="longest">The last length in the table.</param>
    /// <param name="isLongest">Whether no segment is longer. If any is, it has the last factor.</param>
    public LengthScales(Func<int, double> scale, int longest, bool isLongest = false)
    {
        _ceilings = _scales = new double[longest + (2 * Width)];
        for (int i = 0; i < _scales.Length; i++)
            _scales[i] = scale(Math.Clamp(i - Width, 1, longest));
        for (int i = _scales.Length - 2; i >= 0; i--)
        {
            if (_ceilings[i] >= _ceilings[i + 1])
                continue;
            _ceilings = _ceilings == _scales ? [.. _scales] : _ceilings;
            _ceilings[i] = _ceilings[i + 1];
        }

        _growths = new double[int.Log2(longest) + 1];
        double least = Infinity;
        for (int length = longest - 1; isLongest && length > 0; length--)
        {
            least = Math.Min(least, (1 / _ceilings[Width + length + 1]) - (1 / _ceilings[Width + length]));
            _growths[int.Log2(length)] = least;
        }
    }

    /// <summary>The factors at a length and the seven after it.</summary>
    [MethodImpl(Inline)]
    public Vec From(int length) => Load(_scales, Place(length));

    /// <summary>For each of those lengths, the greatest factor at it or any longer one.</summary>
    [MethodImpl(Inline)]
    public Vec Ceilings(int length) => Load(_ceilings, Place(length));

    /// <summary>From a length on, one over the ceiling grows by at least this much with each point.</summary>
    public double Growth(int length) => int.Log2(length) is var k && k < _growths.Length ? _growths[k] : 0;

    /// <summary>The factors at any eight lengths.</summary>
    [MethodImpl(Hot)]
    public Vec At(in Vec lengths) => Gather(_scales, Clamp(lengths + All(Width), 0, _scales.Length - 1));

    [MethodImpl(Inline)]
    private int Place(int length) => Math.Min(Math.Max(0, length + Width), _scales.Length - Width);
}
