namespace Apelt.Search;

/// <summary>The least and greatest value in each block of a span, for blocks that double in size.</summary>
internal sealed class Extremes
{
    private readonly int _padding;

    /// <param name="values">Eight values or more.</param>
    /// <param name="padding">The number of empty blocks that follow the last.</param>
    /// <param name="memory">Where the arrays come from.</param>
    [MethodImpl(Hot)]
    public Extremes(ReadOnlySpan<double> values, int padding, Scratch memory)
    {
        int count = (values.Length + Width - 1) / Width;
        double[] low = memory.Rent(count + padding), high = memory.Rent(count + padding);
        for (int i = 0; i < count; i++)
        {
            Vec block = Load(values, Math.Min(i * Width, values.Length - Width));
            (low[i], high[i]) = (Least(block), Greatest(block));
        }

        (Low, High, Count, _padding) = (low, high, count, padding);
        Pad();
    }

    public double[] Low { get; }

    public double[] High { get; }

    public int Count { get; private set; }

    public int Size { get; private set; } = Width;

    /// <summary>Joins the blocks in pairs.</summary>
    [MethodImpl(Hot)]
    public void Halve()
    {
        var (low, high, count) = (Low, High, (Count + 1) / 2);
        for (int i = 0; i < count; i++)
        {
            low[i] = double.MinNative(low[2 * i], low[(2 * i) + 1]);
            high[i] = double.MaxNative(high[2 * i], high[(2 * i) + 1]);
        }

        (Count, Size) = (count, 2 * Size);
        Pad();
    }

    private void Pad()
    {
        Low.AsSpan(Count, _padding).Fill(Infinity);
        High.AsSpan(Count, _padding).Fill(-Infinity);
    }
}
